import { finiteOrNull, gapPercent } from "../../core/result.js";
import type { Grid } from "../../network/grid.js";
import { gramCone } from "../hierarchy/plan.js";
import { denseSize } from "../hierarchy/real/dense-size.js";
import { dispatchTables } from "../results/priced.js";
import type { SolvedStep, BoundHistory } from "./history.js";
import type { BoundRequest } from "./options.js";
import type { BoundResult, BoundStep } from "./result.js";
import { boundStatus, boundWarnings } from "./status.js";

export function summarize(
  grid: Grid,
  request: BoundRequest,
  history: BoundHistory,
  warnings: readonly string[],
): BoundResult {
  const { best, last, lower, dispatch, verdict, steps, run } = history;
  const { choice, size } = request.targetGap === undefined ? last : best;
  const dense = run.building(() => denseSize(grid, choice.level, gramCone(choice.method)));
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
    solution: dispatch ? { maxViolation: dispatch.maxViolation, ...dispatchTables(grid, dispatch) } : null,
    diagnosis: verdict ? { ...verdict.diagnosis, proven: lower === Infinity } : null,
    warnings: [...warnings, ...boundWarnings(request, history)],
    seconds: run.seconds(),
  };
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
    size,
    iterations,
    seconds,
  };
}
