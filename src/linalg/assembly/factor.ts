// Left-looking supernodal A = L·D·Lᵀ. Each supernode's panel is stored by rows, its diagonal block first.
import {
  entryCount,
  entrySlots,
  firstColumn,
  panels,
  panelStarts,
  pivots,
  rowAddresses,
  rows,
  rowStarts,
  signs,
  supernodeCount,
  updates,
  updateStarts,
} from "./layout";
import { at, int, laneSum, real, setInt, subtractAt } from "./memory";
import { updateThin, updateTiled } from "./update";

const BLOCK: i32 = 4;

let shift: f64 = 0;
let relativeShift: f64 = 0;
let replacement: f64 = 0;
let forceSigns: bool = false;
let replaced: i32 = 0;

/** Until then, `pivots[column]` sums the sizes of what was subtracted from the pivot: the scale of its rounding. */
function acceptPivot(value: f64, column: i32): f64 {
  const sign = <f64>int(signs, column);
  const pivot = value + sign * (shift + relativeShift * real(pivots, column));
  if ((forceSigns ? sign * pivot : abs(pivot)) > 0) return pivot;
  replaced++;
  // A pivot of the wrong sign is rounding noise, and its size tells how much of it there is.
  return sign * max(replacement, abs(pivot));
}

function applyUpdates(target: i32): void {
  for (let u = int(updateStarts, target), end = int(updateStarts, target + 1); u < end; u++) {
    const source = int(updates, 3 * u);
    const offset = int(updates, 3 * u + 1);
    const count = int(updates, 3 * u + 2);
    const first = int(firstColumn, source);
    const depth = int(firstColumn, source + 1) - first;
    const start = int(rowStarts, source) + offset;
    const height = int(rowStarts, source + 1) - start;
    const a = at(panels, int(panelStarts, source) + offset * depth);
    const indices = rows + ((<usize>start) << 2);
    if (depth <= 4 && count < 2 * BLOCK) updateThin(a, depth, at(pivots, first), indices, count, height);
    else updateTiled(a, depth, depth, at(pivots, first), indices, count, height);
  }
}

/** Eliminates columns `from` to `to` − 1 of a panel, to which all earlier columns have been applied. */
function eliminate(
  panel: usize,
  indices: usize,
  width: i32,
  height: i32,
  first: i32,
  from: i32,
  to: i32,
): void {
  const step = (<usize>width) << 3;
  const end = at(panel, width * height);
  for (let j = from; j < to; j++) {
    const diagonal = at(panel, j * width + j);
    const pivot = acceptPivot(load<f64>(diagonal), first + j);
    store<f64>(at(pivots, first + j), pivot);
    const inverse = 1 / pivot;
    const later = to - j - 1;
    const b1 = later > 0 ? load<f64>(diagonal + step) : 0;
    const b2 = later > 1 ? load<f64>(diagonal + 2 * step) : 0;
    const b3 = later > 2 ? load<f64>(diagonal + 3 * step) : 0;
    const size = abs(pivot);
    for (let entry = diagonal + step, i = j + 1; entry < end; entry += step, i++) {
      const multiplier = load<f64>(entry) * inverse;
      store<f64>(entry, multiplier);
      subtractAt(at(pivots, int(indices, i)), -multiplier * multiplier * size);
      if (later > 0) subtractAt(entry + 8, multiplier * b1);
      if (later > 1) subtractAt(entry + 16, multiplier * b2);
      if (later > 2) subtractAt(entry + 24, multiplier * b3);
    }
  }
}

/** What `eliminate` does to the rows below a whole block whose own rows are done, in one pass and not four. */
function eliminateBelow(panel: usize, indices: usize, width: i32, height: i32, first: i32, from: i32): void {
  const step = (<usize>width) << 3;
  const corner = at(panel, from * width + from);
  const l10 = real(corner + step, 0);
  const l20 = real(corner + 2 * step, 0);
  const l21 = real(corner + 2 * step, 1);
  const l30 = real(corner + 3 * step, 0);
  const l31 = real(corner + 3 * step, 1);
  const l32 = real(corner + 3 * step, 2);
  const sizes = pivots;
  const frontInverse = f64x2.div(f64x2.splat(1), v128.load(at(sizes, first + from)));
  const backInverse = f64x2.div(f64x2.splat(1), v128.load(at(sizes, first + from), 16));
  for (let i = from + BLOCK, row = corner + 4 * step; i < height; i++, row += step) {
    const y0 = load<f64>(row);
    const y1 = load<f64>(row, 8) - y0 * l10;
    const y2 = load<f64>(row, 16) - y0 * l20 - y1 * l21;
    const y3 = load<f64>(row, 24) - y0 * l30 - y1 * l31 - y2 * l32;
    const front = f64x2.mul(f64x2(y0, y1), frontInverse);
    const back = f64x2.mul(f64x2(y2, y3), backInverse);
    v128.store(row, front);
    v128.store(row, back, 16);
    const frontSize = f64x2.abs(f64x2.mul(front, f64x2(y0, y1)));
    const backSize = f64x2.abs(f64x2.mul(back, f64x2(y2, y3)));
    subtractAt(at(sizes, int(indices, i)), -laneSum(f64x2.add(frontSize, backSize)));
  }
}

function factorPanel(node: i32): void {
  const first = int(firstColumn, node);
  const width = int(firstColumn, node + 1) - first;
  const indices = rows + ((<usize>int(rowStarts, node)) << 2);
  const height = int(rowStarts, node + 1) - int(rowStarts, node);
  const panel = at(panels, int(panelStarts, node));
  for (let i = 0; i < height; i++) setInt(rowAddresses, int(indices, i), <i32>at(panel, i * width - first));
  applyUpdates(node);
  for (let from = 0; from < width; from += BLOCK) {
    const to = min(width, from + BLOCK);
    if (from > 0) {
      const below = indices + ((<usize>from) << 2);
      updateTiled(at(panel, from * width), width, from, at(pivots, first), below, to - from, height - from);
    }
    const whole = to - from == BLOCK;
    eliminate(panel, indices, width, whole ? to : height, first, from, to);
    if (whole) eliminateBelow(panel, indices, width, height, first, from);
  }
}

/** Puts the matrix with these entries into the panels. */
export function loadEntries(values: usize): void {
  const storage = panels;
  const slots = entrySlots;
  memory.fill(storage, 0, (<usize>int(panelStarts, supernodeCount)) << 3);
  for (let p = 0, end = entryCount; p < end; p++) store<f64>(at(storage, int(slots, p)), real(values, p));
}

export function beginFactor(diagonalShift: f64, relative: f64, pivotReplacement: f64, force: bool): void {
  shift = diagonalShift;
  relativeShift = relative;
  replacement = pivotReplacement;
  forceSigns = force;
  replaced = 0;
  memory.fill(pivots, 0, (<usize>int(firstColumn, supernodeCount)) << 3);
}

/** Factors supernodes from `node` on, until they hold that many entries. Returns the next one, or −1 at the end. */
export function factorSlice(node: i32, entries: i32): i32 {
  const end = int(panelStarts, node) + entries;
  while (node < supernodeCount && int(panelStarts, node) < end) factorPanel(node++);
  return node < supernodeCount ? node : -1;
}

export function replacedPivots(): i32 {
  return replaced;
}
