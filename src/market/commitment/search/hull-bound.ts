import { hasAnswer } from "../../../core/result.js";
import { binariesOf } from "../../model/resource.js";
import { Bracket } from "../hull/bracket.js";
import { generateColumns } from "../hull/column-generation.js";
import { findFleets } from "../hull/fleets.js";
import { Master } from "../hull/master.js";
import type { Relaxation } from "./relax.js";
import type { Search } from "./state.js";

/** Column generation goes on while so many steps close this share of the gap. */
const [PATIENCE, PROGRESS] = [8, 0.03];
/** A best response without a fast method is a mixed-integer program, which a step can afford for so many fleets. */
const MAX_SLOW_FLEETS = 8;

/**
 * Raises the bound towards the Lagrangian dual over each unit's true schedules, and returns the relaxation with the
 * prices that prove it. The rows describe a unit's convex hull closely, unless its ramp takes many periods.
 */
export async function raiseToHull(search: Search, root: Relaxation): Promise<Relaxation> {
  const { problem, best } = search;
  if (!best || search.isOver || !hasAnswer(root.status) || problem.network?.lossPoints) return root;
  const fleets = findFleets(problem);
  if (fleets.filter(({ resource }) => !resource.bestResponse?.({})).length > MAX_SLOW_FLEETS) return root;
  search.stage = "Lagrangian bound";
  const columns = fleets.flatMap((fleet) =>
    fleet.members.map((k) => ({ fleet, schedule: best.schedule.resources[k] })),
  );
  const bracket = new Bracket({ prices: root.prices, dualValue: root.bound }, best.cost, columns);
  const bounds: number[] = [];
  const isDone = (): boolean => {
    search.raiseBound(bracket.low);
    search.report();
    bounds.push(bracket.low);
    const gained = bracket.low - (bounds.at(-1 - PATIENCE) ?? -Infinity);
    const least = PROGRESS * (search.cost - bracket.low);
    return search.isOver || gained < least || bracket.high - bracket.low < least;
  };
  const newMaster = (): Master => search.run.building(() => new Master(problem, fleets));
  while ((await generateColumns(newMaster(), bracket, isDone, search.run.nested())) === "limits added");
  search.raiseBound(bracket.low);
  const { solution } = bracket;
  const mean = solution?.master.relaxedDispatch(solution.x, solution.used).resources;
  const fractions = mean ? problem.resources.map((each, k) => binariesOf(each, mean[k])) : root.fractions;
  return { ...root, prices: bracket.prices, bound: bracket.low, fractions };
}
