import type { Run } from "../../../core/run.js";
import { withColumns } from "../../../solver/highs/columns.js";
import type { Clearing } from "../../model/outcome.js";
import type { Problem } from "../../model/problem.js";
import type { ResourceSchedule } from "../../model/resource.js";
import { choosePrices } from "../choose.js";
import type { HullStart, Pricing, RuleOptions } from "../rule.js";
import { type LazyConditions, valueOf } from "../valid-prices.js";
import { Bracket, type MasterSolution } from "../../commitment/hull/bracket.js";
import { generateColumns } from "../../commitment/hull/column-generation.js";
import { findFleets, isScalable, type WeightedColumn } from "../../commitment/hull/fleets.js";
import { Master } from "../../commitment/hull/master.js";
import { refine } from "./refine.js";

/** The widest bracket that counts as an answer, relative to the cost. */
const WIDEST = 1e-4;
/** Up to so many fleets times periods, the bracket is closed whatever the options. */
const SMALL = 600;
/** The bracket from which Newton's method takes over. */
const NEAR = 1e-5;

/**
 * The prices that maximize the Lagrangian dual over each unit's true schedules, and so leave the least uplift.
 * A search that is cut short gives the best prices that it has seen, which are those of `start` at worst.
 */
export async function convexHull(
  clearing: Clearing,
  start: HullStart,
  options: RuleOptions,
  run: Run,
): Promise<Pricing> {
  const { problem, schedule } = clearing;
  const fleets = findFleets(problem);
  const columns = fleets.flatMap((fleet) =>
    fleet.members.map((k) => ({ fleet, schedule: schedule.resources[k] })),
  );
  const bracket = new Bracket(start, clearing.totalCost, columns);
  const isSmall = fleets.length * problem.market.periods <= SMALL;
  const target = isSmall || options.ranges ? 0 : Math.min((options.gapPercent ?? Infinity) / 100, WIDEST);
  const isCurved = fleets.some(isScalable);
  const newMaster = (): Master => run.building(() => new Master(problem, fleets));
  let narrowAt = Infinity;
  const isDone = (step: number): boolean => {
    const isNarrow = target > 0 && bracket.width <= target;
    // Newton's method starts from a solution, and the schedule alone may have narrowed the bracket.
    if (isCurved) return isNarrow || (bracket.width <= NEAR && bracket.solution !== undefined);
    if (isNarrow) narrowAt = Math.min(narrowAt, step);
    // With linear costs the bracket closes altogether, and usually soon after it is narrow.
    return step >= 2 * narrowAt;
  };
  while ((await generateColumns(newMaster(), bracket, isDone, run)) === "limits added") narrowAt = Infinity;
  if (isCurved && (target === 0 || bracket.width > target)) {
    bracket.isExact = false;
    await refine(bracket, run);
  }

  const { solution, isExact } = bracket;
  const found = {
    hullCeiling: bracket.high,
    relaxedDispatch: solution?.master.relaxedDispatch(solution.x, solution.used) ?? start.relaxedDispatch,
    mixtures: mixturesOf(problem, solution?.used ?? []),
  };
  if (solution && isExact) {
    const solved = {
      ...solution,
      program: withColumns(solution.master.program, solution.linearColumns),
      rows: solution.master.rows,
    };
    return {
      ...found,
      ...(await choosePrices(problem, solved, options, run, conditionsOf(solution))),
    };
  }
  const cause = run.stopReason ? `The ${run.stopReason}` : "A numerical failure or a lack of memory";
  const isShort = bracket.width > (run.stopReason ? target : WIDEST);
  return {
    ...found,
    prices: bracket.prices,
    isRough: true,
    whyUnknown: "their bracket did not close",
    message: isShort
      ? `${cause} ended the search for convex hull prices with its bracket still open.`
      : undefined,
    warnings: options.ranges
      ? ["Convex hull prices have no ranges here, since their bracket did not close."]
      : [],
  };
}

function mixturesOf({ resources }: Problem, used: readonly WeightedColumn[]): Pricing["mixtures"] {
  const mixtures = resources.map((): ResourceSchedule[] | undefined => undefined);
  for (const { fleet, schedule } of used) for (const k of fleet.members) (mixtures[k] ??= []).push(schedule);
  return mixtures;
}

/** Shifted duals stay convex hull prices only if they too leave no unit a better schedule. */
function conditionsOf({ master, duals }: MasterSolution): LazyConditions {
  return async (shift, tolerance) =>
    (await master.priceColumns((row) => duals[row] + shift(row)))
      .filter(({ gain }) => Number.isFinite(gain))
      .flatMap((column) => {
        const { cost, rows, values } = master.linearColumn(column);
        const size = values.reduce((most, mw) => Math.max(most, Math.abs(mw)), 0);
        const most = Math.max(
          0,
          rows.reduce((rest, row, k) => rest - values[k] * duals[row], cost),
        );
        const cut = { rows, values, most };
        return valueOf(cut, shift) > most + tolerance * size ? [cut] : [];
      });
}
