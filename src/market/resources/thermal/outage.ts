import type { Unit } from "../../model/market.js";
import type { Timeline } from "../../model/timeline.js";
import { ifAny } from "./read-states.js";
import { selfSchedule } from "./self-schedule/self-schedule.js";
import { costless, inPeriods } from "./unit/period-unit.js";

/**
 * A unit plans for the periods in which it is unavailable. Where its minimum times or ramps leave it no way to, those
 * periods are an outage, which overrides them.
 */
export function withImpliedOutage(unit: Unit, timeline: Timeline): Unit {
  if (!unit.forced.includes(false)) return unit;
  return withOutageIfNeeded(
    unit,
    unit.forced.map((state, t) => state === false && (!unit.standby?.[t] || unit.outage?.[t] === true)),
    timeline,
  );
}

/** The unit in these states, wherever its own input leaves them open. It stops for them even against its limits. */
export function fixStates(unit: Unit, states: readonly (boolean | null)[], timeline: Timeline): Unit {
  const forced = unit.forced.map((state, t) => state ?? states[t]);
  const standby = ifAny(
    unit.forced.map((state, t) => (state === null ? states[t] === false : unit.standby?.[t] === true)),
  );
  return withOutageIfNeeded(
    { ...unit, forced, standby },
    forced.map((state) => state === false),
    timeline,
  );
}

function withOutageIfNeeded(unit: Unit, outage: readonly boolean[], timeline: Timeline): Unit {
  if (outage.every((isOut, t) => isOut === (unit.outage?.[t] ?? false))) return unit;
  const hasSchedule = (each: Unit): boolean =>
    selfSchedule(costless(inPeriods(each, timeline)), {}).profit > -Infinity;
  const tripped = { ...unit, outage };
  return hasSchedule(unit) || !hasSchedule(tripped) ? unit : tripped;
}
