import { TOUCH_MW } from "../../../model/tolerances.js";

/**
 * A convex, piecewise quadratic function on an interval, held as the graph of its derivative: a line through the
 * points (xs[k], slopes[k]), in which both coordinates never fall. A sum adds slopes at equal x, and an infimal
 * convolution adds x at equal slope, so one merge serves both.
 */
export interface ConvexFunction {
  readonly xs: readonly number[];
  readonly slopes: readonly number[];
  /** At xs[0]. */
  readonly value: number;
}

export function point(x: number, value: number): ConvexFunction {
  return { xs: [x], slopes: [0], value };
}

export function rightEnd({ xs }: ConvexFunction): number {
  return xs[xs.length - 1];
}

/** weight·(x − centre)² */
export function parabola(from: number, to: number, weight: number, centre: number): ConvexFunction {
  const slopes = [2 * weight * (from - centre), 2 * weight * (to - centre)];
  return { xs: [from, to], slopes, value: weight * (from - centre) ** 2 };
}

/** The greater of `floor` and slope·(x − zero), for a slope other than 0. The floor may be −Infinity. */
export function hinge(from: number, to: number, floor: number, slope: number, zero: number): ConvexFunction {
  const knee = zero + floor / slope;
  const [left, right] = [Math.min(slope, 0), Math.max(slope, 0)];
  const value = Math.max(floor, slope * (from - zero));
  if (knee <= from) return { xs: [from, to], slopes: [right, right], value };
  if (knee >= to) return { xs: [from, to], slopes: [left, left], value };
  return { xs: [from, knee, knee, to], slopes: [left, left, right, right], value };
}

type Line = readonly number[];

/** The value at `key` of a line through (keys, values), where `next` is the first point not before it. */
function between(keys: Line, values: Line, next: number, key: number): number {
  if (next === 0) return values[0];
  if (next === keys.length) return values[next - 1];
  const share = (key - keys[next - 1]) / (keys[next] - keys[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

/** The line a + sign·b, over the keys of both. Each is level beyond its ends. */
function merge(aKeys: Line, aValues: Line, bKeys: Line, bValues: Line, sign: 1 | -1): [Line, Line] {
  const keys: number[] = [];
  const values: number[] = [];
  for (let i = 0, j = 0; i < aKeys.length || j < bKeys.length;) {
    const aKey = i < aKeys.length ? aKeys[i] : Infinity;
    const bKey = j < bKeys.length ? bKeys[j] : Infinity;
    const key = aKey < bKey ? aKey : bKey;
    const a = aKey <= bKey ? aValues[i++] : between(aKeys, aValues, i, key);
    const b = aKey > bKey || aKey === bKey ? bValues[j++] : between(bKeys, bValues, j, key);
    let value = a + sign * b;
    let last = keys.length - 1;
    if (last >= 0 && sign > 0 && value < values[last]) value = values[last];
    // A third point on a level or upright stretch replaces the second.
    if (last < 1 || (key !== keys[last - 1] && (value !== values[last] || value !== values[last - 1])))
      last++;
    keys[last] = key;
    values[last] = value;
  }
  return [keys, values];
}

function valueAt({ xs, slopes, value }: ConvexFunction, x: number): number {
  for (let k = 1; k < xs.length && xs[k - 1] < x; k++) {
    const end = Math.min(x, xs[k]);
    const slope = end === xs[k] ? slopes[k] : between(xs, slopes, k, end);
    value += 0.5 * (slopes[k - 1] + slope) * (end - xs[k - 1]);
  }
  return value;
}

/** The curve between two limits, if it reaches there. */
export function restrict(curve: ConvexFunction, from: number, to: number): ConvexFunction | undefined {
  const { xs, slopes } = curve;
  const end = rightEnd(curve);
  if (from <= xs[0] && to >= end) return curve;
  const low = Math.max(from, xs[0]);
  const high = Math.min(to, end);
  if (low > high + TOUCH_MW) return undefined;
  if (low >= high) return point(high, valueAt(curve, high));
  let k = 0;
  while (xs[k] <= low) k++;
  const kept = { xs: [low], slopes: [between(xs, slopes, k, low)], value: valueAt(curve, low) };
  for (; xs[k] < high; k++) {
    kept.xs.push(xs[k]);
    kept.slopes.push(slopes[k]);
  }
  kept.xs.push(high);
  kept.slopes.push(Math.max(kept.slopes[kept.slopes.length - 1], between(xs, slopes, k, high)));
  return kept;
}

/** f + g, for two curves on one interval. */
export function add(f: ConvexFunction, g: ConvexFunction): ConvexFunction {
  const [xs, slopes] = merge(f.xs, f.slopes, g.xs, g.slopes, 1);
  return { xs, slopes, value: f.value + g.value };
}

/** f + g, where both are defined. */
export function addWhereBoth(f: ConvexFunction, g: ConvexFunction): ConvexFunction | undefined {
  const first = restrict(f, g.xs[0], rightEnd(g));
  const second = first && restrict(g, first.xs[0], rightEnd(first));
  return first && second && add(first, second);
}

/** x ↦ the least f(y) + g(x − y). */
export function convolve(f: ConvexFunction, g: ConvexFunction): ConvexFunction {
  const [slopes, xs] = merge(f.slopes, f.xs, g.slopes, g.xs, 1);
  return { xs, slopes, value: f.value + g.value };
}

/** The convex curve that is f before `at` and g after it. */
export function splice(f: ConvexFunction, at: number, g: ConvexFunction): ConvexFunction {
  // Past `at` the slope of f can jump, so rounding in `at` must not let any of that in.
  const margin = 1e-13 * (1 + Math.abs(at));
  const left = at - margin > f.xs[0] ? restrict(f, -Infinity, at - margin) : undefined;
  const right = at + margin < rightEnd(g) ? restrict(g, at + margin, Infinity) : undefined;
  if (!left || !right) return left ? f : g;
  const least = left.slopes[left.slopes.length - 1];
  return {
    xs: [...left.xs, ...right.xs],
    slopes: [...left.slopes, ...right.slopes.map((slope) => Math.max(slope, least))],
    value: left.value,
  };
}

/** The first x at which the curve's slope reaches the given one, or else its right end. */
export function whereSlope({ xs, slopes }: ConvexFunction, slope: number): number {
  let next = 0;
  while (next < xs.length && slopes[next] < slope) next++;
  return between(slopes, xs, next, slope);
}

export function minimum(curve: ConvexFunction): number {
  return valueAt(curve, whereSlope(curve, 0));
}

/** Whether f is defined, and no greater than g, wherever g is. */
export function dominates(f: ConvexFunction, g: ConvexFunction): boolean {
  const [from, to] = [g.xs[0], rightEnd(g)];
  if (f.xs[0] > from || rightEnd(f) < to) return false;
  // Most pairs are told apart at an end, which takes no new curve.
  if (valueAt(f, from) > g.value || valueAt(f, to) > valueAt(g, to)) return false;
  const part = restrict(f, from, to) ?? f;
  const [xs, slopes] = merge(part.xs, part.slopes, g.xs, g.slopes, -1);
  let excess = part.value - g.value;
  for (let k = 1; k < xs.length; k++) {
    const width = xs[k] - xs[k - 1];
    const before = slopes[k - 1];
    const after = slopes[k];
    if (before > 0 && after < 0 && excess + (0.5 * width * before * before) / (before - after) > 0)
      return false;
    excess += 0.5 * (before + after) * width;
    if (excess > 0) return false;
  }
  return true;
}
