import { SparseLdl } from "../../linalg/ldl.js";
import { fromTriplets } from "../../linalg/sparse.js";
import type { Grid, GridBranch } from "../../network/grid.js";
import { impedanceMagnitude } from "../../network/pairs.js";
import type { Voltages } from "./physics.js";

/** Pulls each bus's value towards a target with a weight. */
export interface Anchors {
  readonly weights: Float64Array;
  readonly targets: Float64Array;
}

/**
 * Voltages to start from. A flat start drives huge flows through every stiff transformer that is off its
 * nominal ratio or shifts the phase; these drive the least. The angles carry `injections` as in a DC power flow
 * and the logarithms of the magnitudes follow the taps, as far as the anchors let them.
 */
export function estimateVoltages(grid: Grid, logMagnitudes: Anchors, injections?: Float64Array): Voltages {
  const size = grid.buses.length;
  const angles = { weights: new Float64Array(size), targets: new Float64Array(size) };
  for (const { reference } of grid.islands) angles.weights[reference] = 1e6;
  const [va, logs] = smooth(grid, [
    { ...angles, offset: ({ shift }) => shift, sources: injections },
    { ...logMagnitudes, offset: ({ tap }) => Math.log(tap) },
  ]);
  return { vm: logs.map(Math.exp), va };
}

interface Field extends Anchors {
  readonly offset: (branch: GridBranch) => number;
  readonly sources?: Float64Array | undefined;
}

/** For each field, minimizes ½·Σ (u_from − u_to − offset)²/|z| + ½·Σ weight·(u − target)² − Σ source·u. */
function smooth({ buses, branches }: Grid, fields: readonly Field[]): Float64Array[] {
  const stiffness = branches.map((branch) => 1 / impedanceMagnitude(branch));
  const degrees = new Array<number>(buses.length).fill(0);
  branches.forEach(({ from, to }, k) => {
    degrees[from] += stiffness[k];
    degrees[to] += stiffness[k];
  });
  // The diagonal is listed first, so it leads each line.
  const laplacian = fromTriplets(
    buses.length,
    [...buses.keys(), ...branches.map(({ from, to }) => Math.max(from, to))],
    [...buses.keys(), ...branches.map(({ from, to }) => Math.min(from, to))],
    [...degrees, ...stiffness.map((value) => -value)],
  );
  const ldl = new SparseLdl(laplacian, new Int8Array(buses.length).fill(1));
  const solutions = fields.map(({ weights, targets, offset, sources }) => {
    ldl.values.set(laplacian.values);
    weights.forEach((weight, i) => (ldl.values[laplacian.starts[i]] += weight));
    const u = weights.map((weight, i) => weight * targets[i] + (sources?.[i] ?? 0));
    branches.forEach((branch, k) => {
      u[branch.from] += stiffness[k] * offset(branch);
      u[branch.to] -= stiffness[k] * offset(branch);
    });
    ldl.factor(ldl.values, { forceSigns: true });
    ldl.solve(u);
    return u;
  });
  ldl.release();
  return solutions;
}
