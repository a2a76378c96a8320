import { InputError } from "../core/input-error.js";
import { hasAnswer } from "../core/result.js";
import { Run } from "../core/run.js";
import { clearMarket } from "./clear.js";
import { updateMarket } from "./input/changes.js";
import { type MarketOptions, readOptions, ruleName } from "./input/options.js";
import type { Market } from "./model/market.js";
import type { DemandSweep } from "./model/result.js";

/** Clears a market of one period at each of some demands, in MW. The time limit is for all of them. */
export async function sweepDemand(
  market: Market,
  demandsMw: readonly number[],
  options: MarketOptions = {},
): Promise<DemandSweep> {
  const settings = readOptions(market, options);
  if (market.periods > 1) {
    throw new InputError(`a sweep needs a market of one period, not ${market.periods}`, { field: "demand" });
  }
  const run = new Run(settings);
  const sweep: DemandSweep["sweep"] = [];
  for (const demandMw of demandsMw) {
    if ((await run.shouldStop()) && sweep.length > 0) break;
    run.report({ stage: `demand ${demandMw} MW`, iteration: sweep.length + 1 });
    const each = { ...options, timeLimit: run.remainingSeconds, onProgress: undefined };
    sweep.push({ demandMw, ...(await clearMarket(updateMarket(market, { demand: demandMw }), each)) });
  }
  const warnings = [...new Set(sweep.flatMap((point) => point.warnings))];
  return {
    ...outcomeOf(sweep, demandsMw.length, run),
    rule: ruleName(settings),
    sweep,
    warnings,
    seconds: run.seconds(),
  };
}

function outcomeOf(
  sweep: DemandSweep["sweep"],
  asked: number,
  run: Run,
): Pick<DemandSweep, "status" | "message"> {
  const [first] = sweep;
  if (!sweep.some(({ status }) => hasAnswer(status))) {
    return {
      status: first.status,
      message: `No demand of the sweep has a price. At ${first.demandMw} MW: ${first.message}`,
    };
  }
  if (sweep.length < asked) {
    return {
      status: "feasible",
      message: `The ${run.stopReason} ended the sweep after ${sweep.length} of ${asked} demands.`,
    };
  }
  // A demand that cannot be met is an answer of the sweep like any other.
  const open = sweep.find(({ status }) => status !== "optimal" && status !== "infeasible");
  return open
    ? { status: "feasible", message: `At ${open.demandMw} MW: ${open.message}` }
    : { status: "optimal" };
}
