import type { Run } from "../../core/run.js";
import { demandOf, forEnergy } from "../commitment/auction/dispatch.js";
import type { FormulationOptions } from "../formulation/formulate.js";
import type { Auction } from "../model/bidder.js";
import type { Clearing } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import { type ByRequirement, joinPeriods, type Prices } from "../model/requirement.js";
import type { Position, ResourceSchedule } from "../model/resource.js";
import type { Schedule } from "../model/schedule.js";

export interface RuleOptions {
  /** Whether to find the interval of each price. An auction always has it. */
  readonly ranges?: boolean;
  /** Whether only the units that are scheduled on may set a `fast-start` or `dispatchable` price. */
  readonly onlineOnly?: boolean;
  /** A gap below 0.01% narrows the bracket of convex hull prices too. */
  readonly gapPercent?: number;
}

/** Prices that were picked among the valid ones. */
export interface ChosenPrices {
  readonly prices: Prices;
  /** The least and the greatest valid value of each price. They may be infinite. */
  readonly ranges?: { readonly low: Prices; readonly high: Prices };
  /** Whether each price has no other valid value. Absent where that is not known. */
  readonly isUnique?: ByRequirement<boolean>;
  /** What kept that from being found. */
  readonly whyUnknown?: string;
  readonly warnings?: readonly string[];
}

export interface Pricing extends ChosenPrices {
  /** By resource: the payment for each of its choices. */
  readonly commitmentPrices?: readonly Position<number>[];
  /** The relaxed dispatch whose marginal costs the prices are. Without it they are those of the schedule. */
  readonly relaxedDispatch?: Schedule;
  /** The problem of that dispatch, where a rule has one of its own. */
  readonly problem?: Problem;
  /** How the program of that dispatch differs from its problem's plain relaxation. */
  readonly changes?: Pick<FormulationOptions, "fixings" | "reshape">;
  /**
   * Present where the relaxed market is the convex hull. By resource, the whole schedules that its relaxed one is the
   * mean of, as far as they are on record.
   */
  readonly mixtures?: readonly (readonly ResourceSchedule[] | undefined)[];
  /** Whether the prices fit that dispatch only roughly. */
  readonly isRough?: boolean;
  /** No prices give the Lagrangian dual a higher value. */
  readonly hullCeiling?: number;
  /** Why the prices fall short of what the rule defines. */
  readonly message?: string;
}

/** Where the search for convex hull prices begins. */
export interface HullStart extends Pick<Pricing, "prices" | "relaxedDispatch"> {
  /** The Lagrangian dual at these prices. It may be −Infinity. */
  readonly dualValue: number;
}

export type PricingRule = (clearing: Clearing, options: RuleOptions, run: Run) => Promise<Pricing>;

export type AuctionPrices = Required<Pick<ChosenPrices, "prices" | "ranges" | "isUnique">>;

/** The prices of an auction, from the interval of valid ones: the end where demand pays least, or the other, or 0. */
export function chooseInRange(auction: Auction, low: number, high: number): AuctionPrices {
  const at = (price: number): Prices => forEnergy(auction, price);
  const ends = demandOf(auction).demandMw < 0 ? [high, low] : [low, high];
  const isUnique = auction.requirements.all.map(({ kind }) => [kind !== "energy" || low === high]);
  return { prices: at(ends.find(Number.isFinite) ?? 0), isUnique, ranges: { low: at(low), high: at(high) } };
}

/** The prices of each period's auction, as one. */
export function joinPrices(periods: readonly AuctionPrices[]): AuctionPrices {
  const join = <T>(table: (prices: AuctionPrices) => ByRequirement<T>): ByRequirement<T> =>
    joinPeriods(periods.map(table));
  return {
    prices: join(({ prices }) => prices),
    isUnique: join(({ isUnique }) => isUnique),
    ranges: { low: join(({ ranges }) => ranges.low), high: join(({ ranges }) => ranges.high) },
  };
}
