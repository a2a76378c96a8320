// Checks of a point that evaluate the problem itself, not a solver's scaled copy of it.
import { sumOf } from "../../../core/sum.js";
import type { Polynomial, Term } from "../../polynomial.js";
import { CANCELLATION, CONSTRAINT_TOLERANCE } from "../../tolerances.js";
import type { Minimization } from "./problem.js";

/** The most by which the point misses a constraint, relative to that constraint's size. NaN for no real point. */
export function violation({ inequalities, equalities }: Minimization, point: readonly number[]): number {
  const relative = (constraint: Polynomial): number =>
    constraint.valueAt(point) /
    (constraint.largestCoefficient + roundingOf(constraint, point) / CONSTRAINT_TOLERANCE || 1);
  const misses = [...inequalities.map((g) => -relative(g)), ...equalities.map((h) => Math.abs(relative(h)))];
  return misses.reduce((most, miss) => Math.max(most, miss), 0);
}

/** The uncertainty of the polynomial's value at the point. */
export function roundingOf({ terms }: Polynomial, point: readonly number[]): number {
  const size = ({ monomial, re }: Term): number =>
    monomial.reduce((value, k) => value * Math.abs(point[k]), Math.abs(re));
  return CANCELLATION * terms.reduce((most, term) => Math.max(most, size(term)), 0);
}

/**
 * How far the objective at a nearly feasible point can lie below the minimum. Where constraints touch and do not
 * cross, as in x² ≤ 0, the feasible set is as far away as the square root of the violation. Ten times that is allowed.
 */
export function possibleUndercut(problem: Minimization, point: readonly number[]): number {
  const { objective } = problem;
  const distance = 10 * Math.sqrt(violation(problem, point));
  const value = objective.valueAt(point);
  const change = (k: number): number =>
    Math.abs(objective.valueAt(point.with(k, point[k] + distance * (1 + Math.abs(point[k])))) - value);
  return roundingOf(objective, point) + sumOf(objective.variables(), change);
}
