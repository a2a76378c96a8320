import { checkpoint } from "../core/interruption.js";
import type { Run } from "../core/run.js";
import type { SymmetricPattern } from "./cliques.js";
import { minimumDegreeOrder } from "./ordering.js";
import { multiplySymmetric, type SparsePattern } from "./sparse.js";
import { analyse, MAX_WIDTH, type Supernodes } from "./supernodes.js";
import { addScaled, maxNorm } from "./vector.js";
import { Workspace } from "./workspace.js";

export interface FactorOptions {
  /** Static regularization: each diagonal entry gains this much, with its expected sign. */
  readonly shift?: number;
  /** Each pivot also gains this share of the total size of what was subtracted from it, which covers its rounding. */
  readonly relativeShift?: number;
  /** The least size of what replaces a zero pivot, with the expected sign. Default 1e-8. */
  readonly pivotReplacement?: number;
  /** Also replace pivots of the unexpected sign. */
  readonly forceSigns?: boolean;
}

/** The signs of the pivots, the replaced ones included. A pivot that is NaN counts as neither. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly replaced: number;
}

const MAX_REFINEMENTS = 10;
/** The entries of the factor that are found between two chances to stop: about a second's work in the largest. */
const SLICE_ENTRIES = 1 << 18;
/** The operations that an entry of the factor is counted as. */
const WORK_PER_ENTRY = 40;

/**
 * P·A·Pᵀ = L·D·Lᵀ for a sparse symmetric A. The order is fixed by the pattern and nothing is pivoted, which is
 * safe for a quasi-definite matrix: a positive and a negative definite block on the diagonal.
 */
export class SparseLdl {
  /** The matrix's entries. Fill these and pass them to `factor` to save a copy. */
  readonly values: Float64Array;
  /** Likewise for `solve`. */
  readonly vector: Float64Array;
  /** The factor. A matrix with cliques is written straight into it, and then given to `factorInPlace`. */
  readonly panels: Float64Array;
  readonly layout: Supernodes;
  private readonly pattern: SparsePattern;
  private readonly pivots: Float64Array;
  private readonly workspace: Workspace;

  /** `signs` are the pivots' expected ±1. */
  constructor(
    pattern: SymmetricPattern,
    signs: ArrayLike<number>,
    fillOrder: Int32Array = minimumDegreeOrder(pattern),
  ) {
    this.layout = analyse(pattern, fillOrder);
    const { order, firstColumn, rowStarts, rows, panelStarts, updateStarts, updates, entrySlots, storage } =
      this.layout;
    const size = order.length;
    const orderedSigns = new Int32Array(size);
    for (let k = 0; k < size; k++) orderedSigns[k] = signs[order[k]];
    // In the order of assembly/layout.ts; the last is scratch space of the matrix's size.
    const integers = [
      order,
      firstColumn,
      rowStarts,
      rows,
      panelStarts,
      updateStarts,
      updates,
      entrySlots,
      orderedSigns,
      order,
    ];
    const scratch = Math.max(size, Math.min(size + 3, MAX_WIDTH) ** 2);
    const reals = storage + scratch + 2 * size + entrySlots.length;
    const workspace = new Workspace(
      8 * reals + integers.reduce((bytes, array) => bytes + array.byteLength, 64),
    );

    const arrays: (Int32Array | Float64Array)[] = integers.map((array) => workspace.copyOf(array));
    this.pivots = workspace.reals(size);
    this.panels = workspace.reals(storage);
    arrays.push(this.panels, this.pivots, workspace.reals(scratch));
    const table = [
      size,
      firstColumn.length - 1,
      entrySlots.length,
      ...arrays.map((array) => array.byteOffset),
    ];
    workspace.kernels.bindFactor(workspace.copyOf(Int32Array.from(table)).byteOffset);
    this.values = workspace.reals(entrySlots.length);
    this.vector = workspace.reals(size);
    this.pattern = pattern;
    this.workspace = workspace;
  }

  factor(values: Float64Array, options: FactorOptions = {}): Inertia {
    if (values !== this.values) this.values.set(values);
    this.workspace.kernels.loadEntries(this.values.byteOffset);
    this.begin(options);
    for (let node = 0; node >= 0;) {
      node = this.workspace.kernels.factorSlice(node, SLICE_ENTRIES);
      if (node >= 0) checkpoint(WORK_PER_ENTRY * SLICE_ENTRIES);
    }
    return this.inertia();
  }

  /** Factors the matrix in `panels`, and lets the event loop run meanwhile. Undefined if the run stops it. */
  async factorInPlace(options: FactorOptions, run: Run): Promise<Inertia | undefined> {
    this.begin(options);
    for (let node = 0; node >= 0;) {
      node = this.workspace.kernels.factorSlice(node, SLICE_ENTRIES);
      if (node >= 0 && (await run.shouldStop())) return undefined;
    }
    return this.inertia();
  }

  private begin(options: FactorOptions): void {
    const { shift = 0, relativeShift = 0, pivotReplacement = 1e-8, forceSigns = false } = options;
    this.workspace.kernels.beginFactor(shift, relativeShift, pivotReplacement, forceSigns);
  }

  private inertia(): Inertia {
    let positive = 0;
    let negative = 0;
    for (let k = 0; k < this.pivots.length; k++) {
      if (this.pivots[k] > 0) positive++;
      else if (this.pivots[k] < 0) negative++;
    }
    return { positive, negative, replaced: this.workspace.kernels.replacedPivots() };
  }

  /** Overwrites a right-hand side with the solution of the factored, so regularized, system. */
  solve(x: Float64Array): void {
    if (x !== this.vector) this.vector.set(x);
    this.workspace.kernels.substitute(this.vector.byteOffset);
    if (x !== this.vector) x.set(this.vector);
  }

  /**
   * Solves A·x = rhs for the matrix with these `values` by iterative refinement, which undoes the regularization.
   * Returns the largest residual, relative to the largest entry of `rhs`.
   */
  solveRefined(values: Float64Array, rhs: Float64Array, x: Float64Array, tolerance: number = 1e-12): number {
    const matrix = { starts: this.pattern.starts, indices: this.pattern.indices, values };
    const scale = maxNorm(rhs) || 1;
    const residual = this.vector;
    const measure = (): number => {
      multiplySymmetric(matrix, x, residual);
      addScaled(residual, -1, rhs);
      return maxNorm(residual) / scale;
    };
    x.set(rhs);
    this.solve(x);
    let error = measure();
    for (
      let step = 0, before = Infinity;
      step < MAX_REFINEMENTS && error > tolerance && error < before / 2;
      step++
    ) {
      const previous = x.slice();
      this.solve(residual);
      addScaled(x, -1, residual);
      before = error;
      error = measure();
      if (error < before) continue;
      x.set(previous);
      return before;
    }
    return error;
  }

  /** Frees the memory for the next factorization. The object must not be used afterwards. */
  release(): void {
    this.workspace.release();
  }
}
