import { sumOf } from "../../../core/sum.js";
import type { Position, ResourceSchedule } from "../../model/resource.js";
import type { Award } from "../shared/reserve-offers.js";
import { costSegments, productionCost, startupCost } from "./unit/costs.js";
import { outputRange } from "./unit/limits.js";
import { hasSquares, type PeriodUnit, withoutSquares } from "./unit/period-unit.js";
import { onlineLimit, type Services, servicesCost } from "./unit/services.js";

/**
 * Payments for being on. Take each quadratic cost at its tangent, so that a MWh earns the margin m = price − the slope
 * of those costs. The duals of fixing the commitment are then the payments under which the unit's schedule is its
 * best. This takes, for a period on, the one that leaves no profit, and for a period off, the highest that does not
 * draw the unit in. In one period that is d − m·x. A period whose state is forced has no choice to price, and gets 0.
 */
export function startPayments(
  unit: PeriodUnit,
  services: Services,
  own: ResourceSchedule,
  prices: Position<number>,
): { payments: Position<number>; tangent?: { unit: PeriodUnit; margins: Position<number> } } {
  const regulating = services.band && { regulating: own.on.map(() => 0) };
  if (!unit.forced.includes(null) && !regulating) return { payments: { on: own.on.map(() => 0) } };
  const margins = marginsOf(unit, own, prices);
  if (own.on.length === 1 && services.awards.length === 0)
    return { payments: { on: [onePeriodPrice(unit, own, margins)] } };
  const profits = profitsOf(unit, own, margins);
  const offAllDay = !unit.initial.on && !own.on.includes(1);
  const shareOfStart = offAllDay ? startupCost(unit, unit.initial.periods) / own.on.length : 0;
  const on = own.on.map((isOn, t) => {
    if (unit.forced[t] !== null) return 0;
    const paid = (award: Award): number => prices[award.quantity][t];
    if (isOn) {
      const revenue = sumOf(services.awards, (award) => paid(award) * own[award.quantity][t]);
      return 0 - (profits[t] + revenue - servicesCost(services, own, t));
    }
    // Its reserve products are counted as if each had the unit to itself, which can only lower the payment.
    const mostMw = (award: Award): number => onlineLimit(unit, services, award, t);
    const products = sumOf(services.awards, (award) =>
      bestOver(paid(award) - award.price[t], 0, mostMw(award)),
    );
    return shareOfStart - bestProfitOn(unit, margins, t) - products;
  });
  return {
    payments: { on, ...regulating },
    tangent: { unit: hasSquares(unit) ? withoutSquares(unit) : unit, margins },
  };
}

/** The cost of a period on, without its quadratic part, which the margin holds. */
function linearCost({ offers }: PeriodUnit, t: number, mw: number): number {
  return productionCost({ costLines: offers[t].costLines, quadraticCost: 0 }, true, mw);
}

function marginsOf(
  unit: PeriodUnit,
  { outputMw }: ResourceSchedule,
  prices: Position<number>,
): Position<number> {
  const margins = outputMw.map((mw, t) => {
    const rise = mw - (t === 0 ? unit.initial.outputMw : outputMw[t - 1]);
    const nextRise = (outputMw.at(t + 1) ?? mw) - mw;
    return prices.outputMw[t] - 2 * unit.offers[t].quadraticCost * mw - 2 * unit.rampCost * (rise - nextRise);
  });
  return { ...prices, outputMw: margins };
}

function onePeriodPrice(unit: PeriodUnit, own: ResourceSchedule, margins: Position<number>): number {
  const { initial, offRange } = unit;
  const [{ costLines }] = unit.offers;
  const starting = initial.on ? 0 : startupCost(unit, initial.periods);
  const whenOn = own.on[0] ? profitsOf(unit, own, margins)[0] : bestProfitOn(unit, margins, 0) - starting;
  const idle = offRange
    ? bestOver(margins.outputMw[0] - costLines[0].slope, offRange.minMw, offRange.maxMw)
    : 0;
  return idle - (initial.on ? unit.shutdownCost : 0) - whenOn;
}

/** The most of rate·x between two limits. Valid prices give an unlimited x no gain but rounding error. */
function bestOver(rate: number, least: number, most: number): number {
  const [better, other] = rate > 0 ? [most, least] : [least, most];
  return rate * (Number.isFinite(better) ? better : Number.isFinite(other) ? other : 0);
}

/** The most that one period on can earn, whatever the periods around it. */
function bestProfitOn(unit: PeriodUnit, margins: Position<number>, t: number): number {
  const { minMw, maxMw: top } = outputRange(unit, t);
  const maxMw = Math.max(minMw, top);
  const corners = costSegments(unit.offers[t], minMw, maxMw).map((segment) => segment.maxMw);
  const profits = [minMw, Math.max(minMw, maxMw - unit.maxReserveMw), ...corners]
    .filter(Number.isFinite)
    .map((mw) => {
      const reserve = bestOver(margins.reserveMw?.[t] ?? 0, 0, Math.min(unit.maxReserveMw, maxMw - mw));
      return margins.outputMw[t] * mw + reserve - linearCost(unit, t, mw);
    });
  return Math.max(...profits) + bestOver(margins.outputMvar?.[t] ?? 0, unit.minMvar, unit.maxMvar);
}

/** By period. A start is paid for in its own period, and a stop in the last period on where there is one. */
function profitsOf(unit: PeriodUnit, own: ResourceSchedule, margins: Position<number>): number[] {
  let periodsOff = unit.initial.on ? 0 : unit.initial.periods;
  return own.on.map((on, t) => {
    const wasOn = t === 0 ? unit.initial.on : own.on[t - 1];
    const stops = on ? own.on[t + 1] === 0 : t === 0 && wasOn;
    const changes = (on && !wasOn ? startupCost(unit, periodsOff) : 0) + (stops ? unit.shutdownCost : 0);
    periodsOff = on ? 0 : periodsOff + 1;
    if (!on) return -changes;
    const reactive = (margins.outputMvar?.[t] ?? 0) * (own.outputMvar?.[t] ?? 0);
    const revenue =
      margins.outputMw[t] * own.outputMw[t] + (margins.reserveMw?.[t] ?? 0) * own.reserveMw[t] + reactive;
    return revenue - linearCost(unit, t, own.outputMw[t]) - changes;
  });
}
