// The relaxations of chapters 1 and 2 of Kuang, Conic Programming Approaches for Polynomial Optimization (2017).
// In moment form they differ only in which blocks they emit.
import type { GramCone } from "../../blocks.js";
import { Polynomial } from "../../polynomial.js";
import { asSingleVariable, variablesOf, type Minimization } from "../problem/problem.js";
import { Product, productsUpTo } from "./products.js";

/** The matrix L(weight·z·zᵀ), with z the monomials up to the degree `half`. For 0 it is the row L(weight) ≥ 0. */
export interface LocalizingBlock {
  readonly weight: Product;
  readonly half: number;
}

export interface Method {
  readonly family: "qm" | "po" | "tensor" | "qp" | "lagrangian";
  readonly cone: GramCone;
  /** Whether it holds only for x ≥ 0. */
  readonly nonnegative: boolean;
  /** Whether each equality is multiplied by every monomial that fits. */
  readonly multipliesEqualities: boolean;
  blocks(problem: Minimization, degree: number): Iterable<LocalizingBlock>;
}

/** Each variable, and each inequality that does not just say x ≥ 0. */
export function generatorsOf(problem: Minimization): Polynomial[] {
  const isSign = (g: Polynomial): boolean => g.terms.length === 1 && asSingleVariable(g)?.slope === 1;
  return [...variablePolynomials(problem), ...problem.inequalities.filter((g) => g.degree > 0 && !isSign(g))];
}

function variablePolynomials(problem: Minimization): Polynomial[] {
  return variablesOf(problem).map((variable) => Polynomial.variable(variable));
}

function constraintBlocks(
  { inequalities }: Minimization,
  half: (g: Polynomial) => number,
): LocalizingBlock[] {
  return inequalities.map((g) => ({ weight: Product.ONE.times(g), half: half(g) }));
}

/** Putinar's certificate: one multiplier of full degree for 1 and for each constraint. */
function quadraticModule(cone: GramCone): Method {
  return {
    family: "qm",
    cone,
    nonnegative: false,
    multipliesEqualities: true,
    blocks: (problem, degree) => [
      { weight: Product.ONE, half: degree >> 1 },
      ...constraintBlocks(problem, (g) => (degree - g.degree) >> 1),
    ],
  };
}

/** All products of the generators, each with a constant multiplier, or a quadratic one where that fits. */
function preorder(cone: GramCone, half: 0 | 1): Method {
  return {
    family: "po",
    cone,
    nonnegative: true,
    multipliesEqualities: true,
    *blocks(problem, degree) {
      for (const weight of productsUpTo(generatorsOf(problem), degree)) {
        yield { weight, half: weight.degree <= degree - 2 ? half : 0 };
      }
    },
  };
}

/** One row for each constraint, and a cone for the tensor of moments, whose slices are L(m·z₁·z₁ᵀ). */
function tensor(family: "tensor" | "qp", cone: "lp" | "sdp" | "dnn" | "dnn-rlt"): Method {
  return {
    family,
    cone: "sos",
    nonnegative: cone !== "sdp",
    multipliesEqualities: false,
    *blocks(problem, degree) {
      yield* constraintBlocks(problem, (g) => (cone === "dnn-rlt" && g.degree <= degree - 2 ? 1 : 0));
      const variables = variablePolynomials(problem);
      const factors = cone === "sdp" ? variables.map((x) => x.times(x)) : variables;
      for (const weight of productsUpTo(factors, cone === "sdp" ? degree - 2 : degree)) {
        yield { weight, half: cone !== "lp" && weight.degree <= degree - 2 ? 1 : 0 };
      }
    },
  };
}

/** Constant multipliers, and a Lagrangian that is a sum of squares above the bound. */
const lagrangian: Method = {
  family: "lagrangian",
  cone: "sos",
  nonnegative: false,
  multipliesEqualities: false,
  blocks: (problem, degree) => [
    { weight: Product.ONE, half: degree >> 1 },
    ...constraintBlocks(problem, () => 0),
  ],
};

export const METHODS = {
  "qm-sos": quadraticModule("sos"),
  "qm-sdsos": quadraticModule("sdsos"),
  "qm-dsos": quadraticModule("dsos"),
  "po-sos": preorder("sos", 1),
  "po-sdsos": preorder("sdsos", 1),
  "po-dsos": preorder("dsos", 1),
  "po-lp": preorder("dsos", 0),
  "tensor-dnn-rlt": tensor("tensor", "dnn-rlt"),
  "tensor-dnn": tensor("tensor", "dnn"),
  "tensor-sdp": tensor("tensor", "sdp"),
  "tensor-lp": tensor("tensor", "lp"),
  "qp-dnn": tensor("qp", "dnn"),
  "qp-sdp": tensor("qp", "sdp"),
  "qp-lp": tensor("qp", "lp"),
  lagrangian,
} as const satisfies Record<string, Method>;

export type PolynomialMethod = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as PolynomialMethod[];
