import { InputError } from "../../core/input-error.js";
import { finding, quote } from "../../core/wording.js";
import type { Market } from "../model/market.js";
import type { MarketResult, PricedMarket } from "../model/result.js";
import { Timeline } from "../model/timeline.js";
import { fixStates } from "../resources/thermal/outage.js";

/** A result that a caller hands back, such as the day-ahead market's. */
export function requirePriced(result: MarketResult, field: string): PricedMarket {
  if (typeof result !== "object" || result === null || !("prices" in result) || !Array.isArray(result.units))
    throw new InputError("must be a result of clearMarket that has prices", { field });
  return result;
}

/** A result of the first release has no `periodMinutes`, and its periods are hours. */
export function minutesOf(result: Partial<Pick<PricedMarket, "periodMinutes">>): number {
  return result.periodMinutes ?? 60;
}

/** The period of an earlier result that holds so many minutes from `minute` on, unless they are past its end. */
export function periodAt(
  earlier: PricedMarket,
  minute: number,
  minutes: number,
  field: string,
): number | undefined {
  const timeline = new Timeline(earlier.periods, minutesOf(earlier));
  const period = timeline.wholePeriodsIn(minute / 60);
  if (period >= earlier.periods) return undefined;
  if (timeline.periodsIn((minute + minutes) / 60) > period + 1) {
    const reason = `a period of ${minutes} minutes from minute ${minute} does not lie within one of the earlier result's`;
    throw new InputError(reason, { field });
  }
  return period;
}

/**
 * Fixes each unit's state to that in an earlier result, from `startMinute` of that result on. A unit stays free if the
 * result lacks it, if it `isExempt`, and past the result's end.
 */
export function withCommitment(
  market: Market,
  earlier: PricedMarket,
  startMinute: number,
  isExempt: (name: string) => boolean,
): Market {
  const minutes = market.periodMinutes ?? 60;
  const timeline = new Timeline(market.periods, minutes);
  const periods = timeline.series((t) => periodAt(earlier, startMinute + t * minutes, minutes, "commitment"));
  const scheduled = new Map(earlier.units.map(({ name, on }) => [name, on]));
  const forcedOut: string[] = [];
  const units = market.units.map((unit) => {
    const on = scheduled.get(unit.name);
    if (on === undefined || isExempt(unit.name)) return unit;
    const fixed = fixStates(
      unit,
      periods.map((period) => (period === undefined ? null : on[period] === 1)),
      timeline,
    );
    if (fixed.outage !== unit.outage) forcedOut.push(unit.name);
    return fixed;
  });
  const lead = "To keep the earlier commitment, a unit stops faster than its limits allow:";
  return { ...market, units, warnings: [...market.warnings, ...finding(lead, forcedOut, quote)] };
}
