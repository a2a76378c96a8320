import { powerOfTwo } from "../../../core/power-of-two.js";
import type { Constraints } from "../../hierarchy.js";
import { Polynomial } from "../../polynomial.js";

/** `coefficient` times the variables at the positions `factors`, which rise and may repeat: x₀²·x₃ is [0, 0, 3]. */
export interface PolynomialTerm {
  readonly coefficient: number;
  readonly factors: readonly number[];
}

/** A polynomial optimization problem, expanded into terms. It is plain data. */
export interface PolynomialProblem {
  readonly name: string;
  readonly variables: readonly string[];
  readonly sense: "minimize" | "maximize";
  readonly objective: readonly PolynomialTerm[];
  /** Polynomials that are at least zero. */
  readonly inequalities: readonly (readonly PolynomialTerm[])[];
  /** Polynomials that are zero. */
  readonly equalities: readonly (readonly PolynomialTerm[])[];
}

/** Minimize `objective` under the constraints, over `count` variables. */
export interface Minimization extends Constraints {
  readonly count: number;
  readonly objective: Polynomial;
}

export function toTerms({ terms }: Polynomial): PolynomialTerm[] {
  return terms.map(({ monomial, re }) => ({ coefficient: re, factors: monomial }));
}

export function toMinimization(problem: PolynomialProblem): Minimization {
  const read = (terms: readonly PolynomialTerm[]): Polynomial =>
    Polynomial.of(
      terms.map(({ coefficient, factors }) => ({
        monomial: factors.toSorted((a, b) => a - b),
        re: coefficient,
        im: 0,
      })),
    );
  return {
    count: problem.variables.length,
    objective: read(problem.objective).scaled(problem.sense === "maximize" ? -1 : 1),
    inequalities: problem.inequalities.map(read),
    equalities: problem.equalities.map(read),
  };
}

export function mapPolynomials(
  problem: Minimization,
  change: (polynomial: Polynomial) => Polynomial,
): Minimization {
  return {
    count: problem.count,
    objective: change(problem.objective),
    inequalities: problem.inequalities.map(change),
    equalities: problem.equalities.map(change),
  };
}

export function degreeOf({ objective, inequalities, equalities }: Minimization): number {
  return [...inequalities, ...equalities].reduce(
    (most, { degree }) => Math.max(most, degree),
    objective.degree,
  );
}

export function variablesOf({ count }: Minimization): number[] {
  return Array.from({ length: count }, (_, variable) => variable);
}

/** The coefficients of slope·x + constant, if the polynomial is that in one variable x. */
export function asSingleVariable({
  terms,
}: Polynomial): { variable: number; slope: number; constant: number } | undefined {
  const last = terms.at(-1);
  if (last?.monomial.length !== 1 || terms.length > 2) return undefined;
  if (terms.length === 2 && terms[0].monomial.length > 0) return undefined;
  return { variable: last.monomial[0], slope: last.re, constant: terms.length === 2 ? terms[0].re : 0 };
}

/** The limits that constraints on one variable state outright. */
export function statedBounds({ count, inequalities, equalities }: Minimization): [number, number][] {
  const limits = Array.from({ length: count }, (): [number, number] => [-Infinity, Infinity]);
  for (const constraint of [...inequalities, ...equalities, ...equalities.map((h) => h.scaled(-1))]) {
    const single = asSingleVariable(constraint);
    if (!single) continue;
    const limit = limits[single.variable];
    const root = 0 - single.constant / single.slope;
    if (single.slope > 0) limit[0] = Math.max(limit[0], root);
    else limit[1] = Math.min(limit[1], root);
  }
  return limits;
}

/** The polynomial, scaled exactly so that its largest coefficient is near 1. */
export function normalized(polynomial: Polynomial): Polynomial {
  const size = powerOfTwo(polynomial.terms.reduce((most, { re }) => Math.max(most, Math.abs(re)), 0));
  return size === 1 ? polynomial : polynomial.scaled(1 / size);
}

/** The polynomial in u, where x = scale·u. */
export function rescaled(polynomial: Polynomial, scales: readonly number[]): Polynomial {
  return Polynomial.of(
    polynomial.terms.map(({ monomial, re }) => ({
      monomial,
      re: monomial.reduce((value, variable) => value * scales[variable], re),
      im: 0,
    })),
  );
}

/** The problem in the variables x − origin. */
export function shifted(problem: Minimization, origin: readonly number[]): Minimization {
  if (origin.every((value) => value === 0)) return problem;
  return mapPolynomials(problem, (polynomial) => {
    // One variable at a time, so that the terms merge as they arise.
    let result = polynomial;
    for (const moved of polynomial.variables().filter((variable) => origin[variable] !== 0)) {
      const sum = Polynomial.variable(moved).plus(origin[moved]);
      const powers = [Polynomial.ONE];
      const parts = result.terms.map(({ monomial, re }) => {
        const rest = monomial.filter((variable) => variable !== moved);
        while (powers.length <= monomial.length - rest.length)
          powers.push(powers[powers.length - 1].times(sum));
        return Polynomial.monomial(rest, re).times(powers[monomial.length - rest.length]);
      });
      result = Polynomial.sum(parts);
    }
    return result;
  });
}
