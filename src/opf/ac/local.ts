import type { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import { Model } from "../../solver/model.js";
import type { NonlinearSolution } from "../../solver/nonlinear/program.js";
import { solveNonlinear } from "../../solver/nonlinear/solve.js";
import { acViolation, FEASIBILITY_TOLERANCE } from "../solution/check.js";
import { addOperation, dispatchCosts, type Dispatch } from "../dispatch/dispatch.js";
import { addRelief } from "../dispatch/relief.js";
import { acFlows, operatingCost, operatingPoint, type OperatingPoint } from "../solution/operating-point.js";
import { loadInjections, type Powers } from "../physics/physics.js";
import { settlePriceLevels } from "../solution/price-level.js";
import { dispatchPrices, type DispatchSolution, type NoDispatch } from "../solution/solution.js";
import { acPhysics, type AcFlows } from "./physics.js";
import { compileAc } from "./program.js";
import { coldStart, typicalPrice } from "./start.js";

/** The price of relief, as a multiple of the typical price of energy. */
const RELIEF_PENALTY = 1e4;

export interface AcAttempt {
  readonly start?: Partial<OperatingPoint> | undefined;
  /** Whether the start is all but a solution. */
  readonly warm?: boolean;
  /** Lets the balances be missed: at a penalty beside the cost, or with nothing else to minimize. */
  readonly relief?: "penalized" | "alone";
}

export interface AcOutcome {
  readonly dispatch: Dispatch<AcFlows>;
  readonly relief: Powers | undefined;
  readonly solution: NonlinearSolution;
}

/** A local optimum that has passed the separate check of the AC equations. What the start leaves out is estimated. */
export async function solvePlain(
  grid: Grid,
  run: Run,
  attempt: Omit<AcAttempt, "relief"> = {},
): Promise<DispatchSolution | NoDispatch> {
  return checked(grid, await solveAc(grid, run, attempt));
}

/** Lets the balances be missed at a penalty, which no limit can block, and then solves from where that ends. */
export async function solveEased(
  grid: Grid,
  run: Run,
  start?: Partial<OperatingPoint>,
): Promise<DispatchSolution | NoDispatch> {
  const { dispatch, solution } = await solveAc(grid, run, { start, relief: "penalized" });
  const exact = await solvePlain(grid, run, { start: operatingPoint(dispatch, solution.x), warm: true });
  return { ...exact, iterations: solution.iterations + exact.iterations };
}

/** One run of the nonlinear solver. */
export async function solveAc(grid: Grid, run: Run, attempt: AcAttempt): Promise<AcOutcome> {
  const price = attempt.relief === "alone" ? 1 : typicalPrice(grid);
  const penalty = attempt.relief === "penalized" ? RELIEF_PENALTY * price : 1;
  const { dispatch, relief, program } = run.building(() => {
    const model = new Model();
    const injections = loadInjections(grid, acPhysics);
    const relief = attempt.relief && addRelief(model, grid, injections, penalty);
    const dispatch = addOperation(model, grid, acPhysics, injections);
    const costs = attempt.relief === "alone" ? [] : dispatchCosts(grid, dispatch);
    return { dispatch, relief, program: compileAc(model, grid, dispatch, costs) };
  });
  const start = new Float64Array(program.base.cost.length);
  writePoint(dispatch, { ...coldStart(grid), ...attempt.start }, start);
  const startDuals = new Float64Array(program.base.constants.length);
  if (attempt.relief !== "alone") for (const row of dispatch.balance.p) startDuals[row] = price;
  const solution = await solveNonlinear(program, {
    start,
    startDuals,
    warm: attempt.warm,
    typicalGradient: attempt.relief === "penalized" ? penalty / 100 : price,
    run,
    stage: attempt.relief ? "AC solve with eased balances" : "AC solve",
  });
  return { dispatch, relief, solution };
}

function writePoint(
  { generation, transfers, flows }: Dispatch<AcFlows>,
  point: OperatingPoint,
  x: Float64Array,
): void {
  const write = (variables: readonly number[], values: Float64Array): void =>
    variables.forEach((variable, k) => (x[variable] = values[k]));
  write(flows.vm, point.vm);
  write(flows.va, point.va);
  write(generation.p, point.pg);
  write(generation.q, point.qg);
  write(transfers.p, point.dcP);
  write(transfers.qFrom, point.dcQFrom);
  write(transfers.qTo, point.dcQTo);
}

/** A solve that was stopped at a feasible point has a dispatch, but its duals are no prices. */
function checked(grid: Grid, { dispatch, solution }: AcOutcome): DispatchSolution | NoDispatch {
  const { status, iterations } = solution;
  if (status === "failed" || status === "unbounded") return { status, iterations };
  const point = operatingPoint(dispatch, solution.x);
  const maxViolation = acViolation(grid, point);
  if (!(maxViolation < FEASIBILITY_TOLERANCE))
    return { status: status === "stopped" ? status : "failed", iterations };
  const flows = acFlows(grid, point);
  return {
    status: status === "optimal" ? status : "feasible",
    point,
    flows,
    prices:
      status === "stopped"
        ? undefined
        : dispatchPrices(grid, dispatch, settlePriceLevels(grid, dispatch, solution, flows)),
    cost: operatingCost(grid, point),
    maxViolation,
    iterations,
  };
}
