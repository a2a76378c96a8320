import { TOUCH_MW } from "../../../model/tolerances.js";
import { costSegments, productionCost } from "../unit/costs.js";
import { shutdownLimit, stopCapacity } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import {
  add,
  addWhereBoth,
  type ConvexFunction,
  convolve,
  dominates,
  hinge,
  minimum,
  parabola,
  point,
  restrict,
  rightEnd,
  splice,
  whereSlope,
} from "./convex-function.js";
import { capacity, earliestEnd, type Earnings, type Ending, type OnIntervals } from "./on-intervals.js";

/** Stands in for an unlimited output, since a curve needs an end. It is a terawatt. */
const UNLIMITED_MW = 1e6;

/** An on-interval up to one period. */
interface Stage {
  readonly start: number;
  /** The least cost so far, by the output in this period. */
  readonly curve: ConvexFunction;
  /** The limit on output and reserve. */
  readonly limit: number;
  /** The stage of the period before, or else the cost up to the start. */
  readonly origin: Stage | number;
}

/**
 * On-intervals of a unit whose outputs are tied by ramp limits or a ramp cost. With V the cost so far by output,
 *
 *     V[t](x) = cost(x) − λ·x + min over y of V[t−1](y) + r·(x − y)² − μ·min(maxReserve, limit − x, up + y − x),
 *
 * for −down ≤ x − y ≤ up, at the energy price λ and the reserve price μ. Every V is convex and piecewise quadratic,
 * and is held exactly.
 */
export class RampingIntervals implements OnIntervals {
  private readonly unit: PeriodUnit;
  private readonly earnings: Earnings;
  /** Oldest first. */
  private open: Stage[] = [];
  /** cost(x) − λ·x in the period visited last. */
  private own: ConvexFunction = point(0, 0);

  constructor(unit: PeriodUnit, earnings: Earnings) {
    this.unit = unit;
    this.earnings = earnings;
  }

  advance(period: number, entry: number): void {
    const { initial } = this.unit;
    const origins: Stage["origin"][] = this.survivors(period);
    if (period === 0 && initial.on) {
      origins.push({ start: 0, curve: point(initial.outputMw, entry), limit: Infinity, origin: entry });
    } else if (entry < Infinity) origins.push(entry);
    this.own = this.ownCurve(period);
    this.open = [];
    for (const origin of origins) {
      const stage = this.step(origin, period, false);
      if (stage) this.open.push(stage);
    }
  }

  clear(): void {
    this.open = [];
  }

  close(period: number): Ending | undefined {
    const stops = period + 1 < this.unit.minMw.length;
    let best: Stage | undefined;
    let cost = Infinity;
    for (const stage of this.open) {
      if (earliestEnd(this.unit, stage.start) > period) break;
      // A stop only adds to the cost.
      if (minimum(stage.curve) >= cost) continue;
      const last = stops ? this.beforeStop(stage, period) : stage;
      const least = last ? minimum(last.curve) : Infinity;
      if (least < cost) [best, cost] = [last, least];
    }
    const last = best;
    return last && { cost, start: last.start, dispatch: (outputMw) => this.retrace(last, period, outputMw) };
  }

  /** The on-intervals that no other beats at every output, among those that may stop as early. */
  private survivors(period: number): Stage[] {
    let kept: Stage[] = [];
    for (const stage of this.open) {
      if (kept.some(({ curve }) => dominates(curve, stage.curve))) continue;
      if (earliestEnd(this.unit, stage.start) <= period) {
        kept = kept.filter(({ curve }) => !dominates(stage.curve, curve));
      }
      kept.push(stage);
    }
    return kept;
  }

  private ownCurve(t: number): ConvexFunction {
    const { unit, earnings } = this;
    const [low, offer] = [unit.minMw[t], unit.offers[t]];
    const high = unit.maxMw[t] < Infinity ? unit.maxMw[t] : Math.abs(low) + UNLIMITED_MW;
    const xs: number[] = [];
    const slopes: number[] = [];
    for (const { minMw, maxMw, slope } of costSegments(offer, low, high)) {
      const net = slope - earnings.energy[t];
      xs.push(minMw, maxMw);
      slopes.push(net + 2 * offer.quadraticCost * minMw, net + 2 * offer.quadraticCost * maxMw);
    }
    return {
      xs,
      slopes,
      value: productionCost(offer, true, low) - earnings.energy[t] * low - earnings.on[t],
    };
  }

