import { SparseLdl } from "../../linalg/ldl.js";
import { assemble } from "../../linalg/sparse.js";
import { blockOrder } from "./block-order.js";
import type { Places } from "./program.js";
import { joinPlaces, type NonlinearForm } from "./standard-form.js";
import { REFINEMENT_TOLERANCE } from "./tolerances.js";

/** Variables, and by row the duals and the slacks of the inequalities: a point, or a step between two. */
export interface NewtonVector {
  readonly x: Float64Array;
  readonly duals: Float64Array;
  readonly slacks: Float64Array;
}

export function newNewtonVector({ size, rowCount }: NonlinearForm): NewtonVector {
  return { x: new Float64Array(size), duals: new Float64Array(rowCount), slacks: new Float64Array(rowCount) };
}

/** Keeps the matrix regular where equations depend on each other. */
const DUAL_SHIFT = 1e-11;
const LEAST_SHIFT = 1e-11;
/** The most that an inequality may add to an entry that it shares: more would drown the Hessian in rounding. */
const MOST_STIFFNESS = 1e16;
/** Twin variables would stay twins on a saddle, where δ slows all else. This share of noise lets them slide off. */
const NUDGE = 0.01;
const MOST_SHIFT = 1e14;

/** The next δ where none is known to work: the first guess and the growth of Wächter and Biegler. */
export function raisedShift(shift: number): number {
  return Math.max(1e-4, 100 * shift);
}

/**
 * The Newton equations of the barrier problem, with slacks s and the inequalities' duals z eliminated:
 *
 *     [ H + Aᵀ·(z/s)·A + δ   Eᵀ ] [  Δx ]   [ −(∇f − Eᵀy − Aᵀ·(μ − z·r)/s) ]
 *     [ E                    0  ] [ −Δy ] = [ −r                           ]
 *
 * H is the Hessian of the Lagrangian, y the equations' duals, E and A the Jacobians of the equations and inequalities, and r the rows'
 * residuals. δ is raised until the inertia shows that the step descends.
 */
export class NewtonSystem {
  /** The δ of the last factorization. */
  shift: number = 0;
  private nudge: number = 0;
  private lastShift: number = 0;
  private readonly ldl: SparseLdl;
  /** By row, ε in the eased condition A·Δx − Δs + ε·Δz = −r, which caps z/s at 1/ε. */
  private readonly easing: Float64Array;
  private readonly slots: Int32Array;
  /** The entries that touch a fixed variable. */
  private readonly frozen: Int32Array;
  private readonly rhs: Float64Array;
  private readonly solution: Float64Array;

  constructor(private readonly form: NonlinearForm) {
    const { size, equations, fixed, program } = form;
    const order = size + equations.length;
    const nodes = new Int32Array(order).map((_, node) => node);
    this.easing = new Float64Array(form.rowCount);
    const parts = [{ rows: nodes, columns: nodes }, form.hessianPlaces, rowPlaces(form)];
    const { rows, columns } = joinPlaces(parts);
    const touching: number[] = [];
    for (let k = 0; k < rows.length; k++) {
      const row = Math.max(rows[k], columns[k]);
      columns[k] = Math.min(rows[k], columns[k]);
      rows[k] = row;
      if (fixed[columns[k]] === 1 || (row < size && fixed[row] === 1)) touching.push(k);
    }
    const pattern = assemble(order, rows, columns);
    this.slots = pattern.slots;
    this.frozen = new Int32Array(touching.map((k) => pattern.slots[k]));
    const { blocks } = program;
    const labels = nodes.map((node) =>
      !blocks ? -1 : node < size ? blocks.ofVariable[node] : blocks.ofRow[equations[node - size]],
    );
    const signs = nodes.map((node) => (node < size ? 1 : -1));
    this.ldl = new SparseLdl(pattern, signs, blockOrder(pattern, labels));
    this.rhs = new Float64Array(order);
    this.solution = new Float64Array(order);
  }

  /** Returns false if no δ gives the right inertia. */
  factor(point: NewtonVector, leastShift: number, dualError: number): boolean {
    const { size, equations } = this.form;
    const { ldl, slots } = this;
    this.fill(point);
    let added = 0;
    for (let shift = Math.max(LEAST_SHIFT, leastShift); shift < MOST_SHIFT; shift = this.nextShift(shift)) {
      for (let j = 0; j < size; j++) ldl.values[slots[j]] += shift - added;
      added = this.shift = shift;
      const { positive, negative } = ldl.factor(ldl.values);
      if (positive !== size || negative !== equations.length) continue;
      if (shift > LEAST_SHIFT) this.lastShift = shift;
      this.nudge = shift > LEAST_SHIFT ? NUDGE * Math.min(shift, dualError) : 0;
      return true;
    }
    return false;
  }

