import type { Change, PriceChange } from "../../../compare/comparison.js";

type Difference = Pick<Change, "change">;

/** Whether a change shows in two decimals. */
export function differs({ change }: Difference): boolean {
  return Math.abs(change ?? 0) >= 0.005;
}

export function sizeOf({ change }: Difference): number {
  return Math.abs(change ?? 0);
}

/** Those that differ. */
export function largestFirst<Item extends Difference>(items: readonly Item[]): Item[] {
  return items.filter(differs).sort((first, second) => sizeOf(second) - sizeOf(first));
}

export function busLabel({ bus, busName }: PriceChange): string {
  return busName ?? String(bus);
}

/** `1–3, 7`, of rising periods. */
export function describePeriods(periods: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const period of periods) {
    const run = runs.at(-1);
    if (run?.[1] === period - 1) run[1] = period;
    else runs.push([period, period]);
  }
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`)).join(", ");
}
