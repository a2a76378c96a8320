import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { sumOf } from "../../core/sum.js";
import { minutesOf, periodAt, requirePriced } from "../input/earlier-result.js";
import { PLAIN_RESERVE } from "../model/reserves.js";
import type { MarketResult, PricedMarket, StorageResult, UnitResult } from "../model/result.js";

export interface RealTimeOptions {
  /** The minute of the day-ahead horizon at which the first real-time period begins. Default 0. */
  readonly startMinute?: number;
  /** How many periods of each real-time result were run, like a session's `carry`. Default: all. */
  readonly periods?: number;
}

/** What a unit or a store is paid, or fixed demand pays, in $ over the time that the real-time results cover. */
export interface TwoPayments {
  /** Its day-ahead energy and reserve, at day-ahead prices. */
  dayAhead: number;
  /** What it does more than that, at real-time prices. */
  realTime: number;
  total: number;
  /** The energy that it gives the market, or for demand takes, beyond its day-ahead schedule. */
  deviationMwh: number;
}

export interface TwoSettlements {
  minutes: number;
  /** Every unit and store of either market. */
  resources: (TwoPayments & { name: string })[];
  /** With all reserve. */
  demand: TwoPayments;
  /** What demand pays less what the resources receive: the rent of the network. In real time it may be negative. */
  rent: { dayAhead: number; realTime: number };
}

/** MW of energy at a bus, or of a reserve product in some zones. */
interface Sale {
  readonly mw: number;
  readonly bus?: number | null;
  readonly product?: string;
  readonly zones?: readonly string[];
}

/** What one period of a result buys and sells, and at what prices. */
interface Book {
  /** By the name of the resource. Fixed demand sells a negative amount, under `null`. */
  readonly sales: ReadonlyMap<string | null, readonly Sale[]>;
  /** In $ an hour. */
  value(sale: Sale): number;
}

/** Settles day-ahead schedules at day-ahead prices, and real-time deviations from them at real-time prices. */
export function settleRealTime(
  dayAhead: MarketResult,
  realTime: MarketResult | readonly MarketResult[],
  options: RealTimeOptions = {},
): TwoSettlements {
  const fields = new Fields(options, "", ["startMinute", "periods"]);
  const startMinute = fields.number("startMinute", 0, { least: 0 });
  const periodsRun = fields.number("periods", Infinity, { least: 1, whole: true });
  const ahead = requirePriced(dayAhead, "dayAhead");
  const aheadBooks = new Map<number, Book>();
  const accounts = new Map<string | null, TwoPayments>();
  let minute = startMinute;
  for (const [k, each] of [realTime].flat().entries()) {
    const field = Array.isArray(realTime) ? `realTime[${k}]` : "realTime";
    const result = requirePriced(each, field);
    for (let t = 0; t < Math.min(periodsRun, result.periods); t++, minute += minutesOf(result)) {
      const period = periodAt(ahead, minute, minutesOf(result), field);
      if (period === undefined)
        throw new InputError(`runs past the day-ahead horizon, at minute ${minute}`, { field });
      if (!aheadBooks.has(period)) aheadBooks.set(period, bookOf(ahead, period, "dayAhead"));
      const now = bookOf(result, t, field);
      settlePeriod(aheadBooks.get(period) ?? now, now, minutesOf(result) / 60, accounts);
    }
  }
  const resources = [...accounts].flatMap(([name, account]) => (name === null ? [] : [{ name, ...account }]));
  const bought = accounts.get(null) ?? noPayments();
  const rentOf = (key: "dayAhead" | "realTime"): number =>
    0 - sumOf([...accounts.values()], (account) => account[key]);
  return {
    minutes: minute - startMinute,
    resources,
    demand: {
      dayAhead: 0 - bought.dayAhead,
      realTime: 0 - bought.realTime,
      total: 0 - bought.total,
      deviationMwh: 0 - bought.deviationMwh,
    },
    rent: { dayAhead: rentOf("dayAhead"), realTime: rentOf("realTime") },
  };
}

function noPayments(): TwoPayments {
  return { dayAhead: 0, realTime: 0, total: 0, deviationMwh: 0 };
}

function settlePeriod(
  ahead: Book,
  now: Book,
  hours: number,
  accounts: Map<string | null, TwoPayments>,
): void {
  const energyMw = (sales: readonly Sale[]): number =>
    sumOf(sales, ({ product, mw }) => (product === undefined ? mw : 0));
  for (const name of new Set([...ahead.sales.keys(), ...now.sales.keys()])) {
    const [planned, actual] = [ahead.sales.get(name) ?? [], now.sales.get(name) ?? []];
    const account = accounts.get(name) ?? noPayments();
    accounts.set(name, account);
    account.dayAhead += hours * sumOf(planned, ahead.value);
    account.realTime += hours * (sumOf(actual, now.value) - sumOf(planned, now.value));
    account.total = account.dayAhead + account.realTime;
    account.deviationMwh += hours * (energyMw(actual) - energyMw(planned));
  }
}

function bookOf(result: PricedMarket, t: number, field: string): Book {
  const inPeriod = <Entry>(entries: readonly Entry[]): Entry[] => {
    const count = entries.length / result.periods;
    return entries.slice(t * count, (t + 1) * count);
  };
  const [prices, reservePrices] = [inPeriod(result.prices), inPeriod(result.reservePrices)];
  const lmps = new Map(prices.map(({ bus, lmp }) => [bus, lmp]));
  const reservesOf = (
    { reserveZones = {} }: UnitResult | StorageResult,
    heldMw: (product: string) => number,
  ): Sale[] =>
    Object.entries(reserveZones).map(([product, zones]) => ({ product, zones, mw: heldMw(product) }));
  const sales = new Map<string | null, Sale[]>();
  for (const unit of result.units) {
    const heldMw = (product: string): number =>
      (product === PLAIN_RESERVE ? unit.reserveMw : unit.reserveAwards?.[product])?.[t] ?? 0;
    sales.set(unit.name, [
      { bus: unit.bus, mw: (unit.weight ?? 1) * unit.outputMw[t] },
      ...reservesOf(unit, heldMw),
    ]);
  }
  for (const store of result.storage) {
    const energy = { bus: store.bus, mw: store.dischargeMw[t] - store.chargeMw[t] };
    sales.set(store.name, [
      energy,
      ...reservesOf(store, (product) => store.reserveAwards[product]?.[t] ?? 0),
    ]);
  }
  sales.set(null, [
    ...prices.map(({ bus, demandMw, unservedMw, spilledMw = 0 }) => ({
      bus,
      mw: unservedMw - demandMw - spilledMw,
    })),
    ...reservePrices.map(({ product, zone, heldMw }) => ({ product, zones: [zone], mw: -heldMw })),
  ]);
  const value = ({ mw, bus = null, product, zones = [] }: Sale): number => {
    if (mw === 0) return 0;
    if (product !== undefined)
      return (
        mw *
        sumOf(reservePrices, (each) =>
          each.product === product && zones.includes(each.zone) ? each.price : 0,
        )
      );
    const lmp = lmps.get(bus) ?? lmps.get(null);
    if (lmp === undefined)
      throw new InputError(`has no price at bus ${bus}, where the day-ahead market trades`, { field });
    return mw * lmp;
  };
  return { sales, value };
}
