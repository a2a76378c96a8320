import { interruptibly } from "../../../core/interruption.js";
import { Run } from "../../../core/run.js";
import type { Grid } from "../../../network/grid.js";
import { type ProgramSize, programSize } from "../../../solver/program.js";
import { buildSdp } from "../../hierarchy/hermitian/sdp.js";
import {
  buildRelaxation,
  type BuiltRelaxation,
  gramCone,
  type RelaxationChoice,
} from "../../hierarchy/plan.js";
import { type BranchFlows, flowValues } from "../../physics/physics.js";
import { type OperatingPoint, operatingPoint } from "../../solution/operating-point.js";
import type { Draft } from "../certificate/fit.js";
import { readLevelTwo } from "../certificate/level-two.js";
import { readMultipliers } from "../certificate/multipliers.js";
import { type PairError, pairErrors } from "./errors.js";
import { type Accuracy, prove, type RelaxationBound, workOf } from "./proof.js";
import { applyRecipe, type Recipe } from "./tightened.js";

export interface RelaxJob extends Accuracy {
  readonly grid: Grid;
  readonly choice: RelaxationChoice;
  /** With this the relaxation is a strengthened `sdp`. */
  readonly recipe?: Recipe | undefined;
  /** Whether to read all the multipliers that a certificate needs. */
  readonly certificate: boolean;
}

/** A solved relaxation, as plain data. */
export interface Relaxed extends Pick<RelaxationBound, "status" | "bound" | "certified" | "iterations"> {
  readonly size: ProgramSize;
  readonly work: number;
  /** Of a semidefinite relaxation that has a point. */
  readonly errors?: readonly PairError[] | undefined;
  /** Under a recipe or for a certificate, where the kind of relaxation has them. */
  readonly draft?: Draft | undefined;
  /** Under a recipe. */
  readonly point?: (OperatingPoint & BranchFlows) | undefined;
}

/** Nothing if the run had to stop while the program was being built. */
export async function relax(
  job: RelaxJob,
  run: Run,
  onIteration: (iteration: number) => void,
): Promise<Relaxed | undefined> {
  const { choice, recipe, certificate } = job;
  const ready = run.building(() => interruptibly(run, () => build(job)));
  if (!ready) return undefined;
  const [grid, built] = ready;
  const program = run.building(() => built.model.compile());
  const solving = new Run({
    signal: run.signal,
    timeLimit: run.remainingSeconds,
    onProgress: ({ iteration = 0 }) => onIteration(iteration),
  });
  const solved = await prove(program, solving, job);
  const { status, bound, certified, iterations, x, duals } = solved;
  const hasPoint = status !== "infeasible" && status !== "unbounded" && iterations > 0;
  const weighting = { scale: 1, infeasible: status === "infeasible" };
  const levelOne = certificate || recipe ? readMultipliers(grid, built, solved, weighting) : undefined;
  const levelTwo = certificate ? readLevelTwo(grid, built, program.cones, duals) : undefined;
  const { dispatch } = built;
  return {
    status,
    bound,
    certified,
    iterations,
    size: programSize(program),
    work: workOf(program, iterations),
    errors: hasPoint && gramCone(choice.method) === "sos" ? pairErrors(grid, built, x) : undefined,
    draft: levelOne && {
      ...levelOne,
      multipliers: { ...levelOne.multipliers, ...(levelTwo && { levelTwo }) },
    },
    point:
      hasPoint && recipe && dispatch
        ? { ...operatingPoint(dispatch, x), ...flowValues(dispatch.flows, x) }
        : undefined,
  };
}

function build({ grid: original, choice, recipe }: RelaxJob): [Grid, BuiltRelaxation] {
  if (!recipe) return [original, buildRelaxation(original, choice)];
  const { grid, strengthening } = applyRecipe(original, recipe);
  return [grid, { ...buildSdp(grid, strengthening), strengthening }];
}
