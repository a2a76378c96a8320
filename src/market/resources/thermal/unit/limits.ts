import type { Range } from "../../../model/market.js";
import type { Fixings } from "../../../model/resource.js";
import { TOUCH_MW } from "../../../model/tolerances.js";
import { productionCost } from "./costs.js";
import type { PeriodUnit } from "./period-unit.js";

/** The most that output and reserve may reach in a period in which the unit starts. */
export function startupLimit(unit: PeriodUnit, period: number): number {
  return Math.min(unit.maxMw[period], unit.startupMw, unit.minMw[period] + unit.startRampMw);
}

export function isOut({ outage }: PeriodUnit, period: number): boolean {
  return outage?.[period] === true;
}

/** Whether it must run in a period, too soon after an outage to keep its minimum down time. */
export function isRestart({ outage, forced, minDown }: PeriodUnit, period: number): boolean {
  if (outage === undefined || forced[period] !== true) return false;
  return outage.slice(Math.max(0, period - minDown + 1), period).includes(true);
}

/** How many periods, up to and with this one, have passed since the last one that `ends`; at most `most`. */
export function periodsSince(ends: (period: number) => boolean, period: number, most: number): number {
  let count = 0;
  while (count < most && count <= period && !ends(period - count)) count++;
  return count > period ? most : count;
}

/** The limit on output and reserve in the last period before a stop. */
export function stopCapacity(unit: PeriodUnit, period: number): number {
  return isOut(unit, period + 1) ? Infinity : unit.shutdownMw;
}

/** The most that output may reach in the last period before a stop. Period −1 is the initial state. */
export function shutdownLimit(unit: PeriodUnit, period: number): number {
  const rampLimit = isOut(unit, period + 1) ? Infinity : unit.minMw[Math.max(period, 0)] + unit.stopRampMw;
  const limit = Math.min(stopCapacity(unit, period), rampLimit);
  return period < 0 ? limit : Math.min(limit, unit.maxMw[period]);
}

/** Whether the state before the horizon, and `forced`, let the unit be on (or off) in a period. */
export function mayBe(unit: PeriodUnit, on: boolean, period: number): boolean {
  const { initial } = unit;
  if (unit.forced[period] === !on) return false;
  if (on === initial.on) return true;
  if (initial.periods + period < (initial.on ? unit.minUp : unit.minDown)) {
    const ends = (t: number): boolean => (initial.on ? isOut(unit, t) : isRestart(unit, t));
    if (!unit.outage || periodsSince(ends, period, period + 1) > period) return false;
  }
  return on || period > 0 || initial.outputMw <= shutdownLimit(unit, -1) + TOUCH_MW;
}

/** The limits of P, and of P + R, in a period on. In the first they include the ramp from the initial state. */
export function outputRange(unit: PeriodUnit, period: number): Range {
  const [minMw, maxMw] = [unit.minMw[period], unit.maxMw[period]];
  if (period > 0) return { minMw, maxMw };
  const { on, outputMw } = unit.initial;
  if (!on) return { minMw, maxMw: startupLimit(unit, 0) };
  if (unit.hasFirstRamp) return { minMw, maxMw };
  return {
    minMw: Math.max(minMw, outputMw - unit.rampDownMw),
    maxMw: Math.min(maxMw, outputMw + unit.rampUpMw),
  };
}

/**
 * Whether being on at no output costs nothing and rules out nothing. Such a unit is committed wherever it may be, so
 * that its offer bounds the price, and a convex market needs no search.
 */
export function isFreeToRun(unit: PeriodUnit): boolean {
  const isBriefPause = (t: number): boolean =>
    unit.forced[t] === false && unit.minMw[t] === 0 && unit.minDown === 1 && unit.shutdownCost === 0;
  const mayRun = unit.forced.some((state) => state !== false);
  return mayRun && unit.forced.every((_, t) => isFreeIn(unit, t) || isBriefPause(t));
}

/** The same of one period. */
export function isFreeIn(unit: PeriodUnit, period: number): boolean {
  return (
    unit.minUp === 1 &&
    unit.offRange === undefined &&
    unit.minMw[period] === 0 &&
    mayBe(unit, true, period) &&
    unit.startupCosts.every(({ cost }) => cost === 0) &&
    unit.shutdownCost >= 0 &&
    productionCost(unit.offers[period], true, 0) <= 0 &&
    unit.minMvar <= 0 &&
    unit.maxMvar >= 0 &&
    (!unit.initial.on || unit.initial.outputMw >= 0)
  );
}

/** Whether what a unit does in one period can limit it, or cost it, in another. */
export function tiesPeriods(unit: PeriodUnit): boolean {
  return (
    unit.minUp > 1 ||
    unit.minDown > 1 ||
    unit.rampCost !== 0 ||
    unit.shutdownCost !== 0 ||
    unit.startupCosts.some(({ cost }) => cost !== 0) ||
    Math.min(unit.rampUpMw, unit.rampDownMw, unit.startupMw, unit.shutdownMw) < Infinity
  );
}

/** By period, the state that is settled before any search, or `null`. */
export function fixingsOf(unit: PeriodUnit, earnsWhileOff: boolean): Fixings {
  if (!earnsWhileOff && isFreeToRun(unit)) return unit.forced.map((state) => state !== false);
  return unit.forced.map((_, t) => {
    if (!mayBe(unit, false, t)) return true;
    const { minMw, maxMw } = outputRange(unit, t);
    return mayBe(unit, true, t) && minMw <= maxMw + TOUCH_MW ? null : false;
  });
}

/** Whether in some period a unit can be neither on nor off. */
export function lacksState(unit: PeriodUnit): boolean {
  return unit.forced.some((_, t) => {
    if (mayBe(unit, false, t)) return false;
    const { minMw, maxMw } = outputRange(unit, t);
    return !mayBe(unit, true, t) || minMw > maxMw + TOUCH_MW;
  });
}

/** For how many periods back a start keeps the unit on in this one. An outage ends that. */
export function minUpAt(unit: PeriodUnit, period: number): number {
  return unit.outage ? periodsSince((t) => isOut(unit, t), period, unit.minUp) : unit.minUp;
}
