import type { Grid } from "../../network/grid.js";
import { FEASIBILITY_TOLERANCE } from "./check.js";
import type { Dispatch } from "../dispatch/dispatch.js";
import type { BranchFlows, PrimalDual } from "../physics/physics.js";

/**
 * Where every generator of an island without losses sits at its minimum, as when an outage cuts one off, all lower
 * prices are valid too and a solver's duals drift among them; likewise upwards at the maximum. This moves the
 * island's prices to the end of that range, where one generator is marginal.
 *
 * An island in which no real output can move has no prices: they are NaN.
 */
export function settlePriceLevels(
  grid: Grid,
  { generation, balance }: Dispatch,
  solution: PrimalDual,
  flows: BranchFlows,
): PrimalDual {
  const { islands, islandOf, generators } = grid;
  const least = islands.map(() => Infinity);
  const most = islands.map(() => -Infinity);
  generators.forEach(({ bus, pMin, pMax }, k) => {
    if (pMin === pMax) return;
    const margin = solution.reducedCosts[generation.p[k]];
    least[islandOf[bus]] = Math.min(least[islandOf[bus]], margin);
    most[islandOf[bus]] = Math.max(most[islandOf[bus]], margin);
  });

  const losses = islands.map(() => 0);
  grid.branches.forEach(({ from }, k) => (losses[islandOf[from]] += Math.abs(flows.pFrom[k] + flows.pTo[k])));
  if (balance.q.length > 0)
    grid.buses.forEach(({ conductance }, bus) => (losses[islandOf[bus]] += Math.abs(conductance)));
  const linked = new Set(grid.dcLines.flatMap(({ from, to }) => [islandOf[from], islandOf[to]]));

  const shifts = islands.map((_, island) => {
    if (linked.has(island)) return 0;
    if (least[island] === Infinity) return NaN;
    return losses[island] < FEASIBILITY_TOLERANCE
      ? Math.max(0, least[island]) + Math.min(0, most[island])
      : 0;
  });
  const duals = solution.duals.slice();
  const reducedCosts = solution.reducedCosts.slice();
  balance.p.forEach((row, bus) => (duals[row] += shifts[islandOf[bus]]));
  balance.q.forEach((row, bus) => {
    if (Number.isNaN(shifts[islandOf[bus]])) duals[row] = NaN;
  });
  generators.forEach(({ bus }, k) => (reducedCosts[generation.p[k]] -= shifts[islandOf[bus]]));
  return { x: solution.x, duals, reducedCosts };
}
