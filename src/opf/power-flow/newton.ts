import type { Run } from "../../core/run.js";
import { SparseLu } from "../../linalg/lu.js";
import { assemble } from "../../linalg/sparse.js";
import { maxNorm, norm } from "../../linalg/vector.js";
import type { Grid } from "../../network/grid.js";
import { FEASIBILITY_TOLERANCE } from "../solution/check.js";
import { acFlows, mismatches, type OperatingPoint } from "../solution/operating-point.js";
import type { BranchFlows } from "../physics/physics.js";
import { jacobianTriplets, type Triplets, type Unknowns } from "../physics/jacobian.js";
import { shareReactiveOutput, type Regulator } from "./regulator.js";

/** The mismatch that is aimed at, in per unit: one step of quadratic convergence past the 1e-6 that must hold. */
const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 50;
const MAX_HALVINGS = 10;

/**
 * A bus that is regulated from elsewhere keeps its reactive balance as an equation, though its voltage is held. The
 * number of its magnitude then stands for the reactive output of its regulators, for each unit of their weight.
 */
export interface Equations extends Unknowns {
  /** The regulators of each such bus. */
  readonly remote: ReadonlyMap<number, readonly Regulator[]>;
}

export interface NewtonOutcome {
  readonly status: "optimal" | "failed" | "stopped";
  /** The solution, or else the point of least mismatch. */
  readonly point: OperatingPoint;
  readonly flows: BranchFlows;
  /** By equation. */
  readonly residuals: Float64Array;
  readonly iterations: number;
}

/**
 * Newton's method on the power balances that have an unknown: J·(Δθ, Δ|V|/|V|) = mismatch. A step is halved until
 * the mismatch falls, so where there is no solution the method ends near the closest point instead of running off.
 */
export async function solveNewton(
  grid: Grid,
  unknowns: Equations,
  start: OperatingPoint,
  run: Run,
): Promise<NewtonOutcome> {
  let state = evaluate(grid, unknowns, start);
  let system: { slots: Int32Array; values: Float64Array; lu: SparseLu } | undefined;
  let iterations = 0;
  for (; iterations < MAX_ITERATIONS && !(maxNorm(state.residuals) <= TOLERANCE); iterations++) {
    if (await run.shouldStop()) return { ...state, status: "stopped", iterations };
    run.report({ stage: "power flow", iteration: iterations });
    const jacobian = withRemoteRegulation(
      unknowns,
      jacobianTriplets(grid, unknowns, state.point.vm, state.flows),
    );
    if (!system) {
      const pattern = assemble(unknowns.count, jacobian.unknowns, jacobian.equations);
      system = {
        slots: pattern.slots,
        values: new Float64Array(pattern.indices.length),
        lu: new SparseLu(pattern),
      };
    }
    const { slots, values, lu } = system;
    values.fill(0);
    jacobian.terms.forEach((term, k) => (values[slots[k]] += term));
    if (!lu.factor(values)) break;
    const step = state.residuals.slice();
    lu.solve(step);
    const next = descend(grid, unknowns, state, step);
    if (!next) break;
    state = next;
  }
  // Very low impedances leave a mismatch from rounding alone, above the tolerance that is aimed at.
  return {
    ...state,
    status: maxNorm(state.residuals) < FEASIBILITY_TOLERANCE ? "optimal" : "failed",
    iterations,
  };
}

/** Replaces the column of each held voltage by that of its regulators' output. */
function withRemoteRegulation({ magnitude, remote }: Equations, jacobian: Triplets): Triplets {
  if (remote.size === 0) return jacobian;
  const held = new Set([...remote.keys()].map((target) => magnitude[target]));
  const regulators = [...remote.values()].flat();
  return {
    equations: Int32Array.from([...jacobian.equations, ...regulators.map(({ bus }) => magnitude[bus])]),
    unknowns: Int32Array.from([...jacobian.unknowns, ...regulators.map(({ target }) => magnitude[target])]),
    terms: Float64Array.from([
      ...jacobian.terms.map((term, k) => (held.has(jacobian.unknowns[k]) ? 0 : term)),
      ...regulators.map(({ weight }) => -weight),
    ]),
  };
}

type State = Pick<NewtonOutcome, "point" | "flows" | "residuals">;

function evaluate(grid: Grid, { angle, magnitude, count }: Unknowns, point: OperatingPoint): State {
  const flows = acFlows(grid, point);
  const { p, q } = mismatches(grid, point, flows);
  const residuals = new Float64Array(count);
  for (let bus = 0; bus < p.length; bus++) {
    if (angle[bus] >= 0) residuals[angle[bus]] = p[bus];
    if (magnitude[bus] >= 0) residuals[magnitude[bus]] = q[bus];
  }
  return { point, flows, residuals };
}

function descend(
  grid: Grid,
  unknowns: Equations,
  { point, residuals }: State,
  step: Float64Array,
): State | undefined {
  const { angle, magnitude, remote } = unknowns;
  const halvings = maxNorm(residuals) < FEASIBILITY_TOLERANCE ? 0 : MAX_HALVINGS;
  for (let length = 1; length >= 2 ** -halvings; length /= 2) {
    const va = point.va.map((value, bus) => (angle[bus] < 0 ? value : value + length * step[angle[bus]]));
    const vm = point.vm.map((value, bus) =>
      magnitude[bus] < 0 || remote.has(bus) ? value : value * (1 + length * step[magnitude[bus]]),
    );
    if (!vm.every((value) => value > 0)) continue;
    const next = {
      ...point,
      vm,
      va,
      qg: point.qg.slice(),
      dcQFrom: point.dcQFrom.slice(),
      dcQTo: point.dcQTo.slice(),
    };
    for (const [target, group] of remote) shareReactiveOutput(group, next, length * step[magnitude[target]]);
    const trial = evaluate(grid, unknowns, next);
    if (norm(trial.residuals) < (1 - length / 10) * norm(residuals)) return trial;
  }
  return undefined;
}
