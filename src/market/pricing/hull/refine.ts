import type { Run } from "../../../core/run.js";
import { type CurvedColumn, withColumns } from "../../../solver/highs/columns.js";
import { solveAndPolish } from "../../../solver/duals/solve-and-polish.js";
import type { Supply } from "../../model/resource.js";
import { type Bracket, UNUSED } from "../../commitment/hull/bracket.js";
import {
  type Column,
  isScalable,
  mergeByCommitment,
  sameCommitment,
  type WeightedColumn,
} from "../../commitment/hull/fleets.js";
import { Master } from "../../commitment/hull/master.js";

const MAX_STEPS = 60;
/** The damping of the weights starts slight, and rises tenfold with each step that gains nothing. */
const [LEAST_DAMPING, MOST_DAMPING] = [1e-5, 1e-2];
/** Newton's method has converged when no output and no weight moves by more than these. */
const AT_REST_MW = 1e-6;
const AT_REST_WEIGHT = 1e-7;

/**
 * Closes the bracket where costs are quadratic, which columns alone would do only in the limit. A column of weight w
 * with the dispatch x sells w·x at the cost w·f(x). Around the last (w̄, x̄) this is taken as w̄·x + δ·x̄ at the cost
 * w̄·f(x) + δ·f(x̄): a flexible unit of size w̄, and a column for δ ≥ −w̄. That is Newton's step for the perspective
 * w·f(y/w), and each step is a quadratic program with exact duals.
 */
export async function refine(bracket: Bracket, run: Run): Promise<void> {
  if (bracket.solution === undefined) return;
  const { problem, fleets } = bracket.solution.master;
  let { used } = bracket.solution;
  let [damping, lastCost] = [LEAST_DAMPING, Infinity];
  for (let step = 0; step < MAX_STEPS && !(await run.shouldStop()); step++) {
    const flexible = mergeByCommitment(used.filter(isCurved));
    const isFlexible = (column: Column): boolean => flexible.some((other) => sameCommitment(other, column));
    const columns = bracket.columns.filter((column) => !isFlexible(column));
    const master = new Master(problem, fleets, flexible);
    const linearColumns = [
      ...flexible.map((column) => damped(master.linearColumn(column, -column.weight), damping)),
      ...columns.map((column) => master.linearColumn(column)),
    ];
    const { status, x, duals, objective } = await solveAndPolish(
      withColumns(master.program, linearColumns),
      run,
    );
    if (status !== "optimal" && status !== "feasible") return;
    const weights = x.subarray(master.program.cost.length);
    // Left in, the noise of the solve would count as a schedule in use, and narrow the ranges.
    columns.forEach((column, k) => {
      const at = flexible.length + k;
      if (isScalable(column.fleet) && weights[at] <= AT_REST_WEIGHT) weights[at] = 0;
    });
    const moved = master
      .readFlexible(x)
      .map((column, k) => ({ ...column, weight: column.weight + weights[k] }));
    const taken = columns
      .map((column, k) => ({ ...column, weight: weights[flexible.length + k] }))
      .filter(isUsed);
    used = [...moved.filter(isUsed), ...taken];

    const priced = await master.priceColumns((row) => duals[row]);
    bracket.offerPrices(
      master.pricesAt((row) => duals[row]),
      objective,
      priced,
    );
    const better = priced.filter(
      (column) => column.isBetter && !isFlexible(column) && !bracket.knows(column),
    );
    const isAtRestNow =
      status === "optimal" &&
      !taken.some(isCurved) &&
      moved.every(
        (column, k) =>
          isCurved(column) && Math.abs(weights[k]) <= AT_REST_WEIGHT && isAtRest(column, flexible[k]),
      );
    const added = await master.watchLimits(x, used, isAtRestNow && better.length === 0, run);
    if (isAtRestNow && added === 0)
      bracket.offerSolution({ master, linearColumns, x, duals, used }, objective, better.length === 0);
    bracket.report(run);
    if (bracket.isExact) return;
    bracket.addColumns([...better, ...moved]);
    if (objective > lastCost - 1e-9 * Math.abs(objective)) damping = Math.min(10 * damping, MOST_DAMPING);
    lastCost = objective;
  }
}

/** The best weights are seldom unique. A slight cost on δ² keeps them from wandering, and vanishes with δ. */
function damped(column: CurvedColumn, damping: number): CurvedColumn {
  return { ...column, curvature: damping * (1 + Math.abs(column.cost)) };
}

function isUsed({ weight }: WeightedColumn): boolean {
  return weight > UNUSED;
}

/** A weight within the noise of a solve has no dispatch to speak of, and would never come to rest. */
function isCurved({ fleet, weight }: WeightedColumn): boolean {
  return isScalable(fleet) && weight > AT_REST_WEIGHT;
}

function isAtRest(now: Column, before: Column): boolean {
  const isStill = ({ kind, quantity }: Supply): boolean =>
    kind !== "energy" ||
    now.schedule[quantity].every((mw, t) => Math.abs(mw - before.schedule[quantity][t]) <= AT_REST_MW);
  return now.fleet.resource.supplies.every(isStill);
}
