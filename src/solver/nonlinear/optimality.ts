import { maxNorm } from "../../linalg/vector.js";
import type { EvaluatedIterate } from "./iterate.js";
import type { NonlinearForm } from "./standard-form.js";

/** How far a point is from the optimality conditions. */
export class Optimality {
  /** ∇f − Jᵀy */
  readonly stationarity: Float64Array;
  /** The largest residual of a row. */
  primal: number = Infinity;
  /** The largest entry of `stationarity`, each relative to the terms that cancel in it. */
  dual: number = Infinity;
  private leastProduct: number = 0;
  private greatestProduct: number = 0;
  private readonly sizes: Float64Array;

  constructor(private readonly form: NonlinearForm) {
    this.stationarity = new Float64Array(form.size);
    this.sizes = new Float64Array(form.size);
  }

  /** The form must be differentiated at the point. */
  measure({ duals, slacks, residuals }: EvaluatedIterate): void {
    const { stationarity, sizes } = this;
    const { gradient, fixed, jacobian } = this.form;
    const { starts, indices, values } = jacobian;
    stationarity.set(gradient);
    sizes.fill(0);
    let least = Infinity;
    let greatest = 0;
    for (let row = 0; row < duals.length; row++) {
      const dual = duals[row];
      for (let p = starts[row], end = starts[row + 1]; p < end; p++) {
        const j = indices[p];
        const pull = values[p] * dual;
        stationarity[j] -= pull;
        sizes[j] += Math.abs(pull);
      }
      if (slacks[row] === 0) continue;
      const product = slacks[row] * dual;
      if (product < least) least = product;
      if (product > greatest) greatest = product;
    }
    let dual = 0;
    for (let j = 0; j < sizes.length; j++) {
      if (!fixed[j]) dual = Math.max(dual, Math.abs(stationarity[j]) / (1 + sizes[j] / 10));
    }
    this.primal = maxNorm(residuals);
    this.dual = dual;
    this.leastProduct = least;
    this.greatestProduct = greatest;
  }

  /** The error in the conditions of the barrier problem; of the program itself for a barrier of 0. */
  error(barrier: number): number {
    return Math.max(this.primal, this.dual, this.greatestProduct - barrier, barrier - this.leastProduct);
  }
}
