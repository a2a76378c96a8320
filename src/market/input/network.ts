import { emergencyMw, type Security, summarizeOutages } from "../../network/dc/contingencies.js";
import { DcFlows } from "../../network/dc/flows.js";
import type { FlowRules, InterfaceRule } from "../../network/dc/limits.js";
import { FlowMonitor } from "../../network/dc/monitor.js";
import { type Grid, type GridDcLine, toGrid } from "../../network/grid.js";
import type { Network } from "../../network/network.js";
import type { BranchLimit } from "../model/limits.js";
import type { Market } from "../model/market.js";
import type { MarketNetwork } from "../model/network.js";

/** A market's network period by period, with no limit watched yet. */
export function createMarketNetwork(
  market: Market,
  network: Network,
  security: Security = { contingencies: market.contingencies, ratingPenalty: Infinity, losses: false },
): MarketNetwork {
  const grids = gridsByPeriod(market, network);
  const changes = new Map(market.branchLimits?.map((limit) => [limit.branch - 1, limit]));
  const rules = grids.map((grid, t) => rulesOf(market, grid, changes, security, t));
  if (security.losses) for (const grid of new Set(grids)) DcFlows.required(grid, "losses");
  return {
    security,
    outages: security.contingencies && summarizeOutages(grids, security.contingencies),
    monitor: new FlowMonitor(rules),
    shedPlaces: new Set(),
    dcLines: grids.map((grid, t) => dcLinesOf(market, grid, t)),
    ...(security.losses && {
      lossPoints: grids.map(({ branches }) => ({ flows: new Float64Array(branches.length) })),
    }),
  };
}

/** Periods with the same branches in service share one grid. */
function gridsByPeriod({ demandMw, branchLimits = [] }: Market, network: Network): Grid[] {
  const switched = branchLimits.filter(({ available }) => available?.includes(false));
  const grids = new Map<string, Grid>();
  return demandMw.map((_, t) => {
    const out = switched.filter(({ available }) => !available?.[t]).map(({ branch }) => branch - 1);
    const known = grids.get(String(out));
    if (known) return known;
    const branches = [...network.branches];
    for (const row of out) branches[row] = { ...branches[row], inService: false };
    const grid = toGrid({ ...network, branches });
    grids.set(String(out), grid);
    return grid;
  });
}

function rulesOf(
  { interfaces = [] }: Market,
  grid: Grid,
  changes: ReadonlyMap<number, BranchLimit>,
  { contingencies, ratingPenalty }: Security,
  t: number,
): FlowRules {
  const count = grid.branches.length;
  const [ratingsMw, penalties] = [new Float64Array(count), new Float64Array(count)];
  const emergenciesMw = new Float64Array(contingencies ? count : 0);
  grid.branches.forEach(({ row }, k) => {
    const [branch, change] = [grid.network.branches[row], changes.get(row)];
    ratingsMw[k] = change?.ratingMw?.[t] ?? branch.ratingMva;
    penalties[k] = change?.penalty?.[t] ?? ratingPenalty;
    if (contingencies)
      emergenciesMw[k] = emergencyMw(branch, ratingsMw[k], contingencies, change?.emergencyMw?.[t]);
  });
  const positions = new Map(interfaces.length > 0 ? grid.branches.map(({ row }, k) => [row + 1, k]) : []);
  const sums = interfaces.map(({ name, branches, minMw, maxMw, penalty }): InterfaceRule => {
    const live = branches.filter(({ branch }) => positions.has(branch));
    return {
      name,
      branches: live.flatMap(({ branch }) => positions.get(branch) ?? []),
      weights: live.map(({ weight }) => weight),
      minMw: minMw[t],
      maxMw: maxMw[t],
      penalty: penalty[t],
    };
  });
  return { grid, ratingsMw, penalties, emergencyMw: emergenciesMw, contingencies, interfaces: sums };
}

function dcLinesOf({ dcLineLimits = [] }: Market, { dcLines, baseMva }: Grid, t: number): GridDcLine[] {
  const changes = new Map(dcLineLimits.map((limit) => [limit.dcLine - 1, limit]));
  return dcLines.map((line) => {
    const change = changes.get(line.row);
    return change ? { ...line, pMin: change.minMw[t] / baseMva, pMax: change.maxMw[t] / baseMva } : line;
  });
}
