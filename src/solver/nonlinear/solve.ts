import { interruptibly } from "../../core/interruption.js";
import { Run } from "../../core/run.js";
import { maxNorm } from "../../linalg/vector.js";
import { LineSearch } from "./line-search.js";
import { NewtonSystem, raisedShift } from "./newton-system.js";
import { Optimality } from "./optimality.js";
import { EvaluatedIterate } from "./iterate.js";
import type { NonlinearOptions, NonlinearProgram, NonlinearSolution } from "./program.js";
import { NonlinearForm } from "./standard-form.js";
import {
  DIVERGENCE,
  LEAST_BARRIER,
  OPTIMALITY_TOLERANCE,
  POLISHED_TOLERANCE,
  REDUCED_TOLERANCE,
} from "./tolerances.js";

/** The iterations spent on improving an optimal answer, and one of reduced accuracy. */
const POLISHING_ITERATIONS = 4;
const PATIENCE = 40;
/** The failed line searches, or very short steps, in a row after which the solve gives up. */
const MAX_SETBACKS = 12;
const SHORT_STEP = 1e-4;

/**
 * Finds a local minimum by a primal-dual interior-point method: Newton steps on the optimality conditions of
 * min f(x) − μ·Σ ln s subject to c(x) = s, for a falling barrier parameter μ.
 */
export async function solveNonlinear(
  program: NonlinearProgram,
  options: NonlinearOptions,
): Promise<NonlinearSolution> {
  const form = new NonlinearForm(program);
  const { run = new Run(), start } = options;
  const system = interruptibly(run, () => new NewtonSystem(form));
  if (!system) {
    const objective = form.evaluate(start, new Float64Array(form.rowCount));
    const none = form.unscale(new Float64Array(form.rowCount), new Float64Array(form.size));
    return { status: "stopped", x: start.slice(), ...none, objective, iterations: 0 };
  }
  try {
    return await iterate(form, system, options, run);
  } finally {
    system.release();
  }
}

async function iterate(
  form: NonlinearForm,
  system: NewtonSystem,
  options: NonlinearOptions,
  run: Run,
): Promise<NonlinearSolution> {
  const { maxIterations = 300, stage = "local solve" } = options;
  let barrier = options.warm ? 1e-3 : 10;
  const start = new EvaluatedIterate(form);
  start.start(options, barrier);
  form.differentiate();
  const search = new LineSearch(form, system, start);
  const optimality = new Optimality(form);
  let iterations = 0;
  const snapshot = (status: NonlinearSolution["status"]): NonlinearSolution => {
    const { x, duals, cost } = search.current;
    const objective = cost / form.weight;
    return { status, x: x.slice(), ...form.unscale(duals, optimality.stationarity), objective, iterations };
  };
  let best: NonlinearSolution | undefined;
  let bestError = REDUCED_TOLERANCE;
  let lastIteration = maxIterations;
  const finish = (status: NonlinearSolution["status"]): NonlinearSolution => ({
    ...(best ?? snapshot(status)),
    iterations,
  });

  for (let setbacks = 0, damping = 0; ; iterations++) {
    const point = search.current;
    optimality.measure(point);
    const error = optimality.error(0);
    if (error < bestError && optimality.primal <= OPTIMALITY_TOLERANCE) {
      best = snapshot(error <= OPTIMALITY_TOLERANCE ? "optimal" : "feasible");
      bestError = error;
      lastIteration = Math.min(
        lastIteration,
        iterations + (error <= OPTIMALITY_TOLERANCE ? POLISHING_ITERATIONS : PATIENCE),
      );
    }
    if (error <= POLISHED_TOLERANCE) return finish("optimal");
    if (maxNorm(point.x) > DIVERGENCE) return finish("unbounded");
    if (iterations >= lastIteration || setbacks >= MAX_SETBACKS || Number.isNaN(error))
      return finish("failed");
    if (optimality.primal > REDUCED_TOLERANCE && maxNorm(point.duals) > DIVERGENCE) return finish("failed");
    if (await run.shouldStop()) return finish("stopped");
    run.report({ stage, iteration: iterations });

    while (
      barrier > LEAST_BARRIER &&
      optimality.error(barrier) <= Math.max(10 * barrier, OPTIMALITY_TOLERANCE)
    ) {
      barrier = Math.max(LEAST_BARRIER, Math.min(barrier / 5, barrier ** 1.5));
      search.reset();
    }
    form.curvature(point.duals);
    const isFactored = interruptibly(run, () => system.factor(point, damping, optimality.dual));
    if (!isFactored) return finish(isFactored === undefined ? "stopped" : "failed");
    const length = search.advance(barrier);
    setbacks = length < SHORT_STEP ? setbacks + 1 : 0;
    // A step that no search can use is tried again shorter and closer to the gradient, with a fresh filter.
    damping = length === 0 ? raisedShift(system.shift) : 0;
    if (length === 0) search.reset();
  }
}
