import { Expression, term } from "../../../../solver/expression.js";
import { difference, isConstant, type ResourceRows, ZERO } from "../../shared/rows.js";
import { costSegments, noLoadCost, startupCost } from "../unit/costs.js";
import { isRestart, shutdownLimit, startupLimit } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import type { Output } from "./output.js";
import type { Status } from "./status.js";

/**
 * The first cost line, and a variable for the excess over it. The excess is at least that of each later line,
 * plus what that line falls short by where a start or a stop keeps the output low. This is the
 * epigraph of the segments of equations 42 to 44.
 */
export function addProductionCost(
  rows: ResourceRows,
  unit: PeriodUnit,
  status: Status,
  output: Output,
  t: number,
): void {
  const { model } = rows;
  const on = status.on[t];
  if (isConstant(on, 0)) return;
  const p = output.aboveMinimum[t];
  const { minMw, maxMw } = output.ranges[t];
  const [first, ...later] = costSegments(unit.offers[t], minMw, Math.min(maxMw, minMw + model.range(p)[1]));
  const noLoad = noLoadCost(unit.offers[t]);
  if (noLoad !== 0) rows.addCost("no-load", t, on.times(noLoad));
  rows.addCost("offer", t, on.times(first.intercept - noLoad + first.slope * minMw).add(p, first.slope));
  for (const { kind, amount } of unit.withinOffers?.[t] ?? [])
    rows.addCost(kind, t, on.times(minMw * amount).add(p, amount));
  const last = later.at(-1);
  if (last === undefined) return;
  // Measured in MW of the last segment, so that it has the size of the other variables.
  const scale = last.slope - first.slope;
  const excess = rows.addImplied(last.maxMw - minMw);
  rows.addCost("offer", t, term(excess, scale));
  for (const { slope, intercept, minMw: kink } of later) {
    const shortfall = (mw: number): number =>
      mw >= kink
        ? 0
        : Math.max(...[first, ...later].map((s) => s.intercept - intercept + (s.slope - slope) * mw));
    const line = on
      .times(intercept - first.intercept + (slope - first.slope) * minMw)
      .add(p, slope - first.slope);
    const atStart = isConstant(status.start[t]) ? 0 : shortfall(startupLimit(unit, t));
    const stop = status.stop.at(t + 1) ?? ZERO;
    const atStop = isConstant(stop) ? 0 : shortfall(shutdownLimit(unit, t));
    line.add(status.start[t], atStart).add(stop, unit.minUp > 1 ? atStop : Math.max(0, atStop - atStart));
    model.addNonnegative(term(excess).add(line, -1 / scale), {
      kind: "cost curve",
      place: rows.place,
      period: t,
    });
  }
}

/**
 * Every start pays the cold cost, less a saving where it is matched with a recent stop. Each start is
 * matched at most once (equation 59), and so is each stop.
 */
export function addTransitionCosts(rows: ResourceRows, unit: PeriodUnit, { start, stop }: Status): void {
  const { initial } = unit;
  const coldLag = unit.startupCosts[unit.startupCosts.length - 1].lag;
  const matchesOfStop = new Map<number, Expression>();
  start.forEach((flag, t) => {
    rows.addCost("shut-down", t, stop[t].times(unit.shutdownCost));
    if (isConstant(flag, 0)) return;
    const recent: number[] = [];
    for (
      let stopped = t - (isRestart(unit, t) ? 1 : unit.minDown);
      stopped >= Math.max(0, t - coldLag + 1);
      stopped--
    ) {
      if (!isConstant(stop[stopped], 0)) recent.push(stopped);
    }
    const certain = recent.find((stopped) => isConstant(stop[stopped], 1));
    const cold = startupCost(unit, t - (certain ?? (initial.on ? -Infinity : -initial.periods)));
    rows.addCost("start-up", t, flag.times(cold));
    const matches = new Expression();
    for (const stopped of recent) {
      const saving = cold - startupCost(unit, t - stopped);
      if (saving <= 0) break;
      const match = rows.addImplied(1);
      rows.addCost("start-up", t, term(match, -saving));
      matches.addTerm(match);
      matchesOfStop.set(stopped, (matchesOfStop.get(stopped) ?? new Expression()).addTerm(match));
    }
    if (matches.variables.length > 0) rows.require("start matching", t, difference(flag, matches));
  });
  for (const [t, matches] of matchesOfStop) rows.require("stop matching", t, difference(stop[t], matches));
}
