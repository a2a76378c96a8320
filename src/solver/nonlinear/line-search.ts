import { dot } from "../../linalg/vector.js";
import { newNewtonVector, type NewtonVector, type NewtonSystem } from "./newton-system.js";
import { EvaluatedIterate, stepToBoundary } from "./iterate.js";
import type { NonlinearForm } from "./standard-form.js";
import { NOISE } from "./tolerances.js";

const MAX_HALVINGS = 12;
const MAX_CORRECTIONS = 3;
/** A step must lower the infeasibility by this share, or the barrier cost by as much. */
const MARGIN = 1e-6;
/** A step that promises descent must deliver this share of it. */
const ARMIJO = 1e-8;
/** A dual stays within this factor of its value on the central path. */
const DUAL_SPREAD = 1e10;

/**
 * The filter line search of Wächter and Biegler. A step is taken if it
 * lowers the infeasibility θ or the barrier cost φ and no earlier point is better in both. Close to
 * feasibility, a step that promises descent must deliver it.
 */
export class LineSearch {
  private point: EvaluatedIterate;
  private trial: EvaluatedIterate;
  private step: NewtonVector;
  private correction: NewtonVector;
  private readonly corrected: Float64Array;
  private filter: { infeasibility: number; cost: number }[] = [];
  private readonly nearlyFeasible: number;
  private readonly farOff: number;

  constructor(
    private readonly form: NonlinearForm,
    private readonly system: NewtonSystem,
    start: EvaluatedIterate,
  ) {
    this.point = start;
    this.trial = new EvaluatedIterate(form);
    this.step = newNewtonVector(form);
    this.correction = newNewtonVector(form);
    this.corrected = new Float64Array(form.rowCount);
    this.nearlyFeasible = 1e-4 * Math.max(1, start.infeasibility);
    this.farOff = 1e4 * Math.max(1, start.infeasibility);
  }

  get current(): EvaluatedIterate {
    return this.point;
  }

  /** The filter holds for one barrier parameter. */
  reset(): void {
    this.filter = [];
  }

  /** Moves along the Newton step of the factored system. Returns the share taken, or 0 if none would do. */
  advance(barrier: number): number {
    const { point, trial, step } = this;
    const fraction = Math.max(0.99, 1 - barrier);
    this.system.solve(point, point.residuals, barrier, step);
    const slope = this.slope(barrier);
    let length = stepToBoundary(this.form.inequalities, point.slacks, step.slacks, fraction);
    for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++, length /= 2) {
      trial.moveFrom(point, step, length);
      if (this.accepts(barrier, length, slope)) return this.take(step, length, barrier, fraction);
      if (halvings > 0 || !(trial.infeasibility >= point.infeasibility)) continue;
      const corrected = this.correct(barrier, length, slope, fraction);
      if (corrected > 0) return this.take(this.correction, corrected, barrier, fraction);
    }
    point.evaluate();
    this.form.differentiate();
    return 0;
  }

  /** The derivative of the barrier cost along the step. */
  private slope(barrier: number): number {
    const { inequalities, gradient } = this.form;
    const { step, point } = this;
    let sum = 0;
    for (let k = 0; k < inequalities.length; k++)
      sum += step.slacks[inequalities[k]] / point.slacks[inequalities[k]];
    return dot(gradient, step.x) - barrier * sum;
  }

  private accepts(barrier: number, length: number, slope: number): boolean {
    const { infeasibility } = this.trial;
    const before = { infeasibility: this.point.infeasibility, cost: this.point.barrierCost(barrier) };
    const cost = this.trial.barrierCost(barrier);
    // Here the two points differ by rounding, and only the duals still gain from a step.
    if (infeasibility < NOISE && cost - before.cost < NOISE * (1 + NOISE * Math.abs(cost))) return true;
    if (!(infeasibility < this.farOff) || !Number.isFinite(cost)) return false;
    const improves = (on: typeof before): boolean =>
      infeasibility <= (1 - MARGIN) * on.infeasibility || cost <= on.cost - MARGIN * on.infeasibility;
    if (!this.filter.every(improves)) return false;
    // Their switching condition (19), with their exponents.
    const promises = slope < 0 && length * (-slope) ** 2.3 > before.infeasibility ** 1.1;
    if (promises && cost <= before.cost + ARMIJO * length * slope) return true;
    if ((promises && before.infeasibility <= this.nearlyFeasible) || !improves(before)) return false;
    this.filter.push(before);
    return true;
  }

  /** Second-order corrections: new steps that also remove the residuals which the rows' curvature left. */
  private correct(barrier: number, length: number, slope: number, fraction: number): number {
    const { point, trial, corrected, correction } = this;
    corrected.set(point.residuals);
    for (let round = 0, share = length; round < MAX_CORRECTIONS; round++) {
      const before = trial.infeasibility;
      for (let row = 0; row < corrected.length; row++)
        corrected[row] = share * corrected[row] + trial.residuals[row];
      this.system.solve(point, corrected, barrier, correction);
      share = stepToBoundary(this.form.inequalities, point.slacks, correction.slacks, fraction);
      trial.moveFrom(point, correction, share);
      if (this.accepts(barrier, length, slope)) return share;
      if (!(trial.infeasibility < 0.99 * before)) break;
    }
    return 0;
  }

  private take(step: NewtonVector, length: number, barrier: number, fraction: number): number {
    const { point, trial } = this;
    const { equations, inequalities } = this.form;
    const dualLength = stepToBoundary(inequalities, point.duals, step.duals, fraction);
    for (let k = 0; k < equations.length; k++) {
      const row = equations[k];
      trial.duals[row] = point.duals[row] + length * step.duals[row];
    }
    for (let k = 0; k < inequalities.length; k++) {
      const row = inequalities[k];
      const dual = point.duals[row] + dualLength * step.duals[row];
      const share = (dual * trial.slacks[row]) / barrier;
      const strays = share < 1 / DUAL_SPREAD || share > DUAL_SPREAD;
      trial.duals[row] = strays ? (barrier / trial.slacks[row]) * DUAL_SPREAD ** Math.sign(share - 1) : dual;
    }
    this.point = trial;
    this.trial = point;
    this.form.differentiate();
    return length;
  }
}
