import type { Market } from "../../market/model/market.js";
import type { DemandSweep, MarketResult, PricedMarket } from "../../market/model/result.js";
import type { Network } from "../../network/network.js";
import type { Markup } from "../html/markup.js";
import { figuresInTerms, termsOf } from "../market-terms.js";
import { meanPrice } from "../views/price/parts.js";
import { withIdleOff } from "../views/price/two-sided.js";
import { extent } from "./chart.js";
import { networkDiagram } from "./diagram.js";
import { priceHeatMap, pricesByPeriod, pricesOverTime, upliftByRule } from "./market-prices.js";
import { dispatchStack, outputByUnit, whoIsOn } from "./market-schedule.js";
import { supplyCurve } from "./supply-curve.js";
import { sweepFigures } from "./sweep.js";

/** The network in the period whose prices lie furthest apart. */
function marketDiagram(result: PricedMarket, network: Network): Markup {
  const table = pricesByPeriod(result);
  const spreads = table
    .map((prices) => extent(prices.map(({ lmp }) => lmp)))
    .map(([low, high]) => high - low);
  const differ = extent(spreads)[1] >= 0.01;
  const scores = differ ? spreads : table.map(meanPrice);
  const period = scores.indexOf(extent(scores)[1]) + 1;
  const when = differ ? "when they differ most" : "when they are highest";
  const flows = result.flows.filter((flow) => flow.period === period);
  const prices = result.rules ? `Prices under ${Object.keys(result.rules)[0]}` : "Prices";
  return networkDiagram({
    title: result.periods > 1 ? `${prices} in period ${period}, ${when}` : `${prices} on the network`,
    network,
    values: new Map(table[period - 1].map(({ bus, lmp }) => [bus, lmp])),
    unit: "$/MWh",
    loadings: flows,
  });
}

export function marketFigures(result: MarketResult | DemandSweep, market: Market): Markup[] {
  return figuresInTerms(figuresInDollars(result, market), termsOf(market));
}

function figuresInDollars(result: MarketResult | DemandSweep, market: Market): Markup[] {
  if ("sweep" in result) return sweepFigures(result);
  if (!("prices" in result)) return [];
  const shown = withIdleOff(result, market);
  const network = result.prices.length > result.periods ? market.network : undefined;
  const diagram = network ? [marketDiagram(result, network)] : [];
  if (result.periods === 1)
    return [supplyCurve(result, market), outputByUnit(shown, market), upliftByRule(result), ...diagram];
  const nodal = network ? [priceHeatMap(result), ...diagram] : [];
  return [
    pricesOverTime(result),
    dispatchStack(result, market),
    ...nodal,
    whoIsOn(shown),
    upliftByRule(result),
  ];
}
