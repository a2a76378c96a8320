import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { sumOf } from "../../core/sum.js";
import { didYouMean, money, quote } from "../../core/wording.js";
import type {
  Breakdown,
  NetworkTerm,
  PriceAccount,
  PriceAccounts,
  PricePart,
  PriceSource,
} from "../model/price-account.js";
import type { EnergyPrice, PricedMarket, PriceRange } from "../model/result.js";
import { ACCURACY, isWithin, VOLUME_ROUNDING } from "../model/tolerances.js";
import { isWorthShowing } from "./items.js";
import { capitalized, describeBus, figure } from "./wording.js";

/** In $/MWh. Parts that miss their price by more than this, and the rounding of its size, get a part that says so. */
const UNSEEN = 3e-7;

export interface PricePlace {
  /** A bus's number or name. Not needed without a network. */
  readonly bus?: number | string | null;
  /** From 1. Not needed in a market of one period. */
  readonly period?: number;
}

/** The account of one price in a result that was cleared with `explain`. */
export function explainPrice(result: PricedMarket, place: PricePlace = {}): PriceAccount {
  const fields = new Fields(place, "", ["bus", "period"]);
  if (!result?.priceAccounts)
    throw new InputError("must be a market that was cleared with explain: true", { field: "result" });
  const period = checkPeriod(
    place.period ?? (result.periods === 1 ? 1 : undefined),
    result.periods,
    (reason) => fields.fail("period", reason),
  );
  const { prices, accountAt } = readPeriod(result, result.priceAccounts, period);
  return accountAt(findBus(prices, place.bus, (reason) => fields.fail("bus", reason)));
}

/** By bus. Empty where the result has no accounts. */
export function accountsOfPeriod(result: PricedMarket, period: number): PriceAccount[] {
  if (!result.priceAccounts) return [];
  const { prices, accountAt } = readPeriod(result, result.priceAccounts, period);
  return prices.map((_, at) => accountAt(at));
}

function readPeriod(
  { prices: all, periods, currency }: PricedMarket,
  accounts: PriceAccounts,
  period: number,
): { prices: EnergyPrice[]; accountAt: (at: number) => PriceAccount } {
  const count = all.length / periods;
  const prices = all.slice((period - 1) * count, period * count);
  const { sources, sourceOf, network } = accounts.periods[period - 1];
  const terms = network.map((term) => ({ ...term, factors: accounts.factors[term.factors] }));
  const accountAt = (at: number): PriceAccount => {
    const { bus, busName } = prices[at];
    return {
      period,
      bus,
      ...(busName !== undefined && { busName }),
      ...carried(sources[sourceOf[at]], terms, prices, at, currency),
      notes: [...validityOf(prices[at], currency), ...accounts.notes],
    };
  };
  return { prices, accountAt };
}

export function checkPeriod(period: unknown, periods: number, refuse: (reason: string) => never): number {
  if (typeof period === "number" && Number.isInteger(period) && period >= 1 && period <= periods)
    return period;
  return refuse(periods === 1 ? "the market has only period 1" : `the market's periods are 1 to ${periods}`);
}

/** The position of a bus, given by its name or else by its number. */
export function findBus(
  buses: readonly Pick<EnergyPrice, "bus" | "busName">[],
  wanted: PricePlace["bus"],
  refuse: (reason: string) => never,
): number {
  if (wanted === undefined || wanted === null)
    return buses.length === 1 ? 0 : refuse("prices differ by bus here, so a bus must be named");
  if (buses[0].bus === null) return refuse("without a network there is one price a period, and no bus");
  const named = [...buses.keys()].filter((at) => buses[at].busName === wanted);
  if (named.length > 1) return refuse(`several buses are named ${quote(String(wanted))}: give a number`);
  const at = named[0] ?? buses.findIndex(({ bus }) => String(bus) === String(wanted));
  if (at >= 0) return at;
  const hint = didYouMean(
    String(wanted),
    buses.flatMap(({ busName }) => busName ?? []),
  );
  return refuse(`there is no bus ${quote(String(wanted))} in service${hint}`);
}

type Term = Omit<NetworkTerm, "factors"> & { readonly factors: ArrayLike<number> };

/** What a term of the network adds to the price on the way from one bus to another. */
export function amountOf({ shadowPrice = 1, factors }: Term, from: number, to: number): number {
  return shadowPrice * (factors[to] - factors[from]);
}

/** A source's account, carried over the network to a bus. `prices` are those of its period. */
export function carried(
  source: PriceSource,
  terms: readonly Term[],
  prices: readonly Pick<EnergyPrice, "bus" | "busName" | "lmp">[],
  at: number,
  currency: string | undefined,
): Breakdown {
  const way = `from ${describeBus(prices[source.place])} to ${describeBus(prices[at])}`;
  const parts = terms.flatMap((term): PricePart[] => {
    const { kind, name, label, shadowPrice } = term;
    const amount = amountOf(term, source.place, at);
    if (!isWorthShowing({ amount })) return [];
    const text =
      shadowPrice === undefined
        ? `On the way ${way}, ${label} ${amount > 0 ? "add" : "save"} ${money(Math.abs(amount), currency)}.`
        : `${capitalized(label)}: a MW ${way} ${amount > 0 ? "loads" : "relieves"} it by ` +
          `${figure(amount / shadowPrice)} MW, at a shadow price of ${money(shadowPrice, currency)}.`;
    const product = shadowPrice === undefined ? {} : { shadowPrice, shiftFactor: amount / shadowPrice };
    return [{ kind, amount, ...(name !== undefined && { name }), ...product, label, text }];
  });
  const all = [...source.parts, ...parts.sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount))];
  return withRest({ price: prices[at].lmp, summary: source.summary, parts: all });
}

/** Adds what the parts leave of the price as a part of its own, which names no cause. */
export function withRest(account: Breakdown): Breakdown {
  const { price, parts } = account;
  const amount = price - sumOf(parts, (part) => part.amount);
  if (Math.abs(amount) <= UNSEEN + VOLUME_ROUNDING * Math.abs(price)) return account;
  const rest: PricePart = isWithin(price, price - amount, ACCURACY.rough.price)
    ? { kind: "rounding", amount, label: "rounding", text: "The solver's tolerance leaves this much." }
    : {
        kind: "unexplained",
        amount,
        label: "no cause that was found",
        text: "No cause was found for this much.",
      };
  return { ...account, parts: [...parts, rest] };
}

export function validityOf({ unique, low, high }: PriceRange, currency: string | undefined): string[] {
  if (unique === true) return [];
  if (unique !== false) return ["It is not known whether other prices would be just as valid."];
  const end = (value: number | null): string => (value === null ? "no limit" : money(value, currency));
  const range =
    low === undefined || high === undefined ? "" : ` They range from ${end(low)} to ${end(high)}.`;
  return [
    "This price is not unique: one more MWh would cost more than the last one saves, and the prices between are " +
      `all valid.${range} The account is that of the one that was chosen.`,
  ];
}
