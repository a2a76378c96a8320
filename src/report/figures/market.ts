import type { Market } from "../../market/model/market.js";
import type { DemandSweep, MarketResult, PricedMarket } from "../../market/model/result.js";
import { splitAccounts } from "../explorer/split.js";
import { printable } from "../format.js";
import { groupBy } from "../group.js";
import type { Markup } from "../markup.js";
import { figuresInTerms, shortLabels, termsOf } from "../market-terms.js";
import { byRule, pricesOfPeriod } from "../views/price/parts.js";
import { withIdleOff } from "../views/price/two-sided.js";
import { DiagramBuses } from "./diagram.js";
import { dispatchStack } from "./dispatch-stack.js";
import { priceExplorer } from "./explorer.js";
import { priceHeatMap, pricesOverTime, upliftByRule } from "./market-prices.js";
import { outputByUnit, storageLevels, whoIsOn } from "./market-schedule.js";
import { supplyCurve } from "./supply-curve.js";
import { sweepFigures } from "./sweep.js";

function marketExplorer(result: PricedMarket, { network, periodLabels, currency = "$" }: Market): Markup {
  const labels = periodLabels && shortLabels(periodLabels);
  const ids = pricesOfPeriod(result, 1).map(({ bus }) => bus);
  const shown = network && ids.length > 1 ? new DiagramBuses(network, ids) : undefined;
  const flows = groupBy(result.flows, ({ period }) => period);
  const periods = Array.from({ length: result.periods }, (_, t) => ({
    number: t + 1,
    label: labels ? `${t + 1} (${printable(labels[t])})` : `${t + 1}`,
    fullLinks: shown?.fullLinks(flows.find(([{ period }]) => period === t + 1) ?? []) ?? [],
  }));
  const rules = byRule(result).map((priced) => {
    const prices = periods.map(({ number }) => pricesOfPeriod(priced, number));
    return { name: priced.rule, prices, accounts: priced.priceAccounts ?? splitAccounts(prices) };
  });
  return priceExplorer({ shown, currency, rules, periods });
}

function chartsOf(result: PricedMarket, market: Market): Markup[] {
  const shown = withIdleOff(result, market);
  if (result.periods === 1)
    return [supplyCurve(result, market), outputByUnit(shown, market), upliftByRule(result)];
  return [
    pricesOverTime(result),
    dispatchStack(result, market),
    ...(result.prices.length > result.periods ? [priceHeatMap(result)] : []),
    ...storageLevels(result),
    whoIsOn(shown),
    upliftByRule(result),
  ];
}

export function marketFigures(result: MarketResult | DemandSweep, market: Market): Markup[] {
  const terms = termsOf(market);
  if ("sweep" in result) return figuresInTerms(sweepFigures(result), terms);
  if (!("prices" in result)) return [];
  return [marketExplorer(result, market), ...figuresInTerms(chartsOf(result, market), terms)];
}
