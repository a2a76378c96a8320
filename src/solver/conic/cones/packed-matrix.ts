// A matrix cone's rows against the dense complex matrices of the kernels, where entry (i, j) of order n is the
// pair of numbers at 2·(i·n + j). A real symmetric matrix is a Hermitian one with no imaginary rows.

export interface MatrixBlock {
  readonly start: number;
  readonly size: number;
  readonly order: number;
  readonly complex: boolean;
}

/** matrix = scale·(the block of v), both triangles. */
export function unpack(
  { start, order, complex }: MatrixBlock,
  v: Float64Array,
  matrix: Float64Array,
  scale: number = 1,
): void {
  const offDiagonal = scale * Math.SQRT1_2;
  for (let i = 0, row = start; i < order; i++) {
    for (let j = 0; j < i; j++) {
      const below = 2 * (i * order + j);
      const above = 2 * (j * order + i);
      const re = offDiagonal * v[row++];
      const im = complex ? offDiagonal * v[row++] : 0;
      matrix[below] = matrix[above] = re;
      matrix[below + 1] = im;
      matrix[above + 1] = -im;
    }
    matrix[2 * i * (order + 1)] = scale * v[row++];
    matrix[2 * i * (order + 1) + 1] = 0;
  }
}

/** The block of v = the Hermitian matrix with this lower triangle. */
export function pack({ start, order, complex }: MatrixBlock, matrix: Float64Array, v: Float64Array): void {
  for (let i = 0, row = start; i < order; i++) {
    for (let j = 0; j < i; j++) {
      v[row++] = Math.SQRT2 * matrix[2 * (i * order + j)];
      if (complex) v[row++] = Math.SQRT2 * matrix[2 * (i * order + j) + 1];
    }
    v[row++] = matrix[2 * i * (order + 1)];
  }
}

/** The row that holds diagonal entry i. */
export function diagonalRow({ start, complex }: MatrixBlock, i: number): number {
  return start + (complex ? i * (i + 2) : (i * (i + 3)) >> 1);
}

export function addToDiagonal(matrix: Float64Array, order: number, amount: number): void {
  for (let i = 0; i < order; i++) matrix[2 * i * (order + 1)] += amount;
}

/** matrix = Λ + length·(the block of v), for the diagonal Λ in the block of `lambda`. */
export function unpackMoved(
  block: MatrixBlock,
  lambda: Float64Array,
  v: Float64Array,
  length: number,
  matrix: Float64Array,
): void {
  unpack(block, v, matrix, length);
  for (let i = 0; i < block.order; i++) matrix[2 * i * (block.order + 1)] += lambda[diagonalRow(block, i)];
}

/** Turns the lower triangle into that of the U for which Λ∘U is the Hermitian part of the matrix. */
export function divideByPoint(block: MatrixBlock, lambda: Float64Array, matrix: Float64Array): void {
  const { order } = block;
  for (let i = 0; i < order; i++) {
    const own = lambda[diagonalRow(block, i)];
    for (let j = 0; j <= i; j++) {
      const inverse = 1 / (own + lambda[diagonalRow(block, j)]);
      const below = 2 * (i * order + j);
      const above = 2 * (j * order + i);
      matrix[below] = (matrix[below] + matrix[above]) * inverse;
      matrix[below + 1] = (matrix[below + 1] - matrix[above + 1]) * inverse;
    }
  }
}

/** For each row of the block, the place of its number in the lower triangle of the dense matrix. */
export function* densePlaces({ order, complex }: MatrixBlock): Generator<{ place: number; weight: number }> {
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      yield { place: 2 * (i * order + j), weight: j < i ? Math.SQRT2 : 1 };
      if (complex && j < i) yield { place: 2 * (i * order + j) + 1, weight: Math.SQRT2 };
    }
  }
}
