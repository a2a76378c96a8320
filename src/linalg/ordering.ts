// Approximate minimum degree ordering (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17, 1996).
//
// Elimination is simulated on a quotient graph. An eliminated node becomes an *element*, which stands for the
// clique of its neighbours. Each remaining *variable* lists its elements first and its variables after them.
// A clique of the pattern is an element from the start, numbered after the nodes.
// Variables with the same list are merged, and `weight` counts the nodes that one stands for.
import { checkpoint } from "../core/interruption.js";
import { NO_CLIQUES, type SymmetricPattern } from "./cliques.js";
import { DegreeQueue } from "./degree-queue.js";
import { accumulate, lineCount } from "./sparse.js";

const NONE = -1;
/** The operations that a step spends on each entry of its neighbours' lists. */
const WORK_PER_ENTRY = 10;

/**
 * An elimination order with little fill, as position → index, for a symmetric pattern.
 * A node from `firstDeferred` on waits until a neighbour has gone before it, which fills a zero on its diagonal.
 */
export function minimumDegreeOrder(pattern: SymmetricPattern, firstDeferred: number = Infinity): Int32Array {
  return new QuotientGraph(pattern).eliminateAll(firstDeferred);
}

class QuotientGraph {
  private readonly size: number;
  private lists: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** 0 once eliminated or merged; negated while the variable is a neighbour of the pivot. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on its external degree. For an element, its weight, or NONE once absorbed. */
  private readonly degree: Int32Array;
  /** For an element met in this step: the weight of its variables outside the pivot's clique. */
  private readonly outside: Int32Array;
  private readonly seen: Int32Array;
  private stamp: number = 0;
  /** Merged variables form a ring. */
  private readonly twin: Int32Array;
  private readonly hash: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly queue: DegreeQueue;
  private readonly order: Int32Array;
  private placed: number = 0;
  private remaining: number;
  /** With cliques, where a factorization is dear, this saves a quarter of its work. */
  private readonly ranksByFill: boolean;

  constructor(pattern: SymmetricPattern) {
    const size = (this.size = this.remaining = lineCount(pattern));
    const count = size + lineCount(pattern.cliques ?? NO_CLIQUES);
    const block = new Int32Array(10 * count);
    const part = (k: number): Int32Array => block.subarray(k * count, (k + 1) * count);
    this.length = part(0);
    this.elementCount = part(1);
    this.weight = part(2).fill(1);
    this.degree = part(3);
    this.outside = part(4);
    this.seen = part(5);
    this.twin = part(6);
    this.hash = part(7);
    this.hashHead = part(8).fill(NONE);
    this.hashNext = part(9);
    this.order = new Int32Array(size);
    this.queue = new DegreeQueue(size);
    this.start = new Int32Array(count + 1);
    this.lists = adjacency(pattern, this.start, this.length, this.elementCount);
    this.used = this.start[count];
    this.ranksByFill = count > size;
  }

  eliminateAll(firstDeferred: number): Int32Array {
    this.enqueueAll(firstDeferred);
    while (this.placed < this.remaining) {
      const pivot = this.queue.takeLeast();
      this.place(pivot);
      this.formElement(pivot);
      this.measureElements(pivot);
      this.pruneNeighbours(pivot);
      this.mergeTwins(pivot);
      this.requeueNeighbours(pivot);
    }
    return this.order;
  }

  private enqueueAll(firstDeferred: number): void {
    const { size, lists, start, length, degree } = this;
    for (let element = size; element < length.length; element++) degree[element] = length[element];
    let total = 0;
    for (let node = 0; node < size; node++) {
      let neighbours = length[node];
      for (let k = 0; k < this.elementCount[node]; k++) neighbours += length[lists[start[node] + k]] - 2;
      total += degree[node] = Math.min(neighbours, size - 1);
    }
    // A list far longer than the mean degree would be rescanned at every step, and belongs at the end anyway.
    const root = Math.sqrt(size);
    const denseLength = Math.max(16, Math.min(10 * root, Math.max(root, (40 * total) / size)));
    for (let node = size - 1; node >= 0; node--) {
      this.twin[node] = node;
      if (length[node] <= denseLength) this.queue.insert(node, node < firstDeferred ? degree[node] : size);
      else {
        this.weight[node] = 0;
        this.order[--this.remaining] = node;
        for (let k = 0; k < this.elementCount[node]; k++) degree[lists[start[node] + k]]--;
      }
    }
  }

