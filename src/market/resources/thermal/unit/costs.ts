import type { ProductionOffer, Range } from "../../../model/market.js";
import type { ResourceCost, ResourceSchedule } from "../../../model/resource.js";
import { KINK_ROUNDING } from "../../../model/tolerances.js";
import type { PeriodUnit } from "./period-unit.js";

/** The cost of one period at an output, without ramp, start-up and shut-down costs. */
export function productionCost(offer: ProductionOffer, on: boolean, mw: number): number {
  let linear = on ? -Infinity : offer.costLines[0].slope * mw;
  if (on)
    for (const { slope, intercept } of offer.costLines) linear = Math.max(linear, intercept + slope * mw);
  return linear + offer.quadraticCost * mw * mw;
}

/** What a period on costs at no output. */
export function noLoadCost(offer: ProductionOffer): number {
  return productionCost(offer, true, 0);
}

export function startupCost({ startupCosts }: PeriodUnit, periodsOff: number): number {
  return (startupCosts.findLast(({ lag }) => lag <= periodsOff) ?? startupCosts[0]).cost;
}

export function unitCost(unit: PeriodUnit, { on, outputMw }: ResourceSchedule): ResourceCost {
  const cost = { production: 0, startup: 0, shutdown: 0, ramp: 0, total: 0 };
  let { on: wasOn, periods: held, outputMw: previousMw } = unit.initial;
  for (let t = 0; t < on.length; t++) {
    const isOn = on[t] === 1;
    cost.production += productionCost(unit.offers[t], isOn, outputMw[t]);
    cost.ramp += unit.rampCost * (outputMw[t] - previousMw) ** 2;
    if (isOn && !wasOn) cost.startup += startupCost(unit, held);
    if (!isOn && wasOn) cost.shutdown += unit.shutdownCost;
    held = isOn === wasOn ? held + 1 : 1;
    wasOn = isOn;
    previousMw = outputMw[t];
  }
  cost.total = cost.production + cost.startup + cost.shutdown + cost.ramp;
  return cost;
}

/** A stretch of output over which one cost line holds. */
export interface CostSegment extends Range {
  readonly slope: number;
  readonly intercept: number;
}

/** The cost lines that hold between two outputs, in order. There is at least one. */
export function costSegments({ costLines }: ProductionOffer, minMw: number, maxMw: number): CostSegment[] {
  const segments: CostSegment[] = [];
  let from = minMw;
  for (let k = 0; k < costLines.length; k++) {
    const { slope, intercept } = costLines[k];
    const next = costLines.at(k + 1);
    const end = next === undefined ? Infinity : (intercept - next.intercept) / (next.slope - slope);
    // A kink that rounding has put a hair inside a limit is at that limit.
    const hair = KINK_ROUNDING * (1 + Math.abs(end));
    if (next !== undefined && end <= from + hair) continue;
    const to = next === undefined || end >= maxMw - hair ? maxMw : end;
    segments.push({ minMw: from, maxMw: to, slope, intercept });
    if (to === maxMw) break;
    from = to;
  }
  return segments;
}
