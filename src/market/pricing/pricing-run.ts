import { hasAnswer } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import { solveAndPolish } from "../../solver/duals/solve-and-polish.js";
import type { FormulationOptions } from "../formulation/formulate.js";
import { solvedDispatch, solveWithinLimits } from "../formulation/lazy-limits.js";
import { pricesAt } from "../formulation/prices.js";
import type { Bidder } from "../model/bidder.js";
import type { Clearing } from "../model/outcome.js";
import { commitmentOf } from "../model/problem.js";
import type { Fixings, Resource } from "../model/resource.js";
import type { Rule } from "../model/result.js";
import { choosePrices } from "./choose.js";
import type { Pricing, RuleOptions } from "./rule.js";

/** How a rule's pricing run differs from the market. */
export interface PricingRun extends Pick<FormulationOptions, "fixings" | "reshape"> {
  readonly rule: Rule;
  /** In place of the market's own, one for one. */
  readonly resources?: readonly Resource[];
}

/** The binaries as the dispatch fixed them. */
export function scheduledFixings({ problem, schedule, dispatch }: Clearing): readonly Fixings[] {
  return dispatch?.fixings ?? commitmentOf(problem, schedule);
}

/**
 * The duals of a pricing run, in which each free binary may take any share from 0 to 1. Its quadratic costs stay plain
 * squares: the rows are then linear, so the duals are exact and the valid ones form a polyhedron.
 */
export async function priceRelaxation(
  clearing: Clearing,
  { rule, resources, ...changes }: PricingRun,
  options: RuleOptions,
  run: Run,
): Promise<Pricing> {
  const problem = resources ? { ...clearing.problem, resources } : clearing.problem;
  const root = rule === "relaxed" ? clearing.root : undefined;
  const fallback = root
    ? "those of the search's own relaxation, which is solved less exactly"
    : "only those with the commitment fixed";
  const unsolved = (cause: string): Pricing => ({
    prices: root?.prices ?? clearing.duals,
    relaxedDispatch: root?.dispatch(),
    isRough: true,
    whyUnknown: "the relaxation was not solved",
    message: `${cause}, so the ${rule} prices are ${fallback}.`,
  });
  const lacksRows = ({ hasRows, on, off }: Bidder): boolean =>
    !hasRows && on !== undefined && off !== undefined;
  if (problem.auctions?.some(({ bidders }) => bidders.some(lacksRows)))
    return unsolved("A unit that has no maximum, or has output while it is off, cannot be on by a share");
  run.report({ stage: `${rule} prices` });
  const solved = await solveWithinLimits(
    problem,
    { ...changes, addSquare: (model, { weight, amount }) => model.addSquaredCost(weight, amount) },
    (program) => solveAndPolish(program, run),
    run,
  );
  const { formulation } = solved;
  const { status, x, duals } = solved.solution;
  if (!hasAnswer(status))
    return unsolved(
      run.stopReason ? `The ${run.stopReason} stopped the relaxation` : "The relaxation failed",
    );
  const found = { relaxedDispatch: formulation.scheduleAt(x), problem, changes };
  if (status === "optimal")
    return { ...(await choosePrices(problem, solvedDispatch(problem, solved), options, run)), ...found };
  return {
    ...found,
    prices: pricesAt(problem, formulation.rows, (row) => duals[row]),
    message: `The ${rule} prices were solved only to a reduced accuracy.`,
    isRough: true,
    whyUnknown: "the solve was too rough",
  };
}
