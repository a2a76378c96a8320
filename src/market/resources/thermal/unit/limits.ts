import type { Range, Unit } from "../../../model/market.js";
import type { Fixings } from "../../../model/resource.js";
import { TOUCH_MW } from "../../../model/tolerances.js";
import { productionCost } from "./costs.js";

/** The most that output and reserve may reach in a period in which the unit starts. */
export function startupLimit(unit: Unit, period: number): number {
  return Math.min(unit.maxMw[period], unit.startupMw, unit.minMw[period] + unit.rampUpMw);
}

/** The most that output may reach in the last period before a stop. Period −1 is the initial state. */
export function shutdownLimit(unit: Unit, period: number): number {
  const limit = Math.min(unit.shutdownMw, unit.minMw[Math.max(period, 0)] + unit.rampDownMw);
  return period < 0 ? limit : Math.min(limit, unit.maxMw[period]);
}

/** Whether the state before the horizon, and `forced`, let the unit be on (or off) in a period. */
export function mayBe(unit: Unit, on: boolean, period: number): boolean {
  const { initial } = unit;
  if (unit.forced[period] === !on) return false;
  if (on === initial.on) return true;
  if (initial.periods + period < (initial.on ? unit.minUp : unit.minDown)) return false;
  return on || period > 0 || initial.outputMw <= shutdownLimit(unit, -1) + TOUCH_MW;
}

/** The limits of P, and of P + R, in a period on. In the first they include the ramp from the initial state. */
export function outputRange(unit: Unit, period: number): Range {
  const [minMw, maxMw] = [unit.minMw[period], unit.maxMw[period]];
  if (period > 0) return { minMw, maxMw };
  const { on, outputMw } = unit.initial;
  if (!on) return { minMw, maxMw: startupLimit(unit, 0) };
  return {
    minMw: Math.max(minMw, outputMw - unit.rampDownMw),
    maxMw: Math.min(maxMw, outputMw + unit.rampUpMw),
  };
}

/**
 * Whether being on at no output costs nothing and rules out nothing. Such a unit is always committed, so that its
 * offer bounds the price, and a convex market needs no search.
 */
export function isFreeToRun(unit: Unit): boolean {
  return unit.forced.every((_, t) => isFreeIn(unit, t));
}

/** The same of one period. */
export function isFreeIn(unit: Unit, period: number): boolean {
  return (
    unit.minUp === 1 &&
    unit.offRange === undefined &&
    unit.minMw[period] === 0 &&
    mayBe(unit, true, period) &&
    unit.startupCosts.every(({ cost }) => cost === 0) &&
    unit.shutdownCost >= 0 &&
    productionCost(unit, true, 0) <= 0 &&
    unit.minMvar <= 0 &&
    unit.maxMvar >= 0 &&
    (!unit.initial.on || unit.initial.outputMw >= 0)
  );
}

/** Whether what a unit does in one period can limit it, or cost it, in another. */
export function tiesPeriods(unit: Unit): boolean {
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
export function fixingsOf(unit: Unit): Fixings {
  if (isFreeToRun(unit)) return unit.forced.map(() => true);
  return unit.forced.map((_, t) => {
    if (!mayBe(unit, false, t)) return true;
    const { minMw, maxMw } = outputRange(unit, t);
    return mayBe(unit, true, t) && minMw <= maxMw + TOUCH_MW ? null : false;
  });
}

/** Whether in some period a unit can be neither on nor off. */
export function lacksState(unit: Unit): boolean {
  return unit.forced.some((_, t) => {
    if (mayBe(unit, false, t)) return false;
    const { minMw, maxMw } = outputRange(unit, t);
    return !mayBe(unit, true, t) || minMw > maxMw + TOUCH_MW;
  });
}
