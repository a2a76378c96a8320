import { InputError } from "../../core/input-error.js";
import type { CostCurve, CostPoint } from "../../network/network.js";
import { term, type Expression } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import { boundWithMargin } from "./implied-bounds.js";

/** A curve and what it prices. */
export interface CostTerm {
  readonly curve: CostCurve;
  /** In MW or MVAr. */
  readonly output: Expression;
  /** For messages, such as "generator 3 at bus 7". */
  readonly owner: string;
}

/** The line cost = slope·output + intercept. */
interface Segment {
  readonly slope: number;
  readonly intercept: number;
}

/** How far, relative to the range of its costs, rounding may lift a curve's segments above its points. */
const CONVEXITY_TOLERANCE = 1e-4;

function segmentsOf(points: readonly CostPoint[]): Segment[] {
  if (points.length < 2) return [{ slope: 0, intercept: points[0]?.cost ?? 0 }];
  return points.slice(1).map(({ mw, cost }, k) => {
    const slope = (cost - points[k].cost) / (mw - points[k].mw);
    return { slope, intercept: cost - slope * mw };
  });
}

function highestSegment(segments: readonly Segment[], output: number): number {
  return segments.reduce(
    (most, { slope, intercept }) => Math.max(most, slope * output + intercept),
    -Infinity,
  );
}

/** A piecewise curve is the highest of its segments, as in MATPOWER. */
export function costAt(curve: CostCurve, output: number): number {
  if (curve.kind === "piecewise") return highestSegment(segmentsOf(curve.points), output);
  return curve.coefficients.reduceRight((sum, coefficient) => sum * output + coefficient, 0);
}

/** Whether a conic program can hold the curve: it is piecewise, or a convex polynomial of degree 2 at most. */
export function isConic(curve: CostCurve): boolean {
  if (curve.kind === "piecewise") return true;
  return curve.coefficients.every((value, power) => power < 2 || value === 0 || (power === 2 && value > 0));
}

function extentOf(points: readonly CostPoint[]): { lowest: number; span: number } {
  const lowest = points.reduce((least, { cost }) => Math.min(least, cost), Infinity);
  return { lowest, span: points.reduce((most, { cost }) => Math.max(most, cost - lowest), 0) };
}

/** Whether the slopes never fall by more than rounding explains. */
export function isConvexPiecewise(points: readonly CostPoint[]): boolean {
  const segments = segmentsOf(points);
  const { span } = extentOf(points);
  return points.every(({ mw, cost }) => highestSegment(segments, mw) - cost <= CONVEXITY_TOLERANCE * span);
}

/** Adds a convex cost. Bound the output first: a piecewise curve takes its implied bounds from it. */
export function addConvexCost(model: Model, { curve, output, owner }: CostTerm): void {
  if (curve.kind === "piecewise") return addPiecewiseCost(model, curve.points, output, owner);
  if (!isConic(curve)) {
    throw new InputError(
      `the cost of ${owner} is concave or of a degree above 2, which only the AC model of opf can take`,
    );
  }
  const [fixed = 0, linear = 0, quadratic = 0] = curve.coefficients;
  model.addCost(output.times(linear).addConstant(fixed));
  model.addSquaredCost(quadratic, output);
}

function addPiecewiseCost(
  model: Model,
  points: readonly CostPoint[],
  output: Expression,
  owner: string,
): void {
  const segments = segmentsOf(points);
  const { lowest, span } = extentOf(points);
  if (!isConvexPiecewise(points)) {
    throw new InputError(`the piecewise cost of ${owner} is not convex: its slopes must not fall`);
  }
  const [{ slope, intercept }] = segments;
  if (segments.every((segment) => segment.slope === slope)) {
    return model.addCost(output.times(slope).addConstant(intercept));
  }
  // The variable is the cost above the lowest point as a share of the span, so that it is of the size of 1.
  const share = model.addVariable();
  let least = -Infinity;
  let most = -Infinity;
  for (const segment of segments) {
    const line = output.times(segment.slope / span).addConstant((segment.intercept - lowest) / span);
    const range = model.range(line);
    least = Math.max(least, range[0]);
    most = Math.max(most, range[1]);
    model.addNonnegative(term(share).add(line, -1), { kind: "cost-segment" });
  }
  boundWithMargin(model, share, least, most);
  model.addCost(term(share, span).addConstant(lowest));
}

/** The slope of a convex cost just beyond `mw`, upwards (1) or downwards (−1). */
export function slopeOf(cost: CostCurve | undefined, mw: number, side: 1 | -1): number {
  if (cost === undefined) return 0;
  if (cost.kind === "polynomial") {
    const [, linear = 0, quadratic = 0] = cost.coefficients;
    return quadratic === 0 ? linear : linear + 2 * quadratic * mw;
  }
  const { points } = cost;
  if (points.length < 2) return 0;
  const passed = points.filter((point) => (side > 0 ? point.mw <= mw : point.mw < mw)).length;
  const right = Math.min(points.length - 1, Math.max(1, passed));
  return (points[right].cost - points[right - 1].cost) / (points[right].mw - points[right - 1].mw);
}
