import type { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import { estimateVoltages } from "../physics/estimate.js";
import { mismatches, netInjections, type OperatingPoint } from "../solution/operating-point.js";
import type { Controls } from "./controls.js";
import { numberUnknowns } from "../physics/jacobian.js";
import { solveNewton, type Equations, type NewtonOutcome } from "./newton.js";
import { ReactiveLimits } from "./reactive-limits.js";
import { reactiveOutput, setReactiveOutput, shareReactiveOutput, type Regulator } from "./regulator.js";
import { storedPoint } from "./stored-point.js";

/** In per unit. No network runs at half its voltage. */
const COLLAPSED_VOLTAGE = 0.5;
/** Makes an estimate keep a held voltage, against admittances that are rarely above 1e4 per unit. */
const HELD_VOLTAGE_WEIGHT = 1e8;

export interface FlowOutcome extends NewtonOutcome {
  readonly unknowns: Equations;
  readonly limits: ReactiveLimits;
}

/** The power flow at the file's set points. With `qLimits`, a regulator at its limit lets go of its voltage. */
export async function solveFlow(
  grid: Grid,
  controls: Controls,
  qLimits: boolean,
  run: Run,
): Promise<FlowOutcome> {
  let point = storedPoint(grid);
  const limits = new ReactiveLimits(grid, controls, point);
  for (let iterations = 0, round = 0; ; round++) {
    const holding = limits.holding();
    const unknowns = equationsOf(grid, controls, holding);
    for (const [target, [{ setpoint }]] of holding) point.vm[target] = setpoint;
    for (const group of unknowns.remote.values()) shareReactiveOutput(group, point);
    let outcome = await solveNewton(grid, unknowns, point, run);
    iterations += outcome.iterations;
    if (round === 0 && outcome.status !== "stopped" && !isOperable(grid, outcome)) {
      const second = await solveNewton(grid, unknowns, estimatedStart(grid, controls, holding, point), run);
      iterations += second.iterations;
      if (outcome.status === "failed" || isOperable(grid, second)) outcome = second;
    }
    point = outcome.point;
    if (outcome.status === "optimal") balance(grid, controls, unknowns, outcome);
    if (outcome.status !== "optimal" || !limits.update(point, qLimits)) {
      return { ...outcome, iterations, unknowns, limits };
    }
  }
}

/** A bus that one regulator holds from that same bus is a PV bus, and needs no equation for its reactive power. */
function equationsOf(grid: Grid, { slacks }: Controls, holding: ReadonlyMap<number, Regulator[]>): Equations {
  const remote = new Map([...holding].filter(([target, group]) => group.some(({ bus }) => bus !== target)));
  const isPv = (bus: number): boolean => holding.has(bus) && !remote.has(bus);
  return { ...numberUnknowns(grid, (bus) => slacks.has(bus), isPv), remote };
}

/** The equations also have solutions at collapsed voltages or reversed angles, which a bad start can reach. */
export function isOperable({ branches }: Grid, { status, point: { vm, va } }: NewtonOutcome): boolean {
  return (
    status === "optimal" &&
    vm.every((value) => value > COLLAPSED_VOLTAGE) &&
    branches.every(({ from, to, shift }) => Math.cos(va[from] - va[to] - shift) > 0)
  );
}

/** For a file whose own voltages are no guide. Each island's surplus is taken to be lost where the load is. */
function estimatedStart(
  grid: Grid,
  { slacks }: Controls,
  holding: ReadonlyMap<number, unknown>,
  file: OperatingPoint,
): OperatingPoint {
  const { buses, islands, islandOf } = grid;
  const { p } = netInjections(grid, file);
  const surplus = new Float64Array(islands.length);
  const load = new Float64Array(islands.length).fill(Number.MIN_VALUE);
  buses.forEach(({ pLoad, conductance }, bus) => {
    surplus[islandOf[bus]] += p[bus] -= conductance;
    load[islandOf[bus]] += Math.max(0, pLoad);
  });
  buses.forEach(
    ({ pLoad }, bus) => (p[bus] -= (surplus[islandOf[bus]] * Math.max(0, pLoad)) / load[islandOf[bus]]),
  );
  const weights = file.vm.map((_, bus) => (holding.has(bus) ? HELD_VOLTAGE_WEIGHT : 0));
  const { vm, va } = estimateVoltages(grid, { weights, targets: file.vm.map(Math.log) }, p);
  const turn = new Float64Array(islands.length);
  for (const bus of slacks.keys()) turn[islandOf[bus]] = file.va[bus] - va[bus];
  return {
    ...file,
    vm: vm.map((value, bus) => (holding.has(bus) ? file.vm[bus] : value)),
    va: va.map((value, bus) => (slacks.has(bus) ? file.va[bus] : value + turn[islandOf[bus]])),
  };
}

/** Gives the slacks and the regulators the output that their buses need. */
function balance(
  grid: Grid,
  { slacks, regulators }: Controls,
  { magnitude }: Equations,
  { point, flows }: NewtonOutcome,
): void {
  const { p, q } = mismatches(grid, point, flows);
  for (const [bus, generator] of slacks) point.pg[generator] -= p[bus];
  for (const [bus, regulator] of regulators) {
    if (magnitude[bus] < 0) setReactiveOutput(regulator, point, reactiveOutput(regulator, point) - q[bus]);
  }
}
