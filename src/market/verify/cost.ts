import type { CostCurve } from "../../network/network.js";
import type { Unit } from "../model/market.js";
import type { ResourceSchedule } from "../model/resource.js";

/** What a unit's schedule costs, as `Unit` states it. `ramp` is a part of `total`. */
export function costOfUnit(
  unit: Unit,
  { on, outputMw, regulating }: ResourceSchedule,
  minutes: number,
): { total: number; ramp: number } {
  const hours = minutes / 60;
  let [total, ramp] = [0, 0];
  let lastPeriodOn = unit.initial.on ? -1 : -1 - unit.initial.periods;
  on.forEach((isOn, t) => {
    const mw = outputMw[t];
    const { costLines, quadraticCost } = unit.offersByPeriod?.[t] ?? unit;
    const wasOn = t === 0 ? unit.initial.on : on[t - 1];
    const previousMw = t === 0 ? unit.initial.outputMw : outputMw[t - 1];
    ramp += hours * unit.rampCost * ((mw - previousMw) / hours) ** 2;
    total += hours * quadraticCost * mw ** 2;
    if (regulating?.[t]) total += hours * (unit.regulation?.cost[t] ?? 0);
    if (isOn) {
      total +=
        hours * costLines.reduce((most, line) => Math.max(most, line.intercept + line.slope * mw), -Infinity);
      if (!wasOn) total += costOfStart(unit, t - 1 - lastPeriodOn, minutes);
      lastPeriodOn = t;
    } else {
      total += hours * costLines[0].slope * mw;
      if (wasOn) total += unit.shutdownCost;
    }
  });
  return { total: total + ramp, ramp };
}

function costOfStart({ startupCosts }: Unit, periodsOff: number, minutes: number): number {
  let paid = startupCosts[0].cost;
  for (const { lag, cost } of startupCosts) if (hasLasted(periodsOff, minutes, lag)) paid = cost;
  return paid;
}

/** Whether so many periods make so many hours. The allowance is for hours such as 1/3, which binary cannot hold. */
export function hasLasted(periods: number, minutes: number, hours: number): boolean {
  return (periods + 1e-9) * minutes >= 60 * hours;
}

/** A piecewise curve is the highest of the lines through its neighbouring points. */
export function costOnCurve(curve: CostCurve, mw: number): number {
  if (curve.kind === "polynomial")
    return curve.coefficients.reduce((sum, coefficient, power) => sum + coefficient * mw ** power, 0);
  const { points } = curve;
  if (points.length < 2) return points[0]?.cost ?? 0;
  return points.slice(1).reduce((most, right, k) => {
    const left = points[k];
    const share = (mw - left.mw) / (right.mw - left.mw);
    return Math.max(most, left.cost + share * (right.cost - left.cost));
  }, -Infinity);
}
