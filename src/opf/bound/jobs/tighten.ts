// Optimization-based bound tightening. Each new limit comes with a proof that the verifier has accepted.
import { interruptibly } from "../../../core/interruption.js";
import type { Run } from "../../../core/run.js";
import type { Grid } from "../../../network/grid.js";
import { solveConic } from "../../../solver/conic/solve.js";
import { constant, type Expression, term } from "../../../solver/expression.js";
import type { Model, Row } from "../../../solver/model.js";
import type { ConicProgram } from "../../../solver/program.js";
import { withoutCost } from "../../../solver/conic/scaled.js";
import { type Condition, type Split, type TerminalCut, Unproven } from "../../../verifier/certificate.js";
import type { Limits } from "../../../verifier/limits.js";
import { addSquare, type HermitianRelaxation } from "../../hierarchy/hermitian/relaxation.js";
import { buildSdp } from "../../hierarchy/hermitian/sdp.js";
import { type Draft, fitMultipliers } from "../certificate/fit.js";
import { readMultipliers } from "../certificate/multipliers.js";
import { shortened } from "../certificate/shorten.js";
import { workOf } from "./proof.js";
import { subnetwork } from "./subnetwork.js";
import { applyRecipe, type Quantity, rangeOf, type Recipe, verifierLimits } from "./tightened.js";

/** A limit needs few digits, and its proof holds at any accuracy. */
const TOLERANCE = 1e-4;
/** In per unit. It pays for the shift of a proof, and keeps opposite limits far enough apart for the solver. */
const ROOM = 2e-4;
/** A limit that cuts off less than this share of its range is not worth its proof. */
const LEAST_CUT = 0.02;
/** A cutoff that moves a limit by less than this, in per unit, has no part in it. */
const IDLE_CUTOFF = 1e-6;

export interface TightenJob {
  readonly grid: Grid;
  readonly recipe: Recipe;
  readonly target: Quantity;
  /** The sides on which to set dispatches aside. */
  readonly sides: readonly Condition["side"][];
  /** Dispatches that cost this much may be set aside. */
  readonly cutoff: number;
  /** With this, only so many buses around the target are solved, and the cost has no part. */
  readonly buses?: number | undefined;
}

export interface Tightened {
  readonly splits: Split[];
  /** The relaxation has no point below the cutoff, so that tightening has nothing left to do. */
  readonly isEmpty: boolean;
  readonly work: number;
}

export async function tighten(job: TightenJob, run: Run): Promise<Tightened> {
  const { target, recipe } = job;
  const cutoff = job.buses === undefined ? job.cutoff : Infinity;
  const { grid, strengthening } = applyRecipe(...restricted(job));
  const built = interruptibly(run, () => ({ ...buildSdp(grid, strengthening), strengthening }));
  if (!built) return { splits: [], isEmpty: false, work: 0 };
  const cutoffRow = cutoff < Infinity ? addCostCutoff(built.model, cutoff) : undefined;
  const feasibleSet = withoutCost(built.model.compile());
  const limits = verifierLimits(job.grid, recipe.conditions);
  let [lower, upper] = rangeOf(job.grid, recipe.conditions, target);
  const splits: Split[] = [];
  let work = 0;
  for (const side of job.sides) {
    const sign = side === "below" ? 1 : -1;
    const program = withCost(feasibleSet, expressionOf(grid, built, target).times(sign));
    const solution = await solveConic(program, { run: run.nested(), tolerance: TOLERANCE });
    work += workOf(program, solution.iterations);
    if (solution.status === "infeasible" || run.stopReason) return { splits, isEmpty: !run.stopReason, work };
    // The duals prove sign·x ≥ least − τ·(cost − cutoff). Divided by τ, that bounds the cost where sign·x ≤ least.
    const pull = cutoffRow === undefined ? 0 : solution.duals[cutoffRow];
    const infeasible = !(pull > IDLE_CUTOFF);
    const scale = infeasible ? 1 : costScale(cutoff) / pull;
    const found = readMultipliers(grid, built, solution, { scale, infeasible }) as Draft;
    const goal = infeasible ? 0 : cutoff;
    const split = provenSplit(limits, { ...target, side, value: sign * solution.dualObjective }, found, {
      scale,
      goal,
    });
    if (!split) continue;
    const cut = side === "below" ? split.value - lower : upper - split.value;
    if (cut >= upper - lower && cut < Infinity) return { splits, isEmpty: true, work };
    if (cut < Infinity && !(cut > LEAST_CUT * Math.min(upper - lower, 1))) continue;
    splits.push(split);
    [lower, upper] = side === "below" ? [split.value, upper] : [lower, split.value];
  }
  return { splits, isEmpty: false, work };
}

function restricted({ grid, recipe, target, buses }: TightenJob): [Grid, Recipe] {
  if (buses === undefined) return [grid, recipe];
  const id = target.terminal === "bus" ? target.place : grid.network.branches[target.place - 1].from;
  const { part, positions } = subnetwork(grid, grid.busIndex.get(id) as number, buses);
  return [part, { ...recipe, capped: recipe.capped.flatMap((bus) => positions.get(bus) ?? []) }];
}

/** A voltage is tightened by its square. */
function expressionOf(
  grid: Grid,
  { dispatch: { flows } }: HermitianRelaxation,
  { quantity, place }: Quantity,
): Expression {
  if (quantity === "vm") return term(flows.w[grid.busIndex.get(place) as number]);
  return flows.from[quantity][grid.branches.findIndex(({ row }) => row === place - 1)];
}

/**
 * The split nearest to the solver's estimate that the verifier accepts. The floor of its proof must pass `goal`,
 * and rises by `scale` for each unit by which the split gives way.
 */
function provenSplit(
  limits: Limits,
  estimate: Condition,
  found: Draft,
  { scale, goal }: { scale: number; goal: number },
): Split | undefined {
  const { quantity, terminal, place, side } = estimate;
  const slope = side === "below" ? -scale : scale;
  const [p, q, w] = ["p", "q", "vm"].map((name) => (name === quantity ? slope : 0));
  const short = shortened(found.multipliers, scale);
  const assumption: TerminalCut = [terminal, place, p, q, w, 0];
  const asLimit = (value: number): number => (quantity === "vm" ? Math.sqrt(value) : value);
  // A split beyond the old limit would not be the one that binds, and the floor would not move with it.
  const [lower, upper] = limits.range(quantity, terminal, place).map((end) => end?.toNumberBelow());
  const isInside = (value: number): boolean => value > (lower ?? -Infinity) && value < (upper ?? Infinity);
  if (!isInside(asLimit(estimate.value))) return undefined;
  const undo = limits.assume({ ...estimate, value: asLimit(estimate.value) });
  const fitted = fitMultipliers(
    limits,
    { ...found, multipliers: { ...short, boxes: [...(short.boxes ?? []), assumption] } },
    scale * ROOM,
  );
  undo();
  if (fitted instanceof Unproven) return undefined;
  const retreat = Math.max(0, goal - fitted.floor) / scale + ROOM / 10;
  const value = asLimit(estimate.value + Math.sign(slope) * retreat);
  return isInside(value) ? { ...estimate, value, proof: fitted.multipliers } : undefined;
}

function withCost(
  program: ConicProgram,
  { variables, coefficients, constant: costConstant }: Expression,
): ConicProgram {
  const cost = new Float64Array(program.cost.length);
  variables.forEach((variable, k) => (cost[variable] += coefficients[k]));
  return { ...program, cost, costConstant };
}

function costScale(cutoff: number): number {
  return Math.max(1, Math.abs(cutoff));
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
