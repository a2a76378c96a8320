import { InputError } from "../../core/input-error.js";
import { gapPercent, hasAnswer } from "../../core/result.js";
import { Run } from "../../core/run.js";
import { listed } from "../../core/wording.js";
import type { Interval } from "../interval.js";
import { attempt, type Attempt } from "./attempt.js";
import { impliedBounds, unlimited } from "./problem/implied-bounds.js";
import { LocalSearch, type FeasiblePoint } from "./local/search.js";
import {
  checkProblem,
  methodChoices,
  readPolynomialOptions,
  type PolynomialOptions,
  type PolynomialRequest,
} from "./options.js";
import { degreeOf, toMinimization, type PolynomialProblem } from "./problem/problem.js";
import type { MethodResult, PolynomialResult } from "./result.js";
import { closesGap } from "../tolerances.js";
import { isRefuted, withdrawn } from "./refutation.js";

/** Bounds the optimum of a polynomial problem by a convex relaxation, and looks for a point that reaches the bound. */
export async function boundPolynomial(
  problem: PolynomialProblem,
  options: PolynomialOptions = {},
): Promise<PolynomialResult> {
  const request = readPolynomialOptions(options);
  checkProblem(problem);
  const run = new Run(options);
  const minimization = toMinimization(problem);
  const box = impliedBounds(minimization);
  if (!box) {
    const message =
      "Proven infeasible: the limits that the constraints put on the variables contradict each other.";
    const finding = {
      status: "infeasible",
      message,
      degree: request.degree ?? null,
      bound: null,
      certified: true,
      size: null,
    } as const;
    return summarize(problem, request, finding, undefined, [], [], run);
  }

  const search = new LocalSearch(minimization, box);
  const shared = { problem: minimization, names: problem.variables, box, search };
  const choices = methodChoices(request, degreeOf(minimization));
  const attempts: Attempt[] = [];
  for (const [k, choice] of choices.entries()) {
    // Under `all`, no method may take more than a third of the time that is left, but for the last.
    const share = k < choices.length - 1 ? run.nested(run.remainingSeconds / 3) : run;
    run.report({ stage: choice.method });
    attempts.push(await attempt(shared, choice, share, choices.length > 1));
  }
  const found = attempts.map(({ result }) => result);
  const leading = bestOf(found);
  if (leading.status !== "infeasible" && leading.status !== "skipped") {
    const { hint } = attempts[found.indexOf(leading)];
    // An estimate ends no search, since a later start may refute it.
    const floor = leading.certified ? leading.bound : null;
    await search.explore(hint, (value) => closesGap(floor ?? -Infinity, value), run);
  }
  const refuted = found.filter((result) => isRefuted(result, minimization, search));
  const results = found.map((result) => (refuted.includes(result) ? withdrawn(result) : result));
  // All methods share one certificate, so none is believed once a proof has fallen.
  const fallen = refuted.find(({ certified }) => certified);
  const best = fallen ? withdrawn(fallen) : bestOf(results);
  const { status, message } = best;
  if (status === "skipped") throw new InputError(message ?? "no method applies");
  const warnings = openWarnings(problem, box, best);
  return summarize(problem, request, { ...best, status }, search.best, results, warnings, run);
}

function bestOf(results: readonly MethodResult[]): MethodResult {
  return results.reduce((a, b) =>
    merit(b) > merit(a) || (merit(b) === merit(a) && (b.bound ?? 0) > (a.bound ?? 0)) ? b : a,
  );
}

/** Which of several findings to report: a proof before an estimate, and an answer before none. */
function merit({ status, certified }: MethodResult): number {
  if (status === "infeasible") return certified ? 7 : 4;
  if (status === "optimal" || status === "feasible") return certified ? 6 : 5;
  return ["skipped", "failed", "unbounded", "stopped"].indexOf(status);
}

function openWarnings(
  { variables }: PolynomialProblem,
  box: readonly Interval[],
  { bound, certified }: MethodResult,
): string[] {
  const open = unlimited(variables, box);
  if (bound === null || certified || open.length === 0) return [];
  return [`The bound is the solver's estimate. A certificate needs finite limits on ${listed(open)}.`];
}

type Finding = Pick<MethodResult, "message" | "degree" | "bound" | "certified" | "size"> &
  Pick<PolynomialResult, "status">;

function summarize(
  { variables, sense }: PolynomialProblem,
  { method, polya }: PolynomialRequest,
  { status, message, degree, bound: found, certified, size }: Finding,
  best: FeasiblePoint | undefined,
  methods: readonly MethodResult[],
  warnings: string[],
  run: Run,
): PolynomialResult {
  const value = best?.value ?? null;
  // The point may miss its constraints by rounding, and so undercut the bound by as little. More has refuted it.
  const below = (bound: number | null): number | null =>
    bound === null ? null : Math.min(bound, value ?? Infinity);
  const turned = (figure: number | null): number | null =>
    figure === null || sense === "minimize" ? figure : 0 - figure;
  const bound = hasAnswer(status) ? below(found) : null;
  const both = bound !== null && value !== null;
  return {
    status,
    ...(message && { message }),
    method,
    degree,
    polya,
    sense,
    lowerBound: turned(sense === "minimize" ? bound : value),
    certified,
    upperBound: turned(sense === "minimize" ? value : bound),
    gapPercent: both ? gapPercent(bound, value) : null,
    provenOptimal: both && certified && closesGap(bound, value),
    point: best ? Object.fromEntries(variables.map((name, k) => [name, best.point[k] + 0])) : null,
    size,
    methods: methods.map((result) => ({ ...result, bound: turned(below(result.bound)) })),
    warnings,
    seconds: run.seconds(),
  };
}
