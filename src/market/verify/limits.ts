import type { Run } from "../../core/run.js";
import { checkFlowLimits } from "../../network/dc/check.js";
import type { FlowRules } from "../../network/dc/limits.js";
import type { Network } from "../../network/network.js";
import type { Findings } from "../model/findings.js";
import type { Market } from "../model/market.js";
import type { MarketNetwork } from "../model/network.js";
import type { NetworkState } from "../model/schedule.js";

/** The network of one period, with the market's own ratings, limits and outages in place of the file's. */
export function networkIn({ branchLimits, dcLineLimits }: Market, network: Network, t: number): Network {
  if (!branchLimits && !dcLineLimits) return network;
  const [branches, dcLines] = [[...network.branches], [...network.dcLines]];
  for (const { branch, ratingMw, available } of branchLimits ?? []) {
    const own = branches[branch - 1];
    const inService = own.inService && available?.[t] !== false;
    branches[branch - 1] = { ...own, inService, ratingMva: ratingMw ? ratingMw[t] : own.ratingMva };
  }
  for (const { dcLine, minMw, maxMw } of dcLineLimits ?? [])
    dcLines[dcLine - 1] = { ...dcLines[dcLine - 1], pMinMw: minMw[t], pMaxMw: maxMw[t] };
  return { ...network, branches, dcLines };
}

/**
 * Checks DC flows against the ratings and interfaces, with and without each outage. Of the solver's network it takes
 * only the numbering of the branches. Returns the penalties in $/h, or nothing if the run ends first.
 */
export async function checkLimits(
  market: Market,
  { branches: rows }: Network,
  { monitor, security }: MarketNetwork,
  states: readonly NetworkState[],
  findings: Findings,
  run: Run,
): Promise<number | undefined> {
  const { contingencies, ratingPenalty } = security;
  const changes = new Map(market.branchLimits?.map((limit) => [limit.branch, limit]));
  const rules = monitor.rules.map(({ grid }, t): FlowRules => {
    const count = grid.branches.length;
    const [ratingsMw, penalties, emergencyMw] = [count, count, count].map((size) => new Float64Array(size));
    const positions = new Int32Array(rows.length + 1).fill(-1);
    grid.branches.forEach(({ row }, k) => {
      const [{ ratingMva, extras = {} }, change] = [rows[row], changes.get(row + 1)];
      positions[row + 1] = k;
      ratingsMw[k] = change?.ratingMw ? change.ratingMw[t] : ratingMva;
      penalties[k] = change?.penalty ? change.penalty[t] : ratingPenalty;
      if (!contingencies) return;
      const { emergencyFactor: factor, emergencyRating: column } = contingencies;
      if (factor) emergencyMw[k] = factor * ratingsMw[k];
      else if (column) emergencyMw[k] = extras[column] || ratingsMw[k];
      else
        emergencyMw[k] = change?.emergencyMw
          ? change.emergencyMw[t]
          : extras.RATE_C || extras.RATE_B || ratingsMw[k];
    });
    const interfaces = (market.interfaces ?? []).map(({ name, branches, minMw, maxMw, penalty }) => {
      const live = branches.filter(({ branch }) => positions[branch] >= 0);
      const sum = {
        branches: live.map(({ branch }) => positions[branch]),
        weights: live.map(({ weight }) => weight),
      };
      return { name, ...sum, minMw: minMw[t], maxMw: maxMw[t], penalty: penalty[t] };
    });
    return { grid, ratingsMw, penalties, emergencyMw, contingencies, interfaces };
  });
  const flowsMw = rules.map(({ grid }, t) => {
    const { branches } = states[t];
    return new Float64Array(grid.branches.map(({ row }) => (branches[row].fromMw - branches[row].toMw) / 2));
  });
  const check = await checkFlowLimits(rules, flowsMw, run);
  if (!check) return undefined;
  const { excessMw, period, description } = check.worst;
  findings.atMost(excessMw, 0, () => `${description} in period ${period + 1}`);
  return check.penaltyCosts.reduce((sum, cost) => sum + cost, 0);
}

/** Checks the limits on outputs, which `outputsMw` has by the unit's name. Returns the penalties in $/h. */
export function checkOutputLimits(
  { outputLimits = [] }: Market,
  outputsMw: (unit: string) => readonly number[],
  findings: Findings,
): number {
  let cost = 0;
  for (const { name, units, minMw, maxMw, penalty } of outputLimits) {
    const members = units.map(({ unit, weight }) => ({ weight, mw: outputsMw(unit) }));
    penalty.forEach((price, t) => {
      const totalMw = members.reduce((sum, { weight, mw }) => sum + weight * mw[t], 0);
      if (price < Infinity) cost += price * Math.max(0, totalMw - maxMw[t], minMw[t] - totalMw);
      else findings.within(totalMw, minMw[t], maxMw[t], () => `the limit ${name} in period ${t + 1}`);
    });
  }
  return cost;
}