  /** The step that removes `residuals` and brings each product s·z to `barrier`. */
  solve({ duals, slacks }: NewtonVector, residuals: Float64Array, barrier: number, step: NewtonVector): void {
    const { size, equations, inequalities, gradient, fixed } = this.form;
    const { starts, indices, values } = this.form.jacobian;
    const { rhs, solution, easing, nudge } = this;
    for (let j = 0; j < size; j++) rhs[j] = -gradient[j];
    for (let k = 0; k < equations.length; k++) {
      const row = equations[k];
      const dual = duals[row];
      rhs[size + k] = -residuals[row];
      for (let p = starts[row], end = starts[row + 1]; p < end; p++) rhs[indices[p]] += values[p] * dual;
    }
    for (let k = 0; k < inequalities.length; k++) {
      const row = inequalities[k];
      const eased = easing[row] * duals[row];
      const pull = (barrier - duals[row] * (residuals[row] - eased)) / (slacks[row] + eased);
      for (let p = starts[row], end = starts[row + 1]; p < end; p++) rhs[indices[p]] += values[p] * pull;
    }
    // A multiplicative hash of j gives noise between −1 and 1 that can be repeated.
    if (nudge > 0) for (let j = 0; j < size; j++) rhs[j] += (nudge * Math.imul(j * j, 0x9e3779b1)) / 2 ** 31;
    for (let j = 0; j < size; j++) if (fixed[j]) rhs[j] = 0;
    this.ldl.solveRefined(this.ldl.values, rhs, solution, REFINEMENT_TOLERANCE);
    step.x.set(solution.subarray(0, size));
    for (let k = 0; k < equations.length; k++) step.duals[equations[k]] = -solution[size + k];
    for (let k = 0; k < inequalities.length; k++) {
      const row = inequalities[k];
      let change = residuals[row];
      for (let p = starts[row], end = starts[row + 1]; p < end; p++)
        change += values[p] * solution[indices[p]];
      step.duals[row] =
        (barrier - duals[row] * (slacks[row] + change)) / (slacks[row] + easing[row] * duals[row]);
      step.slacks[row] = change + easing[row] * step.duals[row];
    }
  }

  release(): void {
    this.ldl.release();
  }

  /** The rule of Wächter and Biegler: start a little below the last δ that worked. */
  private nextShift(shift: number): number {
    if (this.lastShift === 0) return raisedShift(shift);
    return Math.max(this.lastShift / 3, 8 * shift);
  }

  /** In the order of the places: the diagonal, the Hessian, then `rowPlaces`. */
  private fill({ duals, slacks }: NewtonVector): void {
    const { size, equations, inequalities, hessianTerms } = this.form;
    const { starts, values } = this.form.jacobian;
    const { slots, frozen, easing } = this;
    const matrix = this.ldl.values.fill(0);
    let next = size;
    while (next < size + equations.length) matrix[slots[next++]] = -DUAL_SHIFT;
    for (let k = 0; k < hessianTerms.length; k++) matrix[slots[next++]] += hessianTerms[k];
    for (let k = 0; k < equations.length; k++) {
      for (let p = starts[equations[k]], end = starts[equations[k] + 1]; p < end; p++)
        matrix[slots[next++]] = values[p];
    }
    for (let k = 0; k < inequalities.length; k++) {
      const row = inequalities[k];
      const first = starts[row];
      const end = starts[row + 1];
      let squares = 0;
      if (end - first > 1) for (let p = first; p < end; p++) squares += values[p] * values[p];
      easing[row] = squares * (1 / MOST_STIFFNESS);
      const weight = duals[row] / (slacks[row] + easing[row] * duals[row]);
      for (let p = first; p < end; p++) {
        const scaled = weight * values[p];
        for (let q = first; q <= p; q++) matrix[slots[next++]] += scaled * values[q];
      }
    }
    for (let k = 0; k < frozen.length; k++) matrix[frozen[k]] = 0;
  }
}

/** The entries of the equations, then the products of each inequality's entries. */
function rowPlaces({ size, equations, inequalities, jacobian: { starts, indices } }: NonlinearForm): Places {
  const width = (row: number): number => starts[row + 1] - starts[row];
  const total =
    equations.reduce((sum, row) => sum + width(row), 0) +
    inequalities.reduce((sum, row) => sum + (width(row) * (width(row) + 1)) / 2, 0);
  const rows = new Int32Array(total);
  const columns = new Int32Array(total);
  let next = 0;
  equations.forEach((row, k) => {
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      rows[next] = size + k;
      columns[next++] = indices[p];
    }
  });
  for (const row of inequalities) {
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      for (let q = starts[row]; q <= p; q++) {
        rows[next] = indices[p];
        columns[next++] = indices[q];
      }
    }
  }
  return { rows, columns };
}
