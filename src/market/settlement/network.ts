import { finiteOrNull } from "../../core/result.js";
import type { FlowRules } from "../../network/dc/limits.js";
import { type Grid, type GridBranch, type GridDcLine, RADIANS_PER_DEGREE } from "../../network/grid.js";
import type { LineTable } from "../../network/names.js";
import { joinIslands, type LossyPoint, type PriceParts, splitPrices } from "../../opf/results/price-split.js";
import type { MarketNetwork } from "../model/network.js";
import type { Clearing } from "../model/outcome.js";
import type { NetworkModel } from "../model/problem.js";
import type { Prices, RequirementKind } from "../model/requirement.js";
import type { EnergyPrice, Explanation, FlowResult } from "../model/result.js";
import type { Flow, NetworkState } from "../model/schedule.js";
import { CLOSE } from "../model/tolerances.js";
import { midlineMw } from "../requirements/network/period.js";

type LineAtLimit = Explanation["lineLimits"][number];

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
  { monitor, dcLines, security }: MarketNetwork,
  prices: Prices,
  listed: readonly EnergyPrice[][],
): NetworkAccount {
  const { requirements, timeline } = problem;
  const isSoc = problem.model === "soc";
  const references = new Set<number>();
  let [congestionRent, lossRent, reactivePayment] = [0, 0, 0];
  const flows = (schedule.network ?? []).flatMap((state, t) => {
    const { grid } = monitor.rules[t];
    const hourly = (kind: RequirementKind): number[] =>
      requirements.inPeriod(kind, prices, t).map((price) => timeline.perHour(price));
    const [lmp, lmpReactive] = [hourly("energy"), isSoc ? hourly("reactive") : undefined];
    const solver = security.losses ? monitor.flowsOf(t) : undefined;
    const dcPoint = solver && { solver, midlineFlows: midlineMw(grid, state).map((mw) => mw / grid.baseMva) };
    // One more MW comes over a link that has room, if any has.
    const isFull = (line: GridDcLine): number => Number(isDcLineFull(line, grid, state));
    const links = dcLines[t].toSorted((a, b) => isFull(a) - isFull(b));
    const parts = splitPrices(
      grid,
      lmp,
      isSoc ? { ...lossyPoint(grid, state), lmpReactive } : dcPoint,
      links,
    );
    for (const bus of joinIslands(grid, links).references) references.add(grid.buses[bus].id);
    listed[t].forEach((price, i) => {
      [price.energy, price.congestion, price.loss] = [
        parts.energy[i],
        parts.congestion[i],
        parts.loss[i] + 0,
      ];
    });
    const rents = rentsOf(grid, state, parts);
    congestionRent += timeline.perPeriod(rents.congestion);
    lossRent += timeline.perPeriod(rents.loss);
    for (const { bus, mvar } of isSoc ? problem.market.loads : []) {
      reactivePayment += (lmpReactive?.[grid.busIndex.get(bus) ?? -1] ?? 0) * timeline.perPeriod(mvar[t]);
    }
    return listFlows(problem.model, monitor.rules[t], dcLines[t], state, t + 1);
  });
  return { referenceBuses: [...references], flows, congestionRent, lossRent, reactivePayment };
}

function lossyPoint({ branches, baseMva }: Grid, state: NetworkState): LossyPoint {
  const of = (key: keyof Flow): Float64Array =>
    Float64Array.from(branches, ({ row }) => state.branches[row][key] / baseMva);
  const flows = { pFrom: of("fromMw"), pTo: of("toMw"), qFrom: of("fromMvar"), qTo: of("toMvar") };
  return { vm: Float64Array.from(state.vm), flows };
}

/** The network buys what enters it at each bus, and sells what leaves. The parts of the price split its gain. */
function rentsOf(grid: Grid, state: NetworkState, parts: PriceParts): { congestion: number; loss: number } {
  let [congestion, loss] = [0, 0];
  const buy = (bus: number, mw: number, mvar: number): void => {
    congestion -= parts.congestion[bus] * mw + parts.congestionReactive[bus] * mvar;
    loss -= (parts.energy[bus] + parts.loss[bus]) * mw + parts.lossReactive[bus] * mvar;
  };
  for (const lines of ["branches", "dcLines"] as const) {
    for (const { row, from, to } of grid[lines]) {
      const flow = state[lines][row];
      buy(from, flow.fromMw, flow.fromMvar);
      buy(to, flow.toMw, flow.toMvar);
    }
  }
  grid.buses.forEach(({ conductance, susceptance }, bus) => {
    const scale = grid.baseMva * state.vm[bus] ** 2;
    buy(bus, scale * conductance, -scale * susceptance);
  });
  return { congestion, loss };
}

