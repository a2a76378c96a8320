import { checkpoint, interruptibly } from "../../core/interruption.js";
import type { Run } from "../../core/run.js";
import { locateClique } from "../../linalg/cliques.js";
import { SparseLdl } from "../../linalg/ldl.js";
import { minimumDegreeOrder } from "../../linalg/ordering.js";
import { assemble, type SparseMatrix, type SparsePattern } from "../../linalg/sparse.js";
import { type Cone, pairCount } from "./cones/cone.js";
import type { StandardForm } from "./standard-form.js";

/** Small, since a variable that costs almost nothing must be able to travel far in one step. */
const PRIMAL_SHIFT = 1e-12;
/** A variable that no cone touches has nothing else on its diagonal. */
const FREE_SHIFT = 1e-8;
const DUAL_SHIFT = 1e-9;
/** Where the scaling has made a pivot the small difference of huge terms, this keeps its sign. */
const RELATIVE_SHIFT = 1e-15;
/** A block on more variables goes to the factorization as a clique. For fewer, listing its entries orders better. */
const LARGEST_LISTED = 24;

/**
 * The Newton system with every cone eliminated, for the equality rows E and the cone rows C:
 *
 *     [ P + Cᵀ(WᵀW)⁻¹C   Eᵀ ]
 *     [ E                0  ]
 *
 * It is factored with a small shift that makes it quasi-definite. Refinement takes the shift out again.
 */
export class ReducedSystem {
  /** The right-hand side and then the solution: the variables first, the equalities after them. */
  readonly vector: Float64Array;
  /** The first part of `vector`. */
  readonly variablePart: Float64Array;
  private readonly cones: readonly Cone[];
  private readonly variables: number;
  private readonly ldl: SparseLdl;
  /** The diagonal, then P and E, and their places in the factor. */
  private readonly fixedValues: Float64Array;
  private readonly fixedSlots: Int32Array;
  private readonly shifts: Float64Array;
  private readonly coneSlots: Int32Array[];

  constructor(form: StandardForm, cones: readonly Cone[]) {
    const variables = (this.variables = form.cost.length);
    const size = variables + form.equalityCount;
    const equalities = { ...form.rows, starts: form.rows.starts.subarray(0, form.equalityCount + 1) };
    const fixedCount = size + form.quadratic.values.length + equalities.starts[form.equalityCount];
    const entries = new EntryList(
      cones.reduce((sum, { supports }) => sum + pairCount(supports, LARGEST_LISTED), fixedCount),
      fixedCount,
    );
    this.shifts = new Float64Array(size).fill(FREE_SHIFT).fill(DUAL_SHIFT, variables);
    for (let p = equalities.starts[form.equalityCount]; p < form.rows.indices.length; p++)
      this.shifts[form.rows.indices[p]] = PRIMAL_SHIFT;
    for (let k = 0; k < size; k++) entries.addFixed(k, k, 0);
    entries.addMatrix(form.quadratic, 0);
    entries.addMatrix(equalities, variables);
    for (const cone of cones) entries.addBlocks(cone.supports);

    const pattern = { ...assemble(size, entries.lines, entries.positions), cliques: entries.cliques() };
    this.ldl = new SparseLdl(
      pattern,
      new Int8Array(size).fill(1).fill(-1, variables),
      minimumDegreeOrder(pattern, variables),
    );
    this.vector = this.ldl.vector;
    this.variablePart = this.vector.subarray(0, variables);
    this.cones = cones;
    const slots = pattern.slots;
    for (let k = 0; k < slots.length; k++) slots[k] = this.ldl.layout.entrySlots[slots[k]];
    this.fixedValues = entries.values;
    this.fixedSlots = slots.subarray(0, fixedCount);
    let first = fixedCount;
    this.coneSlots = cones.map((cone) =>
      this.locateBlocks(cone, slots.subarray(first, (first += pairCount(cone.supports, LARGEST_LISTED)))),
    );
  }

