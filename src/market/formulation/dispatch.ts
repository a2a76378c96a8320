import { hasAnswer } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import { type PolishedSolution, solveAndPolish } from "../../solver/solve-and-polish.js";
import type { Dispatched } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Fixings } from "../model/resource.js";
import type { Commitment } from "../model/schedule.js";
import { withoutSpareReserve } from "../requirements/reserves.js";
import { formulate, type Formulation, pricesAt } from "./formulate.js";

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

async function dispatchUnder(
  problem: Problem,
  fixings: readonly Fixings[],
  run: Run,
): Promise<DispatchAttempt> {
  const formulation = run.building(() => formulate(problem, { fixings }));
  const program = run.building(() => formulation.model.compile());
  const solution = await solveAndPolish(program, run);
  if (!hasAnswer(solution.status)) return { formulation, solution };
  const { x, duals } = solution;
  const { rows } = formulation;
  const dispatched: Dispatched = {
    schedule: withoutSpareReserve(problem, formulation.scheduleAt(x)),
    cost: solution.objective,
    duals: pricesAt(problem, rows, (row) => duals[row]),
    dispatch: { program, rows, x, duals },
    misses: formulation.missesAt(x),
    isRough: solution.status === "feasible",
  };
  return { formulation, solution, dispatched };
}
