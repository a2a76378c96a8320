import { dot, maxNorm } from "../../linalg/vector.js";

/** An amount from 0 to `width`, whose marginal cost is cost + curvature·amount. */
export interface Segment {
  readonly width: number;
  readonly cost: number;
  readonly curvature: number;
  /** Its coefficient in each row. */
  readonly column: Float64Array;
}

/** A linear segment fills over this share of the largest cost. Offers closer together than that take further steps. */
const RAMP = 1e-6;
/** The ramp of a wider segment is that of one so wide, which keeps the Newton systems well scaled. */
const WIDEST = 1000;
/** Added to the Newton matrix, as a share of its largest entry, so that it gives a direction even while singular. */
const SHIFT = 1e-13;
/** Relative to the rows' constants, and to the largest cost. */
const TOLERANCE = 1e-13;
/** A solve takes about three steps a row. */
const STEPS_PER_ROW = 12;

/**
 * Minimizes the cost of segments subject to Σ column·amount + constants = 0 or ≥ 0, by Newton's method on the dual,
 * with exact line searches. A linear segment gets a slight curvature around its last amount, which is moved until it
 * no longer counts: the proximal point method. Equal segments start from their middles, so they end equally full.
 */
export class DualNewton {
  readonly duals: Float64Array;
  readonly amounts: Float64Array;
  /** Σ column·amount + constants */
  readonly slacks: Float64Array;
  /** The amounts before they are held within their widths, and how fast they rise with the price. */
  private readonly wished: Float64Array;
  private readonly rates: Float64Array;
  private readonly centres: Float64Array;
  /** For the line search. */
  private readonly gains: Float64Array;
  private readonly kinks: Float64Array;
  private readonly costScale: number;

  constructor(
    private readonly segments: readonly Segment[],
    private readonly constants: Float64Array,
    private readonly isEquality: readonly boolean[],
  ) {
    [this.duals, this.slacks] = [constants, constants].map(({ length }) => new Float64Array(length));
    [this.amounts, this.wished, this.rates, this.centres] = [0, 0, 0, 0].map(
      () => new Float64Array(segments.length),
    );
    [this.gains, this.kinks] = [new Float64Array(segments.length), new Float64Array(2 * segments.length + 1)];
    this.costScale = segments.reduce((most, { cost }) => Math.max(most, Math.abs(cost)), 0) || 1;
    segments.forEach(({ width, cost, curvature }, s) => {
      this.rates[s] = curvature > 0 ? 1 / curvature : Math.min(width, WIDEST) / (RAMP * this.costScale);
      this.centres[s] = curvature > 0 || width === Infinity ? 0 : width / 2;
      this.wished[s] = this.centres[s] - cost * this.rates[s];
    });
  }

  /** Returns whether it converged. It does not on a program without a solution. */
  solve(): boolean {
    const { duals, slacks, isEquality } = this;
    const tolerance = TOLERANCE * (1 + maxNorm(this.constants));
    for (let step = 0; step < STEPS_PER_ROW * (duals.length + 2); step++) {
      this.evaluate();
      const free = [...duals.keys()].filter((i) => isEquality[i] || duals[i] > 0 || slacks[i] < -tolerance);
      if (free.some((i) => Math.abs(slacks[i]) > tolerance)) {
        if (!this.advance(this.direction(free))) return false;
      } else if (!this.recentre()) return true;
    }
    return false;
  }

  /** Whether the segments that are well within their widths leave these rows' duals only one value. */
  determines(rows: readonly number[], margin: number): boolean {
    const { segments, amounts } = this;
    const matrix = this.gram(rows, (s) =>
      Number(amounts[s] > margin && amounts[s] < segments[s].width - margin),
    );
    const diagonal = matrix.map((row, k) => row[k]);
    eliminate(matrix, new Float64Array(rows.length));
    return matrix.every((row, k) => row[k] > 1e-8 * diagonal[k]);
  }

  private evaluate(): void {
    const { segments, amounts, wished, slacks } = this;
    slacks.set(this.constants);
    for (let s = 0; s < segments.length; s++) {
      const { width, column } = segments[s];
      const amount = (amounts[s] = Math.min(width, Math.max(0, wished[s])));
      if (amount > 0) for (let i = 0; i < slacks.length; i++) slacks[i] += column[i] * amount;
    }
  }

