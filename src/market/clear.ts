import { Run } from "../core/run.js";
import { solveMarket } from "./commitment/solve.js";
import { type MarketOptions, type MarketSettings, readOptions, ruleName } from "./input/options.js";
import { problemOf } from "./input/problem.js";
import type { Market } from "./model/market.js";
import type { Problem } from "./model/problem.js";
import type { MarketResult } from "./model/result.js";
import type { Commitment, Schedule } from "./model/schedule.js";
import { priceClearing, unpriced } from "./results/price.js";
import { finishingSeconds } from "./results/time-budget.js";

/** The share of the time limit that the search gets where the prices need solves of their own. */
const SEARCH_SHARE = 0.7;

/** A run may pass its limit by 3 s. Half of that goes to the settlement, so that short limits are spent on the search. */
const OVERRUN_SECONDS = 1.5;

/** Finds a market's least-cost schedule, checks it, and prices it. */
export async function clearMarket(market: Market, options: MarketOptions = {}): Promise<MarketResult> {
  const settings = readOptions(market, options);
  return (await clearProblem(problemOf(market, settings), settings)).result;
}

export async function clearProblem(
  problem: Problem,
  settings: MarketSettings,
  hint?: Commitment,
): Promise<{ result: MarketResult; schedule?: Schedule }> {
  const { rule, ranges, explain, gapPercent, onlineOnly, threads } = settings;
  // The run ends early enough for what cannot be cut short, but keeps at least half of the time.
  const { check, settle } = finishingSeconds(problem);
  const kept = (seconds: number): number => Math.min(seconds, settings.timeLimit / 4);
  const rules = rule === "restricted" ? 1 : Array.isArray(rule) ? rule.length : 3;
  const run = new Run({
    ...settings,
    timeLimit: settings.timeLimit - kept(Math.max(0, rules * settle - OVERRUN_SECONDS)),
  });
  const share = rule === "restricted" && !ranges ? 1 : SEARCH_SHARE;
  const searchRun = new Run({
    ...settings,
    timeLimit: Math.max(0, share * run.remainingSeconds - kept(check)),
  });
  const clearing = await solveMarket(problem, { gapPercent, hint, threads }, searchRun, run);
  if (!("schedule" in clearing)) return { result: unpriced(problem, clearing, ruleName(settings), run) };
  const result = await priceClearing(clearing, { rule, ranges, explain, gapPercent, onlineOnly }, run);
  return { result, schedule: clearing.schedule };
}
