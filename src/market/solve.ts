import { gapPercent } from "../core/result.js";
import type { Run } from "../core/run.js";
import { solveAuction } from "./auction/solve.js";
import { checkSchedule } from "./check/schedule.js";
import type { Clearing } from "./clearing.js";
import type { Unit } from "./market.js";
import type { Outcome, SolveOptions } from "./outcome.js";
import { isAuction, type Problem } from "./problem.js";
import { mayBe, outputRange } from "./unit.js";

export interface NoClearing {
  readonly status: "infeasible" | "unbounded" | "stopped" | "failed";
  readonly message: string;
}

/** The work, in nodes times groups, after which an auction is handed to HiGHS, whose cuts its own tree lacks. */
const AUCTION_WORK = 6_000_000;

/** The breach of a limit, in MW, that the check lets pass: after an exact solve, and after an interior-point one. */
const EXACT_MW = 1e-5;
const ROUGH_MW = 1e-2;

/** Finds the least-cost schedule and checks it against the input, or says why there is none. */
export async function solveMarket(
  problem: Problem,
  options: SolveOptions,
  run: Run,
): Promise<Clearing | NoClearing> {
  const outcome = await findSchedule(problem, options, run);
  if ("schedule" in outcome) return checked(problem, outcome, run);
  const { status } = outcome;
  if (status === "infeasible") {
    const { explainInfeasibility } = await import("./infeasibility.js");
    return { status, message: await explainInfeasibility(problem, run) };
  }
  const messages = {
    unbounded: "The cost has no lower limit: units without a maximum can trade with each other at a gain.",
    stopped: `The ${run.stopReason ?? "time limit"} came before any schedule was found.`,
    failed: "The solver failed numerically, or ran out of memory, before it found a schedule.",
  };
  return { status, message: messages[status] };
}

async function findSchedule(problem: Problem, options: SolveOptions, run: Run): Promise<Outcome> {
  const { units } = problem.market;
  if (units.some(lacksState)) return { status: "infeasible" };
  const general = async (more: SolveOptions, bound?: number): Promise<Outcome> =>
    (await import("./search/search.js")).searchCommitment(problem, { ...options, ...more }, run, bound);
  if (!isAuction(problem)) return general({});
  const hasFormulation = units.every(({ offRange, maxMw }) => offRange === undefined && maxMw[0] < Infinity);
  const first = await solveAuction(problem, options, run, hasFormulation ? AUCTION_WORK : Infinity);
  if (run.stopReason !== undefined || (first.status !== "feasible" && first.status !== "stopped"))
    return first;
  if (first.status !== "feasible") return general({});
  const second = await general({ hint: first.schedule.units.map(({ on }) => on) }, first.lowerBound);
  return "schedule" in second ? second : first;
}

/** Whether in some period a unit can be neither on nor off. */
function lacksState(unit: Unit): boolean {
  return unit.forced.some((_, t) => {
    if (mayBe(unit, false, t)) return false;
    const { minMw, maxMw } = outputRange(unit, t);
    return !mayBe(unit, true, t) || minMw > maxMw + 1e-9;
  });
}

async function checked(
  problem: Problem,
  outcome: Extract<Outcome, { cost: number }>,
  run: Run,
): Promise<Clearing | NoClearing> {
  const { schedule, duals, dispatch, priceRange, isRough, cost } = outcome;
  const { totalCost, rampCost, worst, acMismatchMva } = await checkSchedule(problem, schedule);
  const isExact = !isRough && problem.model !== "soc";
  const volumeMw = schedule.units.reduce((sum, { outputMw }) => sum + Math.abs(outputMw[0]), 0);
  if (!(worst.amount < (isExact ? EXACT_MW : ROUGH_MW) + 1e-9 * volumeMw)) {
    const size = Number.isFinite(worst.amount) ? ` by ${worst.amount.toPrecision(3)} MW` : "";
    return {
      status: "failed",
      message: `The solver's schedule breaks ${worst.description}${size}, so it is withheld.`,
    };
  }
  if (!(Math.abs(totalCost - cost) <= (isExact ? 1e-6 : 1e-4) * (1 + Math.abs(totalCost) + volumeMw))) {
    return {
      status: "failed",
      message: `The solver's schedule costs ${totalCost}, not ${cost}, so it is withheld.`,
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
    problem,
    status: reasons.length > 0 ? "feasible" : "optimal",
    ...(reasons.length > 0 && { message: reasons.join(" ") }),
    warnings:
      acMismatchMva !== undefined && acMismatchMva > ROUGH_MW ? [relaxationWarning(acMismatchMva)] : [],
    schedule,
    totalCost,
    rampCost,
    lowerBound,
    duals,
    dispatch,
    priceRange,
    acMismatchMva,
  };
}

function relaxationWarning(mismatchMva: number): string {
  return (
    "The prices belong to the soc relaxation, whose dispatch is not an AC power flow: its voltages miss the AC " +
    `balance of a bus by up to ${Number(mismatchMva.toPrecision(3))} MVA.`
  );
}
