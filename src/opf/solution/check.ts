import { maxNorm } from "../../linalg/vector.js";
import type { Grid } from "../../network/grid.js";
import { acFlows, mismatches, type OperatingPoint } from "./operating-point.js";
import type { BranchFlows } from "../physics/physics.js";

/** A point counts as an AC solution if no equation or limit is off by this much, in per unit or radians. */
export const FEASIBILITY_TOLERANCE: number = 1e-6;

function beyond(value: number, lower: number, upper: number): number {
  return Math.max(lower - value, value - upper);
}

/** The largest violation of the AC equations and limits, recomputed from the grid with no code of a solver. */
export function acViolation(grid: Grid, point: OperatingPoint): number {
  const flows = acFlows(grid, point);
  return Math.max(
    realViolation(grid, point, flows),
    reactiveViolation(grid, point, flows),
    angleViolation(grid, point),
  );
}

/** Of the real power balance, the limits on real power and the ratings. NaN stays NaN. */
export function realViolation(grid: Grid, point: OperatingPoint, flows: BranchFlows): number {
  const { pFrom, qFrom, pTo, qTo } = flows;
  let worst = maxNorm(mismatches(grid, point, flows).p);
  grid.generators.forEach(({ pMin, pMax }, k) => (worst = Math.max(worst, beyond(point.pg[k], pMin, pMax))));
  grid.dcLines.forEach(({ pMin, pMax }, k) => (worst = Math.max(worst, beyond(point.dcP[k], pMin, pMax))));
  grid.branches.forEach(({ rating }, k) => {
    worst = Math.max(worst, Math.hypot(pFrom[k], qFrom[k]) - rating, Math.hypot(pTo[k], qTo[k]) - rating);
  });
  return worst;
}

/** Of the reactive power balance and the limits on reactive power and voltage. */
export function reactiveViolation(grid: Grid, point: OperatingPoint, flows: BranchFlows): number {
  const { vm, pg, qg, dcQFrom, dcQTo } = point;
  let worst = maxNorm(mismatches(grid, point, flows).q);
  grid.buses.forEach(({ vmMin, vmMax }, i) => (worst = Math.max(worst, beyond(vm[i], vmMin, vmMax))));
  grid.generators.forEach(({ qMin, qMax, qPerP }, k) => {
    worst = Math.max(
      worst,
      beyond(qg[k], qMin, qMax),
      qPerP === undefined ? 0 : Math.abs(qg[k] - qPerP * pg[k]),
    );
  });
  grid.dcLines.forEach(({ qFromMin, qFromMax, qToMin, qToMax }, k) => {
    worst = Math.max(worst, beyond(dcQFrom[k], qFromMin, qFromMax), beyond(dcQTo[k], qToMin, qToMax));
  });
  return worst;
}

export function angleViolation({ branches }: Grid, { va }: OperatingPoint): number {
  return branches.reduce(
    (worst, { from, to, angleMin, angleMax }) =>
      Math.max(worst, beyond(va[from] - va[to], angleMin, angleMax)),
    0,
  );
}