  /** Returns whether any centre was still away from its amount. */
  private recentre(): boolean {
    const { segments, amounts, wished, centres, rates } = this;
    const isAway = (s: number): boolean =>
      segments[s].curvature === 0 &&
      Math.abs(amounts[s] - centres[s]) > TOLERANCE * this.costScale * rates[s];
    if (!segments.some((_, s) => isAway(s))) return false;
    segments.forEach(({ curvature }, s) => {
      if (curvature > 0) return;
      wished[s] += amounts[s] - centres[s];
      centres[s] = amounts[s];
    });
    return true;
  }

  /** Newton's step for the free rows, without those whose dual it would take below 0. */
  private direction(free: readonly number[]): Float64Array {
    const { segments, wished, rates, duals, slacks, isEquality } = this;
    const matrix = this.gram(free, (s) => (wished[s] > 0 && wished[s] < segments[s].width ? rates[s] : 0));
    const shift = SHIFT * Math.max(1, ...matrix.map((row, k) => row[k]));
    matrix.forEach((row, k) => (row[k] += shift));
    const step = new Float64Array(free.map((i) => -slacks[i]));
    eliminate(matrix, step);
    for (let k = free.length - 1; k >= 0; k--) {
      for (let j = k + 1; j < free.length; j++) step[k] -= matrix[k][j] * step[j];
      step[k] /= matrix[k][k];
    }
    const allowed = free.filter((i, k) => isEquality[i] || duals[i] > 0 || step[k] >= 0);
    if (allowed.length < free.length) return this.direction(allowed);
    const direction = new Float64Array(duals.length);
    free.forEach((i, k) => (direction[i] = step[k]));
    return direction;
  }

  /** Goes to the greatest dual value along a direction. Returns false if there is none. */
  private advance(direction: Float64Array): boolean {
    const { segments, wished, rates, duals, amounts, isEquality } = this;
    let longest = Infinity;
    direction.forEach(
      (move, i) => move < 0 && !isEquality[i] && (longest = Math.min(longest, -duals[i] / move)),
    );
    const { gains, kinks } = this;
    let count = 0;
    for (let s = 0; s < segments.length; s++) {
      gains[s] = dot(segments[s].column, direction);
      const empty = -wished[s] / (rates[s] * gains[s]);
      const full = (segments[s].width - wished[s]) / (rates[s] * gains[s]);
      if (empty > 0 && empty < longest) kinks[count++] = empty;
      if (full > 0 && full < longest) kinks[count++] = full;
    }
    kinks.subarray(0, count).sort();
    // Beyond the last kink the slope is linear, so any further point shows where it vanishes.
    kinks[count] = longest < Infinity ? longest : 1 + 2 * (kinks[count - 1] ?? 0);
    const firstSlope = -dot(direction, this.slacks);
    const slopeAt = (length: number): number => {
      let slope = firstSlope;
      for (let s = 0; s < segments.length; s++) {
        const amount = Math.min(segments[s].width, Math.max(0, wished[s] + length * rates[s] * gains[s]));
        slope -= gains[s] * (amount - amounts[s]);
      }
      return slope;
    };
    let [low, high] = [-1, count];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (slopeAt(kinks[middle]) > 0) low = middle;
      else high = middle;
    }
    const [from, to] = [kinks[low] ?? 0, kinks[high]];
    const [rising, falling] = [slopeAt(from), slopeAt(to)];
    const length = Math.min(
      longest,
      rising > falling ? from + ((to - from) * rising) / (rising - falling) : Infinity,
    );
    if (!(length > 0 && length < Infinity)) return false;
    for (let s = 0; s < segments.length; s++) wished[s] += length * rates[s] * gains[s];
    direction.forEach((move, i) => {
      const isSpent = move < 0 && !isEquality[i] && -duals[i] / move <= length;
      duals[i] = isSpent ? 0 : duals[i] + length * move;
    });
    return true;
  }

  /** Σ weight·column·columnᵀ over some rows. */
  private gram(rows: readonly number[], weightOf: (segment: number) => number): number[][] {
    const matrix = rows.map(() => rows.map(() => 0));
    this.segments.forEach(({ column }, s) => {
      const weight = weightOf(s);
      if (weight === 0) return;
      for (let a = 0; a < rows.length; a++)
        for (let b = 0; b < rows.length; b++) matrix[a][b] += weight * column[rows[a]] * column[rows[b]];
    });
    return matrix;
  }
}

/** Gaussian elimination of a positive semidefinite matrix and a right side, to upper triangular form. */
function eliminate(matrix: number[][], right: Float64Array): void {
  matrix.forEach((pivot, k) => {
    for (let i = k + 1; i < matrix.length; i++) {
      const factor = matrix[i][k] / pivot[k];
      for (let j = k; j < matrix.length; j++) matrix[i][j] -= factor * pivot[j];
      right[i] -= factor * right[k];
    }
  });
}
