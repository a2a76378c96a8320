import type { Matrix } from "ml-matrix";
import { Fields } from "../../core/fields.js";
import { checkLimit, limits } from "../../core/limits.js";
import { Run } from "../../core/run.js";
import { BRIDGE, findBlocks } from "../blocks.js";
import { type Grid, toGrid } from "../grid.js";
import { lineFinder, lineName, type LineRef } from "../names.js";
import type { Network } from "../network.js";
import { DcFlows } from "./flows.js";
import { OutageFactors } from "./outage-factors.js";

export interface ShiftFactorOptions {
  /** The branches to watch, by name or by row from 1. Default: all in service. */
  readonly branches?: readonly LineRef[];
}

export interface OutageFactorOptions extends ShiftFactorOptions {
  /** The branches to lose. Default: all in service whose loss islands no bus. */
  readonly outages?: readonly LineRef[];
}

export interface ShiftFactorMatrix {
  /** The MW on a branch (row) for each MW injected at a bus (column) and taken out at its island's reference. */
  matrix: Matrix;
  /** Rows of the network's branches, from 1. */
  branches: number[];
  /** The ids of the buses in service. */
  buses: number[];
  referenceBuses: number[];
}

export interface OutageFactorMatrix {
  /** The MW that a branch (row) gains for each MW that a lost branch (column) carried. */
  matrix: Matrix;
  /** Rows of the network's branches, from 1, as are the two below. */
  branches: number[];
  outages: number[];
  /** The outages that have no factors, since each would cut buses off. */
  islanding: number[];
}

/** The shift factors (PTDF) of the DC model. */
export async function shiftFactors(
  network: Network,
  options: ShiftFactorOptions = {},
): Promise<ShiftFactorMatrix> {
  const fields = new Fields(options, "", ["branches"]);
  const grid = gridOf(network, fields);
  const branches = positionsOf(grid, fields, "branches");
  const flows = DcFlows.required(grid, "shift factors");
  const matrix = await emptyMatrix(branches.length, grid.buses.length);
  branches.forEach((k, row) =>
    matrix.setRow(row, Array.from(flows.shiftFactors({ branches: [k], weights: [1] }))),
  );
  return {
    matrix,
    branches: rowsOf(grid, branches),
    buses: grid.buses.map(({ id }) => id),
    referenceBuses: grid.islands.map(({ reference }) => grid.buses[reference].id),
  };
}

/** The line outage distribution factors (LODF) of the DC model. */
export async function outageFactors(
  network: Network,
  options: OutageFactorOptions = {},
): Promise<OutageFactorMatrix> {
  const fields = new Fields(options, "", ["branches", "outages"]);
  const grid = gridOf(network, fields);
  const branches = positionsOf(grid, fields, "branches");
  const asked = positionsOf(grid, fields, "outages");
  const blocks = findBlocks(grid.buses.length, grid.branches);
  const outages = asked.filter((k) => blocks[k] !== BRIDGE);
  const factors = new OutageFactors(DcFlows.required(grid, "outage factors"), outages);
  const matrix = await emptyMatrix(branches.length, outages.length);
  await factors.prepare(new Run());
  branches.forEach((k, row) =>
    matrix.setRow(
      row,
      Array.from(factors.of(k), (factor) => factor + 0),
    ),
  );
  return {
    matrix,
    branches: rowsOf(grid, branches),
    outages: rowsOf(grid, outages),
    islanding: rowsOf(
      grid,
      asked.filter((k) => blocks[k] === BRIDGE),
    ),
  };
}

function gridOf(network: Network, fields: Fields<OutageFactorOptions>): Grid {
  if (!Array.isArray(network?.buses) || !Array.isArray(network.warnings))
    fields.fail("network", "must come from createNetwork, parseNetwork or readNetwork");
  return toGrid(network);
}

function positionsOf(
  grid: Grid,
  fields: Fields<OutageFactorOptions>,
  key: keyof OutageFactorOptions,
): number[] {
  const find = lineFinder(grid.network, "branches");
  const positions = new Map(grid.branches.map(({ row }, k) => [row, k]));
  return fields.list<LineRef>(key, rowsOf(grid, [...grid.branches.keys()])).map((line, at) => {
    const refuse = (reason: string): never => fields.fail(`${key}[${at}]`, reason);
    const row = find(line, refuse);
    return positions.get(row) ?? refuse(`${lineName(grid.network, "branches", row)} is out of service`);
  });
}

function rowsOf({ branches }: Grid, positions: readonly number[]): number[] {
  return positions.map((k) => branches[k].row + 1);
}

async function emptyMatrix(rows: number, columns: number): Promise<Matrix> {
  checkLimit(rows * columns, limits.cells, "factors in one matrix", { field: "branches" });
  const { Matrix } = await import("ml-matrix");
  return new Matrix(rows, columns);
}
