import { sumOf } from "../core/sum.js";
import type {
  Change,
  LimitChange,
  PartyChange,
  PriceChange,
  ReservePriceChange,
  ScheduleChange,
} from "./comparison.js";
import { changeOf, pairUp, type Pair } from "./pair.js";
import type { Account, BusPrice, Limit, ResourceSchedule, Snapshot } from "./snapshot.js";

/** A kilowatt. An interior-point solve leaves smaller differences between equal dispatches. */
const SAME_MW = 1e-3;

function byPeriod(first: { period: number }, second: { period: number }): number {
  return first.period - second.period;
}

/** Without a network, a period's one price holds at each of the other result's buses. */
function pricesAtBusesOf(own: Snapshot, other: Snapshot): readonly BusPrice[] {
  if (own.prices.some(({ bus }) => bus !== null)) return own.prices;
  const uniform = new Map(own.prices.map((price) => [price.period, price]));
  return other.prices.flatMap(({ period, bus, busName }) => {
    const price = uniform.get(period);
    return price ? [{ ...price, bus, busName }] : [];
  });
}

function namesEveryBus(prices: readonly BusPrice[]): boolean {
  const first = prices.filter(({ period }) => period === 1);
  return new Set(first.flatMap(({ busName }) => busName ?? [])).size === first.length;
}

export function priceChanges(first: Snapshot, second: Snapshot): PriceChange[] {
  const [as, bs] = [pricesAtBusesOf(first, second), pricesAtBusesOf(second, first)];
  // Buses that have only names are numbered in the order of their file, which may have changed.
  const identity = namesEveryBus(as) && namesEveryBus(bs) ? "busName" : "bus";
  return pairUp(as, bs, (price) => [price.period, price[identity]])
    .map(({ a, b, either: { period, bus } }): PriceChange => {
      const busName = b?.busName ?? a?.busName ?? null;
      return {
        period,
        bus,
        ...(busName !== null && { busName }),
        ...changeOf(a?.lmp, b?.lmp),
        ...((a?.isUnique === false || b?.isUnique === false) && { unique: false }),
      };
    })
    .filter(({ a, b }) => a !== null || b !== null)
    .sort(byPeriod);
}

export function reserveChanges(first: Snapshot, second: Snapshot): ReservePriceChange[] {
  return pairUp(first.reservePrices, second.reservePrices, ({ period, zone, product }) => [
    period,
    zone,
    product,
  ])
    .map(({ a, b, either: { period, zone, product } }) => ({
      period,
      zone,
      product,
      ...changeOf(a?.price, b?.price),
    }))
    .sort(byPeriod);
}

export function scheduleChanges(first: Snapshot, second: Snapshot): ScheduleChange[] {
  return pairUp(first.schedules, second.schedules, ({ kind, name }) => [kind, name])
    .map((pair) => scheduleChange(pair, first.periodMinutes / 60))
    .filter(
      ({ event, onOnlyInA, largestMoveMw }) =>
        event !== "moves" || onOnlyInA.length > 0 || Math.abs(largestMoveMw) > SAME_MW,
    );
}

function scheduleChange({ a, b, either }: Pair<ResourceSchedule>, hours: number): ScheduleChange {
  const periods = [...either.on.keys()];
  const onOnlyInA = periods.filter((t) => a?.on[t] && !b?.on[t]).map((t) => t + 1);
  const onOnlyInB = periods.filter((t) => b?.on[t] && !a?.on[t]).map((t) => t + 1);
  const [before, after] = [a, b].map((side) => periods.map((t) => side?.outputMw[t] ?? 0));
  const moves = periods.map((t) => after[t] - before[t]);
  return {
    name: either.name,
    kind: either.kind,
    bus: either.bus,
    event: eventOf({ a, b, either }, onOnlyInB.length - onOnlyInA.length),
    onOnlyInA,
    onOnlyInB,
    outputMw: { a: before, b: after },
    energyMwh: changeOf(hours * sumOf(before, Number), hours * sumOf(after, Number)),
    largestMoveMw: moves.reduce((largest, move) => (Math.abs(move) > Math.abs(largest) ? move : largest)),
  };
}

function eventOf({ a, b }: Pair<ResourceSchedule>, morePeriodsOn: number): ScheduleChange["event"] {
  if (a === undefined) return "added";
  if (b === undefined) return "removed";
  if (morePeriodsOn === 0) return "moves";
  return morePeriodsOn > 0 ? "starts" : "stops";
}

/** Limits of one name and period count as one, whose shadow price is their sum. */
function merged(limits: readonly Limit[]): Limit[] {
  const byKey = new Map<string, Limit>();
  for (const limit of limits) {
    const key = `${limit.period} ${limit.name}`;
    const earlier = byKey.get(key)?.shadowPrice ?? 0;
    byKey.set(key, {
      ...limit,
      shadowPrice: limit.shadowPrice === null ? null : earlier + limit.shadowPrice,
    });
  }
  return [...byKey.values()];
}

export function limitChanges(first: Snapshot, second: Snapshot): LimitChange[] {
  const [as, bs] =
    first.pricedLimits && second.pricedLimits
      ? [first.pricedLimits, second.pricedLimits]
      : [first.limits, second.limits];
  return pairUp(merged(as), merged(bs), ({ period, name }) => [period, name])
    .map(({ a, b, either: { period, kind, name, shadowPrice } }): LimitChange => {
      const prices = shadowPrice === null ? changeOf() : changeOf(a?.shadowPrice ?? 0, b?.shadowPrice ?? 0);
      if (a && b) return { period, kind, name, event: "stays", ...prices };
      return { period, kind, name, event: b ? "begins" : "ceases", ...prices };
    })
    .sort(byPeriod);
}

export function partyChanges(first: Snapshot, second: Snapshot): PartyChange[] {
  // A dispatch that was cut short has no prices, and so no money.
  if (first.parties.length === 0 || second.parties.length === 0) return [];
  return pairUp(first.parties, second.parties, ({ kind, name }) => [kind, name]).map(({ a, b, either }) => {
    const account = (key: Account): Change =>
      either[key] === undefined ? changeOf() : changeOf(a?.[key] ?? 0, b?.[key] ?? 0);
    return {
      name: either.name,
      kind: either.kind,
      revenue: account("revenue"),
      commitmentRevenue: account("commitmentRevenue"),
      cost: account("cost"),
      profit: account("profit"),
      makeWhole: account("makeWhole"),
    };
  });
}
