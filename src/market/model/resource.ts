import type { Expression } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import type { Bidder } from "./bidder.js";
import type { Findings } from "./findings.js";
import type { Range, Series } from "./market.js";
import type { CostName, Link, Move, Outlook } from "./move.js";
import type { RequirementKey } from "./requirement.js";
import type { Account, ResourceLists } from "./result.js";
import type { Accuracy } from "./tolerances.js";

/**
 * Series by period, under the names of a resource's quantities, such as `on`, `outputMw` and `reserveMw`. It holds
 * numbers in a schedule, expressions in a program, and in prices what one more of each quantity earns.
 */
export type Position<T> = Readonly<Record<string, readonly T[]>>;

/** A choice is 1 or 0, or a share in a relaxed dispatch. */
export type ResourceSchedule = Position<number>;

/** By binary, choice after choice and period after period: its value, or `null` where the solver chooses it. */
export type Fixings = readonly (boolean | null)[];

/** A requirement receives weight·quantity, and pays its price for that. */
export interface Supply extends RequirementKey {
  readonly quantity: string;
  readonly weight: number;
  /** Whether the quantity costs nothing, so that an optimum may have more of it than is needed. */
  readonly isFree?: boolean;
}

/**
 * The cost weight·amount²/flag, for a flag of 0 or 1 and an amount that is 0 where the flag is. Dividing by the
 * flag changes no schedule's cost, and makes the relaxation far tighter than the plain square.
 */
export interface Square extends CostName {
  /** The same for this term in every formulation of the market. */
  readonly key: string;
  readonly weight: number;
  readonly amount: Expression;
  readonly flag: Expression;
  /** The limits of the amount where the flag is 1. */
  readonly least: number;
  readonly most: number;
}

/** A resource in a program. A free binary is one variable, and a fixed one a constant. */
export interface ResourceTerms {
  readonly quantities: Position<Expression>;
  /** The costs that are still to be added. */
  readonly squares: readonly Square[];
  /** For a lazy resource: a solution with the choices that its other quantities show, whole wherever they can be. */
  readonly impliedChoices?: (schedule: ResourceSchedule) => ResourceSchedule;
}

/** In $ over the horizon. `production` includes the cost of being on. */
export interface ResourceCost {
  production: number;
  startup: number;
  shutdown: number;
  ramp: number;
  total: number;
}

/** A resource's most profitable schedule at given prices: its self-schedule. */
export interface Response {
  /** Infinity if no limit is known, and −Infinity if it has no schedule at all. */
  readonly profit: number;
  schedule(): ResourceSchedule;
}

/** What a resource's checker has recomputed from the input. */
export interface Audit {
  readonly cost: number;
  readonly rampCost: number;
  readonly bus: number | null;
  readonly injectionMw: Series;
  readonly injectionMvar?: Series;
  /** What it holds for each entry of `Market.reserves` that it serves. */
  readonly reserves: readonly { readonly zone: number; readonly mw: Series }[];
}

/** Anything that trades in the market. The search, the pricing rules and the settlement know no more than this. */
export interface Resource {
  readonly name: string;
  readonly supplies: readonly Supply[];
  /** Its quantities that are 1 or 0. */
  readonly choices: readonly string[];
  /** What the input settles of them. */
  readonly fixings: Fixings;
  readonly isQuadratic: boolean;
  /** Whether its binaries seldom bind. A dispatch then fixes only those that come out as fractions. */
  readonly isLazy?: boolean;
  /** Whether its choices may be shares under fast-start pricing. */
  readonly isFastStart?: boolean;
  /** Whether it goes without a make-whole payment. */
  readonly isVirtual?: boolean;

  /** Adds its variables, rows and linear costs. `place` goes into the names of the rows and the keys of the squares. */
  addTo(model: Model, fixings: Fixings, place: number): ResourceTerms;
  costOf(schedule: ResourceSchedule): ResourceCost;
  /** Checks a schedule against the input, by code in verify/ that shares nothing with the two methods above. */
  audit(schedule: ResourceSchedule, findings: Findings): Audit;
  /** Adds its entry to the result. `payments` are its commitment prices, under a rule that has them. */
  report(
    schedule: ResourceSchedule,
    account: Account,
    payments: Position<number>,
    lists: ResourceLists,
  ): void;
  /** The least and the most energy that the market can receive from it in a period, whatever the other periods. */
  injectionRange(period: number): Range;
  /** The prices in its offer, as a scale for the market's. */
  offerPrices(): number[];
  /** The same text for resources that differ only in name, and so can swap schedules. */
  identity(): string;
  /** The same limits, at no cost. */
  withoutCosts(): Resource;

