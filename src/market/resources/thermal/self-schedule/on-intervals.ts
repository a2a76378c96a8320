import { startupLimit, stopCapacity } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";

/** What a unit earns in each period for a MWh of output, for a MW of reserve, and for being on. */
export interface Earnings {
  readonly energy: readonly number[];
  /** 0 where it holds none. */
  readonly reserve: readonly number[];
  readonly on: readonly number[];
}

/** The best way through the horizon up to the end of an on-interval: a row of periods in which the unit is on. */
export interface Ending {
  /** Cost less earnings. */
  readonly cost: number;
  readonly start: number;
  /** Writes the interval's outputs. */
  dispatch(outputMw: number[]): void;
}

/** The on-intervals that are under way. The periods are visited in order. */
export interface OnIntervals {
  /** Carries each spell into a period, and opens one there at the cost so far `entry`, if that is finite. */
  advance(period: number, entry: number): void;
  /** Drops them all, for a period in which the unit must be off. */
  clear(): void;
  /** The best of those that may end with this period. Unless it is the last, the unit then stops. */
  close(period: number): Ending | undefined;
}

/** The first period after which an on-interval may stop. For one that was under way at the outset, see `mayBe`. */
export function earliestEnd(unit: PeriodUnit, start: number): number {
  if (start === 0 && unit.initial.on) return 0;
  const end = Math.min(start + unit.minUp, unit.minMw.length);
  const outage = unit.outage?.indexOf(true, start) ?? -1;
  return (outage >= 0 && outage < end ? outage : end) - 1;
}

/** The limit on output and reserve together, before the ramp from an earlier output. */
export function capacity(unit: PeriodUnit, period: number, starts: boolean, stopsNext: boolean): number {
  const limit = starts ? startupLimit(unit, period) : unit.maxMw[period];
  return stopsNext ? Math.min(limit, stopCapacity(unit, period)) : limit;
}
