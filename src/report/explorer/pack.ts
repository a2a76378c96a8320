// Turns a result's prices and accounts into as much as a page has room for.
import type { NetworkTerm, PriceAccounts, PriceSource } from "../../market/model/price-account.js";
import type { PriceRange } from "../../market/model/result.js";
import { formatNumber, rounded } from "../format.js";
import type { ByBus, ExplorerData, ExplorerPeriod, PeriodPrices, Place } from "./data.js";

/** In characters. It leaves room in 5 MB for the charts and tables of a 2,000-bus day. */
const ROOM = 3_200_000;
/** The prices alone may take this share, so that a long horizon still has some accounts. */
const PRICES_SHARE = 0.6;
/** Per MWh: what the rounding of a factor may change a part by. Hundreds of parts stay within half a cent. */
const PART_ROUNDING = 1e-4;

export type Price = Place & PriceRange & { readonly lmp: number };

/** One rule's answer. */
export interface RulePrices {
  readonly name: string;
  /** By period, then by bus. */
  readonly prices: readonly (readonly Price[])[];
  readonly accounts: PriceAccounts;
}

export type Packed = Pick<ExplorerData, "periods" | "factors" | "first"> & {
  readonly omissions: readonly string[];
};

function collapsed(values: readonly number[]): ByBus {
  return values.every((value) => value === values[0]) ? values[0] : values;
}

function sizeOf(data: unknown): number {
  return JSON.stringify(data).length;
}

/** Keeps each distinct value once. */
class Distinct<Value> {
  readonly values: Value[] = [];
  private readonly positions: Map<string, number> = new Map();
  /** Of all values, in characters. */
  size: number = 0;

  positionOf(value: Value): number {
    const text = JSON.stringify(value);
    const known = this.positions.get(text);
    if (known !== undefined) return known;
    this.positions.set(text, this.values.length);
    this.size += text.length;
    return this.values.push(value) - 1;
  }
}

function packPrices(prices: readonly Price[]): PeriodPrices {
  const ranges = new Distinct<PriceRange>();
  const end = (value: number | null | undefined): typeof value => value && rounded(value, 2);
  const rangeOf = prices.map(({ unique, low, high }) =>
    ranges.positionOf(unique === false ? { unique, low: end(low), high: end(high) } : { unique }),
  );
  return {
    lmps: collapsed(prices.map(({ lmp }) => rounded(lmp, 2))),
    rangeOf: collapsed(rangeOf),
    ranges: ranges.values,
  };
}

function packSource({ place, price, summary, parts }: PriceSource): PriceSource {
  const brief = parts.map(({ kind, amount, label, text }) => ({
    kind,
    amount: rounded(amount, 6),
    label,
    text,
  }));
  return { place, price: rounded(price, 6), summary, parts: brief };
}

/** Returns what rounds the factors of a rule's term, as finely as their dearest use needs. */
function factorRounder({ factors, periods }: PriceAccounts): (term: NetworkTerm) => number[] {
  const dearest = factors.map(() => 1);
  for (const term of periods.flatMap(({ network }) => network))
    dearest[term.factors] = Math.max(dearest[term.factors], Math.abs(term.shadowPrice ?? 1));
  return (term) => {
    const digits = Math.ceil(Math.log10(dearest[term.factors] / PART_ROUNDING));
    return factors[term.factors].map((factor) => rounded(factor, digits));
  };
}

/** Where an analyst looks first: at the periods whose prices differ most by bus, and then at the dearest. */
function byInterest(prices: RulePrices["prices"]): number[] {
  const ends = prices.map((period) => {
    const lmps = period.map(({ lmp }) => rounded(lmp, 2));
    return [Math.min, Math.max].map((pick) => lmps.reduce((a, b) => pick(a, b)));
  });
  const spread = (t: number): number => ends[t][1] - ends[t][0];
  return [...prices.keys()].sort((a, b) => spread(b) - spread(a) || ends[b][1] - ends[a][1]);
}

/** The periods of most interest get their prices first, and then their accounts. `frames` has one for each period. */
export function pack(
  rules: readonly RulePrices[],
  frames: readonly Omit<ExplorerPeriod, "byRule">[],
  room: number = ROOM,
): Packed {
  const order = byInterest(rules[0].prices);
  const kept = new Map<number, PeriodPrices[]>();
  let size = 0;
  for (const t of order) {
    const byRule = rules.map(({ prices }) => packPrices(prices[t]));
    const more = sizeOf([frames[t], byRule]);
    if (kept.size > 0 && size + more > PRICES_SHARE * room) break;
    size += more;
    kept.set(t, byRule);
  }

  const factors = new Distinct<number[]>();
  const rounders = rules.map(({ accounts }) => factorRounder(accounts));
  let [explained, factorCount] = [0, 0];
  for (const [t, byRule] of kept) {
    const accounts = rules.map(({ accounts }, k) => {
      const { sources, sourceOf, network } = accounts.periods[t];
      const terms = network.map((term) => ({ ...term, factors: factors.positionOf(rounders[k](term)) }));
      return { sources: sources.map(packSource), sourceOf: collapsed(sourceOf), network: terms };
    });
    size += sizeOf(accounts);
    if (size + factors.size > room) break;
    kept.set(
      t,
      byRule.map((prices, k) => ({ ...prices, account: accounts[k] })),
    );
    [explained, factorCount] = [explained + 1, factors.values.length];
  }

  const periods = [...kept].sort(([a], [b]) => a - b).map(([t, byRule]) => ({ ...frames[t], byRule }));
  const opening = rules[0].prices[order[0]];
  const dearest = opening.reduce((best, { lmp }, bus) => (lmp > opening[best].lmp ? bus : best), 0);
  const share = (count: number): string =>
    `${formatNumber(count, 0)} of ${formatNumber(frames.length, 0)} periods`;
  return {
    periods,
    factors: factors.values.slice(0, factorCount),
    first: {
      period: periods.findIndex(({ number }) => number === frames[order[0]].number),
      bus: dearest,
      rule: 0,
    },
    omissions: [
      ...(kept.size < frames.length ? [`the prices of ${share(kept.size)}`] : []),
      ...(explained < frames.length ? [`the accounts of ${share(explained)}`] : []),
    ],
  };
}
