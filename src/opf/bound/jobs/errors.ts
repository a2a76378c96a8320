// How far a relaxed point is from an operating point. A semidefinite matrix W has rank one exactly when, for each
// pair of joined buses, the determinant w_from·w_to − |W|² is zero.
import type { Grid } from "../../../network/grid.js";
import { findPairs, impedanceMagnitude } from "../../../network/pairs.js";
import type { BuiltRelaxation } from "../../hierarchy/plan.js";

/** Of one pair of joined buses, in the order of `findPairs`. */
export interface PairError {
  /** The smaller eigenvalue of the pair's 2×2 block of W over the larger. */
  readonly distance: number;
  /** In per unit: the loss |z|·(ℓ − |S|²/u) that the pair's impedance takes beyond what its flow explains. */
  readonly invented: number;
}

export function pairErrors(grid: Grid, { dispatch, product }: BuiltRelaxation, x: Float64Array): PairError[] {
  return findPairs(grid).map(({ from, to, branches }, pair) => {
    const branch = grid.branches[branches[0]];
    const impedance = impedanceMagnitude(branch);
    let [near, far, determinant] = [NaN, NaN, NaN];
    if (dispatch) {
      // The series flow keeps the digits that W loses across a small impedance.
      const { wFrom, wTo, p, q, current } = dispatch.flows.series[pair];
      [near, far] = [x[wFrom], x[wTo]];
      determinant = impedance ** 2 * (near * x[current] - branch.tap ** 2 * (x[p] ** 2 + x[q] ** 2));
    } else if (product) {
      [near, far] = [from, to].map((bus) => product(bus, bus).re.valueAt(x));
      const { re, im } = product(from, to);
      determinant = near * far - re.valueAt(x) ** 2 - im.valueAt(x) ** 2;
    }
    if (!(determinant > 0)) return { distance: 0, invented: 0 };
    const mean = (near + far) / 2;
    const larger = mean + Math.sqrt(Math.max(0, mean * mean - determinant));
    return { distance: determinant / larger ** 2, invented: determinant / (near * impedance) };
  });
}
