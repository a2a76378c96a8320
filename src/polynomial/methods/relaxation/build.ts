import { Model } from "../../../solver/model.js";
import type { ConicProgram } from "../../../solver/program.js";
import { realBasis } from "../../basis.js";
import { addLocalizing, addVanishing } from "../../blocks.js";
import { asPolynomials } from "../../hierarchy.js";
import type { Interval } from "../../interval.js";
import { Moments } from "../../moments.js";
import { monomialsUpTo, type Monomial } from "../../monomial.js";
import { Polynomial } from "../../polynomial.js";
import { polyaFactor, type MomentPlan } from "./plan.js";
import { variablesOf, normalized, rescaled } from "../problem/problem.js";
import { pruneBlocks } from "./prune.js";

export interface MomentProgram {
  readonly program: ConicProgram;
  /** The value that a solution gives a monomial in the plan's variables, if it has a moment. */
  moment(monomial: Monomial, x: Float64Array): number | undefined;
}

/**
 * The moment form of a plan: minimize L(Mʳ·f) subject to L(Mʳ) = 1 and the method's blocks. The moments are those
 * of x/scale, so that all degrees are of one size. `scales` are powers of two, which changes no digit.
 */
export function buildMomentProgram(plan: MomentPlan, scales: readonly number[]): MomentProgram {
  const { problem, method, degree, polya } = plan;
  const scaled = (polynomial: Polynomial): Polynomial => rescaled(polynomial, scales);
  const bases: Monomial[][] = [];
  const basisUpTo = (most: number): Monomial[] => (bases[most] ??= monomialsUpTo(variablesOf(problem), most));
  /** Each equality times each monomial that keeps it within a degree. */
  const multiples = (most: number): Polynomial[] =>
    problem.equalities
      .filter((h) => h.degree <= most)
      .flatMap((h) => asPolynomials(basisUpTo(most - h.degree)).map((m) => normalized(scaled(h.times(m)))));

  const factor = polya > 0 ? scaled(polyaFactor(problem)).power(polya) : Polynomial.ONE;
  const objective = factor.times(scaled(problem.objective));
  const equalities = method.multipliesEqualities
    ? multiples(degree)
    : problem.equalities.map((h) => normalized(scaled(h)));
  // Where the equalities' multiples vanish, a semidefinite block over every monomial would have no interior.
  const independent: Monomial[][] = [];
  const reducible = method.cone === "sos" && method.multipliesEqualities && problem.equalities.length > 0;
  const blockBasis = (half: number): Monomial[] =>
    (independent[half] ??= reducible
      ? realBasis(basisUpTo(half), multiples(half)).map(({ terms }) => terms[0].monomial)
      : basisUpTo(half));
  const blocks = Array.from(method.blocks(problem, degree), ({ weight, half }) => ({
    weight: normalized(scaled(weight.expand())),
    basis: blockBasis(half),
  }));

  const model = new Model();
  const box = plan.box.map(([lower, upper], k): Interval => [lower / scales[k], upper / scales[k]]);
  const moments = new Moments(model, { real: box }, polya > 0 ? factor : undefined);
  model.addCost(moments.real(objective));
  for (const equality of equalities) addVanishing(moments, equality);
  for (const { weight, basis } of pruneBlocks(blocks, [objective, factor, ...equalities])) {
    // Diagonal dominance alone depends on the scale, and is defined on the plain monomials.
    const elements =
      method.cone === "dsos" && basis.length > 1 ? asPolynomials(basis).map(scaled) : asPolynomials(basis);
    addLocalizing(moments, weight, elements, method.cone);
  }
  return {
    program: model.compile(),
    moment(monomial, x) {
      const [value, unit] = [monomial, []].map((m) => moments.find(m)?.re.valueAt(x));
      return value === undefined
        ? undefined
        : monomial.reduce((product, k) => product * scales[k], value / (unit ?? 1));
    },
  };
}
