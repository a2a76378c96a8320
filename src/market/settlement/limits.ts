import { sumOf } from "../../core/sum.js";
import {
  bindingOnly,
  dcLinePrice,
  flowLimitPrice,
  type LimitPrice,
  overloadOf,
} from "../../network/dc/limit-prices.js";
import { limitKey } from "../../network/dc/limits.js";
import { excessOf } from "../../network/dc/monitor.js";
import type { GridDcLine } from "../../network/grid.js";
import { costAt, slopeOf } from "../../opf/dispatch/cost.js";
import type { MarketNetwork, ShadowPrice } from "../model/network.js";
import type { Clearing } from "../model/outcome.js";
import { totalSupply } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import { CLOSE } from "../model/tolerances.js";
import { midlineMw } from "../requirements/network/period.js";
import { sideOf } from "../requirements/output-limits.js";

export interface LimitAccount {
  readonly limitPrices: LimitPrice[];
  /** What the units pay for their part in the limits on outputs. It is congestion rent. */
  readonly outputRent: number;
  /** What the network could gain at these prices over its rent, by filling each limit that has a price. */
  readonly forgoneRent: number;
}

/** An interior point leaves a trace of a price on every rating of the `soc` model. Up to this, in $/MWh, it is none. */
const SOC_TRACE = 1e-4;

/** Lists the limits that have a price or an overload, with the flows of the schedule. */
export function settleLimits(clearing: Clearing, prices: Prices): LimitAccount {
  const { network } = clearing.problem;
  const accounts = [
    settleOutputLimits(clearing, prices),
    ...(network
      ? [settleFlowLimits(clearing, network, prices), settleDcLines(clearing, network, prices)]
      : []),
  ];
  return {
    limitPrices: bindingOnly(accounts.flatMap(({ limitPrices }) => limitPrices)),
    outputRent: sumOf(accounts, ({ outputRent }) => outputRent),
    forgoneRent: sumOf(accounts, ({ forgoneRent }) => forgoneRent),
  };
}

function settleFlowLimits(
  { problem, schedule, duals }: Clearing,
  { monitor }: MarketNetwork,
  prices: Prices,
): LimitAccount {
  const states = schedule.network ?? [];
  const flowsMw = states.map((state, t) => midlineMw(monitor.rules[t].grid, state));
  const limits = new Map<string, ShadowPrice>(
    [...monitor.watched.flat(), ...(duals.limits ?? []).map(({ limit }) => limit)].map((limit) => [
      limitKey(limit),
      { limit, price: 0 },
    ]),
  );
  for (const priced of prices.limits ?? []) limits.set(limitKey(priced.limit), priced);
  let forgoneRent = 0;
  const limitPrices = [...limits.values()].flatMap(({ limit, price }) => {
    const { period: t, place, side } = limit;
    const rules = monitor.rules[t];
    const entry = flowLimitPrice(rules, limit, flowsMw[t], problem.timeline.perHour(price));
    if (problem.model !== "soc") {
      forgoneRent -= price * excessOf(limit, flowsMw[t]);
      return [entry];
    }
    const { fromMw, fromMvar, toMw, toMvar } = states[t].branches[rules.grid.branches[place].row];
    const flowMw = side > 0 ? Math.hypot(fromMw, fromMvar) : -Math.hypot(toMw, toMvar);
    return entry.shadowPrice > SOC_TRACE ? [{ ...entry, flowMw, overloadMw: 0 }] : [];
  });
  return { limitPrices, outputRent: 0, forgoneRent };
}

function settleDcLines(
  { problem, schedule }: Clearing,
  { dcLines, monitor }: MarketNetwork,
  prices: Prices,
): LimitAccount {
  const { requirements, timeline } = problem;
  let forgoneRent = 0;
  const limitPrices = dcLines.flatMap((lines, t) =>
    lines.map((line) => {
      const { network, baseMva } = monitor.rules[t].grid;
      const [from, to] = [line.from, line.to].map((place) =>
        timeline.perHour(prices[requirements.positionOf({ kind: "energy", place })][t]),
      );
      const margin = (1 - line.lossFraction) * to - from;
      const sentMw = schedule.network?.[t].dcLines[line.row].fromMw ?? 0;
      const { mw, saving } = bestTransfer(line, baseMva, margin, sentMw);
      forgoneRent += timeline.perPeriod(margin * (mw - sentMw) - (line.cost ? costAt(line.cost, mw) : 0));
      const isTrace = problem.model === "soc" && Math.abs(saving) <= SOC_TRACE;
      return dcLinePrice(network, line.row, t, mw, sentMw, isTrace ? 0 : saving);
    }),
  );
  return { limitPrices, outputRent: 0, forgoneRent };
}

/** What a DC line would send if each MW earned `margin`, and what one more MW at that limit would earn. */
function bestTransfer(
  { pMin, pMax, cost }: GridDcLine,
  baseMva: number,
  margin: number,
  sentMw: number,
): { mw: number; saving: number } {
  const [minMw, maxMw] = [baseMva * pMin, baseMva * pMax];
  const atMost = margin - slopeOf(cost, maxMw, 1);
  if (atMost > CLOSE) return { mw: maxMw, saving: atMost };
  const atLeast = margin - slopeOf(cost, minMw, -1);
  if (atLeast < -CLOSE) return { mw: minMw, saving: atLeast };
  const [, linear = 0, quadratic = 0] = cost?.kind === "polynomial" ? cost.coefficients : [];
  const turns =
    cost?.kind === "piecewise"
      ? cost.points.map(({ mw }) => mw)
      : quadratic > 0
        ? [(margin - linear) / (2 * quadratic)]
        : [];
  const profit = (mw: number): number => margin * mw - (cost ? costAt(cost, mw) : 0);
  const choices = turns.map((mw) => Math.min(maxMw, Math.max(minMw, mw)));
  return { mw: choices.reduce((best, mw) => (profit(mw) > profit(best) ? mw : best), sentMw), saving: 0 };
}

function settleOutputLimits({ problem, schedule }: Clearing, prices: Prices): LimitAccount {
  const { market, requirements, timeline } = problem;
  const sides = requirements.ofKind("output", requirements.all);
  const totalsMw = sides.length > 0 ? totalSupply(problem, schedule) : [];
  let outputRent = 0;
  const limitPrices = sides.flatMap((requirement) => {
    const r = requirements.positionOf(requirement);
    const { limit, sign } = sideOf(market, requirement.place);
    return timeline.series((t): LimitPrice => {
      const [flowMw, limitMw] = [sign * totalsMw[r][t] + 0, (sign > 0 ? limit.minMw : limit.maxMw)[t]];
      outputRent -= prices[r][t] * totalsMw[r][t];
      return {
        period: t + 1,
        kind: "output",
        name: limit.name,
        row: (market.outputLimits?.indexOf(limit) ?? 0) + 1,
        outage: null,
        outageRow: null,
        side: sign > 0 ? "lower" : "upper",
        flowMw,
        limitMw,
        overloadMw: overloadOf(sign > 0 ? -1 : 1, flowMw, limitMw),
        shadowPrice: timeline.perHour(prices[r][t]),
      };
    });
  });
  return { limitPrices, outputRent, forgoneRent: 0 };
}
