import { fromTriplets, type SparseMatrix } from "../../linalg/sparse.js";
import type { ConeBlock, ConeKind, ConicProgram } from "../program.js";
import { CONSTANT_NOISE } from "./tolerances.js";

/**
 * What the iteration sees: minimize ½·xᵀPx + cᵀx + c₀ subject to Gx + h ∈ K, with free variables only.
 * Rows are sorted by kind of cone, equalities first, and bounds are the last of the nonnegative rows.
 */
export interface StandardForm {
  readonly quadratic: SparseMatrix;
  readonly cost: Float64Array;
  readonly rows: SparseMatrix;
  readonly constants: Float64Array;
  readonly costConstant: number;
  readonly equalityCount: number;
  readonly firstBound: number;
  readonly firstConeRow: number;
  /** The second-order and matrix blocks, which begin at `firstConeRow`. */
  readonly blocks: readonly ConeBlock[];
  /** For each variable of the program its column, or DROPPED where its bounds fix it. */
  readonly columnOf: Int32Array;
  /** For each row of the program its row here, or DROPPED where it is a constant that holds. */
  readonly rowOf: Int32Array;
}

export const DROPPED = -1;

/** So many variables are cheap to join, however few the rows. */
const SMALL_SUPPORT = 12;

/**
 * Eliminating a cone joins all the variables in its rows. One that touches far more variables than it has rows gets
 * slack variables and equalities instead, which keeps the factor sparse.
 */
export function getsSlacks(rows: number, support: number): boolean {
  return support > 2 * rows + SMALL_SUPPORT;
}

export function standardForm(program: ConicProgram): StandardForm {
  return new Converter(program).convert();
}

class Converter {
  private readonly program: ConicProgram;
  private readonly columnOf: Int32Array;
  private readonly rowOf: Int32Array;
  /** For each row of the program its slack's column, or DROPPED. */
  private readonly slackOf: Int32Array;
  private columns: number = 0;
  private readonly starts: Int32Array;
  private readonly indices: Int32Array;
  private readonly values: Float64Array;
  private readonly constants: Float64Array;
  private rows: number = 0;
  private entries: number = 0;

  constructor(program: ConicProgram) {
    const { lower, upper, constants } = program;
    this.program = program;
    this.columnOf = new Int32Array(lower.length);
    for (let j = 0; j < lower.length; j++)
      this.columnOf[j] = lower[j] === upper[j] ? DROPPED : this.columns++;
    const free = this.columns;
    this.rowOf = new Int32Array(constants.length).fill(DROPPED);
    this.slackOf = new Int32Array(constants.length).fill(DROPPED);
    this.assignSlacks();
    const slacks = this.columns - free;
    this.constants = new Float64Array(constants.length + slacks + 2 * free);
    this.starts = new Int32Array(this.constants.length + 1);
    this.indices = new Int32Array(program.rows.indices.length + 2 * slacks + 2 * free);
    this.values = new Float64Array(this.indices.length);
  }

  convert(): StandardForm {
    this.addRowsOf("zero");
    this.slackOf.forEach((slack, row) => slack !== DROPPED && this.addSlackEquality(row));
    const equalityCount = this.rows;
    this.addRowsOf("nonnegative");
    const firstBound = this.rows;
    this.addBounds();
    const firstConeRow = this.rows;
    const blocks = (["second-order", "semidefinite", "hermitian"] as const).flatMap((kind) =>
      this.addRowsOf(kind),
    );
    return {
      ...this.objective(),
      rows: {
        starts: this.starts.subarray(0, this.rows + 1),
        indices: this.indices.subarray(0, this.entries),
        values: this.values.subarray(0, this.entries),
      },
      constants: this.constants.subarray(0, this.rows),
      equalityCount,
      firstBound,
      firstConeRow,
      blocks,
      columnOf: this.columnOf,
      rowOf: this.rowOf,
    };
  }

