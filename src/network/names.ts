import { didYouMean, quote } from "../core/wording.js";
import type { Network } from "./network.js";

/** A branch or a DC line: its name, or its row in the network's table, from 1. */
export type LineRef = string | number;

export type LineTable = "branches" | "dcLines";

const NOUNS: Readonly<Record<LineTable, string>> = { branches: "branch", dcLines: "DC line" };

const busNamesByTable: WeakMap<Network["buses"], Map<number, string>> = new WeakMap();

/** By id, the names of the buses that have one. */
function busNamesOf({ buses }: Network): ReadonlyMap<number, string> {
  const names =
    busNamesByTable.get(buses) ??
    new Map(buses.flatMap(({ id, name }) => (name === undefined ? [] : [[id, name]])));
  busNamesByTable.set(buses, names);
  return names;
}

/** Its own name, or else its row and its ends. `row` counts from 0. */
export function lineName(network: Network, table: LineTable, row: number): string {
  const { name, from, to } = network[table][row];
  if (name !== undefined) return name;
  const busNames = busNamesOf(network);
  const isNamed = busNames.has(from) || busNames.has(to);
  return `${NOUNS[table]} ${row + 1} (${isNamed ? "" : "bus "}${busNames.get(from) ?? from} to ${busNames.get(to) ?? to})`;
}

/** Returns the look-up of a line's row, from 0. It calls `refuse` with the cause where no single line is meant. */
export function lineFinder(
  network: Network,
  table: LineTable,
): (line: unknown, refuse: (reason: string) => never) => number {
  const noun = NOUNS[table];
  const count = network[table].length;
  const rowsByName = new Map<string, number[]>();
  for (let row = 0; row < count; row++) {
    const name = lineName(network, table, row);
    rowsByName.set(name, [...(rowsByName.get(name)?.slice(0, 1) ?? []), row]);
  }
  return (line, refuse) => {
    if (typeof line === "number") {
      if (Number.isInteger(line) && line >= 1 && line <= count) return line - 1;
      return refuse(`there is no ${noun} ${line}: the network has ${count}, counted from 1`);
    }
    if (typeof line !== "string") return refuse(`must be the name of a ${noun}, or its row from 1`);
    const rows = rowsByName.get(line);
    if (!rows) return refuse(`no ${noun} is named ${quote(line)}${didYouMean(line, rowsByName.keys())}`);
    if (rows.length === 1) return rows[0];
    return refuse(`rows ${rows[0] + 1} and ${rows[1] + 1} are both named ${quote(line)}: give the row`);
  };
}
