import { complexIndex, type Monomial } from "./monomial.js";
import { RANGE_MARGIN } from "./tolerances.js";

export type Interval = readonly [lower: number, upper: number];

/** Limits that the points of interest obey. They are no constraints: certificates rest on them. */
export interface VariableRanges {
  /** By real variable. */
  readonly real?: readonly Interval[];
  /** The modulus, by complex variable. */
  readonly modulus?: readonly Interval[];
}

/** An interval that holds a monomial's values over the box, with each complex variable taken as its modulus. */
export function monomialRange(monomial: Monomial, box: VariableRanges): Interval {
  let range: Interval = [1, 1];
  for (let start = 0, end = 0; start < monomial.length; start = end) {
    const variable = monomial[start];
    while (monomial[end] === variable) end++;
    const limits =
      variable < 0
        ? (box.modulus?.[complexIndex(variable)] ?? [0, Infinity])
        : (box.real?.[variable] ?? [-Infinity, Infinity]);
    range = product(range, power(limits, end - start));
  }
  return [range[0] - RANGE_MARGIN * Math.abs(range[0]), range[1] + RANGE_MARGIN * Math.abs(range[1])];
}

function power([lower, upper]: Interval, exponent: number): Interval {
  const ends = [lower ** exponent, upper ** exponent];
  const touchesZero = exponent % 2 === 0 && lower < 0 && upper > 0;
  return [touchesZero ? 0 : Math.min(...ends), Math.max(...ends)];
}

function product([a, b]: Interval, [c, d]: Interval): Interval {
  // An infinite limit is never attained, so 0·∞ is 0.
  const corners = [a * c || 0, a * d || 0, b * c || 0, b * d || 0];
  return [Math.min(...corners), Math.max(...corners)];
}
