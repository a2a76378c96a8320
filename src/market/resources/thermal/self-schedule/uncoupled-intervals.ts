import { NO_PRICE, TOUCH_MW } from "../../../model/tolerances.js";
import { type CostSegment, costSegments } from "../unit/costs.js";
import { shutdownLimit } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import { capacity, earliestEnd, type Earnings, type Ending, type OnIntervals } from "./on-intervals.js";

export interface Choice {
  readonly mw: number;
  /** Cost less earnings: Infinity if there is no choice, −Infinity if there is no best one. */
  readonly cost: number;
}

const NO_CHOICE: Choice = { mw: 0, cost: Infinity };

/** Minimizes line(x) − price·x + q·x² + r·(x − previous)² − reservePrice·min(maxReserve, limit − x). */
export function bestOutput(
  unit: PeriodUnit,
  period: number,
  segments: readonly CostSegment[],
  price: number,
  reservePrice: number = 0,
  limit: number = Infinity,
): Choice {
  // Only a unit of one period comes here with a ramp cost.
  const { rampCost, maxReserveMw } = unit;
  const { quadraticCost } = unit.offers[period];
  const previous = unit.initial.outputMw;
  const curvature = 2 * (quadraticCost + rampCost);
  const knee = reservePrice > 0 && limit < Infinity ? limit - maxReserveMw : Infinity;
  const balanceAt = (margin: number): number =>
    curvature > 0 ? (margin + 2 * rampCost * previous) / curvature : margin > 0 ? Infinity : -Infinity;
  let segment = segments[0];
  let mw = segment.minMw;
  for (segment of segments) {
    const flat = segment.maxMw === Infinity && curvature === 0 ? NO_PRICE * (1 + Math.abs(price)) : 0;
    const margin = price - segment.slope - flat;
    mw = Math.max(Math.min(balanceAt(margin), knee), balanceAt(margin - reservePrice), segment.minMw);
    if (mw < segment.maxMw) break;
    mw = segment.maxMw;
  }
  if (mw === Infinity) return { mw, cost: -Infinity };
  const reserve = reservePrice > 0 ? reservePrice * Math.min(maxReserveMw, limit - mw) : 0;
  const squares = quadraticCost * mw * mw + rampCost * (mw - previous) ** 2;
  return { mw, cost: segment.intercept + (segment.slope - price) * mw + squares - reserve };
}

/** Whether no output depends on another: there is one period, or no ramp cost and no ramp limit that can bind. */
export function isUncoupled({ minMw, maxMw, rampCost, rampUpMw, rampDownMw }: PeriodUnit): boolean {
  for (let t = 1; t < minMw.length; t++) {
    if (rampCost > 0 || maxMw[t] - minMw[t - 1] > rampUpMw || maxMw[t - 1] - minMw[t] > rampDownMw)
      return false;
  }
  return true;
}

interface OpenInterval {
  readonly start: number;
  /** The cost up to the last period visited, and up to the one before. */
  cost: number;
  before: number;
}

/** On-intervals of a unit for which `isUncoupled` holds: each period has its own best output. */
export class UncoupledIntervals implements OnIntervals {
  private readonly unit: PeriodUnit;
  private readonly earnings: Earnings;
  private open: OpenInterval[] = [];

  constructor(unit: PeriodUnit, earnings: Earnings) {
    this.unit = unit;
    this.earnings = earnings;
  }

  advance(period: number, entry: number): void {
    const step = this.open.length > 0 ? this.choose(period, false, false).cost : 0;
    // Of the on-intervals that are old enough to stop, only the cheapest matters.
    const [first, second] = this.open;
    if (second && earliestEnd(this.unit, second.start) <= period) {
      this.open.splice(first.cost <= second.cost ? 1 : 0, 1);
    }
    for (const interval of this.open) {
      interval.before = interval.cost;
      interval.cost += step;
    }
    if (entry === Infinity) return;
    const cost = entry + this.choose(period, true, false).cost;
    if (cost < Infinity) this.open.push({ start: period, cost, before: entry });
  }

  clear(): void {
    this.open = [];
  }

  close(period: number): Ending | undefined {
    const stops = period + 1 < this.unit.minMw.length;
    let [cost, start] = [Infinity, 0];
    for (const interval of this.open) {
      if (earliestEnd(this.unit, interval.start) > period) break;
      const total = stops
        ? interval.before + this.choose(period, interval.start === period, true).cost
        : interval.cost;
      if (total < cost) [cost, start] = [total, interval.start];
    }
    if (cost === Infinity) return undefined;
    const dispatch = (outputMw: number[]): void => {
      for (let t = start; t <= period; t++)
        outputMw[t] = this.choose(t, t === start, stops && t === period).mw;
    };
    return { cost, start, dispatch };
  }

  private choose(t: number, first: boolean, stopsNext: boolean): Choice {
    const { unit, earnings } = this;
    const continues = t === 0 && unit.initial.on;
    let limit = capacity(unit, t, first && !continues, stopsNext);
    let low = unit.minMw[t];
    if (continues) {
      limit = Math.min(limit, unit.initial.outputMw + unit.rampUpMw);
      low = Math.max(low, unit.initial.outputMw - unit.rampDownMw);
    }
    const high = stopsNext ? Math.min(limit, shutdownLimit(unit, t)) : limit;
    if (low > high + TOUCH_MW) return NO_CHOICE;
    const segments = costSegments(unit.offers[t], low, Math.max(low, high));
    const { mw, cost } = bestOutput(unit, t, segments, earnings.energy[t], earnings.reserve[t], limit);
    return { mw, cost: cost - earnings.on[t] };
  }
}
