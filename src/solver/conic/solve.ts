import { interruptibly } from "../../core/interruption.js";
import type { Status } from "../../core/result.js";
import { Run } from "../../core/run.js";
import { SparseOperator } from "../../linalg/operator.js";
import { maxNorm, setScaled } from "../../linalg/vector.js";
import { Workspace } from "../../linalg/workspace.js";
import type { Expression } from "../expression.js";
import type { ConicProgram } from "../program.js";
import { assess, type Assessment } from "./assess.js";
import type { Cone } from "./cones/cone.js";
import { createCones } from "./create-cones.js";
import { equilibrate, type Scaling } from "./equilibrate.js";
import { History } from "./history.js";
import { ConicIterate } from "./iterate.js";
import { restore } from "./restore.js";
import type { ConicOptions, ConicSolution } from "./solution.js";
import { DROPPED, type StandardForm, standardForm } from "./standard-form.js";
import { setStart } from "./start.js";
import { Stepper } from "./stepper.js";
import { OPTIMALITY_TOLERANCE, RAY_TOLERANCE, REDUCED_TOLERANCE, SHORTEST_STEP } from "./tolerances.js";

/** Whether to end a solve at this point, as `feasible`. The two objectives are in the program's own units. */
export type EarlyEnd = (now: Assessment) => boolean;

/** Solves a conic program by a primal-dual interior-point method. Integer variables are relaxed. */
export async function solveConic(
  program: ConicProgram,
  options: ConicOptions = {},
  isEnough?: EarlyEnd,
): Promise<ConicSolution> {
  const solver = new ConicSolver(program);
  const solution = await solver.solve(options, isEnough);
  solver.release();
  return solution;
}

/** The iteration on one program. Each solve goes on from wherever `point` is, and all share one ordering. */
export class ConicSolver {
  readonly point: ConicIterate;
  private program: ConicProgram;
  private form: StandardForm;
  private scaling: Scaling;
  private readonly cones: readonly Cone[];
  private readonly history: History;
  private stepper: Stepper | undefined;

  constructor(program: ConicProgram) {
    this.program = program;
    this.form = standardForm(program);
    this.scaling = equilibrate(this.form);
    const space = new Workspace(workspaceBytes(this.form));
    this.cones = createCones(this.form, space);
    this.point = new ConicIterate(this.form, space);
    this.history = new History(this.point);
    setStart(this.point, this.cones);
  }

  /** How many times the true cost that of the iteration is. */
  get costScale(): number {
    return this.scaling.cost;
  }

  /** Replaces the cost of a program that has no quadratic part. */
  setCost({ variables, coefficients, constant }: Expression): void {
    const { program, form, scaling, point } = this;
    const cost = new Float64Array(program.cost.length);
    let costConstant = constant;
    point.cost.fill(0);
    variables.forEach((variable, k) => {
      const column = form.columnOf[variable];
      cost[variable] += coefficients[k];
      if (column === DROPPED) costConstant += coefficients[k] * program.lower[variable];
      else point.cost[column] += coefficients[k] * scaling.columns[column];
    });
    const scale = 1 / (maxNorm(point.cost) || 1);
    setScaled(point.cost, scale, point.cost);
    this.program = { ...program, cost, costConstant: constant };
    this.form = { ...form, costConstant };
    this.scaling = { ...scaling, cost: scale };
  }

  async solve(options: ConicOptions, isEnough?: EarlyEnd): Promise<ConicSolution> {
    const {
      run = new Run(),
      tolerance = OPTIMALITY_TOLERANCE,
      maxIterations = 200,
      stage = "conic solve",
    } = options;
    const { point, history, form, scaling } = this;
    history.clear();
    let status: Status | undefined;
    let iterations = 0;
    for (; ; iterations++) {
      point.evaluate();
      const now = assess(point, form.costConstant * scaling.cost);
      const isAccepted =
        isEnough?.({ ...now, primal: now.primal / scaling.cost, dual: now.dual / scaling.cost }) ?? false;
      history.update(now, isAccepted);
      run.report({ stage, iteration: iterations });
      status = verdict(now, tolerance, RAY_TOLERANCE) ?? (isAccepted ? "feasible" : undefined);
      if (status !== undefined) break;
      if (!this.stepper && !(await run.shouldStop()))
        this.stepper = interruptibly(run, () => new Stepper(point, this.cones));
      if (!this.stepper || (await run.shouldStop())) {
        status = "stopped";
        break;
      }
      if (iterations >= maxIterations || history.hasStalled()) break;
      if (!(await this.stepper.newton.prepare(run))) {
        if (run.stopReason) status = "stopped";
        break;
      }
      if (this.stepper.advance(tolerance) < SHORTEST_STEP) break;
    }
    return this.solution(status ?? verdictOnStall(history.best, history.last), iterations);
  }

  release(): void {
    this.stepper?.newton.system.release();
    this.point.space.release();
  }

  private solution(status: Status, iterations: number): ConicSolution {
    const { point, history, scaling } = this;
    const isRay = status === "infeasible" || status === "unbounded";
    const { x, z } = isRay ? point : history;
    const rayValue = status === "infeasible" ? Infinity : -Infinity;
    return {
      status,
      ...restore(this.program, this.form, scaling, { x, z, isRay }),
      objective: isRay ? rayValue : history.best.primal / scaling.cost,
      dualObjective: isRay ? rayValue : history.best.dual / scaling.cost,
      error: history.best.error,
      iterations,
    };
  }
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
