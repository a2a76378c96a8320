// Solves L·D·Lᵀ·x = b by forward and back substitution, four columns of a panel at a time. The rows below
// a wide panel's own go in one pass, in the order in which they are stored.
import {
  firstColumn,
  order,
  panels,
  panelStarts,
  pivots,
  rows,
  rowStarts,
  scratch,
  size,
  supernodeCount,
} from "./layout";
import { addProduct, at, int, laneSum, real, subtractAt } from "./memory";

const WIDE: i32 = 12;

/** `count` columns from `diagonal` on, with x their part of the vector and `index` to `end` the rows below. */
function forwardBlock(diagonal: usize, step: usize, count: i32, x: usize, index: usize, end: usize): void {
  const vector = scratch;
  const x0 = real(x, 0);
  let row = diagonal + step;
  if (count == 1) {
    for (; index < end; index += 4, row += step) subtractAt(at(vector, load<i32>(index)), real(row, 0) * x0);
    return;
  }
  const x1 = real(x, 1) - real(row, 0) * x0;
  store<f64>(x, x1, 8);
  row += step;
  let x2: f64 = 0;
  let x3: f64 = 0;
  if (count > 2) {
    x2 = real(x, 2) - real(row, 0) * x0 - real(row, 1) * x1;
    store<f64>(x, x2, 16);
    row += step;
  }
  if (count > 3) {
    x3 = real(x, 3) - real(row, 0) * x0 - real(row, 1) * x1 - real(row, 2) * x2;
    store<f64>(x, x3, 24);
    row += step;
  }
  // A narrower block reads on into the next row, and multiplies what it finds by zero.
  const front = f64x2(x0, x1);
  const back = f64x2(x2, x3);
  for (; index < end; index += 4, row += step) {
    const products = addProduct(f64x2.mul(v128.load(row), front), v128.load(row, 16), back);
    subtractAt(at(vector, load<i32>(index)), laneSum(products));
  }
}

function backwardBlock(diagonal: usize, step: usize, count: i32, x: usize, index: usize, end: usize): void {
  const vector = scratch;
  let front = f64x2.splat(0);
  let back = front;
  for (let row = diagonal + <usize>count * step; index < end; index += 4, row += step) {
    const known = v128.load64_splat(at(vector, load<i32>(index)));
    front = addProduct(front, v128.load(row), known);
    back = addProduct(back, v128.load(row, 16), known);
  }
  if (count > 3) {
    const x3 = real(x, 3) - f64x2.extract_lane(back, 1);
    store<f64>(x, x3, 24);
    front = addProduct(front, v128.load(diagonal + 3 * step), f64x2.splat(x3));
    back = addProduct(back, v128.load(diagonal + 3 * step, 16), f64x2.splat(x3));
  }
  if (count > 2) {
    const x2 = real(x, 2) - f64x2.extract_lane(back, 0);
    store<f64>(x, x2, 16);
    front = addProduct(front, v128.load(diagonal + 2 * step), f64x2.splat(x2));
  }
  let sum = f64x2.extract_lane(front, 0);
  if (count > 1) {
    const x1 = real(x, 1) - f64x2.extract_lane(front, 1);
    store<f64>(x, x1, 8);
    sum += load<f64>(diagonal + step) * x1;
  }
  subtractAt(x, sum);
}

/** For a number of rows that is a multiple of four, from `row` on. */
function forwardRows(row: usize, step: usize, x: usize, index: usize, end: usize): void {
  const vector = scratch;
  for (; index < end; index += 16, row += 4 * step) {
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0; // prettier-ignore
    for (let k: usize = 0; k < step; k += 16) {
      const known = k + 8 < step ? v128.load(x + k) : v128.load64_zero(x + k);
      s0 = addProduct(s0, v128.load(row + k), known);
      s1 = addProduct(s1, v128.load(row + step + k), known);
      s2 = addProduct(s2, v128.load(row + 2 * step + k), known);
      s3 = addProduct(s3, v128.load(row + 3 * step + k), known);
    }
    subtractAt(at(vector, int(index, 0)), laneSum(s0));
    subtractAt(at(vector, int(index, 1)), laneSum(s1));
    subtractAt(at(vector, int(index, 2)), laneSum(s2));
    subtractAt(at(vector, int(index, 3)), laneSum(s3));
  }
}

function backwardRows(row: usize, step: usize, x: usize, index: usize, end: usize): void {
  const vector = scratch;
  for (; index < end; index += 16, row += 4 * step) {
    const x0 = v128.load64_splat(at(vector, int(index, 0)));
    const x1 = v128.load64_splat(at(vector, int(index, 1)));
    const x2 = v128.load64_splat(at(vector, int(index, 2)));
    const x3 = v128.load64_splat(at(vector, int(index, 3)));
    for (let k: usize = 0; k < step; k += 16) {
      let sum = addProduct(f64x2.mul(v128.load(row + k), x0), v128.load(row + step + k), x1);
      sum = addProduct(addProduct(sum, v128.load(row + 2 * step + k), x2), v128.load(row + 3 * step + k), x3);
      if (k + 8 < step) v128.store(x + k, f64x2.sub(v128.load(x + k), sum));
      else subtractAt(x + k, f64x2.extract_lane(sum, 0));
    }
  }
}

function sweep(node: i32, forward: bool): void {
  const first = int(firstColumn, node);
  const width = int(firstColumn, node + 1) - first;
  const panel = at(panels, int(panelStarts, node));
  const indices = rows + ((<usize>int(rowStarts, node)) << 2);
  const height = int(rowStarts, node + 1) - int(rowStarts, node);
  const byRows = width < WIDE ? 0 : (height - width) & ~3;
  const end = indices + ((<usize>(height - byRows)) << 2);
  const last = indices + ((<usize>height) << 2);
  const step = (<usize>width) << 3;
  const rest = at(panel, (height - byRows) * width);
  if (!forward && byRows > 0) backwardRows(rest, step, at(scratch, first), end, last);
  for (let done = 0; done < width; done += 4) {
    const j = forward ? done : ((width - 1) & ~3) - done;
    const count = min(4, width - j);
    const diagonal = at(panel, j * width + j);
    const below = indices + ((<usize>(j + count)) << 2);
    if (forward) inline.always(forwardBlock(diagonal, step, count, at(scratch, first + j), below, end));
    else inline.always(backwardBlock(diagonal, step, count, at(scratch, first + j), below, end));
  }
  if (forward && byRows > 0) forwardRows(rest, step, at(scratch, first), end, last);
}

/** Overwrites the right-hand side with the solution. */
export function substitute(vector: usize): void {
  const x = scratch;
  const n = size;
  for (let k = 0; k < n; k++) store<f64>(at(x, k), real(vector, int(order, k)));
  for (let node = 0; node < supernodeCount; node++) inline.always(sweep(node, true));
  for (let k = 0; k < n; k++) store<f64>(at(x, k), real(x, k) / real(pivots, k));
  for (let node = supernodeCount - 1; node >= 0; node--) inline.always(sweep(node, false));
  for (let k = 0; k < n; k++) store<f64>(at(vector, int(order, k)), real(x, k));
}
