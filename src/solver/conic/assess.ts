import type { ConicIterate } from "./iterate.js";
import { SMALL_COST } from "./tolerances.js";

/** How good a point is, in the units of the scaled problem. */
export interface Assessment {
  readonly primal: number;
  readonly dual: number;
  /** The relative residuals. */
  readonly primalError: number;
  readonly dualError: number;
  /** The largest of the relative primal residual, dual residual and gap. */
  readonly error: number;
  /** How nearly z proves that there is no feasible point, and x that the cost has no floor: 0 is exactly. */
  readonly infeasibleError: number;
  readonly unboundedError: number;
}

export function assess(point: ConicIterate, costConstant: number): Assessment {
  const { space, x, z, tau, kappa, curvature } = point;
  const quadratic = (0.5 * space.dot(x, curvature)) / (tau * tau);
  const linear = space.dot(point.cost, x);
  const dualLinear = -space.dot(point.constants, z);
  const primal = linear / tau + quadratic + costConstant;
  const dual = dualLinear / tau - quadratic + costConstant;
  const gap = Math.max(Math.abs(primal - dual), point.complementarity / (tau * tau) - kappa / tau);
  const curvatureSize = space.maxNorm(curvature);
  const primalError = space.maxNorm(point.primalResidual) / Math.max(tau, space.maxNorm(x));
  const dualError = space.maxNorm(point.dualResidual) / Math.max(tau, curvatureSize);
  const error = Math.max(
    primalError,
    dualError,
    gap / Math.max(SMALL_COST, Math.min(Math.abs(primal), Math.abs(dual))),
  );
  const diverging = kappa > tau;
  return {
    primal,
    dual,
    primalError,
    dualError,
    error,
    infeasibleError: diverging && dualLinear > 0 ? space.maxNorm(point.dualImage) / dualLinear : Infinity,
    unboundedError:
      diverging && linear < 0
        ? Math.max(curvatureSize, space.maxNorm(point.primalImage)) / -linear
        : Infinity,
  };
}
