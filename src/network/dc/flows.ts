import { InputError } from "../../core/input-error.js";
import { listed } from "../../core/wording.js";
import { SparseLu } from "../../linalg/lu.js";
import { fromTriplets } from "../../linalg/sparse.js";
import { BRIDGE, findBlocks } from "../blocks.js";
import type { Grid } from "../grid.js";
import { lineName } from "../names.js";

/** Σ weights·flow over some branches, which are positions in a grid. */
export interface FlowSum {
  readonly branches: readonly number[];
  readonly weights: readonly number[];
}

export interface DcState {
  /** By bus, in radians times the unit of the flows. Each island's reference has 0. */
  readonly angles: Float64Array;
  /** By branch, from its from bus to its to bus. */
  readonly flows: Float64Array;
}

type Buffers = Readonly<Record<"unknowns" | "flows", Float64Array>>;

/** A sound factorization balances a bus to about 1e-12 of the injections; a singular one misses by their size. */
const SINGULAR_RESIDUAL = 1e-6;
/** A solve leaves about 1e-15 of a shift factor that is 0. Even 100 GW times this is far below any tolerance in MW. */
const ROUNDED_ZERO = 1e-12;
/** 200 MB. */
const MAX_KEPT_FACTORS = 25_000_000;

/**
 * The DC power flow x·tap·f = θ_from − θ_to − shift of a grid, factored once. Each island's reference takes up the
 * balance. A tie, which is a branch without reactance, has its flow as a further unknown.
 */
export class DcFlows {
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** 0 for a tie. */
  private readonly susceptances: Float64Array;
  /** The branches whose flows follow the buses' angles among the unknowns. */
  private readonly ties: readonly number[];
  private readonly lu: SparseLu;
  private readonly isFactored: boolean;
  private readonly kept: Map<string, Float64Array> = new Map();
  /** Allocating these takes as long as a solve does. */
  private readonly reused: Buffers;

  private constructor(readonly grid: Grid) {
    const { branches } = grid;
    this.from = Int32Array.from(branches, ({ from }) => from);
    this.to = Int32Array.from(branches, ({ to }) => to);
    this.susceptances = Float64Array.from(branches, ({ reactance: x, tap }) => (x === 0 ? 0 : 1 / (x * tap)));
    this.ties = [...branches.keys()].filter((k) => branches[k].reactance === 0);
    this.reused = this.newBuffers();
    const matrix = this.matrix();
    this.lu = new SparseLu(matrix);
    this.isFactored = this.lu.factor(matrix.values);
  }

  /** Nothing where the injections do not determine the flows. */
  static of(grid: Grid): DcFlows | undefined {
    if (loopedTies(grid).length > 0) return undefined;
    const flows = new DcFlows(grid);
    return flows.isFactored && flows.balancesBuses() ? flows : undefined;
  }

  /** Refuses a grid whose injections do not determine its flows. `purpose` names what needs them. */
  static required(grid: Grid, purpose: string): DcFlows {
    const flows = DcFlows.of(grid);
    if (flows) return flows;
    const looped = loopedTies(grid).map((row) => lineName(grid.network, "branches", row));
    const cause =
      looped.length > 0
        ? `branches without reactance form a loop: ${listed(looped, 4)}`
        : "negative reactances cancel the others around a loop";
    throw new InputError(`${purpose} need flows that the injections determine, but ${cause}`);
  }

  /** The state at these injections by bus, with the grid's phase shifters. */
  at(injectionsMw: ArrayLike<number>): DcState {
    const { branches, baseMva } = this.grid;
    const shifters = [...branches.keys()].filter((k) => branches[k].shift !== 0);
    const weights = shifters.map((k) => baseMva * branches[k].shift);
    return this.solve(injectionsMw, { branches: shifters, weights });
  }

  /**
   * By bus, how much a sum of flows rises for each MW injected there and taken out at the reference. The matrix is
   * symmetric, so these are the angles that the weights would cause as phase shifts.
   */
  shiftFactors(sum: FlowSum): Float64Array {
    return this.findUnknowns([], sum, new Float64Array(this.reused.unknowns.length)).subarray(
      0,
      this.grid.buses.length,
    );
  }

