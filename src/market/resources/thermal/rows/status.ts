import { Expression, term } from "../../../../solver/expression.js";
import type { Fixings } from "../../../model/resource.js";
import { difference, isConstant, ONE, type ResourceRows, ZERO } from "../../shared/rows.js";
import { isRestart, minUpAt, periodsSince } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";

/** By period, expressions that are 0 or 1. Where the fixings settle one, it is a constant. */
export interface Status {
  readonly on: readonly Expression[];
  readonly start: readonly Expression[];
  /** Off now, and on in the period before. */
  readonly stop: readonly Expression[];
  /** On now and in the period before. */
  readonly stay: readonly Expression[];
}

/**
 * The on, start and stop variables u, v and w = v − u + previous u (equation 2), with the minimum times of Rajan and
 * Takriti: the starts of the last minUp periods sum to at most u, and the stops of the last minDown to at most 1 − u.
 */
export function addStatus(rows: ResourceRows, unit: PeriodUnit, fixings: Fixings): Status {
  const on = unit.forced.map((_, t) => rows.addBinary(fixings[t]));
  const before = (t: number): Expression => (t > 0 ? on[t - 1] : unit.initial.on ? ONE : ZERO);
  const changes = on.map((now, t) => addChange(rows, before(t), now, t));
  const start = changes.map((change) => change.start);
  const recentStarts = (t: number, periods: number): Expression =>
    start.slice(Math.max(0, t - periods + 1), t + 1).reduce((sum, v) => sum.add(v), new Expression());
  on.forEach((now, t) => {
    rows.require("minimum up time", t, difference(now, recentStarts(t, minUpAt(unit, t))));
    const minDown = unit.outage
      ? periodsSince((each) => isRestart(unit, each), t, unit.minDown)
      : unit.minDown;
    if (minDown === 0) return;
    // The stops telescope into starts.
    const busy = recentStarts(t, minDown).add(before(t - minDown + 1));
    rows.require("minimum down time", t, difference(ONE, busy));
  });
  return { on, start, stop: changes.map(({ stop }) => stop), stay: changes.map(({ stay }) => stay) };
}

function addChange(
  { model, place }: ResourceRows,
  was: Expression,
  now: Expression,
  period: number,
): Record<"start" | "stop" | "stay", Expression> {
  if (isConstant(was, 0)) return { start: now, stop: ZERO, stay: ZERO };
  if (isConstant(now, 0)) return { start: ZERO, stop: was, stay: ZERO };
  if (isConstant(was, 1)) return { start: ZERO, stop: difference(ONE, now), stay: now };
  if (isConstant(now, 1)) return { start: difference(ONE, was), stop: ZERO, stay: was };
  const start = term(model.addInteger(0, Infinity));
  model.addImpliedBounds(start.variables[0], 0, 1);
  const stay = difference(now, start);
  const stop = difference(was, stay);
  model.addNonnegative(stop, { kind: "stop", place, period });
  return { start, stop, stay };
}
