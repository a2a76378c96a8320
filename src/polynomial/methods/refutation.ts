import { closesGap, ESTIMATE_ACCURACY } from "../tolerances.js";
import type { LocalSearch } from "./local/search.js";
import { possibleUndercut } from "./problem/feasibility.js";
import type { Minimization } from "./problem/problem.js";
import type { MethodResult } from "./result.js";

export const SCALING_ADVICE =
  "Give the variables finite limits, scale them to a size near 1, or lower the degree.";

/** Whether a checked point contradicts a method's finding by more than rounding explains. */
export function isRefuted(
  { status, bound, certified }: MethodResult,
  problem: Minimization,
  { best, lowest }: Pick<LocalSearch, "best" | "lowest">,
): boolean {
  if (status === "infeasible") return best !== undefined;
  if (bound === null) return false;
  if (!certified) return !closesGap(lowest, bound - ESTIMATE_ACCURACY);
  return best !== undefined && !closesGap(best.value, bound - possibleUndercut(problem, best.point));
}

/** What is left of a refuted finding. */
export function withdrawn(result: MethodResult): MethodResult {
  const message = result.certified
    ? `A feasible point refutes what ${result.method} seemed to prove, so there is no bound. Either the problem is only just feasible, or this is a fault in gridcone: please report it.`
    : `A feasible point refutes the solver's finding, so there is no bound. ${SCALING_ADVICE}`;
  return { ...result, status: "failed", message, bound: null, certified: false };
}
