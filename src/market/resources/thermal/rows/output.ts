import { constant, type Expression } from "../../../../solver/expression.js";
import type { Range } from "../../../model/market.js";
import { difference, isConstant, merged, type ResourceRows, ZERO } from "../../shared/rows.js";
import { isOut, minUpAt, outputRange, shutdownLimit, startupLimit, stopCapacity } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import type { Status } from "./status.js";

/** A unit's output P = minMw·u + p, by period. */
export interface Output {
  readonly ranges: readonly Range[];
  /** p */
  readonly aboveMinimum: readonly Expression[];
  readonly reserve: readonly Expression[];
}

/** In a period the plain reserve is of no use, has the headroom to itself, or shares it with reserve products. */
export type ReserveForm = "none" | "alone" | "shared";

/** A lower limit that holds where `flag` is 1, which implies that the unit is on. */
interface Exception {
  readonly flag: Expression;
  readonly limitMw: number;
}

/**
 * Output limits with start-up and shut-down trajectories, and ramp limits.
 */
export function addOutput(
  rows: ResourceRows,
  unit: PeriodUnit,
  status: Status,
  reserveForms: readonly ReserveForm[],
): Output {
  const ranges = status.on.map((_, t) => outputRange(unit, t));
  const periods = ranges.map((_, t) => addPeriod(rows, unit, status, ranges, t, reserveForms[t]));
  const output = { ranges, aboveMinimum: periods.map(([p]) => p), reserve: periods.map(([, r]) => r) };
  for (let t = unit.hasFirstRamp ? 0 : 1; t < ranges.length; t++)
    addRampLimits(rows, unit, status, output, t);
  return output;
}

function addPeriod(
  rows: ResourceRows,
  unit: PeriodUnit,
  status: Status,
  ranges: readonly Range[],
  t: number,
  form: ReserveForm,
): [aboveMinimum: Expression, reserve: Expression] {
  const [on, range] = [status.on[t], ranges[t]];
  if (isConstant(on, 0)) return [ZERO, ZERO];
  const withReserve = headrooms(unit, status, range, t);
  const outputOnly = beforeStop(unit, status, range, t);
  const most = (limits: readonly Expression[]): number =>
    Math.min(...limits.map((e) => rows.model.range(e)[1]));
  const reach = Math.min(range.maxMw - range.minMw, most(withReserve));
  const p = rows.addAmount(Math.min(reach, most(outputOnly)), on);
  // Where only the headroom limits the reserve, all of it can count, and no variable is needed.
  const isAllReserve =
    form === "alone" &&
    withReserve.length === 1 &&
    unit.maxReserveMw >= reach &&
    reach < Infinity &&
    !limitsRise(unit, ranges, t);
  const r = form !== "none" && !isAllReserve ? rows.addAmount(Math.min(reach, unit.maxReserveMw), on) : ZERO;
  for (const limit of withReserve) rows.require("headroom", t, difference(limit, p).add(r, -1));
  for (const limit of outputOnly) rows.require("shut-down limit", t, difference(limit, p));
  if (unit.maxReserveMw < reach) rows.require("reserve limit", t, on.times(unit.maxReserveMw).add(r, -1));
  return [p, isAllReserve ? merged(difference(withReserve[0], p)) : r];
}

function limitsRise(unit: PeriodUnit, ranges: readonly Range[], t: number): boolean {
  if (t === 0) return unit.hasFirstRamp === true && unit.initial.on && unit.rampUpMw < Infinity;
  return unit.rampUpMw < ranges[t].maxMw - ranges[t - 1].minMw;
}

/** (maxMw − minMw)·u − Σ (maxMw − limitMw)·flag, for exceptions of which at most one holds. */
function headroom(on: Expression, { minMw, maxMw }: Range, exceptions: readonly Exception[]): Expression {
  const top = exceptions.reduce((mw, e) => (isConstant(e.flag, 1) ? Math.min(mw, e.limitMw) : mw), maxMw);
  const room = isConstant(on) ? constant(top - minMw) : on.times(top - minMw);
  for (const { flag, limitMw } of exceptions) {
    if (limitMw < top && !isConstant(flag)) room.add(flag, limitMw - top);
  }
  return room;
}

