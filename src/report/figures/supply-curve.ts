import * as Plot from "@observablehq/plot";
import type { Market } from "../../market/model/market.js";
import type { PricedMarket } from "../../market/model/result.js";
import { Timeline } from "../../market/model/timeline.js";
import { type SupplyCurve, supplyCurveOf } from "../../market/resources/thermal/supply-curve.js";
import { formatMoney } from "../format.js";
import type { Markup } from "../markup.js";
import { sample } from "../view.js";
import { byRule, meanPrice } from "../views/price/parts.js";
import { BLUE, chart, extent, GREY, INK, SERIES, seriesLine, swatches } from "./chart.js";

const MOST_CORNERS = 400;

/** The corners (MW, price) of an offer, from the price `low` up to `high`. */
export function curveOf(
  { baseMw, stretches }: SupplyCurve,
  [low, high]: readonly [number, number],
): [number, number][] {
  const ends = [...new Set(stretches.flatMap(({ from, to }) => [from, to]))].filter(
    (end) => end > low && end < high,
  );
  const mwAt = (price: number, tie: number): number =>
    stretches.reduce((total, { from, to, mw }) => {
      const share =
        from === to ? (price === from ? tie : Number(price > from)) : (price - from) / (to - from);
      return total + mw * Math.max(0, Math.min(1, share));
    }, baseMw);
  const prices = [
    low,
    ...sample(
      ends.sort((a, b) => a - b),
      MOST_CORNERS,
    ),
    high,
  ];
  return prices.flatMap((price) => [0, 1].map((tie): [number, number] => [mwAt(price, tie), price]));
}

export function supplyCurve(result: PricedMarket, market: Market): Markup {
  const {
    units,
    demandMw: [fixedMw],
  } = market;
  const soldMw = units.reduce(
    (sum, { weight }, k) => sum + Math.max(0, weight * result.units[k].outputMw[0]),
    0,
  );
  const timeline = new Timeline(1, market.periodMinutes);
  const mostMw = 2 * Math.max(soldMw, 1);
  const open = units.filter((_, k) => result.units[k].on[0]);
  const supply = supplyCurveOf(
    open.filter(({ weight }) => weight > 0),
    timeline,
    mostMw,
  );
  const bids = supplyCurveOf(
    open.filter(({ weight }) => weight < 0),
    timeline,
    mostMw,
  );
  const all = supplyCurveOf(
    units.filter(({ weight }) => weight > 0),
    timeline,
    mostMw,
    true,
  );
  const prices = byRule(result).map((priced, k, { length }) => ({
    rule: priced.rule,
    price: meanPrice(priced.prices),
    // The first of the series is too like the blue of the supply curve.
    colour: SERIES[k + 1],
    width: seriesLine(k, length).strokeWidth,
  }));
  const offered = [supply, bids, all].flatMap(({ stretches }) =>
    stretches.flatMap(({ from, to }) => [from, to]),
  );
  const [least, most] = extent([0, ...offered, ...prices.map(({ price }) => price)]);
  // A backstop offer at thousands of dollars would flatten all that matters.
  const reach = 4 * Math.max(...prices.map(({ price }) => Math.abs(price))) || Infinity;
  const domain: [number, number] = [1.1 * Math.max(least, -reach), 1.1 * Math.min(most, reach) || 1];
  const demand = curveOf(bids, domain).map(([mw, price]) => [fixedMw - mw, price]);
  const nodal =
    result.prices.length > 1 ? " The price is the mean over buses; the curves ignore the network." : "";
  return chart({
    title: "Supply and demand",
    caption: `Marginal offers with ramp costs, without start-up costs.${nodal}`,
    legend: swatches([
      ["committed units", BLUE],
      ["all units", GREY],
      ["demand", INK],
      ...prices.map(({ rule, price, colour }): [string, string] => [
        `${rule} price, ${formatMoney(price)}`,
        colour,
      ]),
    ]),
    plot: {
      height: 340,
      x: { label: "MW", zero: true, nice: true },
      y: { label: "$/MWh", grid: true, domain },
      marks: [
        Plot.line(curveOf(all, domain), { stroke: GREY }),
        Plot.line(curveOf(supply, domain), { stroke: BLUE, strokeWidth: 2.5 }),
        Plot.line(demand, { stroke: INK }),
        prices.map(({ price, colour, width }) => [
          Plot.ruleY([price], { stroke: colour, strokeWidth: width, strokeDasharray: "7 5" }),
          Plot.dot([[soldMw, price]], { fill: colour, r: 2 + 1.5 * width }),
        ]),
      ],
    },
  });
}
