import { hasAnswer } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import { solveAndPolish } from "../../solver/solve-and-polish.js";
import { solvedDispatch, solveWithinLimits } from "../formulation/lazy-limits.js";
import { pricesAt } from "../formulation/prices.js";
import type { Clearing } from "../model/outcome.js";
import { choosePrices } from "./choose.js";
import type { Pricing, RuleOptions } from "./rule.js";

/**
 * The duals of the market in which a unit may be on by any share from 0 to 1. Its quadratic costs stay plain
 * squares: the rows are then linear, so the duals are exact and the valid ones form a polyhedron.
 */
export async function relaxed(clearing: Clearing, options: RuleOptions, run: Run): Promise<Pricing> {
  const { problem } = clearing;
  run.report({ stage: "relaxed prices" });
  const solved = await solveWithinLimits(
    problem,
    { addSquare: (model, { weight, amount }) => model.addSquaredCost(weight, amount) },
    (program) => solveAndPolish(program, run),
    run,
  );
  const { formulation } = solved;
  const { status, x, duals } = solved.solution;
  if (!hasAnswer(status)) {
    const cause = run.stopReason ? `The ${run.stopReason} stopped the relaxation` : "The relaxation failed";
    return {
      prices: clearing.duals,
      whyUnknown: "the relaxation was not solved",
      message: `${cause}, so the relaxed prices are only those with the commitment fixed.`,
    };
  }
  const relaxedDispatch = formulation.scheduleAt(x);
  if (status === "optimal") {
    return {
      ...(await choosePrices(problem, solvedDispatch(problem, solved), options, run)),
      relaxedDispatch,
    };
  }
  const message = "The relaxed prices were solved only to a reduced accuracy.";
  return {
    prices: pricesAt(problem, formulation.rows, (row) => duals[row]),
    relaxedDispatch,
    message,
    whyUnknown: "the solve was too rough",
  };
}
