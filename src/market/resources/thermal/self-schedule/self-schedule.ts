import type { Position, ResourceSchedule, Response } from "../../../model/resource.js";
import { NO_PRICE } from "../../../model/tolerances.js";
import { startupCost } from "../unit/costs.js";
import { isRestart, mayBe } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import { capacity, type Earnings, type Ending } from "./on-intervals.js";
import { RampingIntervals } from "./ramping-intervals.js";
import { bestOutput, type Choice, isUncoupled, UncoupledIntervals } from "./uncoupled-intervals.js";

/** The cheapest way to be off until a period: the cost, and the last period on before it, or −1. */
interface OffInterval {
  readonly cost: number;
  readonly after: number;
}

/** The best ways to end an on-interval, and an off-interval, in each period. */
interface Paths {
  readonly profit: number;
  readonly endings: readonly (Ending | undefined)[];
  readonly offIntervals: readonly OffInterval[];
  /** The output of a first period off. */
  readonly idleMw: number;
}

/**
 * The schedule that earns a unit most at given prices, without its reactive output. It is exact: dynamic programming
 * over the periods in which on-intervals start and end (Frangioni and Gentile, 2006).
 */
export function selfSchedule(unit: PeriodUnit, prices: Position<number>): Response {
  const earnings = earningsOf(unit, prices);
  const paths = findPaths(unit, earnings);
  return { profit: paths.profit, schedule: () => retrace(unit, earnings, paths) };
}

function retrace(
  unit: PeriodUnit,
  earnings: Earnings,
  { endings, offIntervals, idleMw }: Paths,
): ResourceSchedule {
  const periods = unit.minMw.length;
  const onAtEnd = endings[periods - 1]?.cost ?? Infinity;
  const on = new Array<number>(periods).fill(0);
  const outputMw = new Array<number>(periods).fill(0);
  outputMw[0] = idleMw;
  let end = onAtEnd < offIntervals[periods].cost ? periods - 1 : offIntervals[periods].after;
  for (let ending; end >= 0 && (ending = endings[end]); end = offIntervals[ending.start].after) {
    on.fill(1, ending.start, end + 1);
    ending.dispatch(outputMw);
  }
  const reserveMw = on.map((_, t) => (earnings.reserve[t] > 0 ? headroom(unit, { on, outputMw }, t) : 0));
  return { on, outputMw, reserveMw };
}

function findPaths(unit: PeriodUnit, earnings: Earnings): Paths {
  const periods = unit.minMw.length;
  const intervals = isUncoupled(unit)
    ? new UncoupledIntervals(unit, earnings)
    : new RampingIntervals(unit, earnings);
  const idle = idleAtFirst(unit, earnings.energy[0]);
  const endings: (Ending | undefined)[] = [];
  const offIntervals: OffInterval[] = [];
  for (let t = 0, offFrom = 0; t <= periods; t++) {
    offIntervals.push(bestOffInterval(unit, endings, idle.cost, offFrom, t));
    if (t === periods) break;
    if (mayBe(unit, true, t)) intervals.advance(t, offIntervals[t].cost);
    else intervals.clear();
    endings.push(t + 1 === periods || mayBe(unit, false, t + 1) ? intervals.close(t) : undefined);
    if (!mayBe(unit, false, t)) offFrom = t + 1;
  }
  const profit = 0 - Math.min(endings[periods - 1]?.cost ?? Infinity, offIntervals[periods].cost);
  return { profit, endings, offIntervals, idleMw: idle.mw };
}

/** The most reserve that a schedule leaves room for. */
function headroom(unit: PeriodUnit, { on, outputMw }: ResourceSchedule, t: number): number {
  if (!on[t]) return 0;
  const wasOn = t === 0 ? unit.initial.on : on[t - 1];
  const ramp = wasOn ? (t === 0 ? unit.initial.outputMw : outputMw[t - 1]) + unit.rampUpMw : Infinity;
  const limit = Math.min(capacity(unit, t, !wasOn, t + 1 < on.length && !on[t + 1]), ramp);
  return Math.max(0, Math.min(unit.maxReserveMw, limit - outputMw[t]));
}

function earningsOf(unit: PeriodUnit, prices: Position<number>): Earnings {
  const reactive = (price: number): number => {
    const mvar = price > 0 ? unit.maxMvar : unit.minMvar;
    return Number.isFinite(mvar) || Math.abs(price) > NO_PRICE ? price * mvar : 0;
  };
  const { outputMw, reserveMw, outputMvar, on } = prices;
  return {
    energy: outputMw ?? unit.minMw.map(() => 0),
    reserve: unit.minMw.map((_, t) => (reserveMw?.[t] > NO_PRICE ? reserveMw[t] : 0)),
    on: unit.minMw.map((_, t) => (on?.[t] ?? 0) + (outputMvar ? reactive(outputMvar[t]) : 0)),
  };
}

/** Being off in the first period costs the ramp from the initial output, and leaves a general bidder a choice. */
function idleAtFirst(unit: PeriodUnit, price: number): Choice {
  if (!unit.offRange) return { mw: 0, cost: unit.rampCost * unit.initial.outputMw ** 2 };
  return bestOutput(
    unit,
    0,
    [{ ...unit.offRange, slope: unit.offers[0].costLines[0].slope, intercept: 0 }],
    price,
  );
}

/** The off-interval that ends in a start in period `t`, or with the horizon. It cannot begin before `offFrom`. */
function bestOffInterval(
  unit: PeriodUnit,
  endings: readonly (Ending | undefined)[],
  idleCost: number,
  offFrom: number,
  t: number,
): OffInterval {
  const { initial, shutdownCost } = unit;
  if (t === 0) return { cost: initial.on ? 0 : startupCost(unit, initial.periods), after: -1 };
  const starts = t < unit.minMw.length;
  const shortest = starts && !isRestart(unit, t) ? unit.minDown : 1;
  let [cost, after] = [Infinity, -1];
  if (offFrom === 0 && (!initial.on || t >= shortest)) {
    const periodsOff = initial.on ? t : initial.periods + t;
    cost = idleCost + (initial.on ? shutdownCost : 0) + (starts ? startupCost(unit, periodsOff) : 0);
  }
  const steps = unit.startupCosts;
  for (let end = t - 1 - shortest, step = 0; end >= 0 && end >= offFrom - 1; end--) {
    while (step + 1 < steps.length && steps[step + 1].lag <= t - 1 - end) step++;
    const total = (endings[end]?.cost ?? Infinity) + shutdownCost + (starts ? steps[step].cost : 0);
    if (total < cost) [cost, after] = [total, end];
  }
  return { cost, after };
}
