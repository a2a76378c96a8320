import { type ConeBlock, matrixOrder } from "./program.js";

const EPSILON = Number.EPSILON;
/** Squares of numbers between this and its inverse neither overflow nor underflow. Other duals count as zero. */
const LARGEST_DUAL = 1e140;

/** A vector near `duals` that lies in the dual cone for certain, rounding included. */
export function intoDualCone(cones: readonly ConeBlock[], duals: Float64Array): Float64Array {
  const z = new Float64Array(duals.length);
  for (let i = 0; i < z.length; i++)
    if (Math.abs(duals[i]) > 1 / LARGEST_DUAL && Math.abs(duals[i]) < LARGEST_DUAL) z[i] = duals[i];
  for (const block of cones) {
    const { kind, start, size } = block;
    if (kind === "nonnegative") {
      for (let i = start; i < start + size; i++) z[i] = Math.max(0, z[i]);
    } else if (kind === "second-order") {
      let squares = 0;
      for (let i = start + 1; i < start + size; i++) squares += z[i] * z[i];
      z[start] = Math.max(z[start], Math.sqrt(squares) * (1 + (size + 2) * EPSILON));
    } else if (kind !== "zero") raiseDiagonal(block, z);
  }
  return z;
}

/**
 * If Cholesky's method runs to the end on a matrix of order n, its least eigenvalue is at least −(n + 1)·ε times
 * its trace (Higham, Accuracy and Stability of Numerical Algorithms, theorem 10.3). The diagonal is raised until
 * the method does, and then by that margin.
 */
function raiseDiagonal(block: ConeBlock, z: Float64Array): void {
  const order = matrixOrder(block);
  const complex = block.kind === "hermitian";
  // A + iB is semidefinite exactly when the real [A, −B; B, A] is.
  const size = complex ? 2 * order : order;
  const matrix = new Float64Array(size * size);
  const diagonalRows: number[] = [];
  let total = 0;
  for (let i = 0, row = block.start; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      if (j === i) diagonalRows.push(row);
      const re = z[row++] * (j < i ? Math.SQRT1_2 : 1);
      const im = complex && j < i ? z[row++] * Math.SQRT1_2 : 0;
      total += Math.abs(re) + Math.abs(im);
      matrix[i * size + j] = re;
      if (!complex) continue;
      matrix[(order + i) * size + order + j] = re;
      matrix[(order + i) * size + j] = im;
      matrix[(order + j) * size + i] = -im;
    }
  }
  if (total === 0) return;
  let shift = 0;
  while (!hasCholeskyFactor(matrix, size, shift)) shift = 2 * shift || EPSILON * total;
  const margin = 2 * (size + 8) * EPSILON * (total + order * shift);
  for (const row of diagonalRows) z[row] += shift + margin;
}

function hasCholeskyFactor(matrix: Float64Array, size: number, shift: number): boolean {
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(rest > 0)) return false;
      factor[i * size + j] = i === j ? Math.sqrt(rest) : rest / factor[j * size + j];
    }
  }
  return true;
}
