import { accumulate, type SparsePattern } from "../linalg/sparse.js";
import type { Network } from "./network.js";

export interface Island {
  /** Positions, in rising order. */
  readonly buses: readonly number[];
  /** The island's first reference bus; without one, the bus of its largest generator, or else its first bus. */
  readonly reference: number;
}

export interface Ends {
  readonly from: number;
  readonly to: number;
}

/** For each bus, the positions of the links that end at it. */
export function linksByBus(busCount: number, links: readonly Ends[]): SparsePattern {
  const starts = new Int32Array(busCount + 1);
  for (const { from, to } of links) {
    starts[from + 1]++;
    starts[to + 1]++;
  }
  accumulate(starts);
  const next = starts.slice();
  const indices = new Int32Array(2 * links.length);
  links.forEach(({ from, to }, k) => {
    indices[next[from]++] = k;
    indices[next[to]++] = k;
  });
  return { starts, indices };
}

/** Calls `visit` for each link by which a breadth-first search from the roots first reaches a bus. */
export function spread(
  busCount: number,
  links: readonly Ends[],
  roots: Iterable<number>,
  visit: (link: number, known: number, reached: number) => void,
): void {
  const { starts, indices } = linksByBus(busCount, links);
  const seen = new Uint8Array(busCount);
  for (const root of roots) {
    if (seen[root]) continue;
    seen[root] = 1;
    const queue = [root];
    for (const bus of queue) {
      for (let p = starts[bus]; p < starts[bus + 1]; p++) {
        const { from, to } = links[indices[p]];
        const other = from === bus ? to : from;
        if (seen[other]) continue;
        seen[other] = 1;
        queue.push(other);
        visit(indices[p], bus, other);
      }
    }
  }
}

export function findIslands(
  network: Network,
  buses: readonly { readonly row: number }[],
  branches: readonly Ends[],
  generators: readonly { readonly bus: number; readonly pMax: number }[],
): { islands: Island[]; islandOf: Int32Array } {
  const first = Int32Array.from(buses.keys());
  spread(buses.length, branches, buses.keys(), (_, known, reached) => (first[reached] = first[known]));

  const claim = new Float64Array(buses.length).fill(-1);
  for (const { bus, pMax } of generators)
    claim[bus] = Math.max(claim[bus], 0, Math.min(pMax, Number.MAX_VALUE));
  const islands: { buses: number[]; reference: number }[] = [];
  const islandOf = new Int32Array(buses.length);
  buses.forEach(({ row }, bus) => {
    if (network.buses[row].type === "reference") claim[bus] = Infinity;
    islandOf[bus] =
      first[bus] === bus ? islands.push({ buses: [], reference: bus }) - 1 : islandOf[first[bus]];
    const island = islands[islandOf[bus]];
    island.buses.push(bus);
    if (claim[bus] > claim[island.reference]) island.reference = bus;
  });
  return { islands, islandOf };
}
