import type { Grid } from "../../../network/grid.js";
import type { GramCone } from "../../../polynomial/blocks.js";
import { estimateDense, type SizeEstimate } from "../../../polynomial/size.js";
import { hasWedge } from "../circuit/constraints.js";
import { supplyProgram } from "./problem.js";

/** The dissertation's dense hierarchy for the grid, counted without forming a polynomial. */
export function denseSize(grid: Grid, level: number, cone: GramCone): SizeEstimate {
  const { model, supply, injections } = supplyProgram(grid);
  const [linear, quadratic] = [new Tally(), new Tally()];
  supply.lower.forEach((lower, k) => linear.within(lower, supply.upper[k]));
  for (const { kind, size } of supply.cones) linear[kind === "zero" ? "equalities" : "inequalities"] += size;
  for (const { vmMin, vmMax } of grid.buses) quadratic.within(vmMin > 0 ? vmMin : -Infinity, vmMax);
  for (const injection of [...injections.p, ...injections.q]) {
    quadratic.within(...model.range(injection));
    if (injection.variables.length > 0) quadratic.equalities++;
  }
  const ends = 2 * grid.branches.length;
  const ratedEnds = 2 * grid.branches.filter(({ rating }) => rating < Infinity).length;
  quadratic.equalities += 2 * ends;
  quadratic.inequalities += ratedEnds + 2 * grid.branches.filter(hasWedge).length;
  const counts = (kind: "equalities" | "inequalities"): [number, number][] => [
    [1, linear[kind]],
    [2, quadratic[kind]],
  ];
  const variables = supply.cost.length + 2 * ends + 2 * grid.buses.length;
  return estimateDense(
    { variables, degree: 2 * level, inequalities: counts("inequalities"), equalities: counts("equalities") },
    cone,
  );
}

class Tally {
  equalities: number = 0;
  inequalities: number = 0;

  within(lower: number, upper: number): void {
    if (lower === upper) this.equalities++;
    else this.inequalities += Number(lower > -Infinity) + Number(upper < Infinity);
  }
}
