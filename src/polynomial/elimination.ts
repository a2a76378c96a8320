import { checkpoint } from "../core/interruption.js";
import { sumOf } from "../core/sum.js";
import { DegreeQueue } from "../linalg/degree-queue.js";

/** A vertex, and its neighbours at the time of its elimination in the order of theirs. */
export interface Eliminated {
  readonly vertex: number;
  readonly later: readonly number[];
}

/** No memory holds the block of a larger clique, so what is left then is not worth ordering. */
const LARGEST_CLIQUE = 150;

/** Below a clique of this order the solve is too quick to repay a search for a better elimination. */
const COSTLY_CLIQUE = 25;

export interface Elimination {
  readonly steps: readonly Eliminated[];
  /** The vertices that are left at the end, to be taken as one clique. */
  readonly rest: readonly number[];
  /** By vertex, its place in the steps and then in the rest. */
  readonly position: Int32Array;
}

/** Ranks a vertex by its fill: the edges that its neighbours lack among themselves. The least goes first. */
type Rank = (graph: FillGraph, vertex: number) => number;

/** Keeps three binary digits of a ratio in a whole rank. */
const RESOLUTION = 8;
const leastFill: Rank = ({ fill }, vertex) => fill[vertex];
const fillPerNeighbour: Rank = ({ fill, neighbours }, vertex) =>
  (RESOLUTION * fill[vertex]) / (neighbours[vertex].size + 1);
/** Neighbours of the same degree and fill are most likely twins, which can follow at no further fill. */
const fillPerTwin: Rank = ({ fill, neighbours }, vertex) => {
  let twins = 1;
  for (const other of neighbours[vertex])
    if (fill[other] === fill[vertex] && neighbours[other].size === neighbours[vertex].size) twins++;
  return fill[vertex] / twins;
};

/**
 * Eliminates the vertices of a graph so that its cliques stay small, since a block costs the sixth power of its order.
 * On grids minimum fill leaves the largest a third smaller than minimum degree does. Where they are costly still, two
 * variants are tried, which often save a third of the work, and the cheapest is kept.
 */
export function eliminateCheaply(count: number, groups: readonly (readonly number[])[]): Elimination {
  const first = eliminate(count, groups, leastFill);
  if (first.steps.every(({ later }) => later.length + 1 < COSTLY_CLIQUE)) return first;
  const cost = ({ steps, rest }: Elimination): number =>
    rest.length ** 6 / 6 + sumOf(steps, ({ later }) => later.length ** 5);
  const others = [fillPerTwin, fillPerNeighbour].map((rank) => eliminate(count, groups, rank));
  return others.reduce((best, other) => (cost(other) < cost(best) ? other : best), first);
}

function eliminate(count: number, groups: readonly (readonly number[])[], rank: Rank): Elimination {
  const graph = new FillGraph(count);
  for (const group of groups) graph.join(group);
  const position = new Int32Array(count).fill(count);
  const steps: { vertex: number; later: number[] }[] = [];
  while (steps.length < count) {
    const vertex = graph.takeLeast(rank);
    const later = [...graph.neighbours[vertex]];
    if (later.length >= LARGEST_CLIQUE) break;
    graph.join(later);
    graph.removeSimplicial(vertex);
    position[vertex] = steps.push({ vertex, later }) - 1;
  }
  const rest = [...position.keys()].filter((vertex) => position[vertex] === count);
  rest.forEach((vertex, k) => (position[vertex] = steps.length + k));
  for (const { later } of steps) later.sort((a, b) => position[a] - position[b]);
  return { steps, rest, position };
}

/** A graph that knows, for each vertex, how many pairs of its neighbours are not joined. */
class FillGraph {
  readonly neighbours: Set<number>[];
  readonly fill: Float64Array;
  private readonly queue: DegreeQueue;
  private readonly highestRank: number;
  private readonly changed: Set<number> = new Set();

  constructor(count: number) {
    this.neighbours = Array.from({ length: count }, () => new Set<number>());
    this.fill = new Float64Array(count);
    this.highestRank = Math.max(count, Math.min(count, LARGEST_CLIQUE) ** 2);
    this.queue = new DegreeQueue(this.highestRank);
    for (let vertex = 0; vertex < count; vertex++) this.queue.insert(vertex, 0);
  }

  /** Makes the group a clique. */
  join(group: readonly number[]): void {
    for (const a of group) for (const b of group) if (a < b && !this.neighbours[a].has(b)) this.addEdge(a, b);
  }

  takeLeast(rank: Rank): number {
    for (const vertex of this.changed) {
      this.queue.remove(vertex);
      this.queue.insert(vertex, Math.min(Math.ceil(rank(this, vertex)), this.highestRank));
    }
    this.changed.clear();
    return this.queue.takeLeast();
  }

  /** Removes a vertex whose neighbours are a clique. It must have been taken. */
  removeSimplicial(vertex: number): void {
    const around = this.neighbours[vertex];
    for (const other of around) {
      this.adjust(other, around.size - this.neighbours[other].size);
      this.neighbours[other].delete(vertex);
    }
    this.changed.delete(vertex);
  }

  private addEdge(a: number, b: number): void {
    const [ofA, ofB] = [this.neighbours[a], this.neighbours[b]];
    const [fewer, more] = ofA.size < ofB.size ? [ofA, ofB] : [ofB, ofA];
    checkpoint(fewer.size);
    let common = 0;
    for (const other of fewer) {
      if (!more.has(other)) continue;
      common++;
      this.adjust(other, -1);
    }
    this.adjust(a, ofA.size - common);
    this.adjust(b, ofB.size - common);
    ofA.add(b);
    ofB.add(a);
  }

  private adjust(vertex: number, change: number): void {
    this.fill[vertex] += change;
    this.changed.add(vertex);
  }
}