  /** The same for a limit that many programs hold. What is only the rounding of 0 is 0, so that its row is sparse. */
  keptShiftFactors(sum: FlowSum): Float64Array {
    const key = `${sum.branches} ${sum.weights}`;
    const known = this.kept.get(key);
    if (known) return known;
    const factors = this.shiftFactors(sum).map((factor) => (Math.abs(factor) < ROUNDED_ZERO ? 0 : factor));
    if (this.kept.size * factors.length > MAX_KEPT_FACTORS) this.kept.clear();
    this.kept.set(key, factors);
    return factors;
  }

  /** The state that a unit phase shift in one branch alone causes. The next call overwrites it. */
  circulation(branch: number): DcState {
    return this.solve([], { branches: [branch], weights: [1] }, this.reused);
  }

  /** The state that these injections and these phase shifts alone cause. */
  private solve(
    injections: ArrayLike<number>,
    shifts: FlowSum,
    { unknowns, flows }: Buffers = this.newBuffers(),
  ): DcState {
    const { from, to, susceptances } = this;
    const busCount = this.grid.buses.length;
    this.findUnknowns(injections, shifts, unknowns);
    for (let k = 0; k < flows.length; k++) flows[k] = susceptances[k] * (unknowns[from[k]] - unknowns[to[k]]);
    shifts.branches.forEach((k, at) => (flows[k] -= susceptances[k] * shifts.weights[at]));
    this.ties.forEach((k, tie) => (flows[k] = unknowns[busCount + tie]));
    return { angles: unknowns.subarray(0, busCount), flows };
  }

  private newBuffers(): Buffers {
    const { buses, branches } = this.grid;
    return {
      unknowns: new Float64Array(buses.length + this.ties.length),
      flows: new Float64Array(branches.length),
    };
  }

  private findUnknowns(
    injections: ArrayLike<number>,
    { branches, weights }: FlowSum,
    values: Float64Array,
  ): Float64Array {
    const { from, to, susceptances, ties, grid } = this;
    values.fill(0).set(injections);
    branches.forEach((k, at) => {
      values[from[k]] += susceptances[k] * weights[at];
      values[to[k]] -= susceptances[k] * weights[at];
      if (susceptances[k] === 0) values[grid.buses.length + ties.indexOf(k)] += weights[at];
    });
    for (const { reference } of grid.islands) values[reference] = 0;
    this.lu.solve(values);
    return values;
  }

  private matrix(): ReturnType<typeof fromTriplets> {
    const { from, to, susceptances, ties, grid } = this;
    const references = new Set(grid.islands.map(({ reference }) => reference));
    const [rows, columns] = [[...references], [...references]];
    const values = rows.map(() => 1);
    const add = (row: number, column: number, value: number): void => {
      if (references.has(row) || references.has(column)) return;
      rows.push(row);
      columns.push(column);
      values.push(value);
    };
    const addPair = (row: number, column: number, value: number): void => {
      add(row, column, value);
      add(column, row, value);
    };
    susceptances.forEach((susceptance, k) => {
      add(from[k], from[k], susceptance);
      add(to[k], to[k], susceptance);
      addPair(from[k], to[k], -susceptance);
    });
    ties.forEach((k, tie) => {
      addPair(grid.buses.length + tie, from[k], 1);
      addPair(grid.buses.length + tie, to[k], -1);
    });
    return fromTriplets(grid.buses.length + ties.length, columns, rows, values);
  }

  /** Rounding can hide a zero pivot, so the factorization is tried on arbitrary injections. */
  private balancesBuses(): boolean {
    const left = Float64Array.from(this.grid.buses, (_, bus) => 1.5 + Math.sin(bus));
    this.solve(left, { branches: [], weights: [] }).flows.forEach((flow, k) => {
      left[this.from[k]] -= flow;
      left[this.to[k]] += flow;
    });
    for (const { reference } of this.grid.islands) left[reference] = 0;
    return left.every((miss) => Math.abs(miss) < SINGULAR_RESIDUAL * left.length);
  }
}

export function sumAt({ branches, weights }: FlowSum, flows: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < branches.length; at++) total += weights[at] * flows[branches[at]];
  return total;
}

/** The rows of the branches without reactance that lie on a loop of such branches. */
function loopedTies({ buses, branches }: Grid): number[] {
  const ties = branches.filter(({ reactance }) => reactance === 0);
  if (ties.length === 0) return [];
  const blocks = findBlocks(buses.length, ties);
  return ties.filter((_, tie) => blocks[tie] !== BRIDGE).map(({ row }) => row);
}
