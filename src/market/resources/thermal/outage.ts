import type { Unit } from "../../model/market.js";
import type { Timeline } from "../../model/timeline.js";
import { selfSchedule } from "./self-schedule/self-schedule.js";
import { costless, inPeriods } from "./unit/period-unit.js";

/**
 * A unit plans for the periods in which it is unavailable. Where its minimum times or ramps leave it no way to, those
 * periods are an outage, which overrides them.
 */
export function withImpliedOutage(unit: Unit, timeline: Timeline): Unit {
  if (!unit.forced.includes(false)) return unit;
  const outage = unit.forced.map((state, t) => state === false && !unit.standby?.[t]);
  if (outage.every((isOut, t) => isOut === (unit.outage?.[t] ?? false))) return unit;
  const hasSchedule = (each: Unit): boolean =>
    selfSchedule(costless(inPeriods(each, timeline)), {}).profit > -Infinity;
  const tripped = { ...unit, outage };
  return hasSchedule(unit) || !hasSchedule(tripped) ? unit : tripped;
}
