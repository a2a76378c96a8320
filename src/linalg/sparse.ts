/**
 * A compressed sparse matrix. Line k (a row or a column, as its user states) holds the entries
 * `starts[k]` to `starts[k + 1] − 1` of `indices` and `values`, in any order and without repeats.
 */
export interface SparsePattern {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
}

export function lineCount(pattern: SparsePattern): number {
  return pattern.starts.length - 1;
}

/** Turns counts, stored at `starts[k + 1]`, into the starts of the lines. */
export function accumulate(starts: Int32Array): void {
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
}

/** The same matrix by the other kind of line, of which there are `count`, without the lines before `firstLine`. */
export function transpose(matrix: SparseMatrix, count: number, firstLine: number = 0): SparseMatrix {
  const lines = lineCount(matrix);
  const starts = new Int32Array(count + 1);
  for (let p = matrix.starts[firstLine]; p < matrix.starts[lines]; p++) starts[matrix.indices[p] + 1]++;
  accumulate(starts);
  const next = starts.slice(0, count);
  const indices = new Int32Array(starts[count]);
  const values = new Float64Array(starts[count]);
  for (let line = firstLine; line < lines; line++) {
    for (let p = matrix.starts[line]; p < matrix.starts[line + 1]; p++) {
      const slot = next[matrix.indices[p]]++;
      indices[slot] = line;
      values[slot] = matrix.values[p];
    }
  }
  return { starts, indices, values };
}

/** Both triangles of a symmetric matrix of which each off-diagonal pair is stored once. */
export function mirror(matrix: SparseMatrix): SparseMatrix {
  const [lines, positions, terms]: number[][] = [[], [], []];
  for (let line = 0; line < lineCount(matrix); line++) {
    for (let p = matrix.starts[line]; p < matrix.starts[line + 1]; p++) {
      const other = matrix.indices[p];
      const half = other === line ? matrix.values[p] / 2 : matrix.values[p];
      lines.push(line, other);
      positions.push(other, line);
      terms.push(half, half);
    }
  }
  return fromTriplets(lineCount(matrix), lines, positions, terms);
}

/** A pattern, and for each of the coordinates that made it the position of its entry. */
export interface AssembledPattern extends SparsePattern {
  readonly slots: Int32Array;
}

/** The pattern of `count` lines with an entry at each (lines[k], positions[k]). Repeats share a slot. */
export function assemble(
  count: number,
  lines: ArrayLike<number>,
  positions: ArrayLike<number>,
): AssembledPattern {
  const total = lines.length;
  const ends = new Int32Array(count + 1);
  let width = 0;
  for (let k = 0; k < total; k++) {
    ends[lines[k] + 1]++;
    if (positions[k] >= width) width = positions[k] + 1;
  }
  accumulate(ends);
  const byLine = new Int32Array(total);
  for (let k = 0; k < total; k++) byLine[ends[lines[k]]++] = k;

  const starts = new Int32Array(count + 1);
  const indices = new Int32Array(total);
  const slots = new Int32Array(total);
  const lastSlot = new Int32Array(width).fill(-1);
  let used = 0;
  for (let line = 0, p = 0; line < count; line++) {
    for (; p < ends[line]; p++) {
      const position = positions[byLine[p]];
      if (lastSlot[position] < starts[line]) {
        lastSlot[position] = used;
        indices[used++] = position;
      }
      slots[byLine[p]] = lastSlot[position];
    }
    starts[line + 1] = used;
  }
  return { starts, indices: indices.slice(0, used), slots };
}

/** The matrix of `count` lines with `terms[k]` added at each (lines[k], positions[k]). */
export function fromTriplets(
  count: number,
  lines: ArrayLike<number>,
  positions: ArrayLike<number>,
  terms: ArrayLike<number>,
): SparseMatrix {
  const { starts, indices, slots } = assemble(count, lines, positions);
  const values = new Float64Array(indices.length);
  for (let k = 0; k < slots.length; k++) values[slots[k]] += terms[k];
  return { starts, indices, values };
}

/** out = M·x, for M stored by rows. */
export function multiply(
  { starts, indices, values }: SparseMatrix,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let row = 0, p = 0; row < starts.length - 1; row++) {
    let sum = 0;
    for (const end = starts[row + 1]; p < end; p++) sum += values[p] * x[indices[p]];
    out[row] = sum;
  }
}

/** out = M·x, for a symmetric M of which each off-diagonal pair is stored once, in either triangle. */
export function multiplySymmetric(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { starts, indices, values } = matrix;
  out.fill(0);
  for (let line = 0, p = 0; line < starts.length - 1; line++) {
    let sum = 0;
    for (const end = starts[line + 1]; p < end; p++) {
      const other = indices[p];
      sum += values[p] * x[other];
      if (other !== line) out[other] += values[p] * x[line];
    }
    out[line] += sum;
  }
}