  private place(variable: number): void {
    let node = variable;
    do this.order[this.placed++] = node;
    while ((node = this.twin[node]) !== variable);
    this.weight[variable] = 0;
  }

  /** The pivot's list becomes all the variables that it reaches; its elements are absorbed. */
  private formElement(pivot: number): void {
    if (this.used + this.size > this.lists.length) {
      const larger = new Int32Array(2 * this.lists.length);
      larger.set(this.lists);
      this.lists = larger;
    }
    const { lists, start, length, degree } = this;
    const begin = this.used;
    const firstVariable = start[pivot] + this.elementCount[pivot];
    for (let p = start[pivot]; p < firstVariable; p++) {
      const element = lists[p];
      if (degree[element] !== NONE) this.collect(start[element], start[element] + length[element]);
      degree[element] = NONE;
    }
    this.collect(firstVariable, start[pivot] + length[pivot]);
    start[pivot] = begin;
    length[pivot] = this.used - begin;
  }

  private collect(from: number, to: number): void {
    const { lists, weight } = this;
    for (let p = from; p < to; p++) {
      const variable = lists[p];
      if (weight[variable] <= 0) continue;
      weight[variable] = -weight[variable];
      lists[this.used++] = variable;
      this.queue.remove(variable);
    }
  }

  private measureElements(pivot: number): void {
    const { lists, start, outside, seen, degree } = this;
    const stamp = ++this.stamp;
    for (let p = start[pivot]; p < this.used; p++) {
      const variable = lists[p];
      const negatedWeight = this.weight[variable];
      for (let q = start[variable], end = q + this.elementCount[variable]; q < end; q++) {
        const element = lists[q];
        outside[element] = (seen[element] === stamp ? outside[element] : degree[element]) + negatedWeight;
        seen[element] = stamp;
      }
    }
  }

  /** Drops from each neighbour's list what the new element covers, and finds its degree outside that element. */
  private pruneNeighbours(pivot: number): void {
    const { lists, start, length, outside, weight, degree, elementCount } = this;
    let scanned = 0;
    for (let p = start[pivot]; p < this.used; p++) {
      const variable = lists[p];
      scanned += length[variable];
      const begin = start[variable];
      let kept = begin;
      let q = begin;
      let external = 0;
      let hash = 0;
      for (const end = begin + elementCount[variable]; q < end; q++) {
        const element = lists[q];
        if (outside[element] <= 0) degree[element] = NONE;
        else {
          external += outside[element];
          hash = (hash + element) | 0;
          lists[kept++] = element;
        }
      }
      const firstVariable = kept;
      for (const end = begin + length[variable]; q < end; q++) {
        const other = lists[q];
        if (weight[other] <= 0) continue;
        external += weight[other];
        hash = (hash + other) | 0;
        lists[kept++] = other;
      }
      if (external === 0) {
        this.place(variable);
        continue;
      }
      // There is room for the pivot: either it was in the list, or an element that it absorbed was.
      lists[kept] = lists[firstVariable];
      lists[firstVariable] = pivot;
      elementCount[variable] = firstVariable - begin + 1;
      length[variable] = kept - begin + 1;
      degree[variable] = Math.min(degree[variable], external);
      const bucket = (this.hash[variable] = (hash & 0x3fffffff) % this.size);
      this.hashNext[variable] = this.hashHead[bucket];
      this.hashHead[bucket] = variable;
    }
    checkpoint(WORK_PER_ENTRY * scanned);
  }

