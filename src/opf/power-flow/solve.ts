import type { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import { estimateVoltages } from "../physics/estimate.js";
import { mismatches, netInjections, type OperatingPoint } from "../solution/operating-point.js";
import { filePoint, reactiveOutput, setReactiveOutput, type Controls } from "./controls.js";
import { numberUnknowns, type Unknowns } from "../physics/jacobian.js";
import { solveNewton, type NewtonOutcome } from "./newton.js";

/** A bus that has been at its reactive limit this often stays there, so that switching ends. */
const MAX_SWITCHES = 3;
const LIMIT_TOLERANCE = 1e-8;
const COLLAPSED_VOLTAGE = 0.5;

export interface FlowOutcome extends NewtonOutcome {
  readonly unknowns: Unknowns;
  /** The regulated buses that gave up their voltage, and at which limit. */
  readonly limited: ReadonlyMap<number, "upper" | "lower">;
}

/** The power flow at the file's set points. With `qLimits`, a regulator at its limit lets go of its voltage. */
export async function solveFlow(
  grid: Grid,
  controls: Controls,
  qLimits: boolean,
  run: Run,
): Promise<FlowOutcome> {
  const { slacks, regulators } = controls;
  const limited = new Map<number, "upper" | "lower">();
  const switches = new Int32Array(grid.buses.length);
  let start = filePoint(grid, controls);
  for (let iterations = 0, round = 0; ; round++) {
    const unknowns = numberUnknowns(
      grid,
      (bus) => slacks.has(bus),
      (bus) => regulators.has(bus) && !limited.has(bus),
    );
    let outcome = await solveNewton(grid, unknowns, start, run);
    iterations += outcome.iterations;
    if (round === 0 && outcome.status !== "stopped" && !isOperable(grid, outcome)) {
      const second = await solveNewton(grid, unknowns, estimatedStart(grid, controls, start), run);
      iterations += second.iterations;
      if (outcome.status === "failed" || isOperable(grid, second)) outcome = second;
    }
    if (outcome.status === "optimal") balance(grid, controls, unknowns, outcome);
    start = outcome.point;
    if (
      outcome.status !== "optimal" ||
      !qLimits ||
      !switchRegulators(grid, controls, start, limited, switches)
    ) {
      return { ...outcome, iterations, unknowns, limited };
    }
  }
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
function estimatedStart(grid: Grid, { slacks, regulators }: Controls, file: OperatingPoint): OperatingPoint {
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
  const weights = file.vm.map((_, bus) => (regulators.has(bus) ? 1e8 : 0));
  const { vm, va } = estimateVoltages(grid, { weights, targets: file.vm.map(Math.log) }, p);
  const turn = new Float64Array(islands.length);
  for (const bus of slacks.keys()) turn[islandOf[bus]] = file.va[bus] - va[bus];
  return {
    ...file,
    vm: vm.map((value, bus) => (regulators.has(bus) ? file.vm[bus] : value)),
    va: va.map((value, bus) => (slacks.has(bus) ? file.va[bus] : value + turn[islandOf[bus]])),
  };
}

/** Gives the slacks and the regulators the output that their buses need. */
function balance(
  grid: Grid,
  { slacks, regulators }: Controls,
  { magnitude }: Unknowns,
  { point, flows }: NewtonOutcome,
): void {
  const { p, q } = mismatches(grid, point, flows);
  for (const [bus, generator] of slacks) point.pg[generator] -= p[bus];
  for (const [bus, regulator] of regulators) {
    if (magnitude[bus] < 0) setReactiveOutput(regulator, point, reactiveOutput(regulator, point) - q[bus]);
  }
}

/**
 * Fixes the regulators that are past a limit at that limit, and frees those whose voltage has crossed its set
 * point. Each island keeps one regulator, since something must supply its reactive losses. Returns whether any changed.
 */
function switchRegulators(
  { islands, islandOf }: Grid,
  { regulators }: Controls,
  point: OperatingPoint,
  limited: Map<number, "upper" | "lower">,
  switches: Int32Array,
): boolean {
  const holding = new Int32Array(islands.length);
  const past: { bus: number; excess: number; fix: () => void }[] = [];
  let changed = false;
  for (const [bus, regulator] of regulators) {
    const { setpoint, qMin, qMax } = regulator;
    const output = reactiveOutput(regulator, point);
    const side = limited.get(bus);
    if (side) {
      const crossed = (side === "upper" ? 1 : -1) * (point.vm[bus] - setpoint) > LIMIT_TOLERANCE;
      if (!crossed || switches[bus] >= MAX_SWITCHES || qMin === qMax) continue;
      limited.delete(bus);
      point.vm[bus] = setpoint;
      changed = true;
    } else if (Math.max(output - qMax, qMin - output) > LIMIT_TOLERANCE) {
      const fix = (): void => {
        limited.set(bus, output > qMax ? "upper" : "lower");
        setReactiveOutput(regulator, point, output > qMax ? qMax : qMin);
      };
      past.push({ bus, excess: Math.max(output - qMax, qMin - output), fix });
    }
    holding[islandOf[bus]]++;
  }
  for (const { bus, fix } of past.sort((a, b) => b.excess - a.excess)) {
    if (holding[islandOf[bus]] === 1) continue;
    holding[islandOf[bus]]--;
    switches[bus]++;
    fix();
    changed = true;
  }
  return changed;
}
