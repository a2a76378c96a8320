import { SparseOperator } from "../../linalg/operator.js";
import { mirror, transpose } from "../../linalg/sparse.js";
import type { Workspace } from "../../linalg/workspace.js";
import type { StandardForm } from "./standard-form.js";

/**
 * An iterate of the homogeneous self-dual embedding, which seeks s, z ∈ K and τ, κ ≥ 0 with
 *
 *     Px + cτ − Gᵀz = 0,    Gx + hτ − s = 0,    κ + cᵀx + hᵀz + xᵀPx/τ = 0.
 *
 * With τ > 0, x/τ and z/τ solve the problem; with κ > 0, x or z is a ray. On equality rows s is 0 and z is free.
 */
export class ConicIterate {
  readonly form: StandardForm;
  readonly space: Workspace;
  /** P, c, G, Gᵀ and h, inside the workspace. */
  readonly quadratic: SparseOperator;
  readonly cost: Float64Array;
  readonly rows: SparseOperator;
  readonly columns: SparseOperator;
  readonly constants: Float64Array;

  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  tau: number = 1;
  kappa: number = 1;

  // As of the last `evaluate`:
  /** Px, Gᵀz and Gx − s. */
  readonly curvature: Float64Array;
  readonly dualImage: Float64Array;
  readonly primalImage: Float64Array;
  /** What the first two equations lack. */
  readonly dualResidual: Float64Array;
  readonly primalResidual: Float64Array;
  /** sᵀz + τκ */
  complementarity: number = 0;

  constructor(form: StandardForm, space: Workspace) {
    const variables = form.cost.length;
    const rows = form.constants.length;
    this.form = form;
    this.space = space;
    this.quadratic = new SparseOperator(space, mirror(form.quadratic));
    this.cost = space.copyOf(form.cost);
    this.rows = new SparseOperator(space, form.rows);
    this.columns = new SparseOperator(space, transpose(form.rows, variables));
    this.constants = space.copyOf(form.constants);
    this.x = space.reals(variables);
    this.s = space.reals(rows);
    this.z = space.reals(rows);
    this.curvature = space.reals(variables);
    this.dualImage = space.reals(variables);
    this.primalImage = space.reals(rows);
    this.dualResidual = space.reals(variables);
    this.primalResidual = space.reals(rows);
  }

  evaluate(): void {
    const { space, x, s, z, tau, dualResidual, primalImage } = this;
    this.quadratic.multiply(x, this.curvature);
    this.columns.multiply(z, this.dualImage);
    space.combine(dualResidual, 1, this.curvature, tau, this.cost);
    space.combine(dualResidual, 1, dualResidual, -1, this.dualImage);
    this.rows.multiply(x, primalImage);
    space.combine(primalImage, 1, primalImage, -1, s);
    space.combine(this.primalResidual, 1, primalImage, tau, this.constants);
    this.complementarity = space.dot(s, z) + tau * this.kappa;
  }
}