/** The starts of the last `count` periods, after which the unit cannot yet have reached its maximum. */
function afterStarts(
  unit: PeriodUnit,
  { start }: Status,
  { maxMw }: Range,
  t: number,
  count: number,
): Exception[] {
  const exceptions: Exception[] = [];
  for (let back = 0; back < Math.min(count, minUpAt(unit, t)) && back <= t; back++) {
    const limitMw = startupLimit(unit, t - back) + (back === 0 ? 0 : back * unit.rampUpMw);
    if (limitMw >= maxMw) break;
    exceptions.push({ flag: start[t - back], limitMw });
  }
  return exceptions;
}

/** Limits on p + R (equations 20 and 38). A start and a stop exclude each other only if they are less than minUp apart. */
function headrooms(unit: PeriodUnit, status: Status, range: Range, t: number): Expression[] {
  const starts = afterStarts(unit, status, range, t, Math.max(1, unit.minUp - 1));
  const stop = { flag: status.stop.at(t + 1) ?? ZERO, limitMw: stopCapacity(unit, t) };
  const isIdle = ({ flag, limitMw }: Exception): boolean => isConstant(flag) || limitMw >= range.maxMw;
  if (unit.minUp > 1 || starts.every(isIdle) || isIdle(stop)) {
    return [headroom(status.on[t], range, [...starts, stop])];
  }
  const inTurn = (first: Exception, second: Exception): Expression =>
    headroom(status.on[t], range, [first]).add(second.flag, Math.min(0, second.limitMw - first.limitMw));
  return [inTurn(starts[0], stop), inTurn(stop, starts[0])];
}

/** The limit on p alone that the stops of the next periods set, if it adds to `headrooms`. */
function beforeStop(unit: PeriodUnit, status: Status, range: Range, t: number): Expression[] {
  const stops: Exception[] = [];
  for (let ahead = 0; ahead < unit.minUp && t + ahead + 1 < status.on.length; ahead++) {
    const limitMw = shutdownLimit(unit, t + ahead) + (ahead === 0 ? 0 : ahead * unit.rampDownMw);
    if (limitMw >= range.maxMw || isOut(unit, t + ahead + 1)) break;
    stops.push({ flag: status.stop[t + ahead + 1], limitMw });
  }
  if (!stops.some(({ flag, limitMw }, k) => !isConstant(flag, 0) && (k > 0 || limitMw < unit.shutdownMw)))
    return [];
  const starts = afterStarts(unit, status, range, t, unit.minUp - stops.length);
  return [headroom(status.on[t], range, [...starts, ...stops])];
}

function addRampLimits(
  rows: ResourceRows,
  unit: PeriodUnit,
  status: Status,
  output: Output,
  t: number,
): void {
  if (isConstant(status.stay[t], 0)) return;
  const { ranges } = output;
  if (limitsRise(unit, ranges, t)) rows.require("ramp-up", t, rampRoom(unit, status, output, "up", t));
  if (unit.rampDownMw < (ranges[t - 1]?.maxMw ?? unit.initial.outputMw) - ranges[t].minMw)
    rows.require("ramp-down", t, rampRoom(unit, status, output, "down", t));
}

/** What is left of a ramp into a period: equations 35 and 36, after Damcı-Kurt et al. (2016). */
export function rampRoom(
  unit: PeriodUnit,
  { start, stop, stay }: Status,
  { ranges, aboveMinimum, reserve }: Output,
  direction: "up" | "down",
  t: number,
): Expression {
  // The initial output counts as the minimum of the period before the first.
  const beforeMw = t === 0 ? unit.initial.outputMw : ranges[t - 1].minMw;
  const rise = difference(aboveMinimum[t], aboveMinimum[t - 1] ?? ZERO);
  const lift = ranges[t].minMw - beforeMw;
  if (direction === "down") {
    const room = stay[t].times(unit.rampDownMw + lift);
    if (t > 0 && !isConstant(stop[t])) room.add(stop[t], shutdownLimit(unit, t - 1) - beforeMw);
    return room.add(rise);
  }
  const room = stay[t].times(unit.rampUpMw - lift);
  if (!isConstant(start[t])) room.add(start[t], startupLimit(unit, t) - ranges[t].minMw);
  return room.add(rise, -1).add(reserve[t], -1);
}
