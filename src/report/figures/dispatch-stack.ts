import * as Plot from "@observablehq/plot";
import { sumOf } from "../../core/sum.js";
import type { Market } from "../../market/model/market.js";
import type { PricedMarket } from "../../market/model/result.js";
import { formatCount, formatNumber } from "../format.js";
import { groupBy } from "../group.js";
import type { Markup } from "../markup.js";
import { offerName } from "../views/price/parts.js";
import { chart, GREY, INK, periodAxis, SERIES, shortLabel, steps, swatches } from "./chart.js";

/** Below this a unit's output is rounding. */
const IDLE_MW = 1e-6;
const STORAGE_COLOUR = "#3d4a5c";

interface Layer {
  readonly name: string;
  /** What the market receives, by period. */
  readonly mw: readonly number[];
  readonly cost: number;
}

function total({ mw }: Layer): number {
  return sumOf(mw, Number);
}

function merge(name: string, layers: readonly Layer[]): Layer {
  const mw = layers[0].mw.map((_, t) => sumOf(layers, (layer) => layer.mw[t]));
  return { name, mw, cost: sumOf(layers, ({ cost }) => cost) };
}

/** Those of one name become one. */
function cheapestFirst(layers: readonly Layer[]): Layer[] {
  return groupBy(layers, ({ name }) => name)
    .map((group) => merge(group[0].name, group))
    .sort((a, b) => a.cost / total(a) - b.cost / total(b));
}

/** Too many fuels to colour: the largest stay, and the rest become one. */
function mainFuels(fuels: readonly Layer[]): Layer[] {
  const minor = fuels.toSorted((a, b) => total(b) - total(a)).slice(SERIES.length - 1);
  return [
    ...fuels.filter((fuel) => !minor.includes(fuel)),
    merge(formatCount(minor.length, "other fuel"), minor),
  ];
}

/** Too many sellers to name become bands of about equal energy, named by their average costs. */
function costBands(sellers: readonly Layer[], hours: number): Layer[] {
  const count = SERIES.length - 2;
  const all = sumOf(sellers, total);
  const bands: Layer[][] = Array.from({ length: count }, () => []);
  const perMwh = (layer: Layer): string => formatNumber(layer.cost / (hours * total(layer)), 0);
  let [below, band] = [0, 0];
  sellers.forEach((seller, k) => {
    // Sellers whose costs read alike stay together.
    if (k > 0 && perMwh(seller) !== perMwh(sellers[k - 1]))
      band = Math.min(count - 1, Math.floor((count * below) / all));
    bands[band].push(seller);
    below += total(seller);
  });
  return bands
    .filter((band) => band.length > 0)
    .map((band) => {
      const costs = [...new Set([perMwh(band[0]), perMwh(band[band.length - 1])])].join("–");
      return merge(band.length === 1 ? band[0].name : `${band.length} units at ${costs} $/MWh`, band);
    });
}

/** The layers of the stack, from the bottom: by fuel where the units have one, else by offer. */
export function dispatchLayers(result: PricedMarket, market: Market): (Layer & { colour: string })[] {
  const running = result.units
    .map(({ name, outputMw, productionCost }, position) => {
      const { weight, fuel } = market.units[position];
      return { name: offerName(name), fuel, mw: outputMw.map((mw) => weight * mw), cost: productionCost };
    })
    .filter((layer) => Math.abs(total(layer)) > IDLE_MW);
  const sellers = running.filter((layer) => total(layer) > 0);
  const buyers = running.filter((layer) => total(layer) < 0);
  const hasFuels = sellers.some(({ fuel }) => fuel !== undefined);
  const named = cheapestFirst(
    hasFuels ? sellers.map((layer) => ({ ...layer, name: layer.fuel ?? "no fuel given" })) : sellers,
  ).map((layer) => ({ ...layer, name: shortLabel(layer.name) }));
  const fewer = (): Layer[] => (hasFuels ? mainFuels(named) : costBands(named, result.periodMinutes / 60));
  const stores = result.storage.map(({ name, chargeMw, dischargeMw }) => ({
    name,
    mw: dischargeMw.map((mw, t) => mw - chargeMw[t]),
    cost: 0,
  }));
  return [
    ...(named.length <= SERIES.length ? named : fewer()).map((layer, k) => ({ ...layer, colour: SERIES[k] })),
    ...(stores.length > 0 ? [{ ...merge("storage", stores), colour: STORAGE_COLOUR }] : []),
    ...(buyers.length > 0 ? [{ ...merge("buyers", buyers), colour: GREY }] : []),
  ];
}

export function dispatchStack(result: PricedMarket, market: Market): Markup {
  const layers = dispatchLayers(result, market);
  const blocks = layers.flatMap(({ mw, colour }) =>
    mw.map((value, t) => ({ from: t + 0.5, to: t + 1.5, value, colour })),
  );
  const below = blocks.some(({ value }) => value < -IDLE_MW)
    ? " Below zero is what is bought or stored."
    : "";
  return chart({
    title: "Dispatch",
    caption: `Cheapest at the bottom. The line is the fixed demand.${below}`,
    legend: swatches(layers.map(({ name, colour }) => [name, colour])),
    plot: {
      x: periodAxis(result.periods, result.periodLabels),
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
