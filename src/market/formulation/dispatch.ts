import { hasAnswer } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import { MAX_LOSS_ROUNDS } from "../../network/dc/losses.js";
import { type PolishedSolution, solveAndPolish, solveDispatch } from "../../solver/duals/solve-and-polish.js";
import type { Dispatched } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Fixings } from "../model/resource.js";
import type { Commitment } from "../model/schedule.js";
import { withoutSpareReserve } from "../requirements/reserves.js";
import type { Formulation } from "./formulate.js";
import { solvedDispatch, solveWithinLimits } from "./lazy-limits.js";
import { MarketLosses } from "./losses.js";
import { pricesAt } from "./prices.js";

/** More periods than this have too many rows for the solver of separable programs, which is then not tried. */
const FEW_PERIODS = 12;

export interface DispatchAttempt {
  readonly formulation: Formulation;
  readonly solution: PolishedSolution;
  /** Absent where the commitment has no dispatch, or none was found. */
  readonly dispatched?: Dispatched;
}

/**
 * Solves the convex problem that is left when every binary is fixed. Those of lazy resources are fixed only where
 * they come out as fractions: the dispatch then costs no more, and an idle store's direction moves no price.
 */
export async function dispatchCommitment(
  problem: Problem,
  commitment: Commitment,
  run: Run,
): Promise<DispatchAttempt> {
  let fixings = problem.resources.map((resource, k) => (resource.isLazy ? resource.fixings : commitment[k]));
  for (;;) {
    const attempt = await dispatchUnder(problem, fixings, run);
    if (!attempt.dispatched) return attempt;
    const settled = fixings.map((own, k) => {
      if (!own.includes(null)) return own;
      const values = attempt.formulation.binariesAt(k, attempt.solution.x);
      if (values.every(Number.isInteger)) return own;
      return own.map((fixing, j) => (Number.isInteger(values[j]) ? fixing : commitment[k][j]));
    });
    if (settled.every((own, k) => own === fixings[k])) return attempt;
    fixings = settled;
  }
}

/** With losses, it solves again until they are at rest. */
async function dispatchUnder(
  problem: Problem,
  fixings: readonly Fixings[],
  run: Run,
): Promise<DispatchAttempt> {
  const losses = problem.network?.lossPoints && new MarketLosses(problem);
  if (!losses) return dispatchOnce(problem, fixings, run);
  for (let round = 1; ; round++) {
    const { linearized } = losses;
    let attempt = await dispatchOnce(linearized, fixings, run);
    // A tangent that has no dispatch proves nothing. The relaxation of the losses does, or else gives new flows.
    const isRelaxed = attempt.solution.status === "infeasible";
    if (isRelaxed) attempt = await dispatchOnce(problem, fixings, run);
    const { formulation, solution, dispatched } = attempt;
    if (!dispatched) return attempt;
    const isAtRest = losses.advance(formulation.network?.flowsMwAt(solution.x) ?? [], dispatched.duals);
    if (isAtRest && !isRelaxed)
      return { ...attempt, dispatched: { ...dispatched, lossPoints: linearized.lossPoints } };
    if (isAtRest || round === MAX_LOSS_ROUNDS)
      return { formulation, solution: { ...solution, status: "failed" } };
  }
}

async function dispatchOnce(
  problem: Problem,
  fixings: readonly Fixings[],
  run: Run,
): Promise<DispatchAttempt> {
  const solve =
    problem.model === "dc" && problem.timeline.periods <= FEW_PERIODS ? solveDispatch : solveAndPolish;
  const solved = await solveWithinLimits(problem, { fixings }, (program) => solve(program, run), run);
  const { formulation, solution } = solved;
  if (!hasAnswer(solution.status)) return { formulation, solution };
  const { x, duals } = solution;
  const dispatched: Dispatched = {
    schedule: withoutSpareReserve(problem, formulation.scheduleAt(x)),
    cost: solution.objective,
    duals: pricesAt(problem, formulation.rows, (row) => duals[row]),
    dispatch: { ...solvedDispatch(problem, solved), fixings },
    misses: formulation.missesAt(x),
    isRough: solution.status === "feasible",
  };
  return { formulation, solution, dispatched };
}
