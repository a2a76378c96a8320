import { once } from "../../core/once.js";
import { gapPercent } from "../../core/result.js";
import { Run } from "../../core/run.js";
import type { Clearing, Outcome } from "../model/outcome.js";
import { commitmentOf, type Problem } from "../model/problem.js";
import type { SearchOptions } from "../model/search-options.js";
import { CHECK, REFUTED, VOLUME_ROUNDING } from "../model/tolerances.js";
import { checkSchedule } from "../verify/schedule.js";
import { solveAuctions } from "./auction/by-period.js";

export interface NoClearing {
  readonly status: "infeasible" | "unbounded" | "stopped" | "failed";
  readonly message: string;
}

/** The work, in nodes times groups, after which an auction is handed to HiGHS, whose cuts its own tree lacks. */
const AUCTION_WORK = 6_000_000;
/** The check of a schedule may go on for so many seconds after the run has ended. */
const CHECK_GRACE_SECONDS = 2;

/** Sharing ties takes milliseconds, and is done even once the time is up. */
const TIE_SECONDS = 1;

const loadTies = once(() => import("../formulation/ties.js"));

const loadSearch = once(() => import("./search/search.js"));

/**
 * Finds the least-cost schedule and checks it against the input, or says why there is none. The search has until
 * `run` ends, and the rest until `finish` does.
 */
export async function solveMarket(
  problem: Problem,
  options: SearchOptions,
  run: Run,
  finish: Run = run,
): Promise<Clearing | NoClearing> {
  const outcome = await findSchedule(problem, options, run);
  if ("schedule" in outcome) {
    // An auction shares its ties itself.
    if (!outcome.dispatch || outcome.isRough) return checked(problem, outcome, run, finish);
    const { shareTies } = await loadTies();
    const schedule = await shareTies(
      problem,
      outcome.schedule,
      outcome.duals,
      new Run({ timeLimit: TIE_SECONDS }),
    );
    return checked(problem, { ...outcome, schedule }, run, finish);
  }
  const { status } = outcome;
  if (status === "infeasible") {
    const { explainInfeasibility } = await import("./infeasibility.js");
    return { status, message: await explainInfeasibility(problem, finish) };
  }
  const messages = {
    unbounded: "The cost has no lower limit: units without a maximum can trade with each other at a gain.",
    stopped: `The ${run.stopReason ?? "time limit"} came before any schedule was found.`,
    failed: "The solver failed numerically, or ran out of memory, before it found a schedule.",
  };
  return { status, message: messages[status] };
}

async function findSchedule(problem: Problem, options: SearchOptions, run: Run): Promise<Outcome> {
  const { resources, auctions } = problem;
  if (resources.some((resource) => resource.fault?.())) return { status: "infeasible" };
  const general = async (more: SearchOptions, bound?: number): Promise<Outcome> =>
    (await loadSearch()).searchCommitment(problem, { ...options, ...more }, run, bound);
  if (auctions === undefined) return general({});
  const hasRows = auctions.every(({ bidders }) => bidders.every((bidder) => bidder.hasRows));
  const first = await solveAuctions(auctions, options, run, hasRows ? AUCTION_WORK : Infinity);
  if (run.stopReason !== undefined || (first.status !== "feasible" && first.status !== "stopped"))
    return first;
  if (first.status !== "feasible") return general({});
  const second = await general({ hint: commitmentOf(problem, first.schedule) }, first.lowerBound);
  return "schedule" in second ? second : first;
}

async function checked(
  problem: Problem,
  outcome: Extract<Outcome, { cost: number }>,
  run: Run,
  finish: Run,
): Promise<Clearing | NoClearing> {
  const { schedule, duals, dispatch, isRough, cost } = outcome;
  const check = await checkSchedule(problem, schedule, finish.withGrace(CHECK_GRACE_SECONDS));
  if (!check)
    return {
      status: "stopped",
      message: `The ${finish.stopReason} came before the schedule was checked against every outage.`,
    };
  const { totalCost, rampCost, penaltyCost, worst, volumeMw, turnover, acMismatchMva } = check;
  const tolerance = isRough || problem.model === "soc" ? CHECK.rough : CHECK.polished;
  if (!(worst.amount < tolerance.mw + VOLUME_ROUNDING * volumeMw)) {
    const size = Number.isFinite(worst.amount) ? ` by ${worst.amount.toPrecision(3)} MW` : "";
    return {
      status: "failed",
      message: `The solver's schedule breaks ${worst.description}${size}, so it is withheld.`,
    };
  }
  if (!(Math.abs(totalCost - cost) <= tolerance.cost * (1 + Math.abs(totalCost) + volumeMw))) {
    return {
      status: "failed",
      message: `The solver's schedule costs ${totalCost}, not ${cost}, so it is withheld.`,
    };
  }
  if (outcome.lowerBound > totalCost + REFUTED * tolerance.cost * (1 + turnover + volumeMw)) {
    return {
      status: "failed",
      message:
        `The search gave a lower bound of ${outcome.lowerBound}, but its own schedule passes the check at a cost ` +
        `of ${totalCost}. That refutes the bound, so the result is withheld.`,
    };
  }
  const lowerBound = outcome.lowerBound >= cost ? totalCost : Math.min(outcome.lowerBound, totalCost);
  const gap = gapPercent(lowerBound, totalCost);
  const reasons = [];
  if (outcome.status === "feasible") {
    const cause = run.stopReason ? `The ${run.stopReason}` : "A numerical failure or a lack of memory";
    reasons.push(
      `${cause} ended the search ${gap === null ? "without a bound" : `at a gap of ${gap.toPrecision(3)}%`}.`,
    );
  }
  if (isRough) reasons.push("The dispatch and its prices were solved only to a reduced accuracy.");
  return {
    problem: { ...problem, lossPoints: outcome.lossPoints?.map(({ flows }) => ({ flows })) },
    penaltyCost,
    status: reasons.length > 0 ? "feasible" : "optimal",
    ...(reasons.length > 0 && { message: reasons.join(" ") }),
    warnings:
      acMismatchMva !== undefined && acMismatchMva > CHECK.rough.mw ? [relaxationWarning(acMismatchMva)] : [],
    schedule,
    totalCost,
    rampCost,
    lowerBound,
    root: outcome.root,
    duals,
    dispatch,
    isRough,
    acMismatchMva,
  };
}

function relaxationWarning(mismatchMva: number): string {
  return (
    "The prices belong to the soc relaxation, whose dispatch is not an AC power flow: its voltages miss the AC " +
    `balance of a bus by up to ${Number(mismatchMva.toPrecision(3))} MVA.`
  );
}
