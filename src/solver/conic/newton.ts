import type { Run } from "../../core/run.js";
import { ConjugateResiduals, type LinearOperator } from "../../linalg/krylov.js";
import { SparseOperator } from "../../linalg/operator.js";
import { transpose } from "../../linalg/sparse.js";
import type { Workspace } from "../../linalg/workspace.js";
import type { Cone, ScaledStep } from "./cones/cone.js";
import type { ConicIterate } from "./iterate.js";
import { ReducedSystem } from "./reduced-system.js";

/** On equality rows `scaledS` is 0 and `scaledZ` is Δz itself. */
export class Direction implements ScaledStep {
  /** The three parts in one array, for adding directions. */
  readonly all: Float64Array;
  readonly x: Float64Array;
  readonly scaledS: Float64Array;
  readonly scaledZ: Float64Array;

  constructor({ space, x, s }: ConicIterate) {
    this.all = space.reals(x.length + 2 * s.length);
    this.x = this.all.subarray(0, x.length);
    this.scaledS = this.all.subarray(x.length, x.length + s.length);
    this.scaledZ = this.all.subarray(x.length + s.length);
  }
}

/** Up to this size x and z count as equally large. */
const ORDINARY_SIZE = 10;
const MAX_REFINEMENTS = 8;

/**
 * Solves the Newton equations at a point with residuals r_d and r_p, for a share η of them and a centring term d:
 *
 *     P·Δx − Gᵀ·Δz = −η·r_d,    G·Δx − Δs = −η·r_p,    W⁻ᵀ·Δs + W·Δz = d.
 *
 * Δs and Δz come from the last two, so the error of the factorization shows only in the first and in the equalities.
 */
export class Newton implements LinearOperator {
  readonly lambda: Float64Array;
  /** Δs and Δz of the last direction given to `finish`. */
  readonly stepS: Float64Array;
  readonly stepZ: Float64Array;
  readonly system: ReducedSystem;
  private readonly point: ConicIterate;
  private readonly space: Workspace;
  private readonly cones: readonly Cone[];
  /** G and Gᵀ without the equalities. */
  private readonly coneRows: SparseOperator;
  private readonly coneColumns: SparseOperator;
  private readonly krylov: ConjugateResiduals;
  private readonly variables: number;
  private readonly equalities: number;
  /** W⁻ᵀ·r_p */
  private readonly scaledResidual: Float64Array;
  private readonly rowWork: Float64Array;
  private readonly columnWork: Float64Array;
  /** Vectors of the reduced system. */
  private readonly reducedWork: Float64Array;
  private readonly error: Float64Array;
  private readonly remedy: Float64Array;
  /** Weighs the equalities against the dual rows in refinement. */
  private equalityWeight: number = 1;

  constructor(point: ConicIterate, cones: readonly Cone[]) {
    const { space, form, x, s } = point;
    this.point = point;
    this.space = space;
    this.cones = cones;
    this.variables = x.length;
    this.equalities = form.equalityCount;
    this.system = new ReducedSystem(form, cones);
    this.coneRows = new SparseOperator(space, form.rows, form.equalityCount);
    this.coneColumns = new SparseOperator(space, transpose(form.rows, x.length, form.equalityCount));
    this.lambda = space.reals(s.length);
    this.stepS = space.reals(s.length);
    this.stepZ = space.reals(s.length);
    this.scaledResidual = space.reals(s.length);
    this.rowWork = space.reals(s.length);
    this.columnWork = space.reals(x.length);
    this.reducedWork = space.reals(x.length + form.equalityCount);
    this.error = space.reals(this.reducedWork.length);
    this.remedy = space.reals(this.reducedWork.length);
    this.krylov = new ConjugateResiduals(this.error.length);
  }

  /** Scales and factors at the point. False if that is no longer possible in floating point, or the run stops. */
  async prepare(run: Run): Promise<boolean> {
    const { x, s, z, tau, primalResidual } = this.point;
    if (!this.cones.every((cone) => cone.scale(s, z, this.lambda))) return false;
    for (let i = 0; i < this.equalities; i++) this.scaledResidual[i] = primalResidual[i];
    for (const cone of this.cones) cone.scalePrimal(primalResidual, this.scaledResidual);
    const size = (v: Float64Array): number => Math.max(ORDINARY_SIZE * tau, this.space.maxNorm(v));
    return this.system.factor(size(z) / size(x), run);
  }

