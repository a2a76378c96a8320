import { type Ends, linksByBus } from "./islands.js";

/** The block of a bridge: a link on no loop, whose loss splits its island. */
export const BRIDGE = -1;

/**
 * For each link, its biconnected component, or `BRIDGE`. Two links share a block if a loop holds both, so the
 * loss of a link moves power only within its block. A depth-first search (Hopcroft and Tarjan, 1973).
 */
export function findBlocks(busCount: number, links: readonly Ends[]): Int32Array {
  const { starts, indices } = linksByBus(busCount, links);
  const blocks = new Int32Array(links.length).fill(BRIDGE);
  const depth = new Int32Array(busCount).fill(-1);
  /** The least depth that a link from a bus's subtree reaches. */
  const lowest = new Int32Array(busCount);
  const next = starts.slice();
  const unassigned: number[] = [];
  let blockCount = 0;
  for (let root = 0; root < busCount; root++) {
    if (depth[root] >= 0) continue;
    depth[root] = 0;
    const path = [{ bus: root, via: -1, firstLink: 0 }];
    while (path.length > 0) {
      const { bus, via, firstLink } = path[path.length - 1];
      if (next[bus] < starts[bus + 1]) {
        const link = indices[next[bus]++];
        const other = links[link].from === bus ? links[link].to : links[link].from;
        if (depth[other] < 0) {
          depth[other] = lowest[other] = path.length;
          path.push({ bus: other, via: link, firstLink: unassigned.length });
          unassigned.push(link);
        } else if (link !== via && depth[other] < depth[bus]) {
          lowest[bus] = Math.min(lowest[bus], depth[other]);
          unassigned.push(link);
        }
        continue;
      }
      path.pop();
      if (path.length === 0) break;
      const parent = path[path.length - 1].bus;
      lowest[parent] = Math.min(lowest[parent], lowest[bus]);
      if (lowest[bus] < depth[parent]) continue;
      const block = unassigned.splice(firstLink);
      if (block.length === 1) continue;
      for (const link of block) blocks[link] = blockCount;
      blockCount++;
    }
  }
  return blocks;
}
