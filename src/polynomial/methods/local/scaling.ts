import { powerOfTwo } from "../../../core/power-of-two.js";
import { SparseLdl } from "../../../linalg/ldl.js";
import { fromTriplets } from "../../../linalg/sparse.js";
import type { Minimization } from "../problem/problem.js";

/** Keeps a scale at 1 where the coefficients say nothing of it. */
const RIDGE = 1e-4;

/**
 * The sizes of the variables at which the terms of each polynomial are most alike, a guess at where the optimum
 * lies. With s the logarithms of the sizes and one offset t for each polynomial, it minimizes the sum over all
 * terms c·x^α of (ln|c| + αᵀs + t)².
 */
export function balancedScales({ count, objective, inequalities, equalities }: Minimization): number[] {
  const polynomials = [
    objective.terms.filter(({ monomial }) => monomial.length > 0),
    ...[...inequalities, ...equalities].map(({ terms }) => terms),
  ];
  const logs = new Float64Array(count + polynomials.length);
  const [rows, columns, values] = [[...logs.keys()], [...logs.keys()], Array.from(logs, () => RIDGE)];
  polynomials.forEach((terms, k) => {
    for (const { monomial, re } of terms) {
      const unknowns = [...monomial, count + k];
      for (const row of unknowns) {
        logs[row] -= Math.log(Math.abs(re));
        for (const column of unknowns.filter((other) => other <= row)) {
          rows.push(row);
          columns.push(column);
          values.push(1);
        }
      }
    }
  });
  const normal = fromTriplets(logs.length, rows, columns, values);
  const ldl = new SparseLdl(normal, new Int8Array(logs.length).fill(1));
  ldl.factor(normal.values);
  ldl.solve(logs);
  ldl.release();
  return Array.from(logs.subarray(0, count), (log) => powerOfTwo(Math.exp(log)));
}
