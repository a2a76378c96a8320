import { hasAnswer } from "../../../core/result.js";
import { binariesOf } from "../../model/resource.js";
import { DEFAULT_GAP } from "../../model/search-options.js";
import { Bracket } from "../hull/bracket.js";
import { generateColumns } from "../hull/column-generation.js";
import { findFleets } from "../hull/fleets.js";
import { Master } from "../hull/master.js";
import type { Relaxation } from "./relax.js";
import type { Search } from "./state.js";

/** Column generation is worth its time if its first step gains this share of the gap that is aimed at. */
const FIRST_GAIN = 0.2;
/** It goes on while so many steps gain this share, and its own bracket is wider. */
const [PATIENCE, PROGRESS] = [8, 0.05];
/** Its solution is a far better guide than the rows' (0.2% against 2% on the Belgian day), so it gets these steps for one. */
const STEPS_FOR_SOLUTION = 100;
/** A best response without a fast method is a program of its own. A lazy resource's is quick, and a step affords so many. */
const MAX_SLOW_FLEETS = 8;

/**
 * Raises the bound towards the Lagrangian dual over each unit's true schedules, and returns the relaxation with the
 * prices that prove it. The rows describe a unit's convex hull closely unless its ramp takes many periods, so mostly
 * there is little to gain, and `root` comes back after one step.
 */
export async function raiseToHull(search: Search, root: Relaxation): Promise<Relaxation> {
  const { problem, best } = search;
  if (!best || search.isOver || !hasAnswer(root.status) || problem.network?.lossPoints) return root;
  const fleets = findFleets(problem);
  const slow = fleets.filter(({ resource }) => !resource.bestResponse?.({}));
  if (slow.length > MAX_SLOW_FLEETS || slow.some(({ resource }) => !resource.isLazy)) return root;
  search.stage = "Lagrangian bound";
  const columns = fleets.flatMap((fleet) =>
    fleet.members.map((k) => ({ fleet, schedule: best.schedule.resources[k] })),
  );
  const bracket = new Bracket({ prices: root.prices, dualValue: root.bound }, best.cost, columns);
  const aim = Math.min(Math.max(search.gap, DEFAULT_GAP) * Math.abs(best.cost), best.cost - root.bound);
  const isWorthwhile = (): boolean => bracket.low - root.bound >= FIRST_GAIN * aim;
  const bounds: number[] = [];
  const isDone = (): boolean => {
    search.raiseBound(bracket.low);
    search.report();
    bounds.push(bracket.low);
    const gained = bracket.low - (bounds.at(-1 - PATIENCE) ?? -Infinity);
    const rest = Math.min(gained, bracket.high - bracket.low);
    const hasGuide = bracket.solution !== undefined || bounds.length > STEPS_FOR_SOLUTION;
    return search.isOver || !isWorthwhile() || (hasGuide && rest < PROGRESS * aim);
  };
  const newMaster = (): Master => search.run.building(() => new Master(problem, fleets));
  while ((await generateColumns(newMaster(), bracket, isDone, search.run.nested())) === "limits added");
  search.raiseBound(bracket.low);
  if (!isWorthwhile()) return root;
  const { solution } = bracket;
  const mean = solution?.master.relaxedDispatch(solution.x, solution.used).resources;
  const fractions = mean ? problem.resources.map((each, k) => binariesOf(each, mean[k])) : root.fractions;
  return { ...root, prices: bracket.prices, bound: bracket.low, fractions };
}
