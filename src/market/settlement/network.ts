import { finiteOrNull } from "../../core/result.js";
import { type Grid, toGrid } from "../../network/grid.js";
import type { Network } from "../../network/network.js";
import { type LossyPoint, type PriceParts, splitPrices } from "../../opf/price-split.js";
import type { Clearing } from "../model/outcome.js";
import type { Prices, RequirementKind } from "../model/requirement.js";
import type { EnergyPrice, FlowResult } from "../model/result.js";
import type { Flow, NetworkState } from "../model/schedule.js";
import { CLOSE } from "../model/tolerances.js";

export interface NetworkAccount {
  readonly referenceBuses: number[];
  readonly flows: FlowResult[];
  readonly congestionRent: number;
  readonly lossRent: number;
  /** What the loads pay for reactive power. */
  readonly reactivePayment: number;
}

/** Splits the prices in `listed` into their parts, and finds the network's rents from its flows. */
export function settleNetwork(
  { problem, schedule }: Clearing,
  network: Network,
  prices: Prices,
  listed: readonly EnergyPrice[][],
): NetworkAccount {
  const { requirements, timeline } = problem;
  const grid = toGrid(network);
  const isLossy = problem.model === "soc";
  let [congestionRent, lossRent, reactivePayment] = [0, 0, 0];
  const flows = (schedule.network ?? []).flatMap((state, t) => {
    const hourly = (kind: RequirementKind): number[] =>
      requirements.inPeriod(kind, prices, t).map((price) => timeline.perHour(price));
    const [lmp, lmpReactive] = [hourly("energy"), isLossy ? hourly("reactive") : undefined];
    const parts = splitPrices(grid, lmp, isLossy ? { ...lossyPoint(grid, state), lmpReactive } : undefined);
    listed[t].forEach((price, i) => {
      [price.energy, price.congestion, price.loss] = [
        parts.energy[i],
        parts.congestion[i],
        parts.loss[i] + 0,
      ];
    });
    const rents = rentsOf(grid, state, lmp, parts);
    congestionRent += timeline.perPeriod(rents.congestion);
    lossRent += timeline.perPeriod(rents.loss);
    for (const { bus, mvar } of problem.market.loads) {
      reactivePayment += (lmpReactive?.[grid.busIndex.get(bus) ?? -1] ?? 0) * timeline.perPeriod(mvar[t]);
    }
    return listFlows(grid, state, t + 1, isLossy);
  });
  const referenceBuses = grid.islands.map(({ reference }) => grid.buses[reference].id);
  return { referenceBuses, flows, congestionRent, lossRent, reactivePayment };
}

function lossyPoint({ branches, baseMva }: Grid, state: NetworkState): LossyPoint {
  const of = (key: keyof Flow): Float64Array =>
    Float64Array.from(branches, ({ row }) => state.branches[row][key] / baseMva);
  const flows = { pFrom: of("fromMw"), pTo: of("toMw"), qFrom: of("fromMvar"), qTo: of("toMvar") };
  return { vm: Float64Array.from(state.vm), flows };
}

/** The network buys what enters it at each bus, and sells what leaves. The parts of the price split its gain. */
function rentsOf(
  grid: Grid,
  state: NetworkState,
  lmp: readonly number[],
  parts: PriceParts,
): { congestion: number; loss: number } {
  let [congestion, loss] = [0, 0];
  const buy = (bus: number, mw: number, mvar: number): void => {
    congestion -= parts.congestion[bus] * mw + parts.congestionReactive[bus] * mvar;
    loss -= (parts.energy[bus] + parts.loss[bus]) * mw + parts.lossReactive[bus] * mvar;
  };
  for (const { row, from, to } of grid.branches) {
    const flow = state.branches[row];
    buy(from, flow.fromMw, flow.fromMvar);
    buy(to, flow.toMw, flow.toMvar);
  }
  grid.buses.forEach(({ conductance, susceptance }, bus) => {
    const scale = grid.baseMva * state.vm[bus] ** 2;
    buy(bus, scale * conductance, -scale * susceptance);
  });
  // A DC line may join two islands, whose energy parts differ: all that it gains on what it delivers is congestion.
  for (const { row, from, to } of grid.dcLines) {
    const flow = state.dcLines[row];
    congestion -= (lmp[to] - lmp[from]) * flow.toMw;
    loss -= lmp[from] * (flow.fromMw + flow.toMw);
    buy(from, 0, flow.fromMvar);
    buy(to, 0, flow.toMvar);
  }
  return { congestion, loss };
}

function listFlows(grid: Grid, state: NetworkState, period: number, isLossy: boolean): FlowResult[] {
  const { branches, dcLines } = grid.network;
  const entry = (kind: FlowResult["kind"], row: number, flow: Flow, loading: number): FlowResult => {
    const { from, to } = (kind === "branch" ? branches : dcLines)[row];
    const reactive = isLossy && { qFromMvar: flow.fromMvar, qToMvar: flow.toMvar };
    const power = { pFromMw: flow.fromMw + 0, pToMw: flow.toMw + 0, ...reactive };
    return { period, kind, row: row + 1, from, to, ...power, loadingPercent: finiteOrNull(100 * loading) };
  };
  const share = (amount: number, limit: number): number =>
    Number.isFinite(limit) ? Math.abs(amount / limit) : NaN;
  return [
    ...grid.branches.map(({ row }) => {
      const flow = state.branches[row];
      return entry("branch", row, flow, share(apparentPower(flow), branches[row].ratingMva));
    }),
    ...grid.dcLines.map(({ row }) => {
      const flow = state.dcLines[row];
      return entry(
        "dc-line",
        row,
        flow,
        share(flow.fromMw, dcLines[row][flow.fromMw < 0 ? "pMinMw" : "pMaxMw"]),
      );
    }),
  ];
}

/** At the more loaded end, in MVA. */
function apparentPower({ fromMw, fromMvar, toMw, toMvar }: Flow): number {
  return Math.max(Math.hypot(fromMw, fromMvar), Math.hypot(toMw, toMvar));
}

/** By period, the lines that are at a limit of flow or of angle. */
export function linesAtLimit(
  network: Network,
  states: readonly NetworkState[],
): Pick<FlowResult, "kind" | "row" | "from" | "to">[][] {
  const grid = toGrid(network);
  const reaches = (value: number, limit: number): boolean => value >= limit - CLOSE * (1 + Math.abs(value));
  const named = (kind: FlowResult["kind"], row: number): Pick<FlowResult, "kind" | "row" | "from" | "to"> => {
    const { from, to } = (kind === "branch" ? network.branches : network.dcLines)[row];
    return { kind, row: row + 1, from, to };
  };
  return states.map((state) => {
    const branches = grid.branches.filter(({ row, from, to }) => {
      const { ratingMva, angleMinDeg, angleMaxDeg } = network.branches[row];
      const angle = state.vaDeg[from] - state.vaDeg[to];
      const isFull = reaches(apparentPower(state.branches[row]), ratingMva);
      return isFull || reaches(angle, angleMaxDeg) || reaches(-angle, -angleMinDeg);
    });
    const dcLines = grid.dcLines.filter(({ row }) => {
      const { fromMw } = state.dcLines[row];
      return reaches(fromMw, network.dcLines[row].pMaxMw) || reaches(-fromMw, -network.dcLines[row].pMinMw);
    });
    return [
      ...branches.map(({ row }) => named("branch", row)),
      ...dcLines.map(({ row }) => named("dc-line", row)),
    ];
  });
}
