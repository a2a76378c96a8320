import { InputError } from "../../core/input-error.js";
import { counted, listed, quote } from "../../core/wording.js";
import type { Generator, Network } from "../../network/network.js";
import { replacePlaceholders } from "../../network/placeholders.js";
import { validateNetwork } from "../../network/validate.js";
import { costRowsFault, costWarnings, generatorCosts } from "../matpower/costs.js";
import { type TextOptions, decodeText } from "../text/decode.js";
import type { Row } from "../text/row.js";
import { type Table, type TableSpec, readTable } from "../text/table.js";
import { costTable } from "./case-table.js";
import { COST_SPEC } from "./columns.js";

/** Holds the header, under any title. */
const HEAD_LENGTH = 5000;

const SPEC: TableSpec = {
  required: ["marginal_cost"],
  optional: ["bus", "id", "name", "quadratic_cost", "no_load_cost", "startup_cost", "shutdown_cost"],
  aliases: {
    c0: "no_load_cost",
    c1: "marginal_cost",
    c2: "quadratic_cost",
    fixed_cost: "no_load_cost",
    gen_bus: "bus",
  },
};

/** The network with the costs of a CSV file: by generator and named columns, or else a `gencost` table. */
export function applyCosts(network: Network, input: string | Uint8Array, options: TextOptions): Network {
  const text = decodeText(input, options);
  const isGencost = /^(?=.*\bmodel\b).*\b(ncost|n)\b/im.test(text.slice(0, HEAD_LENGTH));
  const table = readTable(text, isGencost ? COST_SPEC : SPEC, options);
  if (table.rows.length === 0) throw new InputError("there are no costs under the header", table.place);
  const { generators, rows, warnings } = (isGencost ? fromGencost : fromNamedColumns)(
    table,
    network.generators,
  );
  const limited = replacePlaceholders(generators);
  const priced = {
    ...network,
    generators: limited.generators,
    warnings: [...network.warnings, ...table.warnings, ...warnings, ...limited.warnings],
  };
  delete priced.costError;
  return validateNetwork(priced, (field, _part, index = 0) => rows[index]?.place(field) ?? table.place);
}

interface Priced {
  readonly generators: readonly Generator[];
  /** By generator. */
  readonly rows: readonly (Row | undefined)[];
  readonly warnings: readonly string[];
}

function fromGencost(table: Table, generators: readonly Generator[]): Priced {
  const { costs, warnings } = costTable(table);
  const fault = costRowsFault(costs, generators.length);
  if (fault) throw fault;
  const priced = generators.map((generator, row) => {
    const changed = { ...generator };
    delete changed.reactiveCost;
    return Object.assign(changed, generatorCosts(costs, row, generators.length));
  });
  return { generators: priced, rows: table.rows, warnings: [...warnings, ...costWarnings(costs)] };
}

function fromNamedColumns(table: Table, generators: readonly Generator[]): Priced {
  const rows = matchRows(table, generators);
  const left = generators.filter(({ inService }, k) => inService && !rows[k]);
  const unpriced = left.filter(({ cost }) => !cost);
  if (unpriced.length > 0) throw new InputError(`there is no cost for ${describe(unpriced)}`, table.place);
  const priced = generators.map((generator, k): Generator => {
    const row = rows[k];
    if (!row) return generator;
    const optional = (column: string): number => row.optionalNumber(column) ?? 0;
    const coefficients = [optional("no_load_cost"), row.number("marginal_cost"), optional("quadratic_cost")];
    return {
      ...generator,
      cost: { kind: "polynomial", coefficients },
      startupCost: optional("startup_cost"),
      shutdownCost: optional("shutdown_cost"),
    };
  });
  const kept = `The costs file has no row for ${describe(left)}. The case's own costs hold there.`;
  return { generators: priced, rows, warnings: left.length > 0 ? [kept] : [] };
}

function describe(generators: readonly Generator[]): string {
  const which = generators.map(({ bus, name }) => `${name ? quote(name) : "one"} at bus ${bus}`);
  return `${counted(generators.length, "generator")} in service: ${listed(which)}`;
}

/** A row names its generators by bus and id, by bus alone, by name, or else by its position. */
function matchRows(table: Table, generators: readonly Generator[]): (Row | undefined)[] {
  if (!table.has("bus") && !table.has("name")) {
    if (table.rows.length === generators.length) return [...table.rows];
    const counts = `${counted(table.rows.length, "row")} for ${counted(generators.length, "generator")}`;
    throw new InputError(`there are ${counts}: give one row each, or a column "bus"`, table.place);
  }
  const byKey = new Map<string, number[]>();
  const file = (key: string, k: number): number =>
    (byKey.get(key) ?? byKey.set(key, []).get(key) ?? []).push(k);
  generators.forEach(({ bus, name = "" }, k) => {
    const ordinal = file(`at bus ${bus}`, k);
    // A PSS/E machine is named after its bus and its id. Others are numbered from 1 at each bus.
    const id = name.startsWith(`${bus}_`) ? name.slice(`${bus}_`.length) : String(ordinal);
    file(`${quote(id.toUpperCase())} at bus ${bus}`, k);
    file(`named ${quote(name.toUpperCase())}`, k);
  });
  const rows = new Array<Row | undefined>(generators.length);
  for (const row of table.rows) {
    const key = keyOf(row, table.has("bus"));
    const matches = byKey.get(key);
    if (!matches) throw row.error(undefined, `there is no generator ${key}`);
    for (const k of matches) {
      const hint = key.startsWith("at") ? ': tell those at one bus apart by a column "id"' : "";
      if (rows[k])
        throw row.error(undefined, `line ${rows[k].line} has already priced a generator ${key}${hint}`);
      rows[k] = row;
    }
  }
  return rows;
}

function keyOf(row: Row, hasBus: boolean): string {
  if (!hasBus) return `named ${quote(row.text("name").toUpperCase())}`;
  const id = row
    .optionalText("id")
    ?.replaceAll("'", "")
    .trim()
    .replace(/[.,]0+$/, "")
    .toUpperCase();
  return `${id === undefined ? "" : `${quote(id)} `}at bus ${row.number("bus")}`;
}
