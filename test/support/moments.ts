import type { Moments } from "../../src/polynomial/moments.js";
import { complexIndex, isConjugated } from "../../src/polynomial/monomial.js";
import { Polynomial } from "../../src/polynomial/polynomial.js";

export interface Point {
  real?: readonly number[];
  complex?: readonly { re: number; im: number }[];
}

export function valueAt({ terms }: Polynomial, point: Point) {
  const sum = { re: 0, im: 0 };
  for (const term of terms) {
    let { re, im } = term;
    for (const variable of term.monomial) {
      const z = variable < 0 ? point.complex![complexIndex(variable)] : { re: point.real![variable], im: 0 };
      const imaginary = isConjugated(variable) ? -z.im : z.im;
      [re, im] = [re * z.re - im * imaginary, re * imaginary + im * z.re];
    }
    sum.re += re;
    sum.im += im;
  }
  return sum;
}

/** Sets each variable that is a moment by itself to its monomial's value. Variables already set are kept. */
export function momentPoint(
  moments: Moments,
  point: Point,
  x = new Float64Array(moments.model.variableCount).fill(NaN),
) {
  for (const { monomial, value } of moments.list()) {
    const exact = valueAt(Polynomial.monomial(monomial), point);
    for (const part of ["re", "im"] as const) {
      const { variables, coefficients } = value[part];
      if (variables.length === 1 && Number.isNaN(x[variables[0]]))
        x[variables[0]] = exact[part] / coefficients[0];
    }
  }
  return x;
}
