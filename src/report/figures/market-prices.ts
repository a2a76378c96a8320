import * as Plot from "@observablehq/plot";
import type { EnergyPrice, PricedMarket } from "../../market/model/result.js";
import { colourScale } from "../explorer/colour-scale.js";
import { formatMoney, formatNumber, printable } from "../format.js";
import type { Markup } from "../markup.js";
import { byRule, meanPrice, pricesOfPeriod } from "../views/price/parts.js";
import { sample } from "../view.js";
import {
  BLUE,
  chart,
  extent,
  INK,
  labelMargin,
  ORANGE,
  PALE,
  periodAxis,
  rampLegend,
  seriesLegend,
  seriesLine,
  steps,
  swatches,
} from "./chart.js";

const MOST_BUSES = 80;
/** About half a megabyte: a long horizon shows fewer buses. */
const MOST_CELLS = 3840;
const MOST_BUS_LABELS = 30;

function pricesByPeriod(result: PricedMarket): EnergyPrice[][] {
  return Array.from({ length: result.periods }, (_, t) => pricesOfPeriod(result, t + 1));
}

export function pricesOverTime(result: PricedMarket): Markup {
  const nodal = result.prices.length > result.periods;
  const ranges = pricesByPeriod(result).map((prices) => extent(prices.map(({ lmp }) => lmp)));
  const rules = byRule(result);
  const means = rules.map((priced) => pricesByPeriod(priced).map(meanPrice));
  const keys = seriesLegend(
    rules.map(({ rule }) => rule),
    means,
  );
  if (nodal) keys.push([`lowest to highest bus${result.rules ? ` (${rules[0].rule})` : ""}`, PALE]);
  return chart({
    title: "Prices",
    caption: nodal ? "The mean over buses, weighted by their demand." : "The price of energy in each period.",
    legend: swatches(keys),
    plot: {
      x: periodAxis(result.periods, result.periodLabels),
      y: { label: "$/MWh", grid: true, zero: true, insetTop: 8 },
      marks: [
        Plot.rect(nodal ? ranges : [], {
          x1: (_, t) => t + 0.5,
          x2: (_, t) => t + 1.5,
          y1: "0",
          y2: "1",
          fill: PALE,
        }),
        Plot.ruleY([0], { stroke: INK }),
        means.map((line, k) => Plot.line(steps(line), seriesLine(k, rules.length))),
      ],
    },
  });
}

/** The axis has room for so much of a name. */
const NAME_LETTERS = 14;

export function priceHeatMap(result: PricedMarket): Markup {
  const table = pricesByPeriod(result);
  const totals = table[0].map((_, node) => table.reduce((sum, prices) => sum + prices[node].lmp, 0));
  const nodes = sample(
    [...totals.keys()].sort((a, b) => totals[b] - totals[a]),
    Math.max(2, Math.min(MOST_BUSES, Math.floor(MOST_CELLS / result.periods))),
  );
  const cells = table.flatMap((prices) => nodes.map((node) => prices[node]));
  const buses = nodes.map((node) => table[0][node].bus);
  const names = new Map(table[0].map(({ bus, busName }) => [bus, busName && printable(busName)]));
  const isNamed = buses.some((bus) => names.get(bus) !== undefined);
  const scale = colourScale(
    cells.map(({ lmp }) => lmp),
    "$/MWh",
  );
  const which =
    nodes.length < totals.length
      ? `${nodes.length} of ${formatNumber(totals.length, 0)} buses, evenly chosen`
      : "Every bus";
  return chart({
    title: "Nodal prices",
    caption: `${which}, the dearest on top${result.rules ? `, under the ${byRule(result)[0].rule} rule` : ""}.`,
    legend: rampLegend(scale),
    plot: {
      height: 64 + Math.min(320, 32 * buses.length),
      ...(isNamed && { marginLeft: 7 * NAME_LETTERS }),
      x: periodAxis(result.periods, result.periodLabels),
      y: {
        type: "band",
        label: "Bus",
        labelAnchor: "top",
        domain: buses,
        ticks: buses.filter((_, k) => k % Math.ceil(buses.length / MOST_BUS_LABELS) === 0),
        tickFormat: (bus: number) => names.get(bus)?.slice(0, NAME_LETTERS) ?? String(bus),
        tickSize: 0,
        padding: 0,
        round: false,
      },
      className: buses.length > 24 ? "small-text" : undefined,
      color: { type: "identity" },
      marks: [
        Plot.barX(cells, {
          x1: ({ period }: EnergyPrice) => period - 0.5,
          x2: ({ period }: EnergyPrice) => period + 0.5,
          y: "bus",
          fill: ({ lmp }: EnergyPrice) => scale.colourOf(lmp),
          // The page's script takes a click on a cell as the choice of its price.
          render(index, scales, values, dimensions, context, next) {
            const group = next?.(index, scales, values, dimensions, context) ?? null;
            group?.querySelectorAll("rect").forEach((rect, k) => {
              rect.setAttribute("data-bus", String(nodes[index[k] % nodes.length]));
              rect.setAttribute("data-period", String(cells[index[k]].period));
            });
            return group;
          },
          shapeRendering: "crispEdges",
          title: ({ bus, period, lmp }: EnergyPrice) =>
            `${names.get(bus) ?? `Bus ${bus}`}, period ${period}: ${formatMoney(lmp)}/MWh`,
        }),
      ],
    },
  });
}

export function upliftByRule(result: PricedMarket): Markup {
  const rules = byRule(result);
  const bars = rules.flatMap(({ rule, uplift }) => [
    { rule, colour: BLUE, dollars: uplift.makeWhole },
    { rule, colour: ORANGE, dollars: uplift.lostOpportunity },
  ]);
  const place = { x: (bar: (typeof bars)[number]) => bar.dollars ?? 0, y: "colour", fy: "rule" };
  return chart({
    title: "Uplift by rule",
    caption: `What the uniform prices leave unpaid.${result.rules ? "" : " --rule all compares the three rules."}`,
    legend: swatches([
      ["make-whole", BLUE],
      ["lost opportunity", ORANGE],
    ]),
    plot: {
      height: 50 + 66 * rules.length,
      marginTop: 8,
      marginLeft: labelMargin(rules.map(({ rule }) => rule)),
      marginRight: 90,
      x: { label: "$", grid: true, ticks: 4, domain: [0, Math.max(1, ...bars.map(place.x))] },
      y: { axis: null, domain: [BLUE, ORANGE] },
      fy: { label: null, domain: rules.map(({ rule }) => rule), axis: "left", padding: 0.25 },
      marks: [
        Plot.barX(bars, { ...place, fill: "colour" }),
        Plot.text(bars, {
          ...place,
          text: ({ dollars }) => (dollars === null ? "unlimited" : formatMoney(dollars)),
          textAnchor: "start",
          dx: 5,
        }),
        Plot.ruleX([0], { stroke: INK }),
      ],
    },
  });
}
