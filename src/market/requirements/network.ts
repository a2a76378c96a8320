import { type Grid, RADIANS_PER_DEGREE } from "../../network/grid.js";
import type { CostCurve } from "../../network/network.js";
import { addConvexCost } from "../../opf/dispatch/cost.js";
import { addDcLines, transferCosts, type Transfers } from "../../opf/dispatch/supply.js";
import { dcPhysics } from "../../opf/physics/dc.js";
import {
  addPowerBalance,
  type Balance,
  type Flows,
  flowValues,
  type Powers,
} from "../../opf/physics/physics.js";
import { socPhysics } from "../../opf/physics/soc.js";
import type { Model } from "../../solver/model.js";
import type { Flow, NetworkState } from "../model/schedule.js";
import type { Timeline } from "../model/timeline.js";

/** One period of a network, in per unit. */
export interface NetworkPeriod {
  readonly grid: Grid;
  readonly flows: Flows;
  readonly transfers: Transfers;
  readonly balance: Balance;
}

/** Adds the network of one period, and surplus − outflow = 0 at each node, in MW and MVAr. */
export function addNetworkPeriod(
  model: Model,
  grid: Grid,
  kind: "dc" | "soc",
  timeline: Timeline,
  surplus: Powers,
): NetworkPeriod {
  const injections = scaled(surplus, 1 / grid.baseMva);
  const transfers = addDcLines(model, grid, injections);
  for (const cost of transferCosts(grid, transfers))
    addConvexCost(model, { ...cost, curve: perPeriod(cost.curve, timeline) });
  const flows = (kind === "soc" ? socPhysics : dcPhysics).addFlows(model, grid, injections);
  const inMw = (powers: Powers): Powers => scaled(powers, grid.baseMva);
  const flowsMw = { ...flows, from: inMw(flows.from), to: inMw(flows.to), shunts: inMw(flows.shunts) };
  return { grid, flows, transfers, balance: addPowerBalance(model, grid, inMw(injections), flowsMw) };
}

function perPeriod(curve: CostCurve, timeline: Timeline): CostCurve {
  return curve.kind === "polynomial"
    ? { ...curve, coefficients: curve.coefficients.map((each) => timeline.perPeriod(each)) }
    : { ...curve, points: curve.points.map(({ mw, cost }) => ({ mw, cost: timeline.perPeriod(cost) })) };
}

function scaled({ p, q }: Powers, factor: number): Powers {
  return { p: p.map((power) => power.times(factor)), q: q.map((power) => power.times(factor)) };
}

const NO_FLOW: Flow = { fromMw: 0, toMw: 0, fromMvar: 0, toMvar: 0 };

export function readNetworkState({ grid, flows, transfers }: NetworkPeriod, x: Float64Array): NetworkState {
  const base = grid.baseMva;
  const { pFrom, pTo, qFrom, qTo } = flowValues(flows, x);
  const branches = grid.network.branches.map(() => NO_FLOW);
  grid.branches.forEach(({ row }, k) => {
    branches[row] = {
      fromMw: base * pFrom[k],
      toMw: base * pTo[k],
      fromMvar: base * qFrom[k],
      toMvar: base * qTo[k],
    };
  });
  const dcLines = grid.network.dcLines.map(() => NO_FLOW);
  grid.dcLines.forEach(({ row, loss, lossFraction }, k) => {
    const sent = x[transfers.p[k]];
    const taken = (injected: readonly number[]): number => (k < injected.length ? -base * x[injected[k]] : 0);
    dcLines[row] = {
      fromMw: base * sent,
      toMw: base * (loss - (1 - lossFraction) * sent),
      fromMvar: taken(transfers.qFrom),
      toMvar: taken(transfers.qTo),
    };
  });
  const { vm, va } = flows.voltages(x);
  return { branches, dcLines, vm: [...vm], vaDeg: Array.from(va, (angle) => angle / RADIANS_PER_DEGREE) };
}
