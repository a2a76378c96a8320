// The dense update C −= A·D·Bᵀ, scattered into the panel that `rowAddresses` describes.
//
// A is `height` rows of `depth` numbers, `stride` apart, and B is its first `count` rows. Row i of A is row
// indices[i] of the matrix, so entry (i, j) of the product goes to rowAddresses[indices[i]] + 8·indices[j].
// Entries above the diagonal may be written too; nothing reads them.
import { rowAddresses, scratch } from "./layout";
import { addProduct, at, int, real, subtractAt } from "./memory";

function rowAddress(indices: usize, row: i32): usize {
  return <usize>int(rowAddresses, int(indices, row));
}

/** For a depth of at most 4, which is most supernodes of a power network: B's row stays in registers. */
export function updateThin(a: usize, depth: i32, d: usize, indices: usize, count: i32, height: i32): void {
  const step = (<usize>depth) << 3;
  for (let j = 0; j < count; j++, a += step) {
    const column = (<usize>int(indices, j)) << 3;
    const b0 = real(a, 0) * real(d, 0);
    if (depth == 1) {
      for (let i = j, row = a; i < height; i++, row += 8) {
        subtractAt(rowAddress(indices, i) + column, load<f64>(row) * b0);
      }
      continue;
    }
    const b1 = real(a, 1) * real(d, 1);
    if (depth == 2) {
      for (let i = j, row = a; i < height; i++, row += 16) {
        subtractAt(rowAddress(indices, i) + column, load<f64>(row) * b0 + load<f64>(row, 8) * b1);
      }
      continue;
    }
    const b2 = real(a, 2) * real(d, 2);
    const b3 = depth == 4 ? real(a, 3) * real(d, 3) : 0;
    for (let i = j, row = a; i < height; i++, row += step) {
      const front = load<f64>(row) * b0 + load<f64>(row, 8) * b1;
      const back = load<f64>(row, 16) * b2 + load<f64>(row + step - 8) * b3;
      subtractAt(rowAddress(indices, i) + column, front + back);
    }
  }
}

/** Copies B·D to the scratch space in strips of four rows, each column by column. Zeros fill up the last strip. */
function packScaled(a: usize, stride: i32, depth: i32, d: usize, count: i32): void {
  for (let j = 0, end = (count + 3) & ~3; j < end; j++) {
    const from = at(a, j * stride);
    const to = at(scratch, (j & ~3) * depth + (j & 3));
    for (let k = 0; k < depth; k++) store<f64>(at(to, 4 * k), j < count ? real(from, k) * real(d, k) : 0);
  }
}

/** Subtracts four numbers from a row, at the columns `c0` to `c3`. */
function subtractFour(
  row: usize,
  c0: usize,
  c1: usize,
  c2: usize,
  c3: usize,
  adjacent: bool,
  front: v128,
  back: v128,
): void {
  if (adjacent) {
    v128.store(row + c0, f64x2.sub(v128.load(row + c0), front));
    v128.store(row + c0, f64x2.sub(v128.load(row + c0, 16), back), 16);
    return;
  }
  subtractAt(row + c0, f64x2.extract_lane(front, 0));
  subtractAt(row + c1, f64x2.extract_lane(front, 1));
  subtractAt(row + c2, f64x2.extract_lane(back, 0));
  subtractAt(row + c3, f64x2.extract_lane(back, 1));
}

/**
 * For any depth: tiles of 4×4 sums of outer products. Edge tiles repeat their last row and column. The inner loop is
 * not unrolled, since V8 then runs out of registers.
 */
export function updateTiled(
  a: usize,
  stride: i32,
  depth: i32,
  d: usize,
  indices: usize,
  count: i32,
  height: i32,
): void {
  packScaled(a, stride, depth, d, count);
  const bytes = (<usize>depth) << 3;
  for (let i = 0; i < height; i += 4) {
    const a0 = at(a, i * stride);
    const a1 = at(a, min(i + 1, height - 1) * stride);
    const a2 = at(a, min(i + 2, height - 1) * stride);
    const a3 = at(a, min(i + 3, height - 1) * stride);
    let b = scratch;
    for (let j = 0, end = min(count, i + 4); j < end; j += 4) {
      let f0 = f64x2.splat(0), f1 = f0, f2 = f0, f3 = f0, b0 = f0, b1 = f0, b2 = f0, b3 = f0; // prettier-ignore
      let k: usize = 0;
      do {
        const front = v128.load(b);
        const back = v128.load(b, 16);
        let entry = v128.load64_splat(a0 + k);
        f0 = addProduct(f0, entry, front);
        b0 = addProduct(b0, entry, back);
        entry = v128.load64_splat(a1 + k);
        f1 = addProduct(f1, entry, front);
        b1 = addProduct(b1, entry, back);
        entry = v128.load64_splat(a2 + k);
        f2 = addProduct(f2, entry, front);
        b2 = addProduct(b2, entry, back);
        entry = v128.load64_splat(a3 + k);
        f3 = addProduct(f3, entry, front);
        b3 = addProduct(b3, entry, back);
        b += 32;
        k += 8;
      } while (k < bytes);
      const c0 = (<usize>int(indices, j)) << 3;
      const c1 = (<usize>int(indices, min(j + 1, count - 1))) << 3;
      const c2 = (<usize>int(indices, min(j + 2, count - 1))) << 3;
      const c3 = (<usize>int(indices, min(j + 3, count - 1))) << 3;
      const adjacent = j + 3 < count && c3 - c0 == 24;
      inline.always(subtractFour(rowAddress(indices, i), c0, c1, c2, c3, adjacent, f0, b0));
      if (i + 1 < height)
        inline.always(subtractFour(rowAddress(indices, i + 1), c0, c1, c2, c3, adjacent, f1, b1));
      if (i + 2 < height)
        inline.always(subtractFour(rowAddress(indices, i + 2), c0, c1, c2, c3, adjacent, f2, b2));
      if (i + 3 < height)
        inline.always(subtractFour(rowAddress(indices, i + 3), c0, c1, c2, c3, adjacent, f3, b3));
    }
  }
}
