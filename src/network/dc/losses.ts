import type { Grid } from "../grid.js";
import type { DcFlows } from "./flows.js";

/** Where the losses of a period are linearized. By branch, in per unit. */
export interface LossPoint {
  readonly flows: Float64Array;
  /**
   * In $/h. The cost gains curvature·(f − flow)², which is what the tangent leaves out of the losses' worth. Without
   * it the dispatch jumps between vertices for ever; at rest it is 0 and moves no price.
   */
  readonly curvatures?: Float64Array;
}

/** A dispatch is at rest when no branch's marginal loss, 2·r·f, has moved by more than this. */
const AT_REST = 2e-8;
/** In $/MWh. Where losses are worth less, this much curvature still keeps equally good flows from wandering. */
const LEAST_WORTH = 0.01;
/** So many rounds are more than ten times what the public cases need. */
export const MAX_LOSS_ROUNDS = 80;

/** Sequential quadratic programming on the losses of one period: each dispatch gives the next point. */
export class LossIteration {
  /** No losses at first. */
  point: LossPoint;
  private lastMove: number = Infinity;
  private damping: number = 1;

  constructor(
    private readonly grid: Grid,
    start: LossPoint = { flows: new Float64Array(grid.branches.length) },
  ) {
    this.point = start;
  }

  /** Takes a dispatch's flows in per unit and its prices in $/MWh. Returns whether it was at rest. */
  advance(flows: Float64Array, prices: ArrayLike<number>): boolean {
    const { branches, baseMva } = this.grid;
    const move = branches.reduce(
      (most, { resistance }, k) =>
        Math.max(most, Math.abs(2 * resistance * (flows[k] - this.point.flows[k]))),
      0,
    );
    if (move <= AT_REST) return true;
    // Moves that do not shrink are a cycle, which more curvature damps.
    this.damping = move > 0.9 * this.lastMove ? 2 * this.damping : Math.max(1, this.damping / 2);
    this.lastMove = move;
    const curvatures = Float64Array.from(branches, ({ resistance, from, to }) => {
      const worth = (resistance * ((prices[from] || 0) + (prices[to] || 0))) / 2;
      const least = LEAST_WORTH * Math.abs(resistance);
      return baseMva * (Math.max(worth, least) + (this.damping - 1) * Math.max(Math.abs(worth), least));
    });
    this.point = { flows, curvatures };
    return false;
  }
}

/** The iteration below gains about a digit a step. */
const MAX_FACTOR_STEPS = 200;
const FACTOR_TOLERANCE = 1e-13;

/**
 * By bus, the rise in losses when the reference serves one more MW of load there, at these flows in per unit. With
 * d = 1 + factor, the angles are stationary where each branch acts as a phase shift of −r·f·(d_from + d_to).
 * Nothing where the losses are too large for that to settle.
 */
export function marginalLosses(solver: DcFlows, flows: ArrayLike<number>): Float64Array | undefined {
  const { branches, buses } = solver.grid;
  const lossy = [...branches.keys()].filter((k) => branches[k].resistance !== 0);
  let factors: Float64Array = new Float64Array(buses.length);
  for (let step = 0; step < MAX_FACTOR_STEPS; step++) {
    const before = factors;
    const weights = lossy.map((k) => {
      const { resistance, from, to } = branches[k];
      return -resistance * flows[k] * (2 + before[from] + before[to]);
    });
    factors = solver.shiftFactors({ branches: lossy, weights });
    if (factors.every((factor, bus) => Math.abs(factor - before[bus]) <= FACTOR_TOLERANCE)) return factors;
  }
  return undefined;
}
