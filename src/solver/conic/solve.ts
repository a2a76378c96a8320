import { interruptibly } from "../../core/interruption.js";
import type { Status } from "../../core/result.js";
import { Run } from "../../core/run.js";
import { SparseOperator } from "../../linalg/operator.js";
import { Workspace } from "../../linalg/workspace.js";
import type { ConicProgram } from "../program.js";
import { assess, type Assessment } from "./assess.js";
import { createCones } from "./create-cones.js";
import { equilibrate } from "./equilibrate.js";
import { History } from "./history.js";
import { ConicIterate } from "./iterate.js";
import { restore } from "./restore.js";
import type { ConicOptions, ConicSolution } from "./solution.js";
import { type StandardForm, standardForm } from "./standard-form.js";
import { setStart } from "./start.js";
import { Stepper } from "./stepper.js";
import { OPTIMALITY_TOLERANCE, RAY_TOLERANCE, REDUCED_TOLERANCE, SHORTEST_STEP } from "./tolerances.js";

/** Solves a conic program by a primal-dual interior-point method. Integer variables are relaxed. */
export async function solveConic(program: ConicProgram, options: ConicOptions = {}): Promise<ConicSolution> {
  const {
    run = new Run(),
    tolerance = OPTIMALITY_TOLERANCE,
    maxIterations = 200,
    stage = "conic solve",
  } = options;
  const form = standardForm(program);
  const scaling = equilibrate(form);
  const space = new Workspace(workspaceBytes(form));
  const cones = createCones(form, space);
  const point = new ConicIterate(form, space);
  const history = new History(point);
  setStart(point, cones);

  let stepper: Stepper | undefined;
  let status: Status | undefined;
  let iterations = 0;
  for (; ; iterations++) {
    point.evaluate();
    const now = assess(point, form.costConstant * scaling.cost);
    history.update(now);
    run.report({ stage, iteration: iterations });
    status = verdict(now, tolerance, RAY_TOLERANCE);
    if (status !== undefined) break;
    if (!stepper && !(await run.shouldStop())) stepper = interruptibly(run, () => new Stepper(point, cones));
    if (!stepper || (await run.shouldStop())) {
      status = "stopped";
      break;
    }
    if (iterations >= maxIterations || history.hasStalled()) break;
    if (!(await stepper.newton.prepare(run))) {
      if (run.stopReason) status = "stopped";
      break;
    }
    if (stepper.advance(tolerance) < SHORTEST_STEP) break;
  }

  status ??= verdictOnStall(history.best, history.last);
  const isRay = status === "infeasible" || status === "unbounded";
  const { x, z } = isRay ? point : history;
  const answer = restore(program, form, scaling, { x, z, isRay });
  stepper?.newton.system.release();
  space.release();
  const rayValue = status === "infeasible" ? Infinity : -Infinity;
  return {
    status,
    ...answer,
    objective: isRay ? rayValue : history.best.primal / scaling.cost,
    dualObjective: isRay ? rayValue : history.best.dual / scaling.cost,
    error: history.best.error,
    iterations,
  };
}

/** The iteration keeps fewer than 48 vectors, a matrix cone's scaling counted as 20 of them, and seven matrices. */
function workspaceBytes({ cost, constants, rows, quadratic }: StandardForm): number {
  const length = cost.length + constants.length;
  return (
    48 * 8 * length +
    7 * SparseOperator.bytes(length, Math.max(rows.values.length, 2 * quadratic.values.length))
  );
}

function verdict(now: Assessment, tolerance: number, rayTolerance: number): Status | undefined {
  if (now.error <= tolerance) return "optimal";
  if (now.infeasibleError <= rayTolerance) return "infeasible";
  return now.unboundedError <= rayTolerance ? "unbounded" : undefined;
}

/** An answer of reduced accuracy or a rough ray, whichever is the more exact. */
function verdictOnStall(best: Assessment, last: Assessment): Status {
  const ray = verdict(last, 0, Math.min(best.error, REDUCED_TOLERANCE));
  return ray ?? (best.error <= REDUCED_TOLERANCE ? "feasible" : "failed");
}
