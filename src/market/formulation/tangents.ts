import { type Expression, term, type Variable } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import type { ResourceTerms, Square } from "../model/resource.js";
import { TOUCH_MW } from "../model/tolerances.js";

/** A variable that stands for amount²/flag, divided by `size` so that it is in MW like the others. */
export interface Epigraph {
  readonly square: Square;
  readonly variable: Variable;
  readonly size: number;
}

/** HiGHS would not notice a cut within twice its feasibility tolerance. */
const UNSEEN_CUT = 2e-7;
/** Below this flag, amount/flag is mostly the noise of an interior point. */
const LEAST_FLAG = 0.01;
/** Tangents that every square starts with, as shares of the way from 0 to each of its limits. */
const FIRST_POINTS = [0.25, 0.75];

/**
 * Linear bounds from below on the quadratic costs: amount²/flag ≥ 2·s·amount − s²·flag for any point s. The points
 * are gathered from the solutions that the search meets, so the bounds become exact where it matters.
 */
export class Tangents {
  private readonly points: Map<string, number[]> = new Map();

  /** Keeps the points of a solution at which a cost is underestimated by more than `tolerance`, in $. */
  learn(resources: readonly ResourceTerms[], x: Float64Array, tolerance: number): void {
    for (const { squares } of resources) {
      for (const square of squares) {
        if (!(square.flag.valueAt(x) > LEAST_FLAG)) continue;
        const point = pointAt(square, x);
        const known = this.pointsOf(square);
        const distance = known.reduce((least, s) => Math.min(least, Math.abs(s - point)), Math.abs(point));
        if (square.weight * distance * distance > tolerance) this.points.set(square.key, [...known, point]);
      }
    }
  }

  addSquare(model: Model, square: Square): Epigraph {
    const points = this.pointsOf(square);
    const epigraph = {
      square,
      variable: model.addVariable(0),
      size: Math.max(1e-3, ...points.map(Math.abs)),
    };
    model.addCost(term(epigraph.variable, square.weight * epigraph.size));
    for (const point of points) model.addNonnegative(tangent(epigraph, point));
    return epigraph;
  }

  /** The tangents that a point needs most, if its costs are underestimated by more than `allowance` in all. */
  cutsAt(epigraphs: readonly Epigraph[], x: Float64Array, allowance: number): Expression[] {
    const errors = epigraphs.map(({ square, variable, size }) => {
      const missing = square.flag.valueAt(x) * pointAt(square, x) ** 2 - size * x[variable];
      return missing > UNSEEN_CUT * size ? square.weight * missing : 0;
    });
    const total = errors.reduce((sum, error) => sum + error, 0);
    if (total <= allowance) return [];
    const mean = total / errors.filter((error) => error > 0).length;
    return epigraphs.flatMap((epigraph, k) =>
      errors[k] >= mean / 2 ? [tangent(epigraph, pointAt(epigraph.square, x))] : [],
    );
  }

  private pointsOf({ key, least, most }: Square): number[] {
    const ends = [least, most].filter((end) => end !== 0 && Number.isFinite(end));
    return this.points.get(key) ?? ends.flatMap((end) => FIRST_POINTS.map((share) => share * end));
  }
}

function pointAt({ amount, flag, least, most }: Square, x: Float64Array): number {
  return Math.min(most, Math.max(least, amount.valueAt(x) / Math.max(flag.valueAt(x), TOUCH_MW)));
}

function tangent({ square, variable, size }: Epigraph, point: number): Expression {
  return term(variable)
    .add(square.amount, (-2 * point) / size)
    .add(square.flag, (point * point) / size);
}
