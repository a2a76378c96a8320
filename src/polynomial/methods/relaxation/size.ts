import { InputError } from "../../../core/input-error.js";
import { getsSlacks } from "../../../solver/conic/standard-form.js";
import { countMonomials } from "../../monomial.js";
import { MEMORY_LIMIT_BYTES, SizeEstimate } from "../../size.js";
import type { Minimization } from "../problem/problem.js";
import type { LocalizingBlock, Method } from "./catalogue.js";

/** Counts a relaxation without expanding it, and refuses it as soon as it is too large. */
export function requireFit(
  method: Method,
  problem: Minimization,
  degree: number,
  blocks: Iterable<LocalizingBlock>,
  request: string,
): void {
  const count = (upTo: number): number => countMonomials(problem.count, upTo);
  const size = new SizeEstimate();
  size.variables = count(degree) - 1;
  for (const { degree: own } of problem.equalities)
    size.constraints += method.multipliesEqualities ? count(degree - own) : 1;
  /** The pairs of moments that wide cones have not yet joined in the factor. */
  let unjoined = size.variables ** 2 / 2;
  for (const { weight, half } of blocks) {
    if (!size.fits) break;
    const order = count(half);
    size.addBlock(order, method.cone);
    const terms = Math.min(weight.mostTerms, count(weight.degree));
    if (terms === 1) continue;
    // The solver joins all the moments that meet in one row, minor or semidefinite block.
    const pairs = (order * (order - 1)) / 2;
    const [cones, rows] = method.cone === "sos" || order === 1 ? [1, pairs + order] : [pairs, 3];
    const support = Math.min(terms * rows, count(weight.degree + 2 * half));
    const joined = (cones * support ** 2) / 2;
    if (getsSlacks(rows, support)) {
      size.denseEntries += Math.min(joined, unjoined) + cones * rows * support;
      size.coefficients += cones * rows * terms;
      unjoined = Math.max(0, unjoined - joined);
    } else size.denseEntries += joined;
  }
  if (size.fits) return;
  const lower = method.cone === "sos" ? "a lower degree, or an sdsos method" : "a lower degree";
  const advice = method.family === "qp" ? "qm-sdsos" : lower;
  const moments = size.variables < 1e9 ? size.variables : size.variables.toPrecision(2);
  throw new InputError(
    `${request} is too large: with up to ${moments} moments it would need more than the limit of ${MEMORY_LIMIT_BYTES / 1e9} GB of memory; try ${advice}`,
  );
}
