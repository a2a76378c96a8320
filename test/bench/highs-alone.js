// The baseline of the commitment search: HiGHS's branch and cut with its default settings, and nothing else.
import { gapPercent } from "../../dist/core/result.js";
import { Run } from "../../dist/core/run.js";
import { formulate } from "../../dist/market/formulation/formulate.js";
import { createProblem } from "../../dist/market/input/problem.js";
import { solveMixedInteger } from "../../dist/solver/highs/mixed-integer.js";
import { withinBox } from "../../dist/solver/conic/scaled.js";

/** Our formulation of a market with linear costs and no network. */
export function ownProgram(market) {
  return withinBox(formulate(createProblem(market, "copper")).model.compile());
}

/** The time is that of the search alone. */
export async function highsAlone(program, targetPercent, timeLimit) {
  const run = new Run({ timeLimit });
  const { ending, bound, solution } = await solveMixedInteger(program, { run, gap: targetPercent / 100 });
  const gap = solution ? gapPercent(bound, solution.objective) : null;
  return { seconds: Math.min(run.elapsedSeconds, timeLimit), ending, gapPercent: gap };
}
