import { minimumDegreeOrder } from "./ordering.js";
import { assemble, lineCount, type SparsePattern } from "./sparse.js";

/** The diagonal entry is the pivot while it is at least this share of the largest candidate. */
const PIVOT_THRESHOLD = 0.01;

/** The columns of a triangular factor, without its diagonal, as they are found. */
class FactorColumns {
  readonly starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  used: number = 0;

  constructor(count: number, capacity: number) {
    this.starts = new Int32Array(count + 1);
    this.indices = new Int32Array(capacity + 1);
    this.values = new Float64Array(capacity + 1);
  }

  push(index: number, value: number): void {
    if (this.used === this.indices.length) {
      const { indices, values } = this;
      (this.indices = new Int32Array(2 * this.used)).set(indices);
      (this.values = new Float64Array(2 * this.used)).set(values);
    }
    this.indices[this.used] = index;
    this.values[this.used++] = value;
  }
}

/**
 * P·A·Q = L·U for a square matrix A, stored by columns, whose pattern is nearly symmetric. Q is a minimum
 * degree order of A + Aᵀ and P comes from threshold pivoting. Each column is a sparse triangular solve
 * (Gilbert and Peierls).
 */
export class SparseLu {
  private readonly pattern: SparsePattern;
  private readonly order: Int32Array;
  /** Its entries keep the row numbers of A. */
  private readonly lower: FactorColumns;
  private readonly upper: FactorColumns;
  private readonly pivots: Float64Array;
  private readonly pivotRow: Int32Array;
  /** The step at which a row was the pivot, or −1. */
  private readonly stepOf: Int32Array;
  private readonly scratch: Float64Array;

  constructor(pattern: SparsePattern) {
    const size = lineCount(pattern);
    this.pattern = pattern;
    this.order = minimumDegreeOrder(oneTriangle(pattern));
    this.lower = new FactorColumns(size, 2 * pattern.indices.length);
    this.upper = new FactorColumns(size, 2 * pattern.indices.length);
    this.pivots = new Float64Array(size);
    this.pivotRow = new Int32Array(size);
    this.stepOf = new Int32Array(size);
    this.scratch = new Float64Array(size);
  }

  /** Returns false where the matrix is singular. */
  factor(values: Float64Array): boolean {
    const { pattern, order, lower, upper, stepOf } = this;
    const size = order.length;
    const x = new Float64Array(size);
    const reach = new Reach(size, lower, stepOf.fill(-1));
    lower.used = upper.used = 0;
    for (let step = 0; step < size; step++) {
      const column = order[step];
      reach.clear();
      for (let p = pattern.starts[column]; p < pattern.starts[column + 1]; p++) {
        x[pattern.indices[p]] = values[p];
        reach.add(pattern.indices[p]);
      }
      let best = -1;
      for (let k = reach.count - 1; k >= 0; k--) {
        const row = reach.rows[k];
        if (stepOf[row] >= 0) {
          upper.push(stepOf[row], x[row]);
          subtractColumn(lower, stepOf[row], x[row], x);
        } else if (best < 0 || Math.abs(x[row]) > Math.abs(x[best])) best = row;
      }
      if (best < 0 || x[best] === 0 || !Number.isFinite(x[best])) return false;
      if (stepOf[column] < 0 && Math.abs(x[column]) >= PIVOT_THRESHOLD * Math.abs(x[best])) best = column;
      this.pivots[step] = x[best];
      this.pivotRow[step] = best;
      stepOf[best] = step;
      for (let k = 0; k < reach.count; k++) {
        const row = reach.rows[k];
        if (stepOf[row] < 0) lower.push(row, x[row] / this.pivots[step]);
        x[row] = 0;
      }
      lower.starts[step + 1] = lower.used;
      upper.starts[step + 1] = upper.used;
    }
    return true;
  }

  /** Replaces b by the solution of A·x = b. */
  solve(b: Float64Array): void {
    const y = this.scratch;
    for (let step = 0; step < y.length; step++) {
      y[step] = b[this.pivotRow[step]];
      subtractColumn(this.lower, step, y[step], b);
    }
    for (let step = y.length - 1; step >= 0; step--) {
      const value = y[step] / this.pivots[step];
      subtractColumn(this.upper, step, value, y);
      b[this.order[step]] = value;
    }
  }
}

function subtractColumn(
  { starts, indices, values }: FactorColumns,
  column: number,
  scale: number,
  x: Float64Array,
): void {
  for (let p = starts[column], end = starts[column + 1]; p < end; p++) x[indices[p]] -= scale * values[p];
}

/** The rows that a solve with L fills, each after all the rows that it updates. */
class Reach {
  readonly rows: Int32Array;
  count: number = 0;
  private readonly lower: FactorColumns;
  private readonly stepOf: Int32Array;
  private readonly seenIn: Int32Array;
  private readonly stack: Int32Array;
  private readonly resume: Int32Array;
  private round: number = 0;

  constructor(size: number, lower: FactorColumns, stepOf: Int32Array) {
    this.rows = new Int32Array(size);
    this.seenIn = new Int32Array(size);
    this.stack = new Int32Array(size);
    this.resume = new Int32Array(size);
    this.lower = lower;
    this.stepOf = stepOf;
  }

  clear(): void {
    this.count = 0;
    this.round++;
  }

  add(root: number): void {
    const { stack, resume, seenIn, stepOf, round } = this;
    const { starts, indices } = this.lower;
    if (seenIn[root] === round) return;
    stack[0] = root;
    for (let depth = 0; depth >= 0;) {
      const row = stack[depth];
      const step = stepOf[row];
      let p = seenIn[row] === round ? resume[depth] : step < 0 ? 0 : starts[step];
      seenIn[row] = round;
      const end = step < 0 ? 0 : starts[step + 1];
      while (p < end && seenIn[indices[p]] === round) p++;
      resume[depth] = p;
      if (p < end) stack[++depth] = indices[p];
      else this.rows[this.count++] = stack[depth--];
    }
  }
}

/** The pattern of A + Aᵀ, with each pair once. */
function oneTriangle(pattern: SparsePattern): SparsePattern {
  const { starts, indices } = pattern;
  const larger = new Int32Array(indices.length);
  const smaller = new Int32Array(indices.length);
  for (let line = 0; line < lineCount(pattern); line++) {
    for (let p = starts[line]; p < starts[line + 1]; p++) {
      larger[p] = Math.max(line, indices[p]);
      smaller[p] = Math.min(line, indices[p]);
    }
  }
  return assemble(lineCount(pattern), larger, smaller);
}
