import type { Result } from "../../core/result.js";
import { describeShortfall } from "../convex/diagnosis.js";
import { choiceName } from "../hierarchy/plan.js";
import type { BoundHistory, SolvedStep } from "./search/history.js";
import type { BoundRequest } from "./options.js";

type Outcome = Pick<Result, "status" | "message">;

export function boundStatus({ choice, targetGap, local }: BoundRequest, history: BoundHistory): Outcome {
  const { last, lower, dispatch, refuted, run } = history;
  if (refuted) return { status: "failed", message: refutation(refuted, history.upper) };
  if (lower === Infinity) return { status: "infeasible", message: infeasibility(history) };
  if (lower === -Infinity) return withoutBound(history);
  const stop = run.stopReason;
  const short = (message: string): Outcome => ({ status: "feasible", message });
  if (targetGap !== undefined) {
    if (history.gap <= targetGap) return { status: "optimal" };
    const cause = stop
      ? `the ${stop} came first`
      : dispatch
        ? "further steps gain too little, or would not fit in memory"
        : "no AC dispatch was found";
    return short(`The target gap of ${targetGap}% is not met: ${cause}.`);
  }
  if (last.choice !== choice || last.status !== "optimal") {
    const cause = stop
      ? `The ${stop} came before ${choiceName(choice)} was solved`
      : `The solver lost accuracy on ${last.label}`;
    return short(`${cause}, so its own optimum may be higher than this bound.`);
  }
  if (stop && local && !dispatch?.prices) return short(`The ${stop} came before the AC solve was done.`);
  return { status: "optimal" };
}

function refutation({ label, bound }: SolvedStep, cost: number): string {
  const claim = bound === Infinity ? "that no dispatch exists" : `a lower bound of ${bound} $/h`;
  return `The step "${label}" claims ${claim}, but a checked dispatch costs ${cost} $/h. That refutes the proof, so no bound is given. Please report this case.`;
}

function infeasibility({ verdict, best }: BoundHistory): string {
  if (verdict?.diagnosis.proven) return verdict.message;
  const closest = verdict
    ? ` At the closest point found the network ${describeShortfall(verdict.diagnosis)}`
    : "";
  return `Proven infeasible, by a certificate of ${best.label}.${closest}`;
}

function withoutBound({ last, run }: BoundHistory): Outcome {
  if (last.status === "unbounded") {
    return {
      status: "unbounded",
      message: `The cost has no floor under ${last.label}: give generators and voltages finite limits.`,
    };
  }
  if (run.stopReason)
    return { status: "stopped", message: `The ${run.stopReason} came before any bound was proven.` };
  return { status: "failed", message: `The solver failed on ${last.label}, and no bound could be proven.` };
}

export function boundWarnings(
  { local }: BoundRequest,
  { best, lower, dispatch, verdict, run }: BoundHistory,
): string[] {
  if (!Number.isFinite(lower)) return [];
  const warnings: string[] = [];
  if (!best.certified) {
    warnings.push(
      "The lower bound is only the solver's estimate: a proof needs finite limits on voltages and outputs.",
    );
  }
  if (local && !dispatch && !run.stopReason) {
    warnings.push(
      verdict?.message ?? "No AC dispatch was found, but none is ruled out: there is no upper bound.",
    );
  }
  return warnings;
}
