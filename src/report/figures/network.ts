import * as Plot from "@observablehq/plot";
import type { Network } from "../../network/network.js";
import type { PricedBus } from "../../opf/results/priced.js";
import type { BranchState, BusState } from "../../opf/results/state.js";
import { splitAccounts } from "../explorer/split.js";
import { formatNumber, formatPercent } from "../format.js";
import type { Markup } from "../markup.js";
import { sample } from "../view.js";
import { BLUE, chart, extent, INK, labelMargin, PALE, RED, swatches } from "./chart.js";
import { DiagramBuses, FULL_PERCENT, networkDiagram } from "./diagram.js";
import { priceExplorer } from "./explorer.js";

/** A state of the network, with a row for each row of its tables. */
interface State {
  readonly model?: string;
  readonly buses: readonly (BusState | PricedBus)[];
  readonly branches: readonly BranchState[];
}

const MOST_BRANCHES = 12;
/** Up to this many buses keep the file's order. More are sorted, and beyond the next figure thinned out. */
const MOST_IN_ORDER = 60;
const MOST_DOTS = 600;
const AT_LIMIT_PU = 1e-5;

function voltages({ buses }: State, network: Network): Markup {
  const all = buses.flatMap(({ id, vm }, row) => {
    const { vmMin, vmMax } = network.buses[row];
    return vm === null
      ? []
      : [{ id, vm, vmMin, vmMax, tight: vm < vmMin + AT_LIMIT_PU || vm > vmMax - AT_LIMIT_PU }];
  });
  const sorted = all.length > MOST_IN_ORDER;
  const shown = sorted
    ? sample(
        all.toSorted((a, b) => a.vm - b.vm),
        MOST_DOTS,
      )
    : all;
  const [least, most] = extent(shown.map(({ vm }) => vm));
  // A limit far from every voltage, as 0 or none, is drawn at the edge.
  const band = shown.flatMap(({ vmMin, vmMax }, k) =>
    [k - 0.5, k + 0.5].map((x) => ({
      x,
      low: Math.max(vmMin, least - 0.15),
      high: Math.min(vmMax, most + 0.15),
    })),
  );
  const tight = formatNumber(all.filter((bus) => bus.tight).length, 0);
  const thinned = shown.length < all.length ? ` Shown: ${shown.length}, evenly chosen.` : "";
  return chart({
    title: "Voltages",
    caption: `At or past a limit: ${tight} of ${formatNumber(all.length, 0)} buses.${thinned}`,
    legend: swatches([
      ["within limits", BLUE],
      ["at or past a limit", RED],
      ["allowed range", PALE],
    ]),
    plot: {
      height: 300,
      x: {
        label: sorted ? "Buses, by rising voltage" : "Bus",
        domain: [-0.5, shown.length - 0.5],
        ticks: sorted ? [] : [...shown.keys()].filter((k) => k % Math.ceil(shown.length / 10) === 0),
        tickFormat: (k: number) => String(shown[k].id),
      },
      y: { label: "per unit", grid: true, inset: 16 },
      marks: [
        Plot.areaY(band, { x: "x", y1: "low", y2: "high", fill: PALE, fillOpacity: 0.6 }),
        Plot.dot(shown, {
          x: (_, k) => k,
          y: "vm",
          r: sorted ? 1.8 : 4,
          fill: (bus) => (bus.tight ? RED : BLUE),
        }),
      ],
    },
  });
}

function mostLoaded({ branches }: State): Markup[] {
  const rated = branches.flatMap(({ from, to, inService, loadingPercent: percent }, row) =>
    inService && percent !== null ? [{ row, label: `${from}–${to}`, percent }] : [],
  );
  if (rated.length === 0) return [];
  const shown = rated.sort((a, b) => b.percent - a.percent).slice(0, MOST_BRANCHES);
  const full = formatNumber(rated.filter(({ percent }) => percent >= FULL_PERCENT).length, 0);
  const place = { x: "percent", y: (_: unknown, k: number): number => k };
  const figure = chart({
    title: "Most loaded branches",
    caption: `At or over their rating: ${full} of ${formatNumber(rated.length, 0)} rated branches.`,
    legend: swatches([
      ["below the rating", BLUE],
      ["at or over it", RED],
    ]),
    plot: {
      height: 300,
      marginLeft: labelMargin(shown.map(({ label }) => label)),
      marginRight: 56,
      x: { label: "% of rating", domain: [0, Math.max(100, shown[0].percent)] },
      y: { type: "band", label: null, tickFormat: (k: number) => shown[k].label, tickSize: 0, padding: 0.25 },
      marks: [
        Plot.barX(shown, { ...place, fill: ({ percent }) => (percent >= FULL_PERCENT ? RED : BLUE) }),
        Plot.ruleX([100], { stroke: INK, strokeDasharray: "3 3" }),
        Plot.text(shown, {
          ...place,
          text: ({ percent }) => formatPercent(percent, 1),
          textAnchor: "start",
          dx: 5,
          fill: INK,
          stroke: "white",
        }),
      ],
    },
  });
  return [figure];
}

function voltageDiagram({ buses, branches }: State, network: Network): Markup {
  const supplied = buses.filter(({ vm }) => vm !== null);
  const shown = new DiagramBuses(
    network,
    supplied.map(({ id }) => id),
  );
  return networkDiagram({
    title: "Voltages on the network",
    shown,
    values: supplied.map(({ vm }) => vm ?? 0),
    unit: "per unit",
    digits: 3,
    fullLinks: shown.fullLinks(branches),
  });
}

function explorer(priced: readonly PricedBus[], { branches }: State, network: Network): Markup {
  const shown = new DiagramBuses(
    network,
    priced.map(({ id }) => id),
  );
  const prices = priced.map(({ id, lmp }, position) => ({
    bus: id,
    busName: shown.buses[position].name,
    lmp: lmp ?? 0,
  }));
  return priceExplorer({
    shown,
    currency: "$",
    rules: [{ name: "nodal", prices: [prices], accounts: splitAccounts([priced]) }],
    periods: [{ number: 1, label: "1", fullLinks: shown.fullLinks(branches) }],
  });
}

export function networkFigures(state: State, network: Network): Markup[] {
  const priced = state.buses.filter((bus): bus is PricedBus => "lmp" in bus && bus.lmp !== null);
  if (priced.length === 0 && state.buses.every(({ vm }) => vm === null)) return [];
  const charts = [...(state.model === "dc" ? [] : [voltages(state, network)]), ...mostLoaded(state)];
  return priced.length > 0
    ? [explorer(priced, state, network), ...charts]
    : [...charts, voltageDiagram(state, network)];
}