  /**
   * Factors at the cones' current scaling. False if the arithmetic broke down or the run stopped it. `balance` is the
   * size of z over that of x: the entries grow with it, so the shifts do too.
   */
  async factor(balance: number, run: Run): Promise<boolean> {
    if (!interruptibly(run, () => this.fill(balance))) return false;
    const inertia = await this.ldl.factorInPlace({ relativeShift: RELATIVE_SHIFT, forceSigns: true }, run);
    return inertia !== undefined && inertia.positive + inertia.negative === this.vector.length;
  }

  solve(): void {
    this.ldl.solve(this.vector);
  }

  release(): void {
    this.ldl.release();
  }

  private fill(balance: number): Float64Array {
    const { variables, fixedSlots, fixedValues, shifts } = this;
    const panels = this.ldl.panels.fill(0);
    for (let k = 0; k < fixedSlots.length; k++) panels[fixedSlots[k]] += fixedValues[k];
    this.cones.forEach((cone, k) => cone.addHessian(panels, this.coneSlots[k]));
    for (let j = 0; j < variables; j++) panels[fixedSlots[j]] += balance * shifts[j];
    for (let k = variables; k < shifts.length; k++) panels[fixedSlots[k]] = -shifts[k] / balance;
    return panels;
  }

  /** The places of all pairs of a cone's blocks, given those of the blocks that are listed. */
  private locateBlocks({ supports, takesAnyOrder }: Cone, listed: Int32Array): Int32Array {
    const { starts, indices } = supports;
    const { position } = this.ldl.layout;
    const total = pairCount(supports);
    if (total === listed.length) return listed;
    const slots = new Int32Array(total);
    for (let line = 0, from = 0, to = 0; line < starts.length - 1; line++) {
      const members = indices.subarray(starts[line], starts[line + 1]);
      const pairs = (members.length * (members.length + 1)) / 2;
      if (members.length > LARGEST_LISTED) {
        // In the order of the factor, a block's entries are written to consecutive places.
        if (takesAnyOrder) members.sort((a, b) => position[a] - position[b]);
        locateClique(this.ldl.layout, members, slots.subarray(to));
      } else slots.set(listed.subarray(from, (from += pairs)), to);
      to += pairs;
    }
    return slots;
  }
}

/** The coordinates of the system's lower triangle, with repeats, and the values of the first, fixed ones. */
class EntryList {
  readonly lines: Int32Array;
  readonly positions: Int32Array;
  readonly values: Float64Array;
  private count: number = 0;
  private readonly cliqueStarts: number[] = [0];
  private readonly members: number[] = [];

  constructor(total: number, fixed: number) {
    this.lines = new Int32Array(total);
    this.positions = new Int32Array(total);
    this.values = new Float64Array(fixed);
  }

  addFixed(i: number, j: number, value: number): void {
    this.values[this.count] = value;
    this.add(i, j);
  }

  addMatrix({ starts, indices, values }: SparseMatrix, firstLine: number): void {
    for (let line = 0; line < starts.length - 1; line++) {
      for (let p = starts[line]; p < starts[line + 1]; p++)
        this.addFixed(firstLine + line, indices[p], values[p]);
    }
  }

  addBlocks({ starts, indices }: SparsePattern): void {
    for (let line = 0; line < starts.length - 1; line++) {
      const length = starts[line + 1] - starts[line];
      for (let a = starts[line]; a < starts[line + 1]; a++) {
        if (length > LARGEST_LISTED) this.members.push(indices[a]);
        else for (let b = starts[line]; b <= a; b++) this.add(indices[a], indices[b]);
      }
      if (length > LARGEST_LISTED) this.cliqueStarts.push(this.members.length);
      checkpoint(length * length);
    }
  }

  cliques(): SparsePattern {
    return { starts: Int32Array.from(this.cliqueStarts), indices: Int32Array.from(this.members) };
  }

  private add(i: number, j: number): void {
    this.lines[this.count] = Math.max(i, j);
    this.positions[this.count++] = Math.min(i, j);
  }
}
