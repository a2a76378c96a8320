import { branchAdmittance } from "../../network/admittance.js";
import type { Complex } from "../../network/complex.js";
import type { Grid } from "../../network/grid.js";
import type { BranchFlows } from "./physics.js";

/**
 * Numbers the unknowns of the power flow equations, by bus; −1 stands for a held value. The equation of a
 * bus's real power has the number of its angle, and that of its reactive power the number of its magnitude.
 */
export interface Unknowns {
  readonly angle: Int32Array;
  readonly magnitude: Int32Array;
  readonly count: number;
}

export function numberUnknowns(
  { buses }: Grid,
  holdsAngle: (bus: number) => boolean,
  holdsMagnitude: (bus: number) => boolean,
): Unknowns {
  let count = 0;
  const angle = Int32Array.from(buses, (_, bus) => (holdsAngle(bus) ? -1 : count++));
  const magnitude = Int32Array.from(buses, (_, bus) => (holdsMagnitude(bus) ? -1 : count++));
  return { angle, magnitude, count };
}

/** One term of the derivative of the power (p, q) that leaves a bus, by an unknown. */
export type JacobianVisitor = (bus: number, unknown: number, p: number, q: number) => void;

/**
 * The derivatives of each bus's outflow by the angles and by the logarithms of the magnitudes, term by term
 * and always in the same order. The flow at a branch's end a is S = O + M, with the own part O = conj(Y_aa)·|V_a|²
 * and the mutual part M = conj(Y_ab)·V_a·conj(V_b). So ∂S/∂θ_a = −∂S/∂θ_b = jM, ∂S/∂ln|V_a| = 2O + M and
 * ∂S/∂ln|V_b| = M. No angle is needed, so a relaxation's point serves as well.
 */
export function visitJacobian(
  grid: Grid,
  { angle, magnitude }: Unknowns,
  vm: Float64Array,
  flows: BranchFlows,
  visit: JacobianVisitor,
): void {
  const visitEnd = (a: number, b: number, own: Complex, p: number, q: number): void => {
    const ownP = own.re * vm[a] * vm[a];
    const ownQ = -own.im * vm[a] * vm[a];
    if (angle[a] >= 0) visit(a, angle[a], ownQ - q, p - ownP);
    if (angle[b] >= 0) visit(a, angle[b], q - ownQ, ownP - p);
    if (magnitude[a] >= 0) visit(a, magnitude[a], p + ownP, q + ownQ);
    if (magnitude[b] >= 0) visit(a, magnitude[b], p - ownP, q - ownQ);
  };
  grid.branches.forEach((branch, k) => {
    const { ff, tt } = branchAdmittance(branch);
    visitEnd(branch.from, branch.to, ff, flows.pFrom[k], flows.qFrom[k]);
    visitEnd(branch.to, branch.from, tt, flows.pTo[k], flows.qTo[k]);
  });
  grid.buses.forEach(({ conductance, susceptance }, bus) => {
    const twice = 2 * vm[bus] * vm[bus];
    if (magnitude[bus] >= 0) visit(bus, magnitude[bus], conductance * twice, -susceptance * twice);
  });
}

export interface Triplets {
  readonly equations: Int32Array;
  readonly unknowns: Int32Array;
  readonly terms: Float64Array;
}

/** The square Jacobian of the equations that have an unknown. */
export function jacobianTriplets(
  grid: Grid,
  numbers: Unknowns,
  vm: Float64Array,
  flows: BranchFlows,
): Triplets {
  const most = 16 * grid.branches.length + 2 * grid.buses.length;
  const [equations, unknowns, terms] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  let count = 0;
  const add = (equation: number, unknown: number, value: number): void => {
    if (equation < 0) return;
    equations[count] = equation;
    unknowns[count] = unknown;
    terms[count++] = value;
  };
  visitJacobian(grid, numbers, vm, flows, (bus, unknown, p, q) => {
    add(numbers.angle[bus], unknown, p);
    add(numbers.magnitude[bus], unknown, q);
  });
  return {
    equations: equations.subarray(0, count),
    unknowns: unknowns.subarray(0, count),
    terms: terms.subarray(0, count),
  };
}
