import type { Unit } from "../../model/market.js";
import type { Position, ResourceSchedule } from "../../model/resource.js";
import { costSegments, productionCost, startupCost } from "./unit/costs.js";
import { outputRange } from "./unit/limits.js";

/**
 * Payments for being on. Take each quadratic cost at its tangent, so that a MWh earns the margin m = price − the slope
 * of those costs. The duals of fixing the commitment are then the payments under which the unit's schedule is its
 * best. This takes, for a period on, the one that leaves no profit, and for a period off, the highest that does not
 * draw the unit in. In one period that is d − m·x. A period whose state is forced has no choice to price, and gets 0.
 */
export function startPayments(
  unit: Unit,
  own: ResourceSchedule,
  prices: Position<number>,
): { payments: Position<number>; tangent?: { unit: Unit; margins: Position<number> } } {
  if (!unit.forced.includes(null)) return { payments: { on: unit.forced.map(() => 0) } };
  const margins = marginsOf(unit, own, prices);
  // One period has no use for the ramp cost, and copying a unit takes longer than pricing it.
  const isLinear = unit.quadraticCost === 0 && (unit.rampCost === 0 || own.on.length === 1);
  const linear = isLinear ? unit : { ...unit, quadraticCost: 0, rampCost: 0 };
  if (own.on.length === 1) return { payments: { on: [onePeriodPrice(linear, own, margins)] } };
  const profits = profitsOf(linear, own, margins);
  const offAllDay = !unit.initial.on && !own.on.includes(1);
  const shareOfStart = offAllDay ? startupCost(unit, unit.initial.periods) / own.on.length : 0;
  const on = own.on.map((isOn, t) => {
    if (unit.forced[t] !== null) return 0;
    return isOn ? 0 - profits[t] : shareOfStart - bestProfitOn(linear, margins, t);
  });
  return { payments: { on }, tangent: { unit: linear, margins } };
}

function marginsOf(unit: Unit, { outputMw }: ResourceSchedule, prices: Position<number>): Position<number> {
  const margins = outputMw.map((mw, t) => {
    const rise = mw - (t === 0 ? unit.initial.outputMw : outputMw[t - 1]);
    const nextRise = (outputMw.at(t + 1) ?? mw) - mw;
    return prices.outputMw[t] - 2 * unit.quadraticCost * mw - 2 * unit.rampCost * (rise - nextRise);
  });
  return { ...prices, outputMw: margins };
}

function onePeriodPrice(unit: Unit, own: ResourceSchedule, margins: Position<number>): number {
  const { initial, offRange, costLines } = unit;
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
function bestProfitOn(unit: Unit, margins: Position<number>, t: number): number {
  const { minMw, maxMw: top } = outputRange(unit, t);
  const maxMw = Math.max(minMw, top);
  const corners = costSegments(unit, minMw, maxMw).map((segment) => segment.maxMw);
  const profits = [minMw, Math.max(minMw, maxMw - unit.maxReserveMw), ...corners]
    .filter(Number.isFinite)
    .map((mw) => {
      const reserve = bestOver(margins.reserveMw?.[t] ?? 0, 0, Math.min(unit.maxReserveMw, maxMw - mw));
      return margins.outputMw[t] * mw + reserve - productionCost(unit, true, mw);
    });
  return Math.max(...profits) + bestOver(margins.outputMvar?.[t] ?? 0, unit.minMvar, unit.maxMvar);
}

/** By period. A start is paid for in its own period, and a stop in the last period on where there is one. */
function profitsOf(unit: Unit, own: ResourceSchedule, margins: Position<number>): number[] {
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
    return revenue - productionCost(unit, true, own.outputMw[t]) - changes;
  });
}
