// Dense blocks of a symmetric matrix, given by their members alone. A block of n members has n²/2 entries, and listing
// those would cost more time and memory than the rest of the analysis.
import { checkpoint } from "../core/interruption.js";
import type { SparsePattern } from "./sparse.js";
import type { Supernodes } from "./supernodes.js";

/** Each off-diagonal pair once, in either triangle. */
export interface SymmetricPattern extends SparsePattern {
  /** Each line lists nodes of which every two have an entry too. */
  readonly cliques?: SparsePattern;
}

export const NO_CLIQUES: SparsePattern = { starts: new Int32Array(1), indices: new Int32Array(0) };

/** Writes where the entry of each pair a ≥ b of a clique's members lies in the panels, in the order of those pairs. */
export function locateClique(layout: Supernodes, members: Int32Array, slots: Int32Array): void {
  const { position, owner, firstColumn, rowStarts, rows, panelStarts } = layout;
  const sorted = Int32Array.from(members.keys()).sort((a, b) => position[members[a]] - position[members[b]]);
  const columns = sorted.map((member) => position[members[member]]);
  for (let from = 0, to = 0; from < columns.length; from = to) {
    const node = owner[columns[from]];
    const width = firstColumn[node + 1] - firstColumn[node];
    while (to < columns.length && columns[to] < firstColumn[node + 1]) to++;
    for (let i = from, p = rowStarts[node]; i < columns.length; i++) {
      while (rows[p] < columns[i]) p++;
      const rowStart = panelStarts[node] + (p - rowStarts[node]) * width - firstColumn[node];
      for (let j = from, end = Math.min(to, i + 1); j < end; j++) {
        const a = Math.max(sorted[i], sorted[j]);
        slots[(a * (a + 1)) / 2 + Math.min(sorted[i], sorted[j])] = rowStart + columns[j];
      }
    }
    checkpoint((to - from) * (columns.length - from));
  }
}
