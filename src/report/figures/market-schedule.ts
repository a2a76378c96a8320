import * as Plot from "@observablehq/plot";
import { sumOf } from "../../core/sum.js";
import type { Market } from "../../market/model/market.js";
import type { PricedMarket, UnitResult } from "../../market/model/result.js";
import { formatCount, formatNumber } from "../format.js";
import type { Markup } from "../markup.js";
import {
  BLUE,
  chart,
  labelMargin,
  PALE,
  periodAxis,
  seriesLegend,
  seriesLine,
  shortLabel,
  swatches,
} from "./chart.js";

const MOST_ROWS = 36;
const MOST_STORES = 4;
const OFF = "#e9edf2";

function sum(values: readonly number[]): number {
  return sumOf(values, Number);
}

/** What the stores that hold most have in them. */
export function storageLevels({ storage, periods, periodLabels }: PricedMarket): Markup[] {
  if (storage.length === 0) return [];
  const shown = storage.toSorted((a, b) => sum(b.levelMwh) - sum(a.levelMwh)).slice(0, MOST_STORES);
  const which =
    shown.length < storage.length ? ` Shown: the ${shown.length} fullest of ${storage.length}.` : "";
  const levels = shown.map(({ levelMwh }) => levelMwh);
  return [
    chart({
      title: "Stored energy",
      caption: `At the end of each period.${which}`,
      legend: swatches(
        seriesLegend(
          shown.map(({ name }) => shortLabel(name)),
          levels,
        ),
      ),
      plot: {
        x: periodAxis(periods, periodLabels),
        y: { label: "MWh", grid: true, zero: true, nice: true },
        marks: levels.map((line, k) =>
          Plot.line(
            line.map((mwh, t) => [t + 1.5, mwh]),
            seriesLine(k, levels.length),
          ),
        ),
      },
    }),
  ];
}

/** The units of a chart with one row each: those of highest score, in the file's order. */
function unitRows(
  units: readonly UnitResult[],
  score: (unit: UnitResult) => number,
): { positions: number[]; plot: Plot.PlotOptions } {
  const scores = units.map(score);
  const positions = [...units.keys()]
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, MOST_ROWS)
    .sort((a, b) => a - b);
  const label = (position: number): string => shortLabel(units[position].name);
  return {
    positions,
    plot: {
      height: 48 + positions.length * Math.max(14, Math.min(26, 420 / positions.length)),
      marginTop: 8,
      marginLeft: labelMargin(positions.map(label)),
      y: { type: "band", label: null, domain: positions, tickFormat: label, tickSize: 0, padding: 0.18 },
    },
  };
}

export function whoIsOn({ units, periods, periodLabels }: PricedMarket): Markup {
  const switches = ({ on }: UnitResult): number =>
    on.filter((state, t) => t > 0 && state !== on[t - 1]).length;
  const { positions, plot } = unitRows(units, (unit) => switches(unit) + sum(unit.on) / (periods + 1));
  const onIntervals = positions.flatMap((position) => {
    const { on } = units[position];
    const starts = [...on.keys()].filter((t) => on[t] && !on[t - 1]);
    return starts.map((t) => ({ position, from: t + 0.5, to: [...on, 0].indexOf(0, t) + 0.5 }));
  });
  const counts = [periods, 0].map((count) => units.filter(({ on }) => sum(on) === count).length);
  const which = positions.length < units.length ? ` Shown: the ${positions.length} that switch most.` : "";
  return chart({
    title: "Who is on when",
    caption: `Of ${formatCount(units.length, "unit")}, always on: ${counts[0]}; never on: ${counts[1]}.${which}`,
    legend: swatches([
      ["on", BLUE],
      ["off", OFF],
    ]),
    plot: {
      ...plot,
      x: periodAxis(periods, periodLabels),
      marks: [
        Plot.barX(positions, { x1: 0.5, x2: periods + 0.5, y: Plot.identity, fill: OFF }),
        Plot.barX(onIntervals, { x1: "from", x2: "to", y: "position", fill: BLUE }),
      ],
    },
  });
}

/** One period: each unit's output against its capacity. */
export function outputByUnit({ units }: PricedMarket, market: Market): Markup {
  const { positions, plot } = unitRows(units, ({ outputMw }) => outputMw[0]);
  const capacity = (position: number): number => market.units[position].maxMw[0];
  const limited = positions.filter((position) => Number.isFinite(capacity(position)));
  const on = units.filter((unit) => unit.on[0]).length;
  const which = positions.length < units.length ? ` Shown: the ${positions.length} of highest output.` : "";
  return chart({
    title: "Dispatch",
    caption: `On: ${formatNumber(on, 0)} of ${formatCount(units.length, "unit")}.${which}`,
    legend: swatches([
      ["output", BLUE],
      ["spare, on", PALE],
      ["off", OFF],
    ]),
    plot: {
      ...plot,
      x: { label: "MW", nice: true },
      marks: [
        Plot.barX(limited, {
          x: capacity,
          y: Plot.identity,
          fill: (position: number) => (units[position].on[0] ? PALE : OFF),
        }),
        Plot.barX(positions, {
          x: (position: number) => units[position].outputMw[0],
          y: Plot.identity,
          fill: BLUE,
        }),
      ],
    },
  });
}
