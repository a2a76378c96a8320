import * as Plot from "@observablehq/plot";
import { sumOf } from "../../core/sum.js";
import type { Market } from "../../market/model/market.js";
import type { PricedMarket, UnitResult } from "../../market/model/result.js";
import { formatCount, formatNumber } from "../format.js";
import type { Markup } from "../html/markup.js";
import { offerName } from "../views/price/parts.js";
import {
  BLUE,
  chart,
  GREY,
  INK,
  labelMargin,
  PALE,
  periodAxis,
  SERIES,
  shortLabel,
  steps,
  swatches,
} from "./chart.js";

const MOST_ROWS = 36;
const OFF = "#e9edf2";
/** Below this a unit's output is rounding. */
const IDLE_MW = 1e-6;

interface Layer {
  readonly name: string;
  /** What the market receives, by period. */
  readonly mw: readonly number[];
  readonly cost: number;
}

function sum(values: readonly number[]): number {
  return sumOf(values, Number);
}

function merge(name: string, layers: readonly Layer[]): Layer {
  const mw = layers[0].mw.map((_, t) => sum(layers.map((layer) => layer.mw[t])));
  return { name, mw, cost: sum(layers.map(({ cost }) => cost)) };
}

/** The units that run, cheapest first, with the copies of one offer as one. */
function layersOf({ units }: PricedMarket, market: Market): Layer[] {
  const groups = new Map<string, Layer[]>();
  units.forEach(({ name, outputMw, productionCost }, position) => {
    const { weight } = market.units[position];
    const stem = offerName(name);
    if (!groups.has(stem)) groups.set(stem, []);
    groups.get(stem)?.push({ name, mw: outputMw.map((mw) => weight * mw), cost: productionCost });
  });
  const layers = [...groups].map(([stem, copies]) => merge(stem, copies));
  return layers
    .filter(({ mw }) => Math.abs(sum(mw)) > IDLE_MW)
    .sort((a, b) => a.cost / sum(a.mw) - b.cost / sum(b.mw));
}

/** Too many sellers to name become bands of about equal energy, named by their average costs. */
function costBands(sellers: readonly Layer[], count: number): Layer[] {
  const total = sum(sellers.map(({ mw }) => sum(mw)));
  const bands: Layer[][] = Array.from({ length: count }, () => []);
  const perMwh = ({ cost, mw }: Layer): string => formatNumber(cost / sum(mw), 0);
  let [below, band] = [0, 0];
  sellers.forEach((seller, k) => {
    // Sellers whose costs read alike stay together.
    if (k > 0 && perMwh(seller) !== perMwh(sellers[k - 1]))
      band = Math.min(count - 1, Math.floor((count * below) / total));
    bands[band].push(seller);
    below += sum(seller.mw);
  });
  return bands
    .filter((band) => band.length > 0)
    .map((band) => {
      const costs = [...new Set([perMwh(band[0]), perMwh(band[band.length - 1])])].join("–");
      return merge(
        band.length === 1 ? shortLabel(band[0].name) : `${band.length} units at ${costs} $/MWh`,
        band,
      );
    });
}

export function dispatchStack(result: PricedMarket, market: Market): Markup {
  const all = layersOf(result, market);
  const sellers = all.filter(({ mw }) => sum(mw) > 0);
  const buyers = all.filter(({ mw }) => sum(mw) < 0);
  const named = sellers.map((layer) => ({ ...layer, name: shortLabel(layer.name) }));
  const layers = (sellers.length <= SERIES.length ? named : costBands(sellers, SERIES.length - 2)).map(
    (layer, k) => ({ ...layer, colour: SERIES[k] }),
  );
  if (buyers.length > 0) layers.push({ ...merge("buyers", buyers), colour: GREY });
  const blocks = layers.flatMap(({ mw, colour }) =>
    mw.map((value, t) => ({ from: t + 0.5, to: t + 1.5, value, colour })),
  );
  return chart({
    title: "Dispatch",
    caption: "Cheapest at the bottom. The line is the fixed demand.",
    legend: swatches(layers.map(({ name, colour }) => [name, colour])),
    plot: {
      x: periodAxis(result.periods),
      y: { label: "MW", grid: true, nice: true },
      marks: [
        Plot.rectY(blocks, {
          x1: "from",
          x2: "to",
          y: "value",
          fill: "colour",
          shapeRendering: "crispEdges",
        }),
        Plot.line(steps(market.demandMw), { stroke: INK }),
        Plot.ruleY([0], { stroke: INK }),
      ],
    },
  });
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

export function whoIsOn({ units, periods }: PricedMarket): Markup {
  const switches = ({ on }: UnitResult): number =>
    on.filter((state, t) => t > 0 && state !== on[t - 1]).length;
  const { positions, plot } = unitRows(units, (unit) => switches(unit) + sum(unit.on) / (periods + 1));
  const spells = positions.flatMap((position) => {
    const { on } = units[position];
    const starts = [...on.keys()].filter((t) => on[t] && !on[t - 1]);
    return starts.map((t) => ({ position, from: t + 0.5, to: [...on, 0].indexOf(0, t) + 0.5 }));
  });
  const counts = [periods, 0].map((hours) => units.filter(({ on }) => sum(on) === hours).length);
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
      x: periodAxis(periods),
      marks: [
        Plot.barX(positions, { x1: 0.5, x2: periods + 0.5, y: Plot.identity, fill: OFF }),
        Plot.barX(spells, { x1: "from", x2: "to", y: "position", fill: BLUE }),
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
