// What the market counts as equal, or as nothing. The settings of a search are not here: each stands with its search.

/** Limits that miss each other by no more than this still meet: a sum of decimal MW is off by about 1e-13. */
export const TOUCH_MW: number = 1e-9;
/** A supply below this is what a solver leaves of 0. */
export const NO_MW: number = 1e-11;
/** A store's flow below this is what a polished solve leaves of 0. It is a hundredth of what the checker lets pass. */
export const NO_FLOW_MW: number = 1e-7;
/** A price below this is rounding: it does not call up unlimited output, reserve or reactive power. */
export const NO_PRICE: number = 1e-9;
/** A dual this small is what rounding has left of 0. */
export const NO_DUAL: number = 1e-12;
/** An hour is not quite twelve times five minutes in binary. */
export const ROUNDING_PERIODS: number = 1e-9;
/** Relative: the error of a few operations in double precision, with room to spare. */
export const ROUNDING: number = 1e-12;
/** A kink of a cost curve is computed from two lines, which loses a digit. This near a limit, it is at that limit. */
export const KINK_ROUNDING: number = 1e-11;
/** Relative to the largest cost: how far the digits of a file may lift a point above the convex curve. */
export const FILE_ROUNDING: number = 1e-5;
/** A row that the bounds imply to within this is left out of a program. */
export const IMPLIED_ROW: number = 1e-10;

/** A binary this near 0 or 1 is whole. HiGHS takes 1e-6, and a node keeps its fractions in single precision. */
export const WHOLE: number = 1e-5;
/** The relative gap that the solvers' own tolerances leave. */
export const EXACT_GAP: number = 1e-7;
/** The same in $, for a market that costs nothing. */
export const NO_COST: number = 1e-8;

/**
 * What the checker lets pass, after a polished solve and after a plain interior-point one: the breach of a limit in
 * MW, and the relative error of the cost.
 */
export const CHECK: Readonly<Record<"polished" | "rough", { readonly mw: number; readonly cost: number }>> = {
  polished: { mw: 1e-5, cost: 1e-6 },
  rough: { mw: 1e-2, cost: 1e-4 },
};
/** A bound that passes a checked cost by so many times the tolerance on that cost is refuted. */
export const REFUTED: number = 10;
/** Sums over a large market may be off by this share of its volume besides. */
export const VOLUME_ROUNDING: number = 1e-9;
/** A gain below this share of a resource's turnover is rounding, and so is an imbalance of the market's books. */
export const MONEY_ROUNDING: number = 1e-6;
/** In an explanation or a diagnosis, outputs, shares and prices that differ by less than this are equal. */
export const CLOSE: number = 1e-6;

export function isClose(a: number, b: number): boolean {
  return isWithin(a, b, CLOSE);
}

export function isWithin(a: number, b: number, share: number): boolean {
  return Math.abs(a - b) <= share * (1 + Math.abs(a));
}

/** Relative: how near a price must be to a cost for a move to break even, and an amount to a limit to be held by it. */
export interface Accuracy {
  readonly price: number;
  readonly mw: number;
}
/**
 * The choice among valid prices may break a condition by 2e-9. A plain interior point, which stops at 1e-9 of the whole
 * cost, leaves each price and output far less sure.
 */
export const ACCURACY: Readonly<Record<"polished" | "rough", Accuracy>> = {
  polished: { price: 2e-8, mw: 1e-7 },
  rough: { price: 1e-4, mw: 1e-4 },
};

/** Whether a difference that cannot be negative is so by more than even a rough solve explains. */
export function isClearlyNegative(difference: number, turnover: number): boolean {
  return difference < -REFUTED * CHECK.rough.cost * (1 + Math.abs(turnover));
}
