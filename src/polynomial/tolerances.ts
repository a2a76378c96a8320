// What the polynomial methods accept, and what they take for rounding. "Relative" is to 1 plus a value's size.

/** The conic solver's aim. Moments of high degree lose digits, so it is below the solver's default. */
export const SOLVER_TOLERANCE = 1e-10;
/** A bound this near the relaxation's value, relatively, is that value. */
export const BOUND_ACCURACY = 2e-6;
/** A bound this near a value that is reached, relatively, proves it optimal. docs/polynomial.md promises it. */
const CLOSED_GAP = 1e-5;
/** An uncertified bound is reported if it holds to this relative accuracy for moments up to ten times those found. */
export const ESTIMATE_ACCURACY = 1e-3;
/** A cut on the objective lies this far, relatively, above a known value, so that it leaves an interior. */
export const CUTOFF_MARGIN = 1e-6;
/** Scaled moments beyond this, with no bound to trust, are running off. */
export const RUNAWAY_MOMENT = 1e5;
/** A point may miss a constraint by this share of its largest coefficient, which is the local solver's aim. */
export const CONSTRAINT_TOLERANCE = 1e-8;
/** A polynomial's value is uncertain by this share of its largest term: a few thousand roundings. */
export const CANCELLATION = 1e-12;
/** Implied bounds move outward by this share, which covers the rounding of their sums and roots. */
export const IMPLIED_BOUND_MARGIN = 1e-9;
/** A monomial's range moves outward by this share, which covers the rounding of a product for each degree. */
export const RANGE_MARGIN = 1e-14;
/** In elimination, an entry below this share of a relation's largest is rounding, and no pivot. */
export const NEGLIGIBLE_PIVOT = 1e-9;
/** Coefficients that add up to less than this share of the largest have cancelled. */
export const CANCELLED_SUM = 1e-10;

/** Whether a bound on the minimum is as good as a value that is reached. */
export function closesGap(bound: number, value: number): boolean {
  return value - bound <= CLOSED_GAP * (1 + Math.abs(value));
}
