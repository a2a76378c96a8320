import { checkpoint } from "../core/interruption.js";
import type { SymmetricPattern } from "./cliques.js";
import { type EliminationTree, eliminationTree, invert, permuteLower } from "./elimination-tree.js";
import { accumulate } from "./sparse.js";

/** Keeps the scaled block of an update in the first-level cache. */
export const MAX_WIDTH = 64;

/** The layout of a factor. A supernode is a run of columns that share their rows, stored as one dense panel. */
export interface Supernodes {
  /** Position → original index. */
  readonly order: Int32Array;
  /** Its inverse. */
  readonly position: Int32Array;
  /** Position → supernode. */
  readonly owner: Int32Array;
  /** By supernode, with one more entry at the end, as are `rowStarts`, `panelStarts` and `updateStarts`. */
  readonly firstColumn: Int32Array;
  readonly rowStarts: Int32Array;
  /** Each supernode's rows in rising order, starting with its own columns. */
  readonly rows: Int32Array;
  readonly panelStarts: Int32Array;
  /** The numbers that the panels hold. */
  readonly storage: number;
  readonly updateStarts: Int32Array;
  /** For each target, triples: a source supernode, its first row among the target's columns, and how many. */
  readonly updates: Int32Array;
  /** Where each entry of the matrix, outside its cliques, lies in the panels. */
  readonly entrySlots: Int32Array;
}

export function analyse(pattern: SymmetricPattern, fillOrder: Int32Array): Supernodes {
  const tree = eliminationTree(pattern, fillOrder);
  const firstColumn = partition(tree);
  const count = firstColumn.length - 1;
  const owner = new Int32Array(fillOrder.length);
  const rowStarts = new Int32Array(count + 1);
  const panelStarts = new Int32Array(count + 1);
  let storage = 0;
  for (let node = 0; node < count; node++) {
    const end = firstColumn[node + 1];
    const width = end - firstColumn[node];
    const height = width + tree.counts[end - 1] - 1;
    for (let column = firstColumn[node]; column < end; column++) owner[column] = node;
    rowStarts[node + 1] = rowStarts[node] + height;
    panelStarts[node + 1] = storage += width * height;
  }
  const layout = {
    order: tree.order,
    position: invert(tree.order),
    owner,
    firstColumn,
    rowStarts,
    panelStarts,
    storage,
  };
  const { rows, entrySlots } = findRows(pattern, tree.parent, owner, layout);
  return { ...layout, rows, entrySlots, ...listUpdates(owner, firstColumn, rowStarts, rows) };
}

/** Joins a column to the run before it while the zeros that this stores stay few. */
function partition({ parent, counts }: EliminationTree): Int32Array {
  const firstColumn = new Int32Array(parent.length + 1);
  let count = 0;
  let nonzeros = 0;
  for (let column = 0, width = 0; column < parent.length; column++) {
    width++;
    nonzeros += counts[column];
    const stored = (width * (width - 1)) / 2 + width * counts[column];
    const allowed = width <= 4 ? 1.5 : width <= 16 ? 1.2 : 1.1;
    if (column === 0 || parent[column - 1] !== column || width > MAX_WIDTH || stored > allowed * nonzeros) {
      firstColumn[count++] = column;
      width = 1;
      nonzeros = counts[column];
    }
  }
  firstColumn[count] = parent.length;
  return firstColumn.subarray(0, count + 1);
}

function findRows(
  pattern: SymmetricPattern,
  parent: Int32Array,
  owner: Int32Array,
  {
    order,
    firstColumn,
    rowStarts,
    panelStarts,
  }: Pick<Supernodes, "order" | "firstColumn" | "rowStarts" | "panelStarts">,
): Pick<Supernodes, "rows" | "entrySlots"> {
  const { starts, indices, sources } = permuteLower(pattern, order);
  const rows = new Int32Array(rowStarts[rowStarts.length - 1]);
  const entrySlots = new Int32Array(indices.length);
  const next = rowStarts.slice();
  for (let row = 0; row < order.length; row++) {
    rows[next[owner[row]]++] = row;
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      const home = owner[indices[p]];
      for (let node = home; rows[next[node] - 1] !== row; node = owner[parent[firstColumn[node + 1] - 1]]) {
        rows[next[node]++] = row;
      }
      const width = firstColumn[home + 1] - firstColumn[home];
      const rowInPanel = next[home] - 1 - rowStarts[home];
      entrySlots[sources[p]] = panelStarts[home] + rowInPanel * width + indices[p] - firstColumn[home];
    }
    checkpoint(starts[row + 1] - starts[row]);
  }
  return { rows, entrySlots: entrySlots.subarray(0, pattern.starts[order.length]) };
}

function listUpdates(
  owner: Int32Array,
  firstColumn: Int32Array,
  rowStarts: Int32Array,
  rows: Int32Array,
): Pick<Supernodes, "updateStarts" | "updates"> {
  const count = firstColumn.length - 1;
  const updateStarts = new Int32Array(count + 1);
  for (let source = 0; source < count; source++) {
    for (let p = rowStarts[source] + 1; p < rowStarts[source + 1]; p++) {
      if (owner[rows[p]] !== owner[rows[p - 1]]) updateStarts[owner[rows[p]] + 1]++;
    }
  }
  accumulate(updateStarts);
  const updates = new Int32Array(3 * updateStarts[count]);
  const next = updateStarts.slice();
  for (let source = 0; source < count; source++) {
    const below = rowStarts[source] + firstColumn[source + 1] - firstColumn[source];
    for (let p = below, slot = 0; p < rowStarts[source + 1]; p++) {
      if (owner[rows[p]] !== owner[rows[p - 1]]) {
        slot = 3 * next[owner[rows[p]]]++;
        updates[slot] = source;
        updates[slot + 1] = p - rowStarts[source];
      }
      updates[slot + 2]++;
    }
  }
  return { updateStarts, updates };
}
