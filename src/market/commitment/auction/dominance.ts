import type { Group } from "./groups.js";
import { costAt, highest, lowest } from "./offer.js";

/**
 * Whether a unit of group `first` can take the place of one of `second` at any injection, for no more. Some optimum
 * then opens `second` only once all of `first` are on. Without this, units that are almost alike make the tree explode.
 */
export function dominates(groups: readonly Group[], first: number, second: number): boolean {
  const [a, b] = [groups[first], groups[second]];
  if (first === second || !covers(a, b) || !isPlain(a) || !isPlain(b)) return false;
  return excess(a, b) <= 0 && (first < second || !covers(b, a) || excess(b, a) > 0);
}

function covers(a: Group, b: Group): boolean {
  return lowest(a.on) <= lowest(b.on) && highest(a.on) >= highest(b.on);
}

/** Free to be on or off, and without output when off. */
function isPlain({ off, fewest, most }: Group): boolean {
  return fewest < most && lowest(off) === 0 && highest(off) === 0;
}

/** The most by which opening a costs more than opening b, over b's injections. */
function excess(a: Group, b: Group): number {
  const idle = costAt(a.off, 0) - costAt(b.off, 0);
  let most = -Infinity;
  for (const p of a.on) {
    for (const q of b.on) {
      const [from, to] = [Math.max(p.from, q.from), Math.min(p.to, q.to)];
      if (from > to) continue;
      const [slope, curvature] = [p.slope - q.slope, p.curvature - q.curvature];
      const at = (y: number): number => p.fixed - q.fixed - idle + y * (slope + y * curvature);
      const peak = curvature < 0 ? Math.min(to, Math.max(from, -slope / (2 * curvature))) : from;
      most = Math.max(most, at(from), at(to), at(peak));
    }
  }
  return most;
}
