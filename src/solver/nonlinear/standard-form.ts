import { assemble, multiply, multiplySymmetric, type SparseMatrix } from "../../linalg/sparse.js";
import type { NonlinearProgram, Places } from "./program.js";
import { FIXED_WIDTH } from "./tolerances.js";

/** The places of a compressed matrix's entries. */
function placesOf({ starts, indices }: SparseMatrix): Places {
  const rows = new Int32Array(indices.length);
  for (let row = 0; row + 1 < starts.length; row++) rows.fill(row, starts[row], starts[row + 1]);
  return { rows, columns: indices };
}

export function joinPlaces(parts: readonly Places[]): { rows: Int32Array; columns: Int32Array } {
  const total = parts.reduce((sum, part) => sum + part.rows.length, 0);
  const joined = { rows: new Int32Array(total), columns: new Int32Array(total) };
  let offset = 0;
  for (const { rows, columns } of parts) {
    joined.rows.set(rows, offset);
    joined.columns.set(columns, offset);
    offset += rows.length;
  }
  return joined;
}

/** Views of `values`, one for each part. */
function split(values: Float64Array, parts: readonly Places[]): Float64Array[] {
  let offset = 0;
  return parts.map(({ rows }) => values.subarray(offset, (offset += rows.length)));
}

/**
 * Minimize weight·f(x) subject to c(x) = 0 on the `equations` and c(x) ≥ 0 on the `inequalities`. The program's
 * rows come first, then one for each finite bound. A variable whose bounds meet is `fixed` and gets none.
 */
export class NonlinearForm {
  weight: number = 1;
  readonly size: number;
  readonly rowCount: number;
  readonly equations: Int32Array;
  readonly inequalities: Int32Array;
  readonly fixed: Uint8Array;
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;
  readonly hessianPlaces: Places;
  readonly hessianTerms: Float64Array;
  private readonly bounds: { variable: Int32Array; sign: Float64Array; limit: Float64Array };
  private readonly jacobianSlots: Int32Array;
  private readonly jacobianTerms: Float64Array;
  private readonly jacobianParts: Float64Array[];
  private readonly hessianParts: Float64Array[];
  /** P·x at the point last evaluated. */
  private readonly curved: Float64Array;

  constructor(readonly program: NonlinearProgram) {
    const { base, terms } = program;
    this.size = base.cost.length;
    this.fixed = new Uint8Array(this.size);
    const variables: number[] = [];
    const signs: number[] = [];
    for (let j = 0; j < this.size; j++) {
      if (base.upper[j] - base.lower[j] <= FIXED_WIDTH) this.fixed[j] = 1;
      for (const sign of this.fixed[j] ? [] : [1, -1]) {
        if (!Number.isFinite(sign > 0 ? base.lower[j] : base.upper[j])) continue;
        variables.push(j);
        signs.push(sign);
      }
    }
    const limit = new Float64Array(variables.map((j, k) => (signs[k] > 0 ? base.lower[j] : base.upper[j])));
    this.bounds = { variable: new Int32Array(variables), sign: new Float64Array(signs), limit };
    const ownRows = base.constants.length;
    this.rowCount = ownRows + variables.length;
    const isEquation = new Uint8Array(this.rowCount);
    for (const { kind, start, size } of base.cones)
      isEquation.fill(kind === "zero" ? 1 : 0, start, start + size);
    const rows = new Int32Array(this.rowCount).map((_, row) => row);
    this.equations = rows.filter((row) => isEquation[row]);
    this.inequalities = rows.filter((row) => !isEquation[row]);

    const boundPlaces = { rows: rows.subarray(ownRows), columns: variables };
    const jacobians = [...terms.map((part) => part.jacobian), placesOf(base.rows), boundPlaces];
    const places = joinPlaces(jacobians);
    const { starts, indices, slots } = assemble(this.rowCount, places.rows, places.columns);
    this.jacobian = { starts, indices, values: new Float64Array(indices.length) };
    this.jacobianSlots = slots;
    this.jacobianTerms = new Float64Array(slots.length);
    this.jacobianParts = split(this.jacobianTerms, jacobians);
    this.jacobianParts[terms.length].set(base.rows.values);
    this.jacobianParts[terms.length + 1].set(signs);

    const hessians = [...terms.map((part) => part.hessian), placesOf(base.quadratic)];
    this.hessianPlaces = joinPlaces(hessians);
    this.hessianTerms = new Float64Array(this.hessianPlaces.rows.length);
    this.hessianParts = split(this.hessianTerms, hessians);
    this.gradient = new Float64Array(this.size);
    this.curved = new Float64Array(this.size);
  }

  /** Writes c(x) and returns weight·f(x). */
  evaluate(x: Float64Array, rows: Float64Array): number {
    const { base, terms } = this.program;
    const { constants, cost } = base;
    const { variable, sign, limit } = this.bounds;
    const { curved } = this;
    multiply(base.rows, x, rows);
    for (let row = 0; row < constants.length; row++) rows[row] += constants[row];
    for (let k = 0; k < variable.length; k++)
      rows[constants.length + k] = sign[k] * (x[variable[k]] - limit[k]);
    multiplySymmetric(base.quadratic, x, curved);
    let total = base.costConstant;
    for (let j = 0; j < x.length; j++) total += (cost[j] + curved[j] / 2) * x[j];
    for (const part of terms) total += part.evaluate(x, rows);
    return this.weight * total;
  }

  /** Sets `gradient` and `jacobian` at the point last evaluated. */
  differentiate(): void {
    const { gradient, curved, jacobianSlots, jacobianTerms, weight } = this;
    const { cost } = this.program.base;
    for (let j = 0; j < gradient.length; j++) gradient[j] = cost[j] + curved[j];
    this.program.terms.forEach((part, k) => part.differentiate(gradient, this.jacobianParts[k]));
    for (let j = 0; j < gradient.length; j++) gradient[j] *= weight;
    const values = this.jacobian.values.fill(0);
    for (let k = 0; k < jacobianSlots.length; k++) values[jacobianSlots[k]] += jacobianTerms[k];
  }

  /** Sets `hessianTerms` at the point last differentiated. */
  curvature(duals: Float64Array): void {
    const { base, terms } = this.program;
    terms.forEach((part, k) => part.curvature(this.weight, duals, this.hessianParts[k]));
    const quadratic = this.hessianParts[terms.length];
    for (let p = 0; p < quadratic.length; p++) quadratic[p] = this.weight * base.quadratic.values[p];
  }

  /** The duals of the program's own rows and bounds, in the units of its cost. */
  unscale(
    duals: Float64Array,
    stationarity: Float64Array,
  ): { duals: Float64Array; reducedCosts: Float64Array } {
    const ownRows = this.program.base.constants.length;
    const reducedCosts = stationarity.map((residual, j) => (this.fixed[j] ? residual / this.weight : 0));
    const { variable, sign } = this.bounds;
    variable.forEach((j, k) => (reducedCosts[j] += (sign[k] * duals[ownRows + k]) / this.weight));
    return { duals: duals.slice(0, ownRows).map((dual) => dual / this.weight), reducedCosts };
  }
}