  /** The direction for η = `share` and d = `centring`·`weight`, without refinement. */
  solve(share: number, centring: Float64Array, weight: number, out: Direction): void {
    const { space, variables, equalities, rowWork, columnWork, scaledResidual } = this;
    const { dualResidual, primalResidual } = this.point;
    const { vector } = this.system;
    const { x, scaledS, scaledZ } = out;
    space.combine(rowWork, weight, centring, -share, scaledResidual, equalities);
    for (const cone of this.cones) cone.unscaleDual(rowWork, rowWork);
    this.coneColumns.multiply(rowWork, columnWork);
    space.combine(columnWork, 1, columnWork, -share, dualResidual);
    vector.set(columnWork);
    for (let i = 0; i < equalities; i++) vector[variables + i] = -share * primalResidual[i];
    this.system.solve();
    x.set(this.system.variablePart);
    for (let i = 0; i < equalities; i++) scaledZ[i] = -vector[variables + i];
    this.coneRows.multiply(x, rowWork);
    for (const cone of this.cones) cone.scalePrimal(rowWork, rowWork);
    space.combine(scaledS, 1, rowWork, share, scaledResidual, equalities);
    space.combine(scaledZ, weight, centring, -1, scaledS, equalities);
  }

  /** r_dᵀ·Δx + r_pᵀ·Δz, which decides the step in τ. */
  alongResiduals({ x, scaledZ }: Direction): number {
    return this.space.dot(this.point.dualResidual, x) + this.space.dot(this.scaledResidual, scaledZ);
  }

  /**
   * Finds `stepS` and `stepZ`, and refines the direction until its errors are within the two allowances.
   * Returns whether it changed.
   */
  finish(share: number, direction: Direction, dualAllowance: number, primalAllowance: number): boolean {
    const { space, point, variables, equalities, stepS, stepZ, error } = this;
    point.rows.multiply(direction.x, stepS);
    space.combine(stepS, 1, stepS, share, point.primalResidual);
    stepZ.set(direction.scaledZ);
    for (const cone of this.cones) cone.unscaleDual(stepZ, stepZ);
    this.equalityWeight = dualAllowance / primalAllowance;
    this.dualRows(direction.x, stepZ, error);
    space.combine(error, -1, error, -share, point.dualResidual);
    for (let i = 0; i < equalities; i++) error[variables + i] = -this.equalityWeight * stepS[i];
    const needsRefining = space.dot(error, error) > dualAllowance ** 2;
    if (needsRefining) {
      this.krylov.solve(this, error, this.remedy, dualAllowance, MAX_REFINEMENTS);
      this.addRemedy(direction);
    }
    stepS.fill(0, 0, equalities);
    return needsRefining;
  }

  /** The reduced system without its shift, applied factor by factor, which keeps what forming it rounds away. */
  apply(v: Float64Array, out: Float64Array): void {
    const { space, variables, equalities, rowWork, reducedWork } = this;
    reducedWork.set(v);
    this.point.rows.multiply(reducedWork, rowWork);
    for (let i = 0; i < equalities; i++) {
      reducedWork[variables + i] = this.equalityWeight * rowWork[i];
      rowWork[i] = v[variables + i];
    }
    for (const cone of this.cones) {
      cone.scalePrimal(rowWork, rowWork);
      cone.unscaleDual(rowWork, rowWork);
    }
    space.combine(rowWork, -1, rowWork, 0, rowWork);
    this.dualRows(reducedWork, rowWork, reducedWork);
    out.set(reducedWork);
  }

  precondition(v: Float64Array, out: Float64Array): void {
    const { vector } = this.system;
    vector.set(v);
    for (let i = this.variables; i < vector.length; i++) vector[i] /= this.equalityWeight;
    this.system.solve();
    out.set(vector);
  }

  /** Added as an increment, since finding Δz afresh would bring back the rounding that was just removed. */
  private addRemedy({ x, scaledS, scaledZ }: Direction): void {
    const { space, variables, equalities, remedy, rowWork, stepS, stepZ } = this;
    space.combine(x, 1, x, 1, remedy);
    this.coneRows.multiply(remedy, rowWork);
    space.combine(stepS, 1, stepS, 1, rowWork, equalities);
    for (const cone of this.cones) cone.scalePrimal(rowWork, rowWork);
    for (let i = 0; i < equalities; i++) rowWork[i] = remedy[variables + i];
    space.combine(scaledS, 1, scaledS, 1, rowWork, equalities);
    space.combine(scaledZ, 1, scaledZ, -1, rowWork);
    for (const cone of this.cones) cone.unscaleDual(rowWork, rowWork);
    space.combine(stepZ, 1, stepZ, -1, rowWork);
  }

  /** The variables' part of out = P·x − Gᵀ·z. `out` may be `x`. */
  private dualRows(x: Float64Array, z: Float64Array, out: Float64Array): void {
    this.point.quadratic.multiply(x, this.columnWork);
    this.point.columns.multiply(z, out);
    this.space.combine(out, 1, this.columnWork, -1, out);
  }
}
