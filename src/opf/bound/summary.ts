import { finiteOrNull, gapPercent, hasAnswer } from "../../core/result.js";
import type { Grid } from "../../network/grid.js";
import { gramCone } from "../hierarchy/plan.js";
import { denseSize } from "../hierarchy/real/dense-size.js";
import { dispatchTables } from "../results/priced.js";
import type { SolvedStep, BoundHistory } from "./search/history.js";
import type { Exported } from "./export.js";
import type { PairError } from "./jobs/errors.js";
import type { BoundRequest } from "./options.js";
import { largestDistance, rankOneDistance } from "./rank.js";
import type { BoundResult, BoundStep } from "./result.js";
import { boundStatus, boundWarnings } from "./status.js";

/** A certificate within this share of the bound proves that bound, as far as a reader cares. */
const SAME_BOUND = 1e-5;

export function summarize(
  grid: Grid,
  request: BoundRequest,
  history: BoundHistory,
  warnings: readonly string[],
): BoundResult {
  const { best, last, lower, dispatch, verdict, steps, run } = history;
  const { choice, size } = request.targetGap === undefined ? last : best;
  const dense = run.building(() => denseSize(grid, choice.level, gramCone(choice.method)));
  const ranked = steps.reduce((a, b) => (hasRank(b) && (!hasRank(a) || b.bound >= a.bound) ? b : a));
  return {
    ...boundStatus(request, history),
    ...choice,
    lowerBound: finiteOrNull(lower),
    certified: !history.refuted && (best.certified || lower === Infinity),
    upperBound: finiteOrNull(history.upper),
    gapPercent: finiteOrNull(history.gap),
    targetGapPercent: request.targetGap ?? null,
    size,
    denseSize: {
      variables: finiteOrNull(dense.variables),
      constraints: finiteOrNull(dense.constraints),
      cones: finiteOrNull(dense.cones),
    },
    iterations: steps.reduce((sum, { iterations }) => sum + iterations, 0),
    steps: steps.map((step) => toStep(step, history)),
    rankOne: hasRank(ranked) ? rankOneDistance(grid, ranked.errors) : null,
    solution: dispatch ? { maxViolation: dispatch.maxViolation, ...dispatchTables(grid, dispatch) } : null,
    diagnosis: verdict ? { ...verdict.diagnosis, proven: lower === Infinity } : null,
    warnings: [...warnings, ...boundWarnings(request, history)],
    seconds: run.seconds(),
  };
}

export function withCertificate(result: BoundResult, { certificate, complaint }: Exported): BoundResult {
  const { status, lowerBound } = result;
  const claim = typeof certificate?.bound === "number" ? certificate.bound : null;
  const cause = complaint === undefined ? "" : `: ${complaint}`;
  const warnings = [...result.warnings];
  if (!certificate) warnings.push(`No certificate could be made${cause}.`);
  else if (claim !== null && status === "infeasible")
    warnings.push(
      `The certificate proves a lower bound of ${claim} $/h, not that no dispatch exists${cause}.`,
    );
  else if (
    claim !== null &&
    lowerBound !== null &&
    lowerBound - claim > SAME_BOUND * Math.max(1, Math.abs(lowerBound))
  )
    warnings.push(
      `The certificate proves a lower bound of ${claim} $/h, not the reported ${lowerBound} $/h${cause}.`,
    );
  return { ...result, certificate: certificate ?? null, certificateBound: claim, warnings };
}

/** The point of a solve that did not end well says nothing about its relaxation. */
function hasRank(step: SolvedStep): step is SolvedStep & { errors: readonly PairError[] } {
  return step.errors !== undefined && hasAnswer(step.status);
}

function toStep(step: SolvedStep, history: BoundHistory): BoundStep {
  const { label, choice, status, size, iterations, seconds } = step;
  const lowerBound = finiteOrNull(history.boundOf(step));
  const gap = lowerBound === null || history.refuted ? null : gapPercent(lowerBound, history.upper);
  return {
    label,
    method: choice.method,
    level: choice.level,
    status,
    lowerBound,
    gapPercent: gap,
    rankOneDistance: hasRank(step) ? largestDistance(step.errors) : null,
    size,
    iterations,
    seconds,
  };
}
