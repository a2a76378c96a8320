import { hasAnswer } from "../../core/result.js";
import { Run } from "../../core/run.js";
import { openLinear } from "../../solver/highs/linear.js";
import { solveMixedInteger } from "../../solver/highs/mixed-integer.js";
import { Model } from "../../solver/model.js";
import type { ConicProgram } from "../../solver/program.js";
import { withinBox } from "../../solver/conic/scaled.js";
import { type PolishedSolution, solveAndPolish } from "../../solver/duals/solve-and-polish.js";
import {
  binariesOf,
  type Fixings,
  mapPosition,
  type Position,
  type Resource,
  type ResourceSchedule,
  type ResourceTerms,
  type Response,
  type Square,
} from "../model/resource.js";
import { NO_COST, ROUNDING } from "../model/tolerances.js";
import { addExactSquare, scheduleOf } from "./formulate.js";
import { Tangents } from "./tangents.js";

/** Rounds of new tangents. Quadratic costs need two to five. */
const MAX_ROUNDS = 50;
/** One resource's program takes milliseconds. This only keeps a freak from holding up a result. */
const MAX_SECONDS = 10;
/** Relative to the profit: the gap at which the program counts as solved. */
const CLOSED = 1e-10;

/** A resource's own program, in which it sells at given prices. */
interface OwnProgram {
  readonly terms: ResourceTerms;
  readonly program: ConicProgram;
}

/**
 * A resource's best response, as a mixed-integer solve of its own rows. Tangents stand in for quadratic costs, and
 * each commitment found is dispatched under the true ones, until the bound meets the best. If it never does, the
 * profit is that of the bound: too high, so that no regret is hidden and no hull value overstated.
 */
export async function solveSelfSchedule(resource: Resource, prices: Position<number>): Promise<Response> {
  const run = new Run({ timeLimit: MAX_SECONDS });
  const tangents = new Tangents();
  const dispatch = async (fixings: Fixings): Promise<Response> => {
    const { terms, program } = build(resource, prices, fixings, addExactSquare);
    const { status, x, objective } = await solveConvex(program, run);
    if (hasAnswer(status)) tangents.learn([terms], x, 0);
    const unsolved = status === "infeasible" ? -Infinity : Infinity;
    return { profit: hasAnswer(status) ? 0 - objective : unsolved, schedule: () => scheduleOf(terms, x) };
  };
  if (!resource.fixings.includes(null)) return dispatch(resource.fixings);

  let best: Response | undefined;
  let mostProfit = Infinity;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { terms, program } = build(resource, prices, resource.fixings, (model, square) =>
      tangents.addSquare(model, square),
    );
    const relaxed = await solveConvex(withinBox(program), run);
    if (relaxed.status !== "optimal") {
      if (relaxed.status === "infeasible") mostProfit = -Infinity;
      break;
    }
    // One resource's relaxation is mostly whole already, and far quicker than branch and cut.
    const schedule = scheduleOf(terms, relaxed.x);
    const isWhole = binariesOf(resource, schedule).every((on) => Math.abs(on - Math.round(on)) <= ROUNDING);
    if (isWhole && !resource.isQuadratic)
      return { profit: 0 - relaxed.objective, schedule: () => withWholeChoices(resource, schedule) };
    const { bound, solution } = isWhole
      ? { bound: relaxed.objective, solution: relaxed }
      : await solveMixedInteger(withinBox(program), { run, gap: 0, isSmall: true });
    mostProfit = Math.min(mostProfit, -bound);
    if (solution === undefined) break;
    tangents.learn([terms], solution.x, 0);
    const found = await dispatch(binariesOf(resource, scheduleOf(terms, solution.x)).map((on) => on > 0.5));
    if (Number.isFinite(found.profit) && !(best && best.profit >= found.profit)) best = found;
    if (best && mostProfit - best.profit <= NO_COST + CLOSED * Math.abs(best.profit)) return best;
    if (!resource.isQuadratic || run.stopReason) break;
  }
  if (best) return { profit: mostProfit, schedule: best.schedule };
  // Callers read the schedule of any finite profit, so a bound without a schedule counts as none.
  return { profit: mostProfit === -Infinity ? -Infinity : Infinity, schedule: () => ({}) };
}

function build(
  resource: Resource,
  prices: Position<number>,
  fixings: Fixings,
  addSquare: (model: Model, square: Square) => void,
): OwnProgram {
  const model = new Model();
  const terms = resource.addTo(model, fixings, 0);
  for (const square of terms.squares) addSquare(model, square);
  for (const quantity in prices)
    terms.quantities[quantity].forEach((amount, t) => model.addCost(amount.times(-prices[quantity][t])));
  return { terms, program: model.compile() };
}

/** A linear program goes to the simplex method, since column generation ends only if its columns are vertices. */
export async function solveConvex(program: ConicProgram, run: Run): Promise<PolishedSolution> {
  if (program.quadratic.values.length > 0 || program.cost.length === 0) return solveAndPolish(program, run);
  const solver = await openLinear(program);
  try {
    return solver.solve(run);
  } finally {
    solver.dispose();
  }
}

function withWholeChoices({ choices }: Resource, schedule: ResourceSchedule): ResourceSchedule {
  return mapPosition(schedule, (value, _, quantity) =>
    choices.includes(quantity) ? Math.round(value) + 0 : value,
  );
}
