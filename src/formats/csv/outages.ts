import { InputError } from "../../core/input-error.js";
import { listed } from "../../core/wording.js";
import type { Outage } from "../../network/dc/contingencies.js";
import { lineFinder, lineName } from "../../network/names.js";
import type { Network } from "../../network/network.js";
import type { TextOptions } from "../text/decode.js";
import type { Row } from "../text/row.js";
import { readTable, type TableSpec } from "../text/table.js";

const SPEC: TableSpec = {
  required: [],
  optional: ["branch", "from_bus", "to_bus", "circuit", "name"],
  aliases: {
    line: "branch",
    outage: "branch",
    row: "branch",
    from: "from_bus",
    to: "to_bus",
    f_bus: "from_bus",
    t_bus: "to_bus",
    ckt: "circuit",
    contingency: "name",
  },
};

/** A table of branch outages: each by the branch's name or row, or by its ends and its circuit. */
export function parseOutages(
  input: string | Uint8Array,
  network: Network,
  options: TextOptions = {},
): { outages: Outage[]; warnings: readonly string[] } {
  const table = readTable(input, SPEC, options);
  const hasEnds = table.has("from_bus") && table.has("to_bus");
  if (!table.has("branch") && !hasEnds && !table.has("name")) {
    throw new InputError(
      'the first line must name the columns: "branch", or "from_bus" and "to_bus"',
      table.place,
    );
  }
  if (table.rows.length === 0) throw new InputError("there are no outages under the header", table.place);
  // A lone column of names holds those of the branches.
  const column = table.has("branch") || hasEnds ? "branch" : "name";
  const [byName, byEnds] = [nameFinder(network), endsFinder(network)];
  const lineOf = new Map<number, number>();
  const outages = table.rows.map((row): Outage => {
    const isNamed = !hasEnds || row.optionalText("branch") !== undefined;
    const branch = isNamed ? byName(row, column) : byEnds(row);
    const label = lineName(network, "branches", branch);
    if (isNamed && hasEnds && !fitsEnds(row, network, branch))
      throw row.error("branch", `${label} does not join the buses of this row`);
    if (lineOf.has(branch))
      throw row.error(undefined, `line ${lineOf.get(branch)} has already listed ${label}`);
    lineOf.set(branch, row.line);
    const name = column === "name" ? undefined : row.optionalText("name");
    return { branch: branch + 1, ...(name !== undefined && { name }) };
  });
  return { outages, warnings: table.warnings };
}

/** A cell that is no branch's name is a row, if it is a number. */
function nameFinder(network: Network): (row: Row, column: string) => number {
  const find = lineFinder(network, "branches");
  const names = new Set(network.branches.map(({ name }) => name));
  return (row, column) => {
    const text = row.text(column);
    const isRow = !names.has(text) && /^[-+\d.,\s]+$/.test(text);
    return find(isRow ? row.number(column) : text, (reason) => {
      throw row.error(column, reason);
    });
  };
}

function fitsEnds(row: Row, { branches }: Network, branch: number): boolean {
  const { from, to } = branches[branch];
  return ["from_bus", "to_bus"].every((end) => [from, to, undefined].includes(row.optionalNumber(end)));
}

/** Parallel branches count as circuits from 1, in the file's order. */
function endsFinder({ branches }: Network): (row: Row) => number {
  const keyOf = (a: number, b: number): string => `${Math.min(a, b)} and ${Math.max(a, b)}`;
  const byEnds = new Map<string, number[]>();
  branches.forEach(({ from, to }, k) =>
    byEnds.set(keyOf(from, to), [...(byEnds.get(keyOf(from, to)) ?? []), k]),
  );
  return (row) => {
    const key = keyOf(row.number("from_bus"), row.number("to_bus"));
    const parallel = byEnds.get(key);
    if (!parallel) throw row.error(undefined, `no branch joins buses ${key}`);
    const circuit = row.optionalNumber("circuit") ?? (parallel.length === 1 ? 1 : NaN);
    if (parallel[circuit - 1] !== undefined) return parallel[circuit - 1];
    const rows = listed(parallel.map((k) => k + 1));
    throw row.error(
      "circuit",
      `must be from 1 to ${parallel.length}: buses ${key} are joined in rows ${rows}`,
    );
  };
}
