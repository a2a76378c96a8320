import { complex, minus, over, plus, polar, times, timesConjugate } from "../../network/complex.js";
import type { Grid } from "../../network/grid.js";
import type { Dispatch } from "../dispatch/dispatch.js";
import { costAt } from "../dispatch/cost.js";
import type { BranchFlows, Voltages } from "../physics/physics.js";

/** The state of a grid, in per unit and radians. */
export interface OperatingPoint extends Voltages {
  /** By generator. */
  readonly pg: Float64Array;
  readonly qg: Float64Array;
  /** By DC line: the real power that it takes, and the reactive power that each end injects. */
  readonly dcP: Float64Array;
  readonly dcQFrom: Float64Array;
  readonly dcQTo: Float64Array;
}

/** By bus. */
export interface BusPowers {
  readonly p: Float64Array;
  readonly q: Float64Array;
}

export function operatingPoint({ generation, transfers, flows }: Dispatch, x: Float64Array): OperatingPoint {
  // A physics without reactive power leaves it at zero.
  const read = (variables: readonly number[], like: readonly number[]): Float64Array =>
    new Float64Array(like.map((_, k) => (k < variables.length ? x[variables[k]] : 0)));
  return {
    ...flows.voltages(x),
    pg: read(generation.p, generation.p),
    qg: read(generation.q, generation.p),
    dcP: read(transfers.p, transfers.p),
    dcQFrom: read(transfers.qFrom, transfers.p),
    dcQTo: read(transfers.qTo, transfers.p),
  };
}

/** In $/h, from the cost curves themselves. */
export function operatingCost(grid: Grid, { pg, qg, dcP }: OperatingPoint, reactive: boolean = true): number {
  let total = 0;
  grid.generators.forEach(({ cost, reactiveCost }, k) => {
    if (cost) total += costAt(cost, pg[k] * grid.baseMva);
    if (reactiveCost && reactive) total += costAt(reactiveCost, qg[k] * grid.baseMva);
  });
  grid.dcLines.forEach(({ cost }, k) => (total += cost ? costAt(cost, dcP[k] * grid.baseMva) : 0));
  return total;
}

/** The flows at given voltages, from the circuit itself: the series current is (V_from/T − V_to)/z. */
export function acFlows({ branches }: Grid, { vm, va }: Voltages): BranchFlows {
  const [pFrom, qFrom, pTo, qTo] = Array.from({ length: 4 }, () => new Float64Array(branches.length));
  branches.forEach(({ from, to, resistance, reactance, charging, tap, shift }, k) => {
    const near = polar(vm[from] / tap, va[from] - va[to] - shift);
    const far = complex(vm[to]);
    const current = over(minus(near, far), complex(resistance, reactance));
    const shunt = complex(0, charging / 2);
    ({ re: pFrom[k], im: qFrom[k] } = timesConjugate(near, plus(times(shunt, near), current)));
    ({ re: pTo[k], im: qTo[k] } = timesConjugate(far, minus(times(shunt, far), current)));
  });
  return { pFrom, qFrom, pTo, qTo };
}

/** What generators and DC lines feed in at each bus, less its load. */
export function netInjections(grid: Grid, point: OperatingPoint): BusPowers {
  const p = new Float64Array(grid.buses.map(({ pLoad }) => -pLoad));
  const q = new Float64Array(grid.buses.map(({ qLoad }) => -qLoad));
  grid.generators.forEach(({ bus }, k) => {
    p[bus] += point.pg[k];
    q[bus] += point.qg[k];
  });
  grid.dcLines.forEach(({ from, to, loss, lossFraction }, k) => {
    p[from] -= point.dcP[k];
    p[to] += (1 - lossFraction) * point.dcP[k] - loss;
    q[from] += point.dcQFrom[k];
    q[to] += point.dcQTo[k];
  });
  return { p, q };
}

/** What each bus has left after its shunt and its branches: zero where power balances. */
export function mismatches(grid: Grid, point: OperatingPoint, flows: BranchFlows): BusPowers {
  const { p, q } = netInjections(grid, point);
  grid.buses.forEach(({ conductance, susceptance }, i) => {
    p[i] -= conductance * point.vm[i] ** 2;
    q[i] += susceptance * point.vm[i] ** 2;
  });
  grid.branches.forEach(({ from, to }, k) => {
    p[from] -= flows.pFrom[k];
    q[from] -= flows.qFrom[k];
    p[to] -= flows.pTo[k];
    q[to] -= flows.qTo[k];
  });
  return { p, q };
}
