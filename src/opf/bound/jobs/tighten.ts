// Optimization-based bound tightening. Each new limit comes with a proof that the verifier has accepted.
import { interruptibly } from "../../../core/interruption.js";
import { hasAnswer } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import type { Grid } from "../../../network/grid.js";
import { type Descent, FeasibleSet } from "../../../solver/conic/feasible-set.js";
import { constant, type Expression, term } from "../../../solver/expression.js";
import type { Model, Row } from "../../../solver/model.js";
import type { Split } from "../../../verifier/certificate.js";
import { addSquare, type HermitianRelaxation } from "../../hierarchy/hermitian/relaxation.js";
import { buildSdp } from "../../hierarchy/hermitian/sdp.js";
import { workOf } from "./proof.js";
import { costScale, provenSplit, ROOM, signOf, type Target } from "./split.js";
import {
  applyRecipe,
  type Quantity,
  type Ranges,
  type Recipe,
  verifierLimits,
  WIDEST_RANGE,
} from "./tightened.js";

/** A limit that cuts off less than this share of its range is not worth its proof. */
const LEAST_CUT = 0.02;

export interface TightenJob {
  readonly grid: Grid;
  readonly recipe: Recipe;
  readonly targets: readonly Target[];
  /** Dispatches that cost this much may be set aside. */
  readonly cutoff: number;
}

export interface Tightened {
  readonly splits: Split[];
  /** The relaxation has no point below the cutoff, so that tightening has nothing left to do. */
  readonly isEmpty: boolean;
  readonly work: number;
}

export async function tighten(job: TightenJob, run: Run): Promise<Tightened> {
  const { grid, ranges, strengthening } = applyRecipe(job.grid, job.recipe);
  const built = interruptibly(run, () => ({ ...buildSdp(grid, strengthening), strengthening }));
  if (!built) return { splits: [], isEmpty: false, work: 0 };
  const cutoff = {
    cost: job.cutoff,
    row: job.cutoff < Infinity ? addCostCutoff(built.model, job.cutoff) : undefined,
  };
  const program = built.model.compile();
  const relaxation = { grid, built, cutoff, limits: verifierLimits(job.grid, job.recipe.conditions) };
  const set = new FeasibleSet(program);
  const solutions = [await set.enter(run.nested())];
  const splits: Split[] = [];
  for (const target of job.targets) {
    if (!solutions.every(({ status }) => hasAnswer(status))) break;
    const cost = expressionOf(grid, built, target).times(signOf(target));
    const descent = descentOf(ranges, target, cost.valueAt(solutions[0].x));
    // No limit can move past a point of the relaxation.
    if (solutions.some(({ x }) => cost.valueAt(x) < descent.floor)) continue;
    const solution = await set.minimize(cost, descent, run.nested());
    solutions.push(solution);
    if (!hasAnswer(solution.status) || solution.dualObjective < descent.floor) continue;
    const split = provenSplit(relaxation, target, solution);
    if (split) splits.push(split);
  }
  set.release();
  return {
    splits,
    isEmpty: solutions.some(({ status }) => status === "infeasible"),
    work: sumOf(solutions, ({ iterations }) => workOf(program, iterations)),
  };
}

/** In terms of the cost that is minimized for a target, whose value at the inner point is `inner`. */
function descentOf(ranges: Ranges, target: Target, inner: number): Descent {
  const ends = ranges.of(target).map((end) => signOf(target) * (target.quantity === "vm" ? end * end : end));
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  return {
    reach: Math.min(inner - least, WIDEST_RANGE),
    floor: least + Math.max(ROOM, LEAST_CUT * Math.min(most - least, 1)),
    precision: ROOM,
  };
}

/** A voltage is tightened by its square. */
function expressionOf(
  grid: Grid,
  { dispatch: { flows, injections } }: HermitianRelaxation,
  { quantity, terminal, place }: Quantity,
): Expression {
  const bus = grid.busIndex.get(place) as number;
  if (quantity === "vm") return term(flows.w[bus]);
  if (terminal === "bus") return injections[quantity][bus];
  return flows.from[quantity][grid.branches.findIndex(({ row }) => row === place - 1)];
}

/** The cost so far is at most the cutoff. Its quadratic part is a sum of squares of single variables. */
function addCostCutoff(model: Model, cutoff: number): Row {
  const { cost, costConstant, quadratic } = model.compile();
  const spare = constant(cutoff - costConstant);
  cost.forEach((slope, variable) => {
    spare.addTerm(variable, -slope);
    for (let k = quadratic.starts[variable]; k < quadratic.starts[variable + 1]; k++) {
      if (quadratic.indices[k] !== variable) throw new RangeError("the cost couples two variables");
      spare.addTerm(addSquare(model, term(variable)), -quadratic.values[k] / 2);
    }
  });
  // As an inequality, this long row would fill the solver's matrix.
  return model.addZero(spare.times(1 / costScale(cutoff)).addTerm(model.addVariable(0), -1), {
    kind: "cutoff",
  });
}