function listFlows(
  model: NetworkModel,
  { grid, ratingsMw }: FlowRules,
  dcLines: readonly GridDcLine[],
  state: NetworkState,
  period: number,
): FlowResult[] {
  const entry = (
    table: LineTable,
    line: GridBranch | GridDcLine,
    amount: number,
    limit: number,
  ): FlowResult => {
    const { from, to } = grid.network[table][line.row];
    const flow = state[table][line.row];
    const result: FlowResult = {
      period,
      kind: table === "branches" ? "branch" : "dc-line",
      row: line.row + 1,
      from,
      to,
      pFromMw: flow.fromMw + 0,
      pToMw: flow.toMw + 0,
      loadingPercent: Number.isFinite(limit) ? finiteOrNull(100 * Math.abs(amount / limit)) : null,
    };
    addNames(result, grid, table, line);
    return model === "soc" ? { ...result, qFromMvar: flow.fromMvar, qToMvar: flow.toMvar } : result;
  };
  return [
    ...grid.branches.map((branch, k) =>
      entry("branches", branch, loadOf(model, state.branches[branch.row]), ratingsMw[k]),
    ),
    ...dcLines.map((line) => {
      const { fromMw } = state.dcLines[line.row];
      return entry("dcLines", line, fromMw, grid.baseMva * (fromMw < 0 ? line.pMin : line.pMax));
    }),
  ];
}

/** Adds the names that a line and its buses have. */
function addNames<Entry extends LineAtLimit>(
  entry: Entry,
  { network, buses }: Grid,
  table: LineTable,
  line: GridBranch | GridDcLine,
): Entry {
  const { name } = network[table][line.row];
  const [fromName, toName] = [
    network.buses[buses[line.from].row].name,
    network.buses[buses[line.to].row].name,
  ];
  if (name !== undefined) entry.name = name;
  if (fromName !== undefined) entry.fromName = fromName;
  if (toName !== undefined) entry.toName = toName;
  return entry;
}

/** What a rating limits: the MVA at the more loaded end under `soc`, and else the MW at the middle. */
function loadOf(model: NetworkModel, { fromMw, fromMvar, toMw, toMvar }: Flow): number {
  return model === "soc"
    ? Math.max(Math.hypot(fromMw, fromMvar), Math.hypot(toMw, toMvar))
    : Math.abs(fromMw - toMw) / 2;
}

function reaches(value: number, limit: number): boolean {
  return value >= limit - CLOSE * (1 + Math.abs(value));
}

function isDcLineFull({ row, pMin, pMax }: GridDcLine, { baseMva }: Grid, state: NetworkState): boolean {
  const { fromMw } = state.dcLines[row];
  return reaches(fromMw, baseMva * pMax) || reaches(-fromMw, -baseMva * pMin);
}

/** By period, the lines that are at a limit of flow or of angle, or whose emergency rating or interface has a price. */
export function linesAtLimit(
  model: NetworkModel,
  { monitor, dcLines }: MarketNetwork,
  states: readonly NetworkState[],
  { limits = [] }: Prices,
): Explanation["lineLimits"][] {
  return states.map((state, t) => {
    const { grid, ratingsMw } = monitor.rules[t];
    const named = (table: LineTable, line: GridBranch | GridDcLine): LineAtLimit => {
      const { from, to } = grid.network[table][line.row];
      return addNames<LineAtLimit>(
        { kind: table === "branches" ? "branch" : "dc-line", row: line.row + 1, from, to },
        grid,
        table,
        line,
      );
    };
    const priced = limits.filter(({ limit }) => limit.period === t && limit.kind !== "branch");
    const held = new Set(
      priced.flatMap(({ limit }) => (limit.kind === "interface" ? limit.branches : [limit.place])),
    );
    const branches = grid.branches.filter(({ row, from, to, angleMin, angleMax }, k) => {
      const angle = state.vaDeg[from] - state.vaDeg[to];
      const isFull = held.has(k) || reaches(loadOf(model, state.branches[row]), ratingsMw[k]);
      return (
        isFull ||
        reaches(angle, angleMax / RADIANS_PER_DEGREE) ||
        reaches(-angle, -angleMin / RADIANS_PER_DEGREE)
      );
    });
    return [
      ...branches.map((line) => named("branches", line)),
      ...dcLines[t].filter((line) => isDcLineFull(line, grid, state)).map((line) => named("dcLines", line)),
    ];
  });
}
