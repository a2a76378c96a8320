import type { Findings } from "../model/findings.js";
import type { Market, Unit } from "../model/market.js";
import type { Audit, ResourceSchedule } from "../model/resource.js";
import { holdingsOf, hourlyCostOf, servedZones } from "./awards.js";
import { costOfUnit, hasLasted } from "./cost.js";
import { checkAwards } from "./unit-awards.js";

const NOTHING = { minMw: 0, maxMw: 0 };

export function auditUnit(market: Market, unit: Unit, schedule: ResourceSchedule, findings: Findings): Audit {
  const minutes = market.periodMinutes ?? 60;
  const plainZones = unit.reserveZones.filter((zone) => market.reserves[zone].product === undefined);
  const holdings = holdingsOf(market, unit, schedule);
  findings.require(schedule.on.length === market.periods, () => `the horizon of ${unit.name}`);
  checkLimits(unit, schedule, minutes, plainZones.length > 0, findings);
  if (holdings.length > 0)
    schedule.on.forEach((_, t) => checkAwards(market, unit, schedule, holdings, t, findings));
  const { total, ramp } = costOfUnit(unit, schedule, minutes);
  return {
    cost: total + (hourlyCostOf(holdings) * minutes) / 60,
    rampCost: ramp,
    bus: unit.bus,
    injectionMw: schedule.outputMw.map((mw) => unit.weight * mw),
    injectionMvar: schedule.outputMvar,
    reserves: [
      ...plainZones.map((zone) => ({ zone, mw: schedule.reserveMw })),
      ...(holdings.length > 0 ? servedZones(market, unit, holdings) : []),
    ],
  };
}

/** Checks a unit's schedule against its limits, one period after another, as `Unit` states them. */
function checkLimits(
  unit: Unit,
  schedule: ResourceSchedule,
  minutes: number,
  holdsReserve: boolean,
  findings: Findings,
): void {
  const [rampUpMw, rampDownMw] = [(unit.rampUpMw * minutes) / 60, (unit.rampDownMw * minutes) / 60];
  const isRampBound = unit.rampLimitsStarts !== false;
  let { on: wasOn, periods: held, outputMw: previousMw } = unit.initial;
  let [previousReserveMw, lastOutage] = [0, -Infinity];
  schedule.on.forEach((state, t) => {
    const on = state === 1;
    const the = (limit: string) => (): string => `the ${limit} of ${unit.name} in period ${t + 1}`;
    const [mw, reserveMw, mvar] = [schedule.outputMw[t], schedule.reserveMw[t], schedule.outputMvar?.[t]];
    findings.require(on || state === 0, the("state"));
    findings.require(unit.forced[t] !== !on, the("forced state"));
    const isTrip = unit.outage?.[t] === true;
    const isRestart = unit.forced[t] === true && !hasLasted(t - lastOutage, minutes, unit.minDown);
    findings.require(
      on === wasOn || isTrip || isRestart || hasLasted(held, minutes, wasOn ? unit.minUp : unit.minDown),
      the("minimum up or down time"),
    );

    const { minMw, maxMw } = on ? { minMw: unit.minMw[t], maxMw: unit.maxMw[t] } : (unit.offRange ?? NOTHING);
    findings.atMost(minMw, mw, the("minimum output"));
    findings.atMost(mw + reserveMw, maxMw, the("maximum output"));
    findings.within(reserveMw, 0, on && holdsReserve ? unit.maxReserveMw : 0, the("reserve limit"));
    if (mvar !== undefined)
      findings.within(mvar, on ? unit.minMvar : 0, on ? unit.maxMvar : 0, the("reactive limit"));

    if (on && (wasOn || isRampBound))
      findings.atMost(mw + reserveMw - (wasOn ? previousMw : minMw), rampUpMw, the("ramp-up limit"));
    if (on && !wasOn) findings.atMost(mw + reserveMw, unit.startupMw, the("start-up limit"));
    if (wasOn && !isTrip && (on || isRampBound)) {
      const floorMw = on ? mw : unit.minMw[Math.max(0, t - 1)];
      findings.atMost(previousMw - floorMw, rampDownMw, the("ramp-down limit"));
    }
    if (wasOn && !on && !isTrip)
      findings.atMost(previousMw + previousReserveMw, unit.shutdownMw, the("shut-down limit"));

    held = on === wasOn ? held + 1 : 1;
    if (isTrip) lastOutage = t;
    [wasOn, previousMw, previousReserveMw] = [on, mw, reserveMw];
  });
}
