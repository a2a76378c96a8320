import type { Run } from "../../../core/run.js";
import { withColumns } from "../../../solver/columns.js";
import type { Clearing } from "../../clearing.js";
import { choosePrices } from "../choose.js";
import type { Pricing, RuleOptions } from "../rule.js";
import { type LazyConditions, valueOf } from "../valid-prices.js";
import { ascend } from "./ascend.js";
import { Bracket, type Mix } from "./bracket.js";
import { findFleets, isQuadratic } from "./fleets.js";
import { Master } from "./master.js";
import { refine } from "./refine.js";

/** The widest bracket that counts as an answer, relative to the cost. */
const WIDEST = 1e-4;
/** Up to so many fleets times periods, the bracket is closed whatever the options. */
const SMALL = 600;
/** The bracket from which Newton's method takes over. */
const NEAR = 1e-5;

/** The prices that maximize the Lagrangian dual over each unit's true schedules, and so leave the least uplift. */
export async function convexHull(clearing: Clearing, options: RuleOptions, run: Run): Promise<Pricing> {
  const { problem, schedule } = clearing;
  const fleets = findFleets(problem);
  const plans = fleets.flatMap((fleet) => fleet.members.map((k) => ({ fleet, schedule: schedule.units[k] })));
  const bracket = new Bracket(clearing.duals, clearing.totalCost, plans);
  const isSmall = fleets.length * problem.market.periods <= SMALL;
  const target = isSmall || options.ranges ? 0 : Math.min((options.gapPercent ?? Infinity) / 100, WIDEST);
  const isCurved = fleets.some(({ unit }) => isQuadratic(unit));
  const master = run.building(() => new Master(problem, fleets));
  let narrowAt = Infinity;
  const isDone = (step: number): boolean => {
    const isNarrow = target > 0 && bracket.width <= target;
    // Newton's method starts from a mix, and the schedule alone may have narrowed the bracket.
    if (isCurved) return isNarrow || (bracket.width <= NEAR && bracket.mix !== undefined);
    if (isNarrow) narrowAt = Math.min(narrowAt, step);
    // With linear costs the bracket closes altogether, and usually soon after it is narrow.
    return step >= 2 * narrowAt;
  };
  await ascend(master, bracket, isDone, run);
  if (isCurved && (target === 0 || bracket.width > target)) {
    bracket.isExact = false;
    await refine(bracket, run);
  }

  const { mix, isExact } = bracket;
  const found = { hullCeiling: bracket.high, blend: mix?.master.blend(mix.x, mix.shares) };
  if (mix && isExact) {
    const solved = { ...mix, program: withColumns(mix.master.program, mix.columns), rows: mix.master.rows };
    return {
      ...found,
      ...(await choosePrices(problem, solved, options, run, conditionsOf(mix))),
    };
  }
  const cause = run.stopReason ? `The ${run.stopReason}` : "A numerical failure or a lack of memory";
  const isShort = bracket.width > (run.stopReason ? target : WIDEST);
  return {
    ...found,
    prices: bracket.prices,
    message: isShort
      ? `${cause} ended the search for convex hull prices with its bracket still open.`
      : undefined,
    warnings: options.ranges
      ? ["Convex hull prices have no ranges here, since their bracket did not close."]
      : [],
  };
}

/** Shifted duals stay convex hull prices only if they too leave no unit a better schedule. */
function conditionsOf({ master, duals }: Mix): LazyConditions {
  return (shift, tolerance) =>
    master
      .rivals((row) => duals[row] + shift(row))
      .flatMap((rival) => {
        const { cost, rows, values } = master.column(rival);
        const size = values.reduce((most, mw) => Math.max(most, Math.abs(mw)), 0);
        const most = Math.max(
          0,
          rows.reduce((rest, row, k) => rest - values[k] * duals[row], cost),
        );
        const cut = { rows, values, most };
        return valueOf(cut, shift) > most + tolerance * size ? [cut] : [];
      });
}
