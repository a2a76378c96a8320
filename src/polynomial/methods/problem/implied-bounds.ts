import { monomialRange, type Interval } from "../../interval.js";
import type { Polynomial, Term } from "../../polynomial.js";
import { statedBounds, type Minimization } from "./problem.js";
import { IMPLIED_BOUND_MARGIN as MARGIN } from "../../tolerances.js";

/** Tightening can creep on for ever, so it ends after so many rounds, or once no bound moves by that much. */
const ROUNDS = 20;
const LEAST_CHANGE = 1e-3;

/** Part of a constraint: square·x² + slope·x in one variable, or any other term. */
type Summand = { variable: number; square: number; slope: number } | Term;

/**
 * Limits that every feasible point obeys, or none if they show that there is no such point. In g ≥ 0 each summand
 * must make up for the most that the others can give, which limits its variable if it has only one.
 */
export function impliedBounds(problem: Minimization): Interval[] | undefined {
  const { inequalities, equalities } = problem;
  const constraints = [...inequalities, ...equalities, ...equalities.map((h) => h.scaled(-1))].map(
    summandsOf,
  );
  const box = statedBounds(problem).map(widened);
  for (let round = 0, changed = true; changed && round < ROUNDS; round++) {
    changed = false;
    for (const summands of constraints) {
      const highs = summands.map((summand) => highest(summand, box));
      const finite = highs.filter(Number.isFinite);
      const total = finite.reduce((sum, high) => sum + high + MARGIN * Math.abs(high), 0);
      if (finite.length === highs.length && total < 0) return undefined;
      for (const [k, summand] of summands.entries()) {
        const open = !Number.isFinite(highs[k]);
        const variable = "variable" in summand ? summand.variable : summand.monomial[0];
        if (highs.length - finite.length > Number(open) || variable === undefined) continue;
        const [lower, upper] = box[variable];
        const allowed = widened(whereAtLeast(summand, (open ? 0 : highs[k]) - total, box[variable]));
        box[variable] = [Math.max(lower, allowed[0]), Math.min(upper, allowed[1])];
        if (box[variable][0] > box[variable][1]) return undefined;
        changed ||= box[variable][0] - lower > LEAST_CHANGE || upper - box[variable][1] > LEAST_CHANGE;
      }
    }
  }
  return box;
}

/** The names of the variables that the box leaves open. */
export function unlimited(names: readonly string[], box: readonly Interval[]): string[] {
  return names.filter((_, k) => box[k][1] - box[k][0] === Infinity);
}

function widened([lower, upper]: Interval): Interval {
  return [lower - MARGIN * Math.abs(lower), upper + MARGIN * Math.abs(upper)];
}

function summandsOf({ terms }: Polynomial): Summand[] {
  const quadratics = new Map<number, { variable: number; square: number; slope: number }>();
  const others: Term[] = [];
  for (const term of terms) {
    const [variable, second = variable] = term.monomial;
    if (variable === undefined || second !== variable || term.monomial.length > 2) others.push(term);
    else {
      const summand = quadratics.get(variable) ?? { variable, square: 0, slope: 0 };
      summand[term.monomial.length === 2 ? "square" : "slope"] = term.re;
      quadratics.set(variable, summand);
    }
  }
  return [...quadratics.values(), ...others];
}

function highest(summand: Summand, box: readonly Interval[]): number {
  if (!("variable" in summand))
    return summand.re * monomialRange(summand.monomial, { real: box })[summand.re > 0 ? 1 : 0];
  const { variable, square, slope } = summand;
  const [lower, upper] = box[variable];
  if (square === 0) return slope * (slope > 0 ? upper : lower);
  const at = (x: number): number =>
    x * (square * x + slope) + MARGIN * (slope === 0 ? 0 : Math.abs(slope * x));
  if (square < 0) return at(Math.min(upper, Math.max(lower, -slope / (2 * square))));
  return upper - lower === Infinity ? Infinity : Math.max(at(lower), at(upper));
}

/** An interval that holds each x of `known` at which the summand is at least `least`. */
function whereAtLeast(summand: Summand, least: number, known: Interval): Interval {
  if ("variable" in summand) {
    const { square, slope } = summand;
    if (square === 0) return slope > 0 ? [least / slope, Infinity] : [-Infinity, least / slope];
    if (square > 0) return known;
    const centre = -slope / (2 * square);
    const room = centre * centre * (1 + MARGIN) + least / square;
    return [centre - Math.sqrt(Math.max(0, room)), centre + Math.sqrt(Math.max(0, room))];
  }
  const { monomial, re } = summand;
  if (monomial[0] !== monomial.at(-1)) return known;
  const root = Math.sign(least / re) * Math.abs(least / re) ** (1 / monomial.length);
  if (monomial.length % 2 === 1) return re > 0 ? [root, Infinity] : [-Infinity, root];
  return re < 0 ? [-Math.max(0, root), Math.max(0, root)] : known;
}