  private step(origin: Stage["origin"], t: number, stopsNext: boolean): Stage | undefined {
    const { unit } = this;
    const starts = typeof origin === "number";
    const limit = Math.min(capacity(unit, t, starts, stopsNext), rightEnd(this.own));
    const own = restrict(this.own, -Infinity, limit);
    if (!own) return undefined;
    const past = starts ? this.started(origin, own, t, limit) : this.ramped(origin.curve, own, t, limit);
    const curve = past && addWhereBoth(past, own);
    return curve && { start: starts ? t : origin.start, curve, limit, origin };
  }

  private started(entry: number, own: ConvexFunction, t: number, limit: number): ConvexFunction {
    const { rampCost, initial } = this.unit;
    const ramp = parabola(own.xs[0], rightEnd(own), rampCost, t === 0 ? initial.outputMw : 0);
    return this.withReserve({ ...ramp, value: ramp.value + entry }, t, limit);
  }

  /** Takes off the earnings of a reserve of min(maxReserve, limit − x). */
  private withReserve(curve: ConvexFunction, t: number, limit: number): ConvexFunction {
    const price = this.earnings.reserve[t];
    if (price === 0) return curve;
    return add(curve, hinge(curve.xs[0], rightEnd(curve), -price * this.unit.maxReserveMw, price, limit));
  }

  /**
   * The minimum over y. Above y = limit − up the reserve depends on x alone, and below it on x − y alone, so each
   * side is a convolution. The best y rises with x, so one side holds up to some x and the other from there.
   */
  private ramped(
    before: ConvexFunction,
    own: ConvexFunction,
    t: number,
    limit: number,
  ): ConvexFunction | undefined {
    const { rampUpMw, rampDownMw, rampCost } = this.unit;
    const most = Math.min(rampUpMw, rightEnd(own) - before.xs[0]);
    const least = Math.max(-rampDownMw, own.xs[0] - rightEnd(before));
    if (least > most + TOUCH_MW) return undefined;
    const move = parabola(Math.min(least, most), most, rampCost, 0);
    if (this.earnings.reserve[t] === 0) return convolve(before, move);
    const knee = limit - rampUpMw;
    const fromAbove = (part: ConvexFunction): ConvexFunction =>
      this.withReserve(convolve(part, move), t, limit);
    if (knee <= before.xs[0]) return fromAbove(before);
    const moveUp = this.withReserve(move, t, rampUpMw);
    if (knee >= rightEnd(before)) return convolve(before, moveUp);
    const below = restrict(before, -Infinity, knee) ?? before;
    const above = restrict(before, knee, Infinity) ?? before;
    const turn = knee + whereSlope(moveUp, below.slopes[below.slopes.length - 1]);
    return splice(convolve(below, moveUp), turn, fromAbove(above));
  }

  /** The stage under the limits of a stop, with the cost of ramping to 0. */
  private beforeStop(stage: Stage, t: number): Stage | undefined {
    const { unit } = this;
    const reserveShrinks = this.earnings.reserve[t] > 0 && stopCapacity(unit, t) < stage.limit;
    const last = reserveShrinks ? this.step(stage.origin, t, true) : stage;
    const curve = last && restrict(last.curve, -Infinity, shutdownLimit(unit, t));
    return curve && { ...last, curve: add(curve, parabola(curve.xs[0], rightEnd(curve), unit.rampCost, 0)) };
  }

  private retrace(last: Stage, end: number, outputMw: number[]): void {
    const { rampUpMw, rampDownMw, rampCost, maxReserveMw } = this.unit;
    outputMw[end] = whereSlope(last.curve, 0);
    for (let t = end, stage = last; t > last.start && typeof stage.origin !== "number"; t--) {
      const x = outputMw[t];
      const price = this.earnings.reserve[t];
      const { curve } = stage.origin;
      const [from, to] = [curve.xs[0], rightEnd(curve)];
      let cost = add(curve, parabola(from, to, rampCost, x));
      if (price > 0 && rampUpMw < Infinity) {
        const room = Math.min(maxReserveMw, stage.limit - x);
        cost = add(cost, hinge(from, to, -price * room, -price, x - rampUpMw));
      }
      outputMw[t - 1] = Math.min(Math.max(whereSlope(cost, 0), x - rampUpMw), x + rampDownMw);
      stage = stage.origin;
    }
  }
}
