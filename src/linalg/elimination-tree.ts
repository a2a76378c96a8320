import { checkpoint } from "../core/interruption.js";
import { NO_CLIQUES, type SymmetricPattern } from "./cliques.js";
import { accumulate, lineCount, type SparsePattern } from "./sparse.js";

const ROOT = -1;

/** A symmetric pattern's lower triangle by rows, in a new order. */
export interface PermutedPattern extends SparsePattern {
  /** For each entry, its position in the original pattern. Those of cliques come after all others. */
  readonly sources: Int32Array;
}

export interface EliminationTree {
  /** Position → original index. Each subtree is consecutive. */
  readonly order: Int32Array;
  readonly parent: Int32Array;
  /** The entries of each column of the factor, the diagonal included. */
  readonly counts: Int32Array;
}

export function invert(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

/** Of a clique it holds only the entries of the member that is eliminated first, which fill in all the others. */
export function permuteLower(pattern: SymmetricPattern, order: Int32Array): PermutedPattern {
  const size = lineCount(pattern);
  const position = invert(order);
  const cliques = pattern.cliques ?? NO_CLIQUES;
  const earliest = new Int32Array(lineCount(cliques)).map((_, k) =>
    cliques.indices
      .subarray(cliques.starts[k], cliques.starts[k + 1])
      .reduce((least, member) => Math.min(least, position[member]), size),
  );
  const parts = [
    { lines: pattern, heads: position, offset: 0 },
    { lines: cliques, heads: earliest, offset: pattern.starts[size] },
  ];
  const starts = new Int32Array(size + 1);
  for (const { lines, heads } of parts) {
    for (let line = 0; line < heads.length; line++) {
      for (let p = lines.starts[line]; p < lines.starts[line + 1]; p++)
        starts[Math.max(heads[line], position[lines.indices[p]]) + 1]++;
    }
  }
  accumulate(starts);
  const next = starts.slice();
  const indices = new Int32Array(starts[size]);
  const sources = new Int32Array(starts[size]);
  for (const { lines, heads, offset } of parts) {
    for (let line = 0; line < heads.length; line++) {
      for (let p = lines.starts[line]; p < lines.starts[line + 1]; p++) {
        const other = position[lines.indices[p]];
        const slot = next[Math.max(heads[line], other)]++;
        indices[slot] = Math.min(heads[line], other);
        sources[slot] = offset + p;
      }
    }
  }
  return { starts, indices, sources };
}

/** The tree of an elimination order, relabelled so that a parent directly follows its fullest child. */
export function eliminationTree(pattern: SymmetricPattern, order: Int32Array): EliminationTree {
  const { starts, indices } = permuteLower(pattern, order);
  const size = order.length;
  const parent = new Int32Array(size).fill(ROOT);
  const counts = new Int32Array(size).fill(1);
  const reachedBy = new Int32Array(size);
  // Row i of the factor is the set of nodes on the paths from its entries up to i.
  for (let row = 0; row < size; row++) {
    reachedBy[row] = row;
    let visited = 0;
    for (let p = starts[row]; p < starts[row + 1]; p++) {
      for (let node = indices[p]; reachedBy[node] !== row; node = parent[node]) {
        if (parent[node] === ROOT) parent[node] = row;
        reachedBy[node] = row;
        counts[node]++;
        visited++;
      }
    }
    checkpoint(visited);
  }
  const label = postorderLabels(parent, counts);
  const tree = { order: new Int32Array(size), parent: new Int32Array(size), counts: new Int32Array(size) };
  for (let node = 0; node < size; node++) {
    tree.order[label[node]] = order[node];
    tree.parent[label[node]] = parent[node] === ROOT ? ROOT : label[parent[node]];
    tree.counts[label[node]] = counts[node];
  }
  return tree;
}

function postorderLabels(parent: Int32Array, counts: Int32Array): Int32Array {
  const size = parent.length;
  const subtree = new Int32Array(size).fill(1);
  const fullest = new Int32Array(size).fill(ROOT);
  for (let node = 0; node < size; node++) {
    const above = parent[node];
    if (above === ROOT) continue;
    subtree[above] += subtree[node];
    if (fullest[above] === ROOT || counts[node] >= counts[fullest[above]]) fullest[above] = node;
  }
  // From the roots down, each node hands out the labels below its own, from the top.
  const label = new Int32Array(size);
  const free = new Int32Array(size);
  let freeForRoots = size - 1;
  for (let node = size - 1; node >= 0; node--) {
    const above = parent[node];
    if (above === ROOT) {
      label[node] = freeForRoots;
      freeForRoots -= subtree[node];
    } else if (fullest[above] === node) label[node] = label[above] - 1;
    else {
      label[node] = free[above];
      free[above] -= subtree[node];
    }
    free[node] = label[node] - 1 - (fullest[node] === ROOT ? 0 : subtree[fullest[node]]);
  }
  return label;
}
