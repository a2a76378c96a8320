import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import type { Auction } from "../../model/bidder.js";
import type { Outcome } from "../../model/outcome.js";
import { joinPeriods } from "../../model/requirement.js";
import { joinSchedules } from "../../model/schedule.js";
import type { SearchOptions } from "../../model/search-options.js";
import { solveAuction } from "./solve.js";

/** Clears each period by itself. A period may take an equal share of the time that is left. */
export async function solveAuctions(
  auctions: readonly Auction[],
  options: SearchOptions,
  run: Run,
  maxWork: number,
): Promise<Outcome> {
  if (auctions.length === 1) return solveAuction(auctions[0], options, run, maxWork);
  const outcomes: Extract<Outcome, { cost: number }>[] = [];
  for (const [t, auction] of auctions.entries()) {
    const share = run.nested(run.remainingSeconds / (auctions.length - t));
    const first = await solveAuction(auction, options, share, maxWork);
    // Without a schedule for this period, the time that is saved for later ones is of no use.
    const isCutShort = first.status === "stopped" && share.stopReason !== undefined;
    const outcome = isCutShort ? await solveAuction(auction, options, run.nested(), maxWork) : first;
    if (!("schedule" in outcome)) return outcome;
    outcomes.push(outcome);
    run.report({ stage: "clearing each period", iteration: t + 1 });
  }
  return {
    status: outcomes.every(({ status }) => status === "optimal") ? "optimal" : "feasible",
    schedule: joinSchedules(outcomes.map(({ schedule }) => schedule)),
    cost: sumOf(outcomes, ({ cost }) => cost),
    lowerBound: sumOf(outcomes, ({ lowerBound }) => lowerBound),
    duals: joinPeriods(outcomes.map(({ duals }) => duals)),
  };
}
