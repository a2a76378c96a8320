import { finiteOrNull } from "../../core/result.js";
import { RADIANS_PER_DEGREE, type Grid } from "../../network/grid.js";
import type { OperatingPoint } from "../solution/operating-point.js";
import type { BranchFlows } from "../physics/physics.js";

/** The voltage is `null` at a bus that is isolated or has no supply. */
export interface BusState {
  id: number;
  vm: number | null;
  vaDeg: number | null;
}

export interface GeneratorState {
  bus: number;
  inService: boolean;
  pMw: number;
  qMvar: number;
}

/** Each flow is the power that enters the branch at that end. */
export interface BranchState {
  from: number;
  to: number;
  inService: boolean;
  pFromMw: number;
  qFromMvar: number;
  pToMw: number;
  qToMvar: number;
  /** The larger apparent power of the two ends against the rating; `null` without a rating. */
  loadingPercent: number | null;
}

/** The line takes `pFromMw` and delivers `pToMw`. Each end injects its reactive power. */
export interface DcLineState {
  from: number;
  to: number;
  inService: boolean;
  pFromMw: number;
  pToMw: number;
  qFromMvar: number;
  qToMvar: number;
}

/** Every row of the network, in the file's order. What is out of service carries nothing. */
export interface NetworkState {
  /** In the branches. */
  lossMw: number;
  buses: BusState[];
  generators: GeneratorState[];
  branches: BranchState[];
  dcLines: DcLineState[];
}

/** For each row of a network's table, its position among the grid's `elements`, or −1. */
export function positionsOf(table: readonly unknown[], elements: readonly { row: number }[]): Int32Array {
  const positions = new Int32Array(table.length).fill(-1);
  elements.forEach(({ row }, k) => (positions[row] = k));
  return positions;
}

/** Angles are shifted so that each island's reference keeps the angle that the file gives it. */
export function networkState(grid: Grid, point: OperatingPoint, flows: BranchFlows): NetworkState {
  const { network, baseMva, islands, islandOf } = grid;
  const rows = <Row, State>(
    table: readonly Row[],
    elements: readonly { row: number }[],
    state: (row: Row, k: number) => State,
  ): State[] => {
    const positions = positionsOf(table, elements);
    return table.map((row, position) => state(row, positions[position]));
  };
  const power = (values: Float64Array, k: number): number => (k < 0 ? 0 : values[k] * baseMva + 0);
  const degrees = (bus: number): number => {
    const { reference } = islands[islandOf[bus]];
    return (
      (point.va[bus] - point.va[reference]) / RADIANS_PER_DEGREE +
      network.buses[grid.buses[reference].row].vaDeg
    );
  };
  return {
    lossMw: baseMva * flows.pFrom.reduce((sum, sent, k) => sum + (sent + flows.pTo[k]), 0),
    buses: rows(network.buses, grid.buses, ({ id }, i) => ({
      id,
      vm: i < 0 ? null : point.vm[i],
      vaDeg: i < 0 ? null : degrees(i),
    })),
    generators: rows(network.generators, grid.generators, ({ bus }, k) => ({
      bus,
      inService: k >= 0,
      pMw: power(point.pg, k),
      qMvar: power(point.qg, k),
    })),
    branches: rows(network.branches, grid.branches, ({ from, to, ratingMva }, k) => {
      const [pFromMw, qFromMvar, pToMw, qToMvar] = [flows.pFrom, flows.qFrom, flows.pTo, flows.qTo].map(
        (values) => power(values, k),
      );
      const largest = Math.max(Math.hypot(pFromMw, qFromMvar), Math.hypot(pToMw, qToMvar));
      const loadingPercent = ratingMva < Infinity ? finiteOrNull((100 * largest) / ratingMva) : null;
      return { from, to, inService: k >= 0, pFromMw, qFromMvar, pToMw, qToMvar, loadingPercent };
    }),
    dcLines: rows(network.dcLines, grid.dcLines, ({ from, to, lossMw, lossFraction }, k) => ({
      from,
      to,
      inService: k >= 0,
      pFromMw: power(point.dcP, k),
      pToMw: k < 0 ? 0 : (1 - lossFraction) * power(point.dcP, k) - lossMw,
      qFromMvar: power(point.dcQFrom, k),
      qToMvar: power(point.dcQTo, k),
    })),
  };
}