  // A kind opts into each of the rest.

  /** A fast and exact way to what `addTo` gives as a mixed-integer program. A quantity without prices earns 0. */
  bestResponse?(prices: Position<number>): Response | undefined;
  /** Its part in the auction of each period, unless it ties periods together. */
  bidders?(): Bidder[] | undefined;
  searchGuide?(): SearchGuide;
  /** So many of it, all doing the same. Convex hull prices are exact under quadratic costs only with this. */
  scaled?(count: number): Resource;
  /** Without it, commitment prices are sought from 0, which suits linear costs. */
  startCommitmentPrices?(schedule: ResourceSchedule, prices: Position<number>): CommitmentPriceStart;
  /** Itself without a minimum output and with its fixed costs in its offer, if it has a commitment to choose. */
  dispatchable?(schedule: ResourceSchedule, onlineOnly: boolean): DispatchableForm | undefined;
  /** The runs that the market chose to start. Without one, all its quantities would be 0 in those periods. */
  startedIntervals?(schedule: ResourceSchedule): Interval[];
  /** The injections of the flat step of its offer that it is on in a period, if that step is at this price. */
  stepAt?(schedule: ResourceSchedule, period: number, price: number): Range | undefined;
  /** Why it has no schedule at all, where a quick look shows that. */
  fault?(): string | undefined;
  /** The kinds of limit that may keep it from following demand in a period, in words for a message. */
  limitsIn?(period: number): string[];
  /** A fast way to its simplest moves. Without it, they all come from the rows and the named costs of `addTo`. */
  outlook?(schedule: ResourceSchedule, prices: Position<number>, accuracy: Accuracy): Outlook;
  /** Why a move for one period's sake changes its energy in another. */
  linkOf?(move: Move, from: number, to: number): Link;
  /**
   * For its temporal price: the same under a fixed commitment, with each ramp limit as a row and never as a bound.
   * Nothing if it has no such limit.
   */
  withRampRows?(): Resource | undefined;
  /** $/MWh: the highest price at which it sells in a period. */
  dearestOffer?(period: number): number;
}

/** The periods from `from` up to, but without, `to`. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

export interface DispatchableForm {
  readonly resource: Resource;
  readonly fixings: Fixings;
}

/** Payments for a resource's choices, which may still leave it a better schedule than its own. */
export interface CommitmentPriceStart {
  readonly payments: Position<number>;
  /** Where to look for one: the resource with each quadratic cost at its tangent, and the margins over those. */
  readonly tangent?: { readonly resource: Resource; readonly margins: Position<number> };
}

/** What the search's heuristics ask of a resource whose first choice is to be on. None of it affects a bound. */
export interface SearchGuide {
  /** Its maximum and its minimum while on, in the first period. */
  readonly sizeMw: number;
  readonly leastMw: number;
  /** At full output, with a share of a start. */
  averageCost(): number;
  /** The most that it can give in a period, ramping from its initial state. */
  reachMw(period: number): number;
  /** The periods in which it would be on at these prices, with a payment for each. */
  periodsOn(prices: Position<number>, payment: number): readonly number[];
  /** The commitment within its limits that gains most, where each binary that is 1 gains its wish. */
  bestCommitment(wishes: readonly number[]): boolean[];
  hasRange(period: number): boolean;
  /** How far its offers are from setting a price, for each MW that they span. */
  distanceFromMargin(schedule: ResourceSchedule, prices: Position<number>, typicalPrice: number): number;
}

/** The entries of a position for a resource's choices, in the order of its fixings. */
export function binariesOf<T>({ choices }: Resource, position: Position<T>): readonly T[] {
  return choices.length === 1 ? position[choices[0]] : choices.flatMap((choice) => position[choice]);
}

export function mapPosition<T, U>(
  position: Position<T>,
  change: (value: T, period: number, quantity: string) => U,
): Record<string, U[]> {
  const changed: Record<string, U[]> = {};
  for (const quantity in position)
    changed[quantity] = position[quantity].map((value, t) => change(value, t, quantity));
  return changed;
}

/** Σ price·quantity over the horizon. A price that is infinite counts for nothing where nothing is sold at it. */
export function revenueAt(prices: Position<number>, schedule: ResourceSchedule): number {
  let sum = 0;
  for (const quantity in prices) {
    const amounts = schedule[quantity] ?? [];
    for (let t = 0; t < amounts.length; t++) if (amounts[t]) sum += prices[quantity][t] * amounts[t];
  }
  return sum;
}

export function noScheduleFor(name: string): string {
  return `${name} has no schedule within its own limits, minimum times and initial state.`;
}
