import type { FlowSum } from "../../../network/dc/flows.js";
import { type Grid, RADIANS_PER_DEGREE } from "../../../network/grid.js";
import type { Transfers } from "../../../opf/dispatch/supply.js";
import type { BranchFlows, Voltages } from "../../../opf/physics/physics.js";
import type { Expression } from "../../../solver/expression.js";
import type { Row } from "../../../solver/model.js";
import type { Flow, NetworkState } from "../../model/schedule.js";

export interface PeriodSolution {
  readonly flows: BranchFlows;
  readonly voltages: Voltages;
}

/** One period of a network in a program. Its rows are in MW and MVAr. */
export interface NetworkPeriod {
  /** By node, the balance that its supply enters: its own, or its island's. */
  readonly energyRows: readonly Row[];
  readonly reactiveRows: readonly Row[];
  /** A sum of flows, and where supply enters it directly, by node the MW that it gains for each MW. */
  sumOf(sum: FlowSum): { mw: Expression; shiftFactors?: Float64Array };
  /** In per unit. `addedMw` is supply by node that came into the program as columns. */
  solutionAt(x: Float64Array, addedMw?: readonly number[]): PeriodSolution;
}

const NO_FLOW: Flow = { fromMw: 0, toMw: 0, fromMvar: 0, toMvar: 0 };

export function networkState(
  grid: Grid,
  { flows, voltages }: PeriodSolution,
  transfers: Transfers,
  x: Float64Array,
): NetworkState {
  const base = grid.baseMva;
  const { pFrom, pTo, qFrom, qTo } = flows;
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
  const { vm, va } = voltages;
  return {
    branches,
    dcLines,
    vm: Array.from(vm),
    vaDeg: Array.from(va.map((angle) => angle / RADIANS_PER_DEGREE)),
  };
}

/** By branch of the grid, the flow at its middle. */
export function midlineMw({ branches }: Grid, state: NetworkState): Float64Array {
  const flowsMw = new Float64Array(branches.length);
  branches.forEach(
    ({ row }, k) => (flowsMw[k] = (state.branches[row].fromMw - state.branches[row].toMw) / 2),
  );
  return flowsMw;
}
