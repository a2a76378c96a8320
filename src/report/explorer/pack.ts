// Keeps the explorer's data small.
import { sumOf } from "../../core/sum.js";
import { formatCount, formatNumber, rounded } from "../format.js";
import { atBus, type ByBus, type ExplorerPeriod, type PeriodPrices, type PricePart } from "./data.js";

/** At about five bytes each, these leave room in 5 MB for the charts and tables of a 2,000-bus day. */
const MOST_FIGURES = 550_000;
/** With fewer parts by bus than this, an account says too little, and periods are left out instead. */
const FEWEST_PARTS = 3;

export function collapsed<Value extends number | string>(values: readonly Value[]): ByBus<Value> {
  return values.every((value) => value === values[0]) ? values[0] : values;
}

export function inCents(amounts: readonly number[]): ByBus<number> {
  return collapsed(amounts.map((amount) => rounded(amount, 2)));
}

function variesByBus({ amounts }: PricePart): boolean {
  return typeof amounts === "object";
}

function figuresIn({ byRule }: ExplorerPeriod, buses: number, mostParts: number): number {
  return sumOf(byRule, ({ lmps, doubts, parts }) => {
    const lists = [lmps, doubts].filter((values) => typeof values === "object").length;
    return buses * (lists + Math.min(mostParts, parts.filter(variesByBus).length)) + 20 * parts.length;
  });
}

/** Of the parts that differ by bus, the largest stay and the others become one. */
function withFewerParts(prices: PeriodPrices, buses: number, mostParts: number): PeriodPrices {
  const positions = Array.from({ length: buses }, (_, bus) => bus);
  const varying = prices.parts.filter(variesByBus);
  if (varying.length <= mostParts) return prices;
  const sizes = new Map(
    varying.map((part) => [part, sumOf(positions, (bus) => atBus(part.amounts, bus) ** 2)]),
  );
  const small = new Set(
    varying.sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0)).slice(mostParts - 1),
  );
  const kept = prices.parts.filter((part) => !small.has(part));
  const rest = {
    label: `${formatCount(small.size, "smaller part")}, together`,
    detail: "left out of this page for its size",
    amounts: inCents(
      positions.map((bus) => atBus(prices.lmps, bus) - sumOf(kept, ({ amounts }) => atBus(amounts, bus))),
    ),
  };
  return { ...prices, parts: [...kept, rest] };
}

/**
 * As much of the periods as a page has room for, and what is left out. The smallest parts of the accounts go first,
 * then the periods of lowest `interest`.
 */
export function fitToPage(
  periods: readonly ExplorerPeriod[],
  buses: number,
  interest: readonly number[],
  mostFigures: number = MOST_FIGURES,
): { periods: ExplorerPeriod[]; omissions: string[] } {
  const partCounts = periods.flatMap(({ byRule }) =>
    byRule.map(({ parts }) => parts.filter(variesByBus).length),
  );
  const allParts = partCounts.reduce((a, b) => Math.max(a, b), 0);
  let mostParts = allParts;
  while (
    mostParts > FEWEST_PARTS &&
    sumOf(periods, (period) => figuresIn(period, buses, mostParts)) > mostFigures
  )
    mostParts--;

  const kept = new Set<number>();
  let figures = 0;
  for (const t of [...periods.keys()].sort((a, b) => interest[b] - interest[a])) {
    figures += figuresIn(periods[t], buses, mostParts);
    if (figures > mostFigures && kept.size > 0) break;
    kept.add(t);
  }

  const omissions = [];
  if (mostParts < allParts)
    omissions.push(
      `Of the parts that differ by bus, an account names the ${mostParts - 1} largest in its period, and adds up the others.`,
    );
  if (kept.size < periods.length)
    omissions.push(
      `Of ${formatNumber(periods.length, 0)} periods, this page holds the ${kept.size} whose prices differ most or are highest.`,
    );
  return {
    periods: periods
      .filter((_, t) => kept.has(t))
      .map((period) => ({
        ...period,
        byRule: period.byRule.map((prices) => withFewerParts(prices, buses, mostParts)),
      })),
    omissions,
  };
}
