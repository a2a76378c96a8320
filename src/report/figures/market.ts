import type { Market } from "../../market/model/market.js";
import type { DemandSweep, MarketResult, PricedMarket } from "../../market/model/result.js";
import { splitPrices } from "../explorer/split.js";
import { printable } from "../format.js";
import type { Markup } from "../html/markup.js";
import { figuresInTerms, shortLabels, termsOf, textInTerms } from "../market-terms.js";
import { byRule, pricesOfPeriod } from "../views/price/parts.js";
import { withIdleOff } from "../views/price/two-sided.js";
import { DiagramBuses } from "./diagram.js";
import { dispatchStack } from "./dispatch-stack.js";
import { priceExplorer } from "./explorer.js";
import { priceHeatMap, pricesOverTime, upliftByRule } from "./market-prices.js";
import { outputByUnit, storageLevels, whoIsOn } from "./market-schedule.js";
import { supplyCurve } from "./supply-curve.js";
import { sweepFigures } from "./sweep.js";

function marketExplorer(result: PricedMarket, market: Market): Markup {
  const { network, periodLabels } = market;
  const labels = periodLabels && shortLabels(periodLabels);
  const inTerms = textInTerms(termsOf(market));
  const ids = pricesOfPeriod(result, 1).map(({ bus }) => bus);
  const shown = network && ids.length > 1 ? new DiagramBuses(network, ids) : undefined;
  const rules = byRule(result);
  const periods = Array.from({ length: result.periods }, (_, t) => ({
    number: t + 1,
    label: labels ? `${t + 1} (${printable(labels[t])})` : `${t + 1}`,
    fullLinks: shown?.fullLinks(result.flows.filter(({ period }) => period === t + 1)) ?? [],
    byRule: rules.map((priced) =>
      splitPrices(
        pricesOfPeriod(priced, t + 1),
        priced.explanations[t].causes.map((cause) => printable(inTerms(cause))),
      ),
    ),
  }));
  return priceExplorer({
    shown,
    currency: printable(result.currency ?? "$"),
    rules: rules.map(({ rule }) => rule),
    periods,
  });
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
