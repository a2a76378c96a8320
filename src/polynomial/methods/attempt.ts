import { powerOfTwo } from "../../core/power-of-two.js";
import { InputError } from "../../core/input-error.js";
import { finiteOrNull } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import type { Interval } from "../interval.js";
import { Polynomial } from "../polynomial.js";
import { METHODS, type PolynomialMethod } from "./relaxation/catalogue.js";
import { impliedBounds } from "./problem/implied-bounds.js";
import type { FeasiblePoint, LocalSearch } from "./local/search.js";
import { planMomentProgram, type MethodChoice, type MomentPlan } from "./relaxation/plan.js";
import type { Minimization } from "./problem/problem.js";
import type { MethodResult } from "./result.js";
import { rangeScales, solveRelaxation, type RelaxationOutcome } from "./relaxation/solve.js";
import type { SolvedMoments } from "./local/starts.js";
import { SCALING_ADVICE } from "./refutation.js";
import { CUTOFF_MARGIN } from "../tolerances.js";

/** A minimizer this many scales from the origin may have been mistaken for a relaxation without a floor. */
const FAR = 8;
/** The scattered starts of the search that tests a finding without a bound. */
const QUICK_STARTS = 4;

/** What the methods share. `box` holds the feasible points. */
export interface SharedProblem {
  readonly problem: Minimization;
  readonly names: readonly string[];
  readonly box: readonly Interval[];
  readonly search: LocalSearch;
}

/** Its bound is on the minimum. */
export interface Attempt {
  readonly result: MethodResult;
  readonly hint?: SolvedMoments;
}

/** Runs one method. With `maySkip`, one that does not apply is a result and not an error. */
export async function attempt(
  shared: SharedProblem,
  choice: MethodChoice,
  run: Run,
  maySkip: boolean,
): Promise<Attempt> {
  const started = run.elapsedSeconds;
  const { method } = choice;
  const without = (status: "skipped" | "stopped", message: string): Attempt => ({
    result: {
      method,
      status,
      message,
      degree: null,
      bound: null,
      certified: false,
      size: null,
      iterations: 0,
      seconds: 0,
    },
  });
  if (maySkip && run.stopReason) return without("stopped", `The ${run.stopReason} came before any bound.`);
  let plan: MomentPlan;
  try {
    plan = run.building(() => planMomentProgram(shared.problem, shared.names, shared.box, choice));
  } catch (error) {
    if (maySkip && error instanceof InputError) return without("skipped", error.message);
    throw error;
  }
  const relaxed = await solveCarefully(shared, choice, plan, run);
  const { status, bound, certified, size, iterations } = relaxed;
  const message = explain(relaxed, choice, plan.degree, run);
  const seconds = run.elapsedSeconds - started;
  return {
    result: {
      method,
      status,
      ...(message && { message }),
      degree: plan.degree,
      bound: finiteOrNull(bound),
      certified,
      size,
      iterations,
      seconds,
    },
    hint: relaxed,
  };
}

/** The variables' ranges can be a poor guide to their size. A solve that falls short gets a second try. */
async function solveCarefully(
  shared: SharedProblem,
  choice: MethodChoice,
  plan: MomentPlan,
  run: Run,
): Promise<RelaxationOutcome> {
  const scales = rangeScales(plan);
  const first = await solveRelaxation(plan, scales, run, choice.method);
  if (first.status === "optimal" || run.stopReason) return first;
  if (!shared.search.best) await shared.search.explore(first, () => false, run, QUICK_STARTS);
  if (first.status === "infeasible" && first.certified) return first;
  const { best } = shared.search;
  let second: RelaxationOutcome | undefined;
  if (!best && first.status === "unbounded") {
    // A direction of descent says nothing where there is no point to descend from.
    const problem = { ...plan.problem, objective: Polynomial.constant(0) };
    const feasibility = await solveRelaxation({ ...plan, problem }, scales, run, choice.method);
    if (feasibility.status === "infeasible") second = feasibility;
  } else if (best?.isMinimum) {
    const isFar = best.point.some((x, k) => Math.abs(x - plan.origin[k]) > FAR * scales[k]);
    if (first.status !== "unbounded" || isFar) second = await solveAround(shared, choice, best, run);
    if (second && first.bound > -Infinity && !(second.bound > first.bound)) second = undefined;
  }
  return second ? { ...second, iterations: first.iterations + second.iterations } : first;
}

/**
 * At the scale of a known point, and over the box of the points that are no worse: only they can be optimal. So the
 * bound holds up to that point's value, and no result reports more.
 */
async function solveAround(
  { problem, names, box }: SharedProblem,
  choice: MethodChoice,
  { point, value }: FeasiblePoint,
  run: Run,
): Promise<RelaxationOutcome> {
  const ceiling = value + CUTOFF_MARGIN * (1 + Math.abs(value));
  const cut = Polynomial.constant(ceiling).minus(problem.objective);
  const isClosed = box.every(([lower, upper]) => upper - lower < Infinity);
  const better =
    (isClosed && impliedBounds({ ...problem, inequalities: [...problem.inequalities, cut] })) || box;
  const plan = planMomentProgram(problem, names, better, choice, point.map(Math.round));
  const scales = plan.box.map(([lower, upper], k) => {
    const size = k < point.length ? 2 * Math.max(1, Math.abs(point[k] - plan.origin[k])) : Infinity;
    return powerOfTwo(Math.min(Math.max(-lower, upper), size));
  });
  return solveRelaxation(plan, scales, run, choice.method);
}

function explain(
  { status, certified }: RelaxationOutcome,
  { method }: MethodChoice,
  degree: number,
  run: Run,
): string | undefined {
  switch (status) {
    case "optimal":
      return undefined;
    case "feasible":
      return `The ${run.stopReason ?? "solver's accuracy"} kept the bound short of the relaxation's value.`;
    case "unbounded":
      return `${method} at degree ${degree} gives no finite bound. Unless the problem itself is unbounded, try ${strongerThan(method, degree)}.`;
    case "infeasible":
      return `${certified ? "Proven infeasible" : "Infeasible, by a finding that is not certified"}: even the relaxation has no solution.`;
    case "stopped":
      return `The ${run.stopReason} came before any bound.`;
    case "failed":
      return `The solver did not converge. ${SCALING_ADVICE}`;
  }
}

function strongerThan(method: PolynomialMethod, degree: number): string {
  const { family } = METHODS[method];
  if (family === "po") return `--degree ${degree + 1}, or limits on every variable`;
  const where = "or, where every variable has a lower limit,";
  if (family === "qm") return `--degree ${degree + 2 - (degree % 2)} ${where} --method po-sos`;
  return `--method qm-sos ${where} po-sos`;
}
