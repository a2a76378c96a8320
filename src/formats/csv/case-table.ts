import type { InputPlace } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { counted, finding, listed, nameKey } from "../../core/wording.js";
import { BUS_TYPES } from "../../network/network.js";
import { ANNOTATIONS } from "../matpower/annotations.js";
import { LAYOUTS, POLYNOMIAL_MODEL, type TableName } from "../matpower/columns.js";
import { numberText } from "../matpower/from-network.js";
import type { CaseTable } from "../matpower/tables.js";
import type { Row } from "../text/row.js";
import { unknownWarnings } from "../text/table-checks.js";
import type { Table } from "../text/table.js";
import { CSV_COLUMNS } from "./columns.js";
import { nameInCell } from "./names.js";

const TYPE_WORDS: ReadonlyMap<string, number> = new Map([
  ...BUS_TYPES.map((type, k) => [type, k + 1] as const),
  ...([
    ["ref", 3],
    ["slack", 3],
    ["none", 4],
  ] as const),
]);

function tabulate(table: Table, columns: number, cellOf: (row: Row, column: number) => number): CaseTable {
  const { rows } = table;
  checkLimit(rows.length * columns, limits.cells, "cells", table.place);
  const data = new Float64Array(rows.length * columns);
  rows.forEach((row, k) => {
    for (let column = 0; column < columns; column++) data[k * columns + column] = cellOf(row, column);
  });
  const place = (row?: number): InputPlace => (row === undefined ? table.place : rows[row].place());
  return { rows: rows.length, columns, data, place };
}

/** A CSV table in the order of MATPOWER's columns, with defaults for what it leaves out. */
export function elementTable(table: Table, name: TableName): CaseTable {
  const { required, defaults } = CSV_COLUMNS[name];
  const readers = LAYOUTS[name].inputs.map((column): ((row: Row) => number) => {
    if (column === "BUS_TYPE")
      return (row) => TYPE_WORDS.get(row.text(column).toLowerCase()) ?? row.number(column);
    if (required.includes(column)) return (row) => row.number(column);
    if (column.endsWith("STATUS")) return (row) => Number(row.optionalFlag(column) ?? true);
    const fallback = defaults[column] ?? 0;
    return (row) => row.optionalNumber(column) ?? fallback;
  });
  const names = table.has("NAME") ? table.rows.map((row) => nameInCell(row.optionalText("NAME"))) : undefined;
  const annotations = new Map(
    ANNOTATIONS[name]
      .filter(({ column }) => table.has(column))
      .map(({ column }) => [column, table.rows.map((row) => row.optionalNumber(column) ?? NaN)]),
  );
  return { ...tabulate(table, readers.length, (row, column) => readers[column](row)), names, annotations };
}

/** An empty cell may be a slip, and the voltage limits of a bus are no matter of course. */
export function defaultWarnings(table: Table, name: TableName): string[] {
  const columns = LAYOUTS[name].inputs.filter(
    (column) => table.has(column) || column === "VMAX" || column === "VMIN",
  );
  const gaps = columns.flatMap((column) => {
    const count = table.rows.filter((row) => row.optionalText(column) === undefined).length;
    const fallback = numberText(CSV_COLUMNS[name].defaults[column] ?? 0);
    return count === 0 ? [] : [`${column} = ${fallback} in ${counted(count, "row")}`];
  });
  return finding(`Values that ${name}.csv leaves out take their defaults:`, gaps, String);
}

/** The column in which matpowercaseframes numbers or names the rows of costs. */
const ROW_LABELS = ["gen", "gen_name"];
const LEADING_COSTS = ["MODEL", "STARTUP", "SHUTDOWN", "NCOST"];

/** A CSV table in the layout of `gencost`, and a warning for its other columns. An empty cell ends a row's values. */
export function costTable(table: Table): { costs: CaseTable; warnings: string[] } {
  const leading = LEADING_COSTS.map((column) => table.positionOf(column));
  const values = valuePositions(table, Math.max(...leading) + 1);
  const costs = tabulate(table, 4 + values.length, (row, column) => {
    if (column >= 4) return row.optionalNumber(values[column - 4]) ?? NaN;
    const name = LEADING_COSTS[column];
    return name === "MODEL" || name === "NCOST" ? row.number(name) : (row.optionalNumber(name) ?? 0);
  });
  checkPowers(table, values);
  const used = new Set([...leading, ...values]);
  const unknown = table.names.filter(
    (name, position) => !["", ...ROW_LABELS].includes(name) && !used.has(position),
  );
  return { costs, warnings: unknownWarnings(unknown, LEADING_COSTS, table.place.file) };
}

/** Under c2, c1, c0 and an NCOST of 2, the values 0, 20, 0 have a slope of 20 by name, and of 0 by MATPOWER's rule. */
function checkPowers({ names, rows }: Table, values: readonly number[]): void {
  const headings = values.map((position) => nameKey(names[position] ?? "")).filter((name) => name !== "");
  if (!headings.some((name) => /^c\d+$/.test(name))) return;
  const hasEveryPower = headings.every((name, k) => name === `c${headings.length - 1 - k}`);
  for (const row of rows) {
    const count = row.number("NCOST");
    if (row.number("MODEL") !== POLYNOMIAL_MODEL || count === 0) continue;
    const uncounted = values.slice(count, headings.length);
    if (hasEveryPower && uncounted.every((position) => row.optionalText(position) === undefined)) continue;
    throw row.error(
      "NCOST",
      `${count} does not fit the columns ${listed(headings)}: give every power down to c0 and count them all, ` +
        "or name the columns COST1, COST2 and so on",
    );
  }
}

/** COST1, COST2, … or c2, c1, c0 in that order wherever they stand; without such names, all from `first` on. */
function valuePositions({ names, rows }: Table, first: number): number[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), names.length);
  const rest = Array.from({ length: width - first }, (_, k) => first + k);
  const ranked = names.flatMap((name, position) => {
    const [, prefix, digits] = /^(cost|c)(\d+)$/.exec(nameKey(name)) ?? [];
    return prefix === undefined
      ? []
      : [{ position, rank: prefix === "c" ? -Number(digits) : Number(digits) }];
  });
  if (ranked.length === 0) return rest;
  const unnamed = rest.filter((position) => !names[position]);
  return [...ranked.sort((a, b) => a.rank - b.rank).map(({ position }) => position), ...unnamed];
}
