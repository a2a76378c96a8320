import { checkLimit, limits } from "../../../core/limits.js";
import { sumOf } from "../../../core/sum.js";
import type { Row } from "../../text/row.js";
import type { Bidder, Offer } from "./steps.js";
import type { Offers } from "./unit.js";

/** One unit of a table. */
export interface Member extends Omit<Bidder, "byPeriod"> {
  readonly offers: Offers;
  /** The first row that it has. */
  readonly row: Row;
}

function depthOf({ byPeriod }: Bidder): number {
  return [...byPeriod.values()].reduce((most, offers) => Math.max(most, offers.length), 0);
}

/** Units times periods, which is what a market holds in memory. */
export function sizeOf(bidders: readonly Bidder[], periods: number): number {
  return periods * bidders.reduce((units, bidder) => units + depthOf(bidder), 0);
}

/** The same offers without their names, so that those of different periods can share a unit. */
export function pooled(bidders: readonly Bidder[]): Bidder[] {
  const pools = new Map<string, Bidder>();
  for (const { side, bus, byPeriod } of bidders) {
    const key = `${side} ${bus ?? ""}`;
    const pool = pools.get(key) ?? { name: undefined, side, bus, byPeriod: new Map<number, Offer[]>() };
    pools.set(key, pool);
    for (const [period, offers] of byPeriod) {
      if (!pool.byPeriod.has(period)) pool.byPeriod.set(period, []);
      for (const offer of offers) pool.byPeriod.get(period)?.push(offer);
    }
  }
  return [...pools.values()];
}

/** A bidder's first offer of each period is one unit, its second another, and so on. In the order of the file. */
export function membersOf(bidders: readonly Bidder[], periods: number, row: Row): Member[] {
  checkLimit(sizeOf(bidders, periods), limits.unitPeriods, "units times periods", row.place());
  const members = bidders.flatMap((bidder) => {
    const { name, side, bus, byPeriod } = bidder;
    const lists = Array.from({ length: periods }, (_, period) => byPeriod.get(period));
    return Array.from({ length: depthOf(bidder) }, (_, k): Member => {
      const offers = lists.map((list) => list?.[k]);
      return { name, side, bus, offers, row: offers.find((offer) => offer !== undefined)?.rows[0] ?? row };
    });
  });
  return members.sort((a, b) => a.row.line - b.row.line);
}

/** Units that share a name are numbered as `count` numbers them. Those without one are "offer" or "bid". */
export function namesOf(
  members: readonly Member[],
  counts: readonly number[],
  periods: number,
): { name: string; count?: 1 }[][] {
  checkLimit(
    sumOf(counts, (count) => count) * periods,
    limits.unitPeriods,
    "units times periods",
    members.at(-1)?.row.place(),
  );
  const hasZones = new Set(members.map(({ bus }) => bus)).size > 1;
  const stems = members.map(
    ({ name, side, bus }) =>
      name ?? `${hasZones && bus ? `${bus} ` : ""}${side === "sell" ? "offer" : "bid"}`,
  );
  const uses = new Map<string, number>();
  for (const stem of stems) uses.set(stem, (uses.get(stem) ?? 0) + 1);
  const issued = new Map<string, number>();
  return stems.map((stem, k) => {
    if (uses.get(stem) === 1) return [{ name: stem }];
    const before = issued.get(stem) ?? 0;
    issued.set(stem, before + counts[k]);
    return Array.from({ length: counts[k] }, (_, copy) => ({
      name: `${stem}#${before + copy + 1}`,
      count: 1,
    }));
  });
}
