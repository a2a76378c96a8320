import * as Plot from "@observablehq/plot";
import type { Change, Comparison } from "../../compare/comparison.js";
import { formatMoney, formatNumber } from "../format.js";
import { groupBy } from "../group.js";
import type { Markup } from "../markup.js";
import { sample } from "../view.js";
import { largestFirst } from "../views/compare/parts.js";
import {
  barChart,
  BLUE,
  chart,
  extent,
  INK,
  PALE,
  periodAxis,
  SERIES,
  seriesLine,
  shortLabel,
  steps,
  swatches,
} from "./chart.js";

const MOST_BARS = 15;
const MOST_POINTS = 600;
const SIDES = ["a", "b"] as const;

const legend = (): Markup => swatches(SIDES.map((side, k) => [side.toUpperCase(), SERIES[k]]));

/** The lowest and the highest figure over the buses, by period. */
function rangesOf({ prices }: Comparison, figure: keyof Change): [number, number][] {
  return groupBy(prices, ({ period }) => period).map((group) =>
    extent(group.flatMap((price) => price[figure] ?? [])),
  );
}

function pricesOverTime(comparison: Comparison): Markup[] {
  const { periods, prices } = comparison;
  const isNodal = prices.length > periods;
  const axes = {
    x: periodAxis(periods, comparison.periodLabels),
    y: { label: "$/MWh", grid: true, zero: true, nice: true },
  };
  const lines = SIDES.flatMap((side, k) =>
    [0, 1].map((end) =>
      Plot.line(steps(rangesOf(comparison, side).map((range) => range[end])), seriesLine(k, 2)),
    ),
  );
  const changes = rangesOf(comparison, "change");
  return [
    chart({
      title: "Prices",
      caption: isNodal ? "The lowest and the highest bus in each period." : "The price in each period.",
      legend: legend(),
      plot: { ...axes, marks: lines },
    }),
    chart({
      title: "Change in prices",
      caption: `B less A${isNodal ? ", from the least change at any bus to the greatest" : ""}.`,
      plot: {
        ...axes,
        marks: [
          Plot.rect(changes, { x1: (_, t) => t + 0.5, x2: (_, t) => t + 1.5, y1: "0", y2: "1", fill: PALE }),
          Plot.ruleY([0], { stroke: INK }),
          [0, 1].map((end) => Plot.line(steps(changes.map((range) => range[end])), { stroke: BLUE })),
        ],
      },
    }),
  ];
}

function pricesByBus({ prices }: Comparison): Markup[] {
  const matched = prices.filter(({ change }) => change !== null);
  if (matched.length < 2) return [];
  const shown = sample(
    matched.toSorted((x, y) => (x.a ?? 0) - (y.a ?? 0)),
    MOST_POINTS,
  );
  const thinned =
    shown.length < matched.length
      ? ` Shown: ${shown.length} of ${formatNumber(matched.length, 0)}, evenly chosen.`
      : "";
  const radius = shown.length > 60 ? 1.5 : 3;
  return [
    chart({
      title: "Prices",
      caption: `A dot for each bus.${thinned}`,
      wide: true,
      legend: legend(),
      plot: {
        x: { label: "Buses, by rising price in A", ticks: [], inset: 8 },
        y: { label: "$/MWh", grid: true, nice: true, inset: 8 },
        marks: SIDES.map((side, k) =>
          Plot.dot(shown, { x: (_, at) => at, y: side, fill: SERIES[k], r: radius * (k === 0 ? 1.8 : 1) }),
        ),
      },
    }),
  ];
}

function changeBars(
  title: string,
  unit: string,
  items: readonly (Change & { name: string })[],
  format: (change: number | null) => string,
): Markup[] {
  const changed = largestFirst(items);
  if (changed.length === 0) return [];
  const which =
    changed.length > MOST_BARS
      ? ` Shown: the ${MOST_BARS} largest of ${formatNumber(changed.length, 0)}.`
      : "";
  const bars = changed
    .slice(0, MOST_BARS)
    .map(({ name, change }) => ({ label: shortLabel(name), value: change ?? 0, text: format(change) }));
  return [barChart({ title, caption: `B less A.${which}` }, unit, bars)];
}

export function comparisonFigures(comparison: Comparison): Markup[] {
  const { kind, periods, schedules, parties } = comparison;
  const energyUnit = kind === "opf" ? "MW" : "MWh";
  return [
    ...(periods > 1 ? pricesOverTime(comparison) : pricesByBus(comparison)),
    ...changeBars(
      "Change in output",
      energyUnit,
      schedules.map(({ name, energyMwh }) => ({ name, ...energyMwh })),
      (change) => `${formatNumber(change)} ${energyUnit}`,
    ),
    ...changeBars(
      "Change in revenue",
      kind === "opf" ? "$/h" : "$",
      parties.map(({ name, revenue }) => ({ name, ...revenue })),
      (change) => formatMoney(change),
    ),
  ];
}
