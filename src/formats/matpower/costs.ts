import { InputError } from "../../core/input-error.js";
import { counted, listed } from "../../core/wording.js";
import type { CostCurve, Generator } from "../../network/network.js";
import { PIECEWISE_MODEL, POLYNOMIAL_MODEL } from "./columns.js";
import { type CaseTable, inColumn } from "./tables.js";

interface CostRow {
  readonly curve: CostCurve;
  readonly startup: number;
  readonly shutdown: number;
}

/** A row of `gencost`: MODEL, STARTUP, SHUTDOWN, NCOST, then points, or coefficients from the highest power. */
function costRow({ data, columns, place }: CaseTable, row: number): CostRow {
  const fault = (field: string, reason: string): InputError =>
    new InputError(reason, inColumn(place(row), field));
  if (columns < 4) throw fault("NCOST", "a cost needs MODEL, STARTUP, SHUTDOWN and NCOST, then its values");
  const start = row * columns;
  const [model, count] = [data[start], data[start + 3]];
  if (model !== PIECEWISE_MODEL && model !== POLYNOMIAL_MODEL) {
    throw fault("MODEL", `must be 1 (piecewise linear) or 2 (polynomial), not ${model}`);
  }
  if (!Number.isInteger(count) || count < 0) throw fault("NCOST", `must be a whole number, not ${count}`);
  const needed = model === PIECEWISE_MODEL ? 2 * count : count;
  const values: number[] = [];
  for (let k = 4; k < columns && values.length < needed && !Number.isNaN(data[start + k]); k++) {
    values.push(data[start + k]);
  }
  if (values.length < needed) {
    throw fault("NCOST", `${count} calls for ${needed} values after it, but the row has ${values.length}`);
  }
  const curve: CostCurve =
    model === POLYNOMIAL_MODEL
      ? { kind: "polynomial", coefficients: values.reverse() }
      : {
          kind: "piecewise",
          points: Array.from({ length: count }, (_, k) => ({ mw: values[2 * k], cost: values[2 * k + 1] })),
        };
  return { curve, startup: data[start + 1], shutdown: data[start + 2] };
}

export function costRowsFault(gencost: CaseTable, generators: number): InputError | undefined {
  if ([0, generators, 2 * generators].includes(gencost.rows)) return undefined;
  const counts = `${counted(gencost.rows, "row")} for ${counted(generators, "generator")}`;
  return new InputError(`has ${counts}: it needs one each, or two with reactive costs`, {
    ...gencost.place(),
    field: "gencost",
  });
}

/** The costs of one of so many generators. A second row for each, if there is one, prices reactive power. */
export function generatorCosts(gencost: CaseTable, row: number, generators: number): Partial<Generator> {
  const { curve, startup, shutdown } = costRow(gencost, row);
  const active = { cost: curve, startupCost: startup, shutdownCost: shutdown };
  return gencost.rows > generators
    ? { ...active, ...optionalCost("reactiveCost", gencost, generators + row) }
    : active;
}

export function costWarnings(gencost: CaseTable | undefined): string[] {
  const rows = gencost ? rowsWithUnusedValues(gencost).map((row) => row + 1) : [];
  if (rows.length === 0) return [];
  return [
    `Values beyond those that NCOST counts are ignored in ${counted(rows.length, "row")} of gencost: ${listed(rows)}.`,
  ];
}

/** A cost that an element need not have, under the name `field`. A polynomial with no terms stands for none. */
export function optionalCost(field: string, table: CaseTable, row: number): Record<string, CostCurve> {
  const { curve } = costRow(table, row);
  return curve.kind === "polynomial" && curve.coefficients.length === 0 ? {} : { [field]: curve };
}

/** The rows with a value beyond those that NCOST counts: often a count that was not changed with the cost. */
function rowsWithUnusedValues({ data, rows, columns }: CaseTable): number[] {
  const found: number[] = [];
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    let k = 4 + data[start + 3] * (data[start] === PIECEWISE_MODEL ? 2 : 1);
    while (k < columns && !data[start + k]) k++;
    if (k < columns) found.push(row);
  }
  return found;
}