  private mergeTwins(pivot: number): void {
    const { lists, weight, twin, hashNext } = this;
    for (let p = this.start[pivot]; p < this.used; p++) {
      if (weight[lists[p]] === 0) continue;
      const bucket = this.hash[lists[p]];
      for (let first = this.hashHead[bucket]; first !== NONE; first = hashNext[first]) {
        for (
          let second = hashNext[first];
          second !== NONE && weight[first] !== 0;
          second = hashNext[second]
        ) {
          if (weight[second] === 0 || !this.haveSameList(first, second)) continue;
          weight[first] += weight[second];
          weight[second] = 0;
          const afterFirst = twin[first];
          twin[first] = twin[second];
          twin[second] = afterFirst;
        }
      }
      this.hashHead[bucket] = NONE;
    }
  }

  private haveSameList(first: number, second: number): boolean {
    const { lists, start, length, seen } = this;
    if (length[first] !== length[second]) return false;
    const stamp = ++this.stamp;
    for (let k = 0; k < length[first]; k++) seen[lists[start[first] + k]] = stamp;
    for (let k = 0; k < length[first]; k++) if (seen[lists[start[second] + k]] !== stamp) return false;
    return true;
  }

  private requeueNeighbours(pivot: number): void {
    const { lists, weight, degree } = this;
    const begin = this.start[pivot];
    let kept = begin;
    let total = 0;
    for (let p = begin; p < this.used; p++) {
      const variable = lists[p];
      if (weight[variable] === 0) continue;
      total += weight[variable] = -weight[variable];
      lists[kept++] = variable;
    }
    for (let p = begin; p < kept; p++) {
      const variable = lists[p];
      degree[variable] = Math.min(degree[variable] + total, this.remaining - this.placed) - weight[variable];
      const rank = this.ranksByFill
        ? fillRank(degree[variable], total - weight[variable], weight[variable])
        : degree[variable];
      this.queue.insert(variable, rank);
    }
    degree[pivot] = total;
    this.length[pivot] = kept - begin;
    this.used = kept;
  }
}

/**
 * The approximate mean fill of Rothberg and Eisenstat (SIAM J. Matrix Anal. Appl. 19, 1998): the pairs of neighbours
 * that the newest element has not joined, over the root of the number of nodes eliminated, which did better than that
 * number itself on semidefinite relaxations. The rank is the root of that, and so on the scale of a degree.
 */
function fillRank(degree: number, joined: number, weight: number): number {
  return Math.floor(Math.sqrt(Math.max(0, degree * degree - joined * joined) / Math.sqrt(weight)));
}

/** The first lists, with spare room at the end. Fills `start`, `length` and `elementCount`. */
function adjacency(
  pattern: SymmetricPattern,
  start: Int32Array,
  length: Int32Array,
  elementCount: Int32Array,
): Int32Array {
  const size = lineCount(pattern);
  const parts = [
    { ...(pattern.cliques ?? NO_CLIQUES), first: size },
    { ...pattern, first: 0 },
  ];
  for (const { starts, indices, first } of parts) {
    for (let line = 0; line < starts.length - 1; line++) {
      for (let p = starts[line]; p < starts[line + 1]; p++) {
        if (indices[p] === first + line) continue;
        start[first + line + 1]++;
        start[indices[p] + 1]++;
        if (first > 0) elementCount[indices[p]]++;
      }
    }
  }
  accumulate(start);
  const lists = new Int32Array(Math.ceil(1.5 * start[length.length]) + 2 * size);
  for (const { starts, indices, first } of parts) {
    for (let line = 0, node = first; line < starts.length - 1; line++, node++) {
      for (let p = starts[line]; p < starts[line + 1]; p++) {
        const other = indices[p];
        if (other === node) continue;
        lists[start[node] + length[node]++] = other;
        lists[start[other] + length[other]++] = node;
      }
    }
  }
  return lists;
}
