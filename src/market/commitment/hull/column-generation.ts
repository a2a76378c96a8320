import type { Run } from "../../../core/run.js";
import { type LinearSolution, type LinearSolver, openLinear } from "../../../solver/highs/linear.js";
import { Box } from "./box.js";
import { type Bracket, UNUSED } from "./bracket.js";
import type { Master } from "./master.js";

const MAX_STEPS = 5000;
/** A rise of q below this share of the cost is not worth a step within the same box: a tenth of the widest bracket. */
const NEGLIGIBLE = 1e-5;
/** A step is good if q rises by this share of what the master promised. The usual values of a trust region. */
const GOOD_STEP = 0.5;
const [GROWTH, SHRINKAGE] = [2, 0.7];
/** HiGHS's codes. New columns and costs leave the last basis feasible, which suits the primal method. */
const [DUAL_SIMPLEX, PRIMAL_SIMPLEX] = [1, 4];

/**
 * Maximizes q(prices) = prices·demand − Σ best own profit by column generation, until it is exact or `isDone`.
 * The master's duals are the next prices, and each fleet's best response to them is a new column. Left
 * alone those duals swing wildly, so they are held in a box around the best prices so far (Marsten's boxstep).
 * The box grows only after a good step, or once nothing is left to gain in it. Grown sooner, it draws columns that
 * are of use only at prices far from the best. A solution that breaks a limit on flows calls for a new master.
 */
export async function generateColumns(
  master: Master,
  bracket: Bracket,
  isDone: (step: number) => boolean,
  run: Run,
): Promise<"done" | "limits added"> {
  const solver = await openLinear(master.program, { simplex_strategy: PRIMAL_SIMPLEX, presolve: "off" });
  try {
    const box = new Box(solver, master, bracket.prices);
    const { columns } = bracket;
    const linearColumns = columns.map((column) => master.linearColumn(column));
    const first = solver.addColumns(linearColumns);
    for (let step = 0; step < MAX_STEPS; step++) {
      box.centre(bracket.prices);
      const { status, x, duals, objective } = await solveMaster(solver, run);
      if (status !== "optimal") return "done";
      const priced = await master.priceColumns((row) => duals[row]);
      const better = priced.filter((column) => column.isBetter && !bracket.knows(column));
      const before = bracket.low;
      const value = bracket.offerPrices(
        master.pricesAt((row) => duals[row]),
        objective,
        priced,
      );
      const isHeld = box.holdsBack(x);
      if (!isHeld) {
        const used = columns.flatMap((column, k) =>
          x[first + k] > UNUSED ? [{ ...column, weight: x[first + k] }] : [],
        );
        const added = await master.watchLimits(x, used, better.length === 0, run);
        if (added === undefined) return "done";
        if (added > 0) {
          bracket.addColumns(better);
          return "limits added";
        }
        const point = Float64Array.from([...x.subarray(0, master.program.cost.length), ...x.subarray(first)]);
        bracket.offerSolution(
          { master, linearColumns: [...linearColumns], x: point, duals, used },
          objective,
          better.length === 0,
        );
      }
      bracket.report(run);
      if (bracket.isExact || isDone(step) || (await run.shouldStop())) return "done";

      const promised = objective - before;
      const isSolvedInBox = better.length === 0 || promised < NEGLIGIBLE * Math.abs(objective);
      if (isHeld && (isSolvedInBox || value - before > GOOD_STEP * promised)) box.radius *= GROWTH;
      else if (value - before < -promised) box.radius *= SHRINKAGE;
      const added = better.map((column) => master.linearColumn(column));
      solver.addColumns(added);
      for (const column of added) linearColumns.push(column);
      bracket.addColumns(better);
    }
    return "done";
  } finally {
    solver.dispose();
  }
}

async function solveMaster(solver: LinearSolver, run: Run): Promise<LinearSolution> {
  const solution = await solver.solveInSteps(run);
  if (solution.status === "optimal" || solution.status === "stopped") return solution;
  solver.restart({ simplex_strategy: DUAL_SIMPLEX });
  return solver.solveInSteps(run);
}