  private assignSlacks(): void {
    const { starts, indices } = this.program.rows;
    const seenBy = new Int32Array(this.columnOf.length).fill(DROPPED);
    for (const { kind, start, size } of this.program.cones) {
      if (kind === "zero") continue;
      const step = kind === "nonnegative" ? 1 : size;
      for (let first = start; first < start + size; first += step) {
        let support = 0;
        for (let p = starts[first]; p < starts[first + step]; p++) {
          if (seenBy[indices[p]] !== first && this.columnOf[indices[p]] !== DROPPED) support++;
          seenBy[indices[p]] = first;
        }
        if (!getsSlacks(step, support)) continue;
        for (let row = first; row < first + step; row++) this.slackOf[row] = this.columns++;
      }
    }
  }

  private addRowsOf(wanted: ConeKind): ConeBlock[] {
    const scalar = wanted === "zero" || wanted === "nonnegative";
    const blocks: ConeBlock[] = [];
    for (const { kind, start, size } of this.program.cones) {
      if (kind !== wanted) continue;
      blocks.push({ kind, start: this.rows, size });
      for (let row = start; row < start + size; row++) {
        if (this.slackOf[row] !== DROPPED) {
          this.put(this.slackOf[row], 1);
          this.closeRow(0);
          continue;
        }
        const constant = this.copyRow(row);
        // A row that holds whatever x is has no interior, and its dual would drift.
        const holds = constant === 0 || (kind === "nonnegative" && constant > 0);
        if (!(scalar && holds && this.entries === this.starts[this.rows]))
          this.rowOf[row] = this.closeRow(constant);
      }
    }
    return blocks;
  }

  private addSlackEquality(row: number): void {
    const constant = this.copyRow(row);
    this.put(this.slackOf[row], -1);
    this.rowOf[row] = this.closeRow(constant);
  }

  private addBounds(): void {
    const { lower, upper } = this.program;
    for (let j = 0; j < lower.length; j++) {
      if (this.columnOf[j] === DROPPED) continue;
      if (lower[j] > -Infinity) {
        this.put(this.columnOf[j], 1);
        this.closeRow(-lower[j]);
      }
      if (upper[j] < Infinity) {
        this.put(this.columnOf[j], -1);
        this.closeRow(upper[j]);
      }
    }
  }

  /** Copies a row's free entries. Returns its constant with the fixed variables in it, cleared of rounding noise. */
  private copyRow(row: number): number {
    const { starts, indices, values } = this.program.rows;
    let constant = this.program.constants[row];
    let size = 0;
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      const column = this.columnOf[indices[p]];
      if (values[p] === 0) continue;
      if (column !== DROPPED) this.put(column, values[p]);
      else {
        const product = values[p] * this.program.lower[indices[p]];
        constant += product;
        size += Math.abs(product);
      }
    }
    return Math.abs(constant) <= CONSTANT_NOISE * size ? 0 : constant;
  }

  private put(column: number, value: number): void {
    this.indices[this.entries] = column;
    this.values[this.entries++] = value;
  }

  private closeRow(constant: number): number {
    this.constants[this.rows] = constant;
    this.starts[this.rows + 1] = this.entries;
    return this.rows++;
  }

  private objective(): Pick<StandardForm, "quadratic" | "cost" | "costConstant"> {
    const { columnOf } = this;
    const { quadratic, lower } = this.program;
    const cost = new Float64Array(this.columns);
    let costConstant = this.program.costConstant;
    const [lines, positions, terms]: number[][] = [[], [], []];
    for (let j = 0; j < columnOf.length; j++) {
      if (columnOf[j] === DROPPED) costConstant += this.program.cost[j] * lower[j];
      else cost[columnOf[j]] += this.program.cost[j];
      for (let p = quadratic.starts[j]; p < quadratic.starts[j + 1]; p++) {
        const k = quadratic.indices[p];
        const value = quadratic.values[p];
        if (columnOf[j] !== DROPPED && columnOf[k] !== DROPPED) {
          lines.push(columnOf[j]);
          positions.push(columnOf[k]);
          terms.push(value);
        } else if (columnOf[j] !== DROPPED) cost[columnOf[j]] += value * lower[k];
        else if (columnOf[k] !== DROPPED) cost[columnOf[k]] += value * lower[j];
        else costConstant += (j === k ? 0.5 : 1) * value * lower[j] * lower[k];
      }
    }
    return { quadratic: fromTriplets(this.columns, lines, positions, terms), cost, costConstant };
  }
}
