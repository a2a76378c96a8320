/**
 * Places the buses of a network, whose file gives no coordinates, so that distance on the page follows the number
 * of branches between them. It lowers the stress Σ (|xᵢ − xⱼ| − dᵢⱼ)² / dᵢⱼ² by moving one pair at a time (Zheng,
 * Pawar and Goodman's gradient descent), over near pairs and a few far pivots, so the work is linear in the buses.
 */

import type { Link, Point } from "../explorer/drawing.js";

type Neighbours = readonly (readonly number[])[];

/** Pulls `node` towards the distance `hops` from `other`, which stays. */
interface Term {
  readonly node: number;
  readonly other: number;
  readonly hops: number;
  readonly weight: number;
}

const PIVOTS = 40;
const NEAR = 24;
const SWEEPS = 30;
/** Fewer pivots and near pairs keep the largest networks within this. */
const MOST_TERMS = 1_000_000;

/** Hops from `start`, nearest first, to at most `limit` nodes. */
function hopsFrom(neighbours: Neighbours, start: number, limit: number = Infinity): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [node, distance] of hops) {
    if (hops.size > limit) break;
    for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

/** Each pivot is the node furthest from those before it. Gives the hops from each, the pivot itself first. */
function choosePivots(
  neighbours: Neighbours,
  island: readonly number[],
  count: number,
): Map<number, number>[] {
  const pivots: Map<number, number>[] = [];
  const nearest = new Map(island.map((node) => [node, Infinity]));
  let pivot = island[island.length - 1];
  while (pivots.length < Math.min(count, island.length)) {
    const hops = hopsFrom(neighbours, pivot);
    pivots.push(hops);
    let furthest = -1;
    for (const [node, distance] of hops) {
      const least = Math.min(distance, nearest.get(node) ?? 0);
      nearest.set(node, least);
      if (least > furthest) [furthest, pivot] = [least, node];
    }
  }
  return pivots;
}

function stressTerms(neighbours: Neighbours, island: readonly number[]): Term[] {
  const thinning = Math.min(1, MOST_TERMS / (island.length * (PIVOTS + NEAR)));
  const pivots = choosePivots(neighbours, island, Math.ceil(thinning * PIVOTS) + 2);
  const terms: Term[] = [];
  for (const distances of pivots) {
    const [other] = distances.keys();
    // From afar a pivot stands for its share of the nodes; from near by, for few.
    const share = island.length / pivots.length;
    for (const [node, hops] of distances) {
      if (hops > 0)
        terms.push({ node, other, hops, weight: Math.min(share, hops * hops) / (hops * hops) / 4 });
    }
  }
  for (const node of island) {
    for (const [other, hops] of hopsFrom(neighbours, node, thinning * NEAR)) {
      if (hops > 0) terms.push({ node, other, hops, weight: 1 / (hops * hops) });
    }
  }
  return terms;
}

function relax(points: Point[], terms: Term[], random: () => number): void {
  for (let k = terms.length - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [terms[k], terms[other]] = [terms[other], terms[k]];
  }
  const firstStep = 1 / terms.reduce((least, { weight }) => Math.min(least, weight), 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const step = firstStep * (0.02 / firstStep) ** (sweep / (SWEEPS - 1));
    for (const { node, other, hops, weight } of terms) {
      const point = points[node];
      const dx = point[0] - points[other][0];
      const dy = point[1] - points[other][1];
      const length = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const move = (Math.min(1, weight * step) * (hops - length)) / length / 2;
      point[0] += move * dx;
      point[1] += move * dy;
    }
  }
}

/** Turns an island so that it is widest from left to right, and puts its corner at the origin. Gives its size. */
function straighten(points: readonly Point[]): Point {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle =
    Math.atan2(
      2 * mean(([x, y]) => (x - cx) * (y - cy)),
      mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (const point of points)
    [point[0], point[1]] = [cos * point[0] + sin * point[1], cos * point[1] - sin * point[0]];
  const sizes = [0, 1].map((axis) => {
    const least = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
    for (const point of points) point[axis] -= least;
    return points.reduce((most, point) => Math.max(most, point[axis]), 0);
  });
  return [sizes[0], sizes[1]];
}

/** Sets the islands in rows, the tallest first. */
function pack(islands: readonly (readonly Point[])[]): void {
  const boxes = islands
    .map((points) => ({ points, size: straighten(points) }))
    .sort((a, b) => b.size[1] - a.size[1]);
  const area = boxes.reduce((sum, { size }) => sum + (size[0] + 1) * (size[1] + 1), 0);
  const rowWidth = 1.6 * Math.sqrt(area);
  let [left, top, nextTop] = [0, 0, 0];
  for (const { points, size } of boxes) {
    if (left > 0 && left + size[0] > rowWidth) [left, top] = [0, nextTop];
    for (const point of points) [point[0], point[1]] = [point[0] + left, point[1] + top];
    left += size[0] + 1;
    nextTop = Math.max(nextTop, top + size[1] + 1);
  }
}

/** A place for each node, in units of one link. The same graph always gets the same picture. */
export function layOut(count: number, links: readonly Link[]): Point[] {
  const neighbours: number[][] = Array.from({ length: count }, () => []);
  for (const [from, to] of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const points = neighbours.map((): Point => [random(), random()]);
  const unplaced = new Set(points.keys());
  const islands: Point[][] = [];
  for (const start of unplaced) {
    const island = [...hopsFrom(neighbours, start).keys()];
    for (const node of island) unplaced.delete(node);
    relax(points, stressTerms(neighbours, island), random);
    islands.push(island.map((node) => points[node]));
  }
  pack(islands);
  return points;
}
