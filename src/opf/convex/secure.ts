import type { Run } from "../../core/run.js";
import { checkFlowLimits } from "../../network/dc/check.js";
import { emergencyMw, type Security } from "../../network/dc/contingencies.js";
import type { FlowRules } from "../../network/dc/limits.js";
import { LossIteration, MAX_LOSS_ROUNDS } from "../../network/dc/losses.js";
import { FlowMonitor } from "../../network/dc/monitor.js";
import type { Grid } from "../../network/grid.js";
import { dcPhysicsWith, midlineFlows } from "../physics/dc.js";
import type { Physics } from "../physics/physics.js";
import { FEASIBILITY_TOLERANCE } from "../solution/check.js";
import { type DispatchSolution, isSolved, type NoDispatch } from "../solution/solution.js";
import { solveConvex } from "./solve.js";

/** No dispatch, and the hard limits under which none was found. */
export interface NoSecureDispatch extends NoDispatch {
  readonly grid: Grid;
  readonly physics: Physics;
}

/** The check of a dispatch may go on for so many seconds after the run has ended. */
const CHECK_GRACE_SECONDS = 2;

export function flowRules(grid: Grid, { contingencies, ratingPenalty }: Security): FlowRules {
  const branches = grid.branches.map(({ row }) => grid.network.branches[row]);
  return {
    grid,
    ratingsMw: Float64Array.from(branches, ({ ratingMva }) => ratingMva),
    penalties: new Float64Array(branches.length).fill(ratingPenalty),
    emergencyMw: Float64Array.from(
      contingencies ? branches.map((branch) => emergencyMw(branch, branch.ratingMva, contingencies)) : [],
    ),
    contingencies,
    interfaces: [],
  };
}

/**
 * The DC dispatch with contingencies, soft ratings or losses. Each round adds the limits that the last dispatch
 * broke and linearizes the losses at it, until neither changes.
 */
export async function solveSecure(
  rated: Grid,
  security: Security,
  run: Run,
): Promise<DispatchSolution | NoSecureDispatch> {
  const rules = flowRules(rated, security);
  // The physics holds the angle limits itself.
  const branches = rated.branches.map((branch) => ({ ...branch, angleMin: -Infinity, angleMax: Infinity }));
  const monitor = new FlowMonitor([{ ...rules, grid: { ...rated, branches } }]);
  const [limits] = monitor.watched;
  // A grid's own ratings are hard, and hold at both ends. Any others are left to the monitor.
  const isOwn = security.ratingPenalty === Infinity && !security.losses;
  const grid = isOwn
    ? rated
    : { ...rated, branches: rated.branches.map((b) => ({ ...b, rating: Infinity })) };
  const losses = security.losses ? new LossIteration(grid) : undefined;
  let iterations = 0;
  let last: DispatchSolution | undefined;
  const none = (status: NoDispatch["status"]): NoSecureDispatch => {
    const hard = limits.filter(({ penalty }) => penalty === Infinity);
    const point = losses && { flows: losses.point.flows };
    return { status, iterations, grid, physics: dcPhysicsWith({ limits: hard, losses: point }) };
  };
  for (let lossRounds = 0; lossRounds < MAX_LOSS_ROUNDS;) {
    const solved = await solveConvex(grid, dcPhysicsWith({ limits, losses: losses?.point }), run);
    iterations += solved.iterations;
    if (solved.status === "unbounded" && monitor.watchAllIntact(0)) continue;
    if (!isSolved(solved)) {
      if (solved.status !== "stopped") return none(solved.status);
      break;
    }
    last = solved;
    const flows = midlineFlows(solved.flows);
    const added = await monitor.worstBroken(
      0,
      flows.map((flow) => flow * grid.baseMva),
      run,
    );
    if (!added) break;
    const prices = solved.prices?.p.map((price) => price / grid.baseMva) ?? [];
    const isAtRest = losses?.advance(flows, prices) ?? true;
    if (isAtRest && added.length === 0) {
      const dispatch = await checked({ ...solved, iterations }, rules, security, run);
      return dispatch ?? none("stopped");
    }
    for (const limit of added) monitor.watch(limit);
    if (added.length === 0) lossRounds++;
  }
  if (run.stopReason === undefined) return none("failed");
  // Where the limits that it breaks are soft, the last dispatch is an answer, though not the cheapest.
  const early = last && (await checked({ ...last, iterations, prices: undefined }, rules, security, run));
  return early && early.maxViolation < FEASIBILITY_TOLERANCE
    ? { ...early, status: "feasible" }
    : none("stopped");
}

async function checked(
  solved: DispatchSolution,
  rules: FlowRules,
  { losses }: Security,
  run: Run,
): Promise<DispatchSolution | undefined> {
  const { branches, baseMva } = rules.grid;
  const { pFrom, pTo } = solved.flows;
  const flows = midlineFlows(solved.flows);
  const check = await checkFlowLimits(
    [rules],
    [flows.map((flow) => flow * baseMva)],
    run.withGrace(CHECK_GRACE_SECONDS),
  );
  if (!check) return undefined;
  let maxViolation = Math.max(solved.maxViolation, check.worst.excessMw / baseMva);
  branches.forEach(({ from, to, resistance, reactance, tap, shift }, k) => {
    const drop = solved.point.va[from] - solved.point.va[to] - shift;
    const loss = losses ? resistance * flows[k] ** 2 : 0;
    const misses = [reactance * tap * flows[k] - drop, pFrom[k] + pTo[k] - loss];
    maxViolation = Math.max(maxViolation, ...misses.map(Math.abs));
  });
  const [penaltyCost] = check.penaltyCosts;
  const status = maxViolation < FEASIBILITY_TOLERANCE ? solved.status : "feasible";
  return { ...solved, status, maxViolation, cost: solved.cost + penaltyCost, penaltyCost };
}
