import * as Plot from "@observablehq/plot";
import type { DemandSweep, PricedMarket } from "../../market/model/result.js";
import type { Markup } from "../markup.js";
import { byRule, meanPrice } from "../views/price/parts.js";
import { chart, SERIES, seriesLegend, seriesLine, swatches } from "./chart.js";

/** Beyond this the dots run together. */
const MOST_DOTS = 80;

function sweepChart(
  { sweep }: DemandSweep,
  title: string,
  unit: string,
  value: (result: PricedMarket) => number | null,
  perRule: boolean = true,
): Markup {
  const cleared = sweep.map((result) => ("prices" in result ? byRule(result) : []));
  const rules = (cleared.find((results) => results.length > 0) ?? []).slice(0, perRule ? undefined : 1);
  const lines = rules.map((_, k) =>
    sweep.map(({ demandMw }, step) => [demandMw, cleared[step].length > 0 ? value(cleared[step][k]) : null]),
  );
  return chart({
    title,
    legend: perRule
      ? swatches(
          seriesLegend(
            rules.map(({ rule }) => rule),
            lines.map((points) => points.map(([, y]) => y)),
          ),
        )
      : undefined,
    plot: {
      x: { label: "Demand, MW" },
      y: { label: unit, grid: true, zero: true, nice: true },
      marks: lines.map((points, k) => [
        Plot.line(points, seriesLine(k, lines.length)),
        Plot.dot(points.length <= MOST_DOTS ? points : [], {
          fill: SERIES[k],
          r: 1 + 0.75 * seriesLine(k, lines.length).strokeWidth,
        }),
      ]),
    },
  });
}

export function sweepFigures(sweep: DemandSweep): Markup[] {
  return [
    sweepChart(sweep, "Price", "$/MWh", ({ prices }) => meanPrice(prices)),
    sweepChart(sweep, "Total cost", "$", ({ totalCost }) => totalCost, false),
    sweepChart(sweep, "Make-whole payments", "$", ({ uplift }) => uplift.makeWhole),
    sweepChart(sweep, "Lost opportunity", "$", ({ uplift }) => uplift.lostOpportunity),
  ];
}
