import type { Findings } from "../model/findings.js";
import type { Unit } from "../model/market.js";
import type { Audit, ResourceSchedule } from "../model/resource.js";
import { costOfUnit } from "./cost.js";

export function auditUnit(unit: Unit, schedule: ResourceSchedule, findings: Findings): Audit {
  findings.require(schedule.on.length === unit.minMw.length, () => `the horizon of ${unit.name}`);
  checkLimits(unit, schedule, findings);
  const { total, ramp } = costOfUnit(unit, schedule);
  return {
    cost: total,
    rampCost: ramp,
    bus: unit.bus,
    injectionMw: schedule.outputMw.map((mw) => unit.weight * mw),
    injectionMvar: schedule.outputMvar,
    reserves: unit.reserveZones.map((zone) => ({ zone, mw: schedule.reserveMw })),
  };
}

/** Checks a unit's schedule against its limits, one period after another, as `Unit` states them. */
function checkLimits(unit: Unit, schedule: ResourceSchedule, findings: Findings): void {
  let { on: wasOn, periods: held, outputMw: previousMw } = unit.initial;
  let previousReserveMw = 0;
  schedule.on.forEach((state, t) => {
    const on = state === 1;
    const the = (limit: string) => (): string => `the ${limit} of ${unit.name} in period ${t + 1}`;
    const [mw, reserveMw, mvar] = [schedule.outputMw[t], schedule.reserveMw[t], schedule.outputMvar?.[t]];
    findings.require(on || state === 0, the("state"));
    findings.require(unit.forced[t] !== !on, the("forced state"));
    findings.require(
      on === wasOn || held >= (wasOn ? unit.minUp : unit.minDown),
      the("minimum up or down time"),
    );

    const { minMw, maxMw } = on ? { minMw: unit.minMw[t], maxMw: unit.maxMw[t] } : (unit.offRange ?? NOTHING);
    findings.atMost(minMw, mw, the("minimum output"));
    findings.atMost(mw + reserveMw, maxMw, the("maximum output"));
    findings.within(
      reserveMw,
      0,
      on && unit.reserveZones.length > 0 ? unit.maxReserveMw : 0,
      the("reserve limit"),
    );
    if (mvar !== undefined)
      findings.within(mvar, on ? unit.minMvar : 0, on ? unit.maxMvar : 0, the("reactive limit"));

    if (on)
      findings.atMost(mw + reserveMw - (wasOn ? previousMw : minMw), unit.rampUpMw, the("ramp-up limit"));
    if (on && !wasOn) findings.atMost(mw + reserveMw, unit.startupMw, the("start-up limit"));
    if (wasOn) {
      const floorMw = on ? mw : unit.minMw[Math.max(0, t - 1)];
      findings.atMost(previousMw - floorMw, unit.rampDownMw, the("ramp-down limit"));
    }
    if (wasOn && !on)
      findings.atMost(previousMw + previousReserveMw, unit.shutdownMw, the("shut-down limit"));

    held = on === wasOn ? held + 1 : 1;
    [wasOn, previousMw, previousReserveMw] = [on, mw, reserveMw];
  });
}

const NOTHING = { minMw: 0, maxMw: 0 };
