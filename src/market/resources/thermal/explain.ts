import type { ProductionOffer } from "../../model/market.js";
import type { Position, ResourceSchedule } from "../../model/resource.js";
import type { Explanation, MarginalUnit, RampLimit } from "../../model/result.js";
import type { Timeline } from "../../model/timeline.js";
import { CLOSE, isClose } from "../../model/tolerances.js";
import { productionCost } from "./unit/costs.js";
import { shutdownLimit, startupLimit, stopCapacity } from "./unit/limits.js";
import type { PeriodUnit } from "./unit/period-unit.js";
import type { Services } from "./unit/services.js";

/** Notes where a unit sets a price, is held by a ramp limit, or is on in part. */
export function explainUnit(
  unit: PeriodUnit,
  { awards }: Services,
  timeline: Timeline,
  schedule: ResourceSchedule,
  prices: Position<number>,
  into: Explanation[],
  isRelaxed: boolean,
): void {
  // A share of a unit without fixed costs is an ordinary offer.
  const isOrdinary = isRelaxed && !hasFixedCosts(unit);
  const own = isOrdinary ? { ...schedule, on: schedule.on.map((on) => (isClose(on, 0) ? 0 : 1)) } : schedule;
  into.forEach((found, t) => {
    const reservePrice = isClose(prices.reserveMw?.[t] ?? 0, 0) ? 0 : prices.reserveMw[t];
    const forgone = awards.map(
      ({ product, quantity, price }) =>
        (product.direction === "up" ? 1 : -1) * (prices[quantity][t] - price[t]),
    );
    const margin = marginOf(unit, timeline, own, t, prices.outputMw[t] / unit.weight, [
      0,
      reservePrice,
      ...forgone,
    ]);
    const limit = rampLimitOf(unit, own, t, reservePrice);
    if (margin) found.marginalUnits.push(margin);
    if (limit) found.rampLimits.push({ name: unit.name, limit });
    if (!isClose(own.on[t], Math.round(own.on[t]))) found.partlyOnUnits.push(unit.name);
  });
}

/** Whether being on costs anything, beyond what its output does. */
function hasFixedCosts(unit: PeriodUnit): boolean {
  const changes = [unit.shutdownCost, ...unit.startupCosts.map(({ cost }) => cost)];
  return (
    unit.offers.some((offer) => productionCost(offer, true, 0) !== 0) || changes.some((cost) => cost !== 0)
  );
}

export function dearestOffer(unit: PeriodUnit, t: number): number {
  const mw = Number.isFinite(unit.maxMw[t]) ? unit.maxMw[t] : unit.minMw[t];
  return unit.weight > 0 && unit.maxMw[t] > 0 ? offerAt(unit.offers[t], mw, -1) / unit.weight : -Infinity;
}

/** The marginal cost just below (−1) or just above (1) an output, without the ramp cost. */
function offerAt({ costLines, quadraticCost }: ProductionOffer, mw: number, side: 1 | -1): number {
  const at = mw + side * CLOSE * (1 + Math.abs(mw));
  let line = costLines[0];
  for (const next of costLines)
    if (next.intercept + next.slope * at > line.intercept + line.slope * at) line = next;
  return line.slope + 2 * quadraticCost * mw;
}

/** The limit on a change of output that holds a unit in a period. Reserve counts only where it has a price. */
function rampLimitOf(
  unit: PeriodUnit,
  { on, outputMw, reserveMw }: ResourceSchedule,
  t: number,
  reservePrice: number,
): RampLimit["limit"] | undefined {
  if (!isClose(on[t], 1)) return undefined;
  const mw = outputMw[t];
  const top = mw + (reservePrice > 0 ? reserveMw[t] : 0);
  const binds = (value: number, limit: number): boolean => limit < unit.maxMw[t] && isClose(value, limit);
  const before = t === 0 ? Number(unit.initial.on) : on[t - 1];
  const previous = t === 0 ? unit.initial.outputMw : outputMw[t - 1];
  if (isClose(before, 1)) {
    if (binds(top, previous + unit.rampUpMw)) return "ramp-up";
    if (previous - unit.rampDownMw > unit.minMw[t] && isClose(mw, previous - unit.rampDownMw))
      return "ramp-down";
  } else if (isClose(before, 0) && binds(top, startupLimit(unit, t))) return "start-up";
  const stops = t + 1 < on.length && isClose(on[t + 1], 0);
  return stops && (binds(mw, shutdownLimit(unit, t)) || binds(top, stopCapacity(unit, t)))
    ? "shut-down"
    : undefined;
}

/** The unit's terms, if one more MWh from it, or the last one, costs just the price at its node. */
function marginOf(
  unit: PeriodUnit,
  timeline: Timeline,
  { on, outputMw }: ResourceSchedule,
  t: number,
  price: number,
  reserveTerms: readonly number[],
): MarginalUnit | undefined {
  const { name, weight, rampCost, minMw, maxMw } = unit;
  if (!isClose(on[t], 1) || minMw[t] === maxMw[t]) return undefined;
  const mw = outputMw[t];
  const rise = mw - (t === 0 ? unit.initial.outputMw : outputMw[t - 1]);
  const rampTerm = (2 * rampCost * (rise - ((outputMw[t + 1] ?? mw) - mw))) / weight + 0;
  for (const side of [-1, 1] as const) {
    const offer = offerAt(unit.offers[t], mw, side) / weight + 0;
    const reserveTerm = reserveTerms.find((each) => isClose(price, offer + rampTerm + each));
    if (reserveTerm === undefined) continue;
    return {
      name,
      offer: timeline.perHour(offer),
      rampTerm: timeline.perHour(rampTerm),
      reserveTerm: timeline.perHour(reserveTerm),
    };
  }
  return undefined;
}
