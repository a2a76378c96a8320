import { sumOf } from "../../core/sum.js";
import { type Grid, toGrid } from "../../network/grid.js";
import { spread } from "../../network/islands.js";
import type { Network } from "../../network/network.js";
import { acFlows, mismatches } from "../../opf/solution/operating-point.js";
import { storedPoint } from "../../opf/power-flow/stored-point.js";

/** PSS/E writes voltages to five decimals, so a difference of two is known this well, in per unit. */
const VOLTAGE_ROUNDING = 2e-5;
/** Below this impedance, in per unit, rounding hides more than 4 MVA in 100 of a branch's flow. */
const TIE_IMPEDANCE = 5e-4;
/** A file counts as solved while its mismatches beyond rounding add up to less than this share of its load. */
const SOLVED_MISMATCH = 0.01;

/** For each of so many items, the first item of the group that the links join it to. */
export function groupLeaders(count: number, links: readonly { from: number; to: number }[]): Int32Array {
  const leaders = Int32Array.from({ length: count }, (_, k) => k);
  spread(count, links, leaders.keys(), (_, known, reached) => (leaders[reached] = leaders[known]));
  return leaders;
}

/** The power balances at the voltages and outputs that a file stores. Buses that ties join count as one node. */
export class StoredState {
  readonly grid: Grid;
  /** By bus, the first bus of its node. */
  readonly nodeOf: Int32Array;
  /** By node: the power that arrives and that nothing in the network takes, in per unit. */
  readonly surplus: { readonly p: Float64Array; readonly q: Float64Array };
  private readonly rounding: Float64Array;

  constructor(network: Network) {
    const grid = (this.grid = toGrid(network));
    const impedances = grid.branches.map(({ resistance, reactance }) => Math.hypot(resistance, reactance));
    const count = grid.buses.length;
    const ties = grid.branches.filter((_, k) => impedances[k] < TIE_IMPEDANCE);
    const nodeOf = (this.nodeOf = groupLeaders(count, ties));
    const point = storedPoint(grid);
    const { p, q } = mismatches(grid, point, acFlows(grid, point));
    this.surplus = { p: new Float64Array(count), q: new Float64Array(count) };
    nodeOf.forEach((node, bus) => {
      this.surplus.p[node] += p[bus];
      this.surplus.q[node] += q[bus];
    });
    this.rounding = new Float64Array(count);
    grid.branches.forEach(({ from, to }, k) => {
      if (nodeOf[from] === nodeOf[to]) return;
      for (const bus of [from, to]) this.rounding[nodeOf[bus]] += VOLTAGE_ROUNDING / impedances[k];
    });
  }

  /** Whether the balances hold at all nodes but those given. It takes one other node with a load to tell. */
  isSolvedApartFrom(nodes: ReadonlySet<number>): boolean {
    const { grid, nodeOf, surplus, rounding } = this;
    const others = [...nodeOf.keys()].filter((bus) => !nodes.has(nodeOf[bus]));
    const excess = (bus: number): number =>
      Math.max(0, Math.hypot(surplus.p[bus], surplus.q[bus]) - rounding[bus]);
    return sumOf(others, excess) < SOLVED_MISMATCH * sumOf(others, (bus) => Math.abs(grid.buses[bus].pLoad));
  }
}
