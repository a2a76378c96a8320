import { Expression, term } from "../../../../solver/expression.js";
import type { Square } from "../../../model/resource.js";
import { difference, isConstant, ONE, type ResourceRows, ZERO } from "../../shared/rows.js";
import { shutdownLimit, startupLimit } from "../unit/limits.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import type { Output } from "./output.js";
import type { Status } from "./status.js";

/**
 * Adds the linear parts of a unit's quadratic production and ramp costs, and returns the squares. The change of
 * output in a period is split by what the unit does in it: stay on, start or stop.
 */
export function addQuadraticCosts(
  rows: ResourceRows,
  unit: PeriodUnit,
  status: Status,
  output: Output,
): Square[] {
  const { place } = rows;
  const squares: Square[] = [];
  /** weight·(offset·flag + amount)²/flag */
  const add = (square: Square, offset: number): void => {
    const { kind, period, weight, amount, flag } = square;
    if (weight === 0 || isConstant(flag, 0)) return;
    rows.addCost(kind, period, flag.times(weight * offset * offset).add(amount, 2 * weight * offset));
    if (!isConstant(amount) && square.most > square.least) squares.push(square);
  };
  const { ranges, aboveMinimum } = output;
  const weight = unit.rampCost;
  status.on.forEach((on, t) => {
    const { minMw, maxMw } = ranges[t];
    const level = { amount: aboveMinimum[t], flag: on, least: 0, most: maxMw - minMw };
    add(
      {
        key: `${place} ${t} output`,
        kind: "offer",
        period: t,
        weight: unit.offers[t].quadraticCost,
        ...level,
      },
      minMw,
    );
    if (weight === 0) return;
    const ramp = { kind: "ramp-cost", period: t, weight } as const;
    if (t === 0) {
      const { outputMw } = unit.initial;
      rows.addCost("ramp-cost", t, difference(ONE, on).times(weight * outputMw * outputMw));
      return add({ key: `${place} ${t} stay`, ...ramp, ...level }, minMw - outputMw);
    }
    const before = ranges[t - 1];
    const stay = status.stay[t];
    const started = split(rows, t, level, status.start[t], stay, startupLimit(unit, t) - minMw);
    const earlier = { amount: aboveMinimum[t - 1], most: before.maxMw - before.minMw };
    const stopped = split(rows, t, earlier, status.stop[t], stay, shutdownLimit(unit, t - 1) - before.minMw);
    add({ key: `${place} ${t} start`, ...ramp, ...started }, minMw);
    add({ key: `${place} ${t} stop`, ...ramp, ...stopped }, before.minMw);
    const amount = difference(level.amount, started.amount).add(earlier.amount, -1).add(stopped.amount);
    const lift = minMw - before.minMw;
    const least = Math.max(-earlier.most, -unit.rampDownMw - lift);
    const most = Math.min(level.most, unit.rampUpMw - lift);
    add(
      {
        key: `${place} ${t} stay`,
        ...ramp,
        amount,
        flag: stay,
        least: Math.min(least, 0),
        most: Math.max(most, 0),
      },
      lift,
    );
  });
  return squares;
}

type Part = Pick<Square, "amount" | "flag" | "least" | "most">;

/** The part of `whole` that goes with `flag`, at most `limit`. The rest goes with `stay`. */
function split(
  rows: ResourceRows,
  period: number,
  whole: Pick<Square, "amount" | "most">,
  flag: Expression,
  stay: Expression,
  limit: number,
): Part {
  const most = Math.min(limit, whole.most);
  const part = (amount: Expression): Part => ({ amount, flag, least: 0, most });
  if (most <= 0 || isConstant(flag, 0) || isConstant(whole.amount)) return part(ZERO);
  if (isConstant(stay, 0)) return part(whole.amount);
  const amount = term(rows.addImplied(most));
  const rest = difference(whole.amount, amount);
  rows.require("ramp cost", period, flag.times(most).add(amount, -1));
  rows.require("ramp cost", period, rest);
  rows.require("ramp cost", period, new Expression().add(stay, whole.most).add(rest, -1));
  return part(amount);
}
