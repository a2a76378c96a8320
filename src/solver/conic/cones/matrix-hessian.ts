import { checkpoint } from "../../../core/interruption.js";
import { fromTriplets, type SparseMatrix, type SparsePattern } from "../../../linalg/sparse.js";
import type { Workspace } from "../../../linalg/workspace.js";
import { densePlaces, type MatrixBlock } from "./packed-matrix.js";

/**
 * A matrix block's part of the Newton system. Where variable a enters the block as the matrix G_a, the entry for
 * variables a and b is ⟨G_b, T·G_a·T⟩. Each G_a has few entries, so the product is summed entry by entry.
 */
export class MatrixHessian {
  /** A line for each variable of each block's support: the places and weights of its G. */
  private readonly columns: SparseMatrix;
  private readonly row: Float64Array;

  constructor(
    private readonly space: Workspace,
    rows: SparseMatrix,
    private readonly blocks: readonly MatrixBlock[],
    private readonly supports: SparsePattern,
    columnCount: number,
  ) {
    const [lines, places, weights]: number[][] = [[], [], []];
    const lineOf = new Int32Array(columnCount);
    let widest = 0;
    blocks.forEach((block, k) => {
      for (let line = supports.starts[k]; line < supports.starts[k + 1]; line++)
        lineOf[supports.indices[line]] = line;
      widest = Math.max(widest, supports.starts[k + 1] - supports.starts[k]);
      let row = block.start;
      for (const { place, weight } of densePlaces(block)) {
        for (let p = rows.starts[row]; p < rows.starts[row + 1]; p++) {
          lines.push(lineOf[rows.indices[p]]);
          places.push(place);
          weights.push(weight * rows.values[p]);
        }
        row++;
      }
    });
    const { starts, indices, values } = fromTriplets(supports.starts[blocks.length], lines, places, weights);
    this.columns = {
      starts: space.copyOf(starts),
      indices: space.copyOf(indices),
      values: space.copyOf(values),
    };
    this.row = space.reals(widest);
  }

  /**
   * Adds block k's entries for the matrix T, from `firstSlot` on, and returns the next block's first slot.
   * `scratch` is a matrix of the same size.
   */
  add(
    k: number,
    t: Float64Array,
    scratch: Float64Array,
    out: Float64Array,
    slots: Int32Array,
    firstSlot: number,
  ): number {
    const { row } = this;
    const { order, size } = this.blocks[k];
    const { starts, indices, values } = this.columns;
    const [first, end] = [this.supports.starts[k], this.supports.starts[k + 1]];
    let slot = firstSlot;
    for (let a = first; a < end; a++) {
      this.space.kernels.congruenceProducts(
        row.byteOffset,
        t.byteOffset,
        order,
        scratch.byteOffset,
        starts.byteOffset,
        indices.byteOffset,
        values.byteOffset,
        first,
        a,
      );
      for (let b = 0; b <= a - first; b++) out[slots[slot++]] += row[b];
      checkpoint(size);
    }
    return slot;
  }
}
