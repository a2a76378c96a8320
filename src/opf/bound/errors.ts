import { impedanceMagnitude } from "../../network/pairs.js";
import type { SocFlows } from "../physics/soc.js";

/** An error below this in per unit is the solver's noise, and one below this share of the worst is not worth a step. */
const LEAST_ERROR = 1e-7;
const LEAST_ERROR_SHARE = 1e-3;

/** Where a relaxed point is no operating point, as power in per unit. */
export interface RelaxationErrors {
  readonly pairs: readonly number[];
  /** The sum over each bus's pairs. */
  readonly buses: readonly number[];
}

/**
 * The loss |z|·(ℓ − |S|²/u) that each pair's impedance takes beyond what its flow explains. A semidefinite matrix
 * in which all of these are zero has rank one.
 */
export function relaxationErrors({ w, pairs, series }: SocFlows, x: Float64Array): RelaxationErrors {
  const invented = series.map(({ branch, wFrom, p, q, current }) => {
    const explained = ((x[p] ** 2 + x[q] ** 2) * branch.tap ** 2) / x[wFrom];
    return Math.max(0, impedanceMagnitude(branch) * (x[current] - explained)) || 0;
  });
  const buses = w.map(() => 0);
  pairs.forEach(({ from, to }, k) => {
    buses[from] += invented[k];
    buses[to] += invented[k];
  });
  return { pairs: invented, buses };
}

/** The positions of the errors that matter, the largest first. */
export function worstFirst(errors: readonly number[]): number[] {
  const floor = Math.max(LEAST_ERROR, LEAST_ERROR_SHARE * errors.reduce((a, b) => Math.max(a, b), 0));
  return [...errors.keys()].filter((k) => errors[k] > floor).sort((a, b) => errors[b] - errors[a]);
}
