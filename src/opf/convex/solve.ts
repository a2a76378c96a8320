import type { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import { solveConic } from "../../solver/conic/solve.js";
import { Model } from "../../solver/model.js";
import {
  angleViolation,
  FEASIBILITY_TOLERANCE,
  reactiveViolation,
  realViolation,
} from "../solution/check.js";
import { buildDispatch } from "../dispatch/dispatch.js";
import { operatingCost, operatingPoint } from "../solution/operating-point.js";
import { flowValues, type Physics } from "../physics/physics.js";
import { settlePriceLevels } from "../solution/price-level.js";
import { dispatchPrices, type DispatchSolution, type NoDispatch } from "../solution/solution.js";

/** Prices settle more slowly than the cost does, so the solver is asked for more than `optimal` needs. */
const AIM = 1e-10;
const OPTIMAL_ERROR = 1e-7;

/** The least-cost dispatch under the DC model or the relaxation. */
export async function solveConvex(
  grid: Grid,
  physics: Physics,
  run: Run,
): Promise<DispatchSolution | NoDispatch> {
  const { dispatch, program } = run.building(() => {
    const model = new Model();
    return { dispatch: buildDispatch(model, grid, physics), program: model.compile() };
  });
  const stage = physics.reactive ? "relaxation" : "DC solve";
  const solution = await solveConic(program, { run, stage, tolerance: AIM });
  const { status, error, iterations } = solution;
  const accurate = error <= OPTIMAL_ERROR && status !== "infeasible" && status !== "unbounded";
  if (!accurate && status !== "optimal" && status !== "feasible") return { status, iterations };
  const point = operatingPoint(dispatch, solution.x);
  const flows = flowValues(dispatch.flows, solution.x);
  const other = physics.reactive ? reactiveViolation(grid, point, flows) : angleViolation(grid, point);
  const maxViolation = Math.max(realViolation(grid, point, flows), other);
  return {
    status: accurate && maxViolation < FEASIBILITY_TOLERANCE ? "optimal" : "feasible",
    point,
    flows,
    prices: dispatchPrices(grid, dispatch, settlePriceLevels(grid, dispatch, solution, flows)),
    cost: operatingCost(grid, point, physics.reactive),
    maxViolation,
    iterations,
  };
}
