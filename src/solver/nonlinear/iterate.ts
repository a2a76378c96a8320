import type { NewtonVector } from "./newton-system.js";
import type { NonlinearOptions } from "./program.js";
import type { NonlinearForm } from "./standard-form.js";

/** The cost is scaled so that a typical entry of its gradient is this. */
const TYPICAL_GRADIENT = 10;

/** An iterate with the values of the program at it. */
export class EvaluatedIterate implements NewtonVector {
  readonly x: Float64Array;
  readonly duals: Float64Array;
  /** Zero for an equation. */
  readonly slacks: Float64Array;
  /** c(x) − s */
  readonly residuals: Float64Array;
  cost: number = 0;
  /** The sum of the residuals' sizes. */
  infeasibility: number = 0;
  private logSlacks: number = 0;

  constructor(private readonly form: NonlinearForm) {
    this.x = new Float64Array(form.size);
    this.duals = new Float64Array(form.rowCount);
    this.slacks = new Float64Array(form.rowCount);
    this.residuals = new Float64Array(form.rowCount);
  }

  /** f − μ·Σ ln s */
  barrierCost(barrier: number): number {
    return this.cost - barrier * this.logSlacks;
  }

  /** Starts inside the bounds and on the central path of `barrier`, and scales the cost. */
  start({ start, startDuals, warm, typicalGradient }: NonlinearOptions, barrier: number): void {
    const { form, x, duals, slacks, residuals } = this;
    const { lower, upper, constants } = form.program.base;
    const margin = warm ? 1e-3 : 0.1;
    for (let j = 0; j < x.length; j++) {
      const inset = margin * Math.min(upper[j] - lower[j], Math.max(1, Math.abs(start[j])));
      x[j] = Math.min(Math.max(start[j], lower[j] + inset), upper[j] - inset);
    }
    form.evaluate(x, residuals);
    form.differentiate();
    form.weight = TYPICAL_GRADIENT / (typicalGradient ?? medianSize(form.gradient, form.fixed));
    if (startDuals) for (const row of form.equations) duals[row] = form.weight * startDuals[row];
    for (const row of form.inequalities) {
      slacks[row] = row < constants.length ? Math.max(Math.abs(residuals[row]), margin) : residuals[row];
      duals[row] = barrier / slacks[row];
    }
    this.evaluate();
  }

  /** Takes the primal part of a step from another point. */
  moveFrom(origin: EvaluatedIterate, step: NewtonVector, length: number): void {
    const { x, slacks } = this;
    for (let j = 0; j < x.length; j++) x[j] = origin.x[j] + length * step.x[j];
    for (let row = 0; row < slacks.length; row++)
      slacks[row] = origin.slacks[row] + length * step.slacks[row];
    this.evaluate();
  }

  evaluate(): void {
    const { residuals, slacks } = this;
    this.cost = this.form.evaluate(this.x, residuals);
    let infeasibility = 0;
    let logSlacks = 0;
    // One logarithm serves many factors.
    let product = 1;
    for (let row = 0; row < residuals.length; row++) {
      residuals[row] -= slacks[row];
      infeasibility += Math.abs(residuals[row]);
      if (slacks[row] > 0) product *= slacks[row];
      if (product > 1e-150 && product < 1e150) continue;
      logSlacks += Math.log(product);
      product = 1;
    }
    this.infeasibility = infeasibility;
    this.logSlacks = logSlacks + Math.log(product);
  }
}

function medianSize(gradient: Float64Array, fixed: Uint8Array): number {
  const sizes = gradient.filter((value, j) => value !== 0 && !fixed[j]).map(Math.abs);
  return sizes.length === 0 ? 1 : sizes.sort()[sizes.length >> 1];
}

/** The longest share of a step, at most 1, that keeps 1 − `fraction` of each of the given positive values. */
export function stepToBoundary(
  rows: Int32Array,
  values: Float64Array,
  step: Float64Array,
  fraction: number,
): number {
  let length = 1;
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    if (length * step[row] < -fraction * values[row]) length = (-fraction * values[row]) / step[row];
  }
  return length;
}
