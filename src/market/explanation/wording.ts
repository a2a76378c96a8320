import type { Network } from "../../network/network.js";
import type { LineTable } from "../../network/names.js";

/** The size of a factor or an amount, to four digits. */
export function figure(value: number): string {
  return String(Number(Math.abs(value).toPrecision(4)));
}

/** "a", "a and b", "a, b and c". */
export function joined(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** "period 2", "periods 2 and 3", "periods 1 and 4 to 9". */
export function describePeriods(periods: readonly number[]): string {
  const sorted = [...new Set(periods)].sort((a, b) => a - b);
  const spans: number[][] = [];
  for (const period of sorted) {
    const last = spans.at(-1);
    if (last?.at(-1) === period - 1) last.push(period);
    else spans.push([period]);
  }
  const words = spans.flatMap((span) =>
    span.length > 2 ? `${span[0]} to ${span.at(-1)}` : span.map(String),
  );
  return `${sorted.length > 1 ? "periods" : "period"} ${joined(words)}`;
}

export function describeBus({ bus, busName }: { bus: number | null; busName?: string }): string {
  return busName ?? `bus ${bus}`;
}

/** "line 1-2 (row 3)", or by its name. `row` counts from 0. */
export function describeLine(network: Network, table: LineTable, row: number): string {
  const { name, from, to } = network[table][row];
  const end = (id: number): string | number => network.buses.find((bus) => bus.id === id)?.name ?? id;
  return `${table === "branches" ? "line" : "DC line"} ${name ?? `${end(from)}-${end(to)} (row ${row + 1})`}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
