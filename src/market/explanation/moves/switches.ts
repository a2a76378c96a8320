import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import { arbitraryWeight } from "../../../solver/duals/dual-face.js";
import { bestResponse } from "../../formulation/best-response.js";
import type { Move } from "../../model/move.js";
import { pricesFor } from "../../model/problem.js";
import { mapPosition, type ResourceSchedule } from "../../model/resource.js";
import { TOUCH_MW } from "../../model/tolerances.js";
import { breaksEven, type Margin, marginOfMove } from "../margins/margins.js";
import type { PricedDispatch, PriceKey } from "../margins/priced-dispatch.js";
import { OwnProgram } from "../../formulation/own-program.js";

// Under convex hull prices a resource's margins are switches between whole schedules that earn it the same.

/** Relative to a price: enough to break a tie in HiGHS, whose tolerance is 1e-7, and too little to pass a further one. */
const NUDGE = 1e-6;

/** A resource at one of its own best schedules. */
export interface Response {
  readonly schedule: ResourceSchedule;
  readonly own: OwnProgram;
}

export async function responseAt(
  { problem, accuracy }: PricedDispatch,
  k: number,
  schedule: ResourceSchedule,
  run: Run,
): Promise<Response | undefined> {
  const own = await OwnProgram.committed(problem.resources[k], schedule, accuracy, run);
  return own && { schedule, own };
}

/** The switch from one schedule to another, if it breaks even. */
export function switchBetween(
  dispatch: PricedDispatch,
  k: number,
  [from, to]: readonly [Response, Response],
  isReversible: boolean,
): Margin[] {
  const changes = Object.values(
    mapPosition(from.schedule, (value, period, quantity) => ({
      quantity,
      period,
      amount: to.schedule[quantity][period] - value,
    })),
  ).flat();
  const move: Move = {
    changes: changes.filter(({ amount }) => Math.abs(amount) > TOUCH_MW),
    costs: to.own.costsBeyond(from.own),
    isReversible,
    limits: [],
  };
  const margin = marginOfMove(dispatch, k, move);
  const cost = sumOf(move.costs, ({ amount }) => amount);
  return breaksEven(dispatch, margin.supplies, cost) ? [margin] : [];
}

/** The switches that a resource would make if one of the open prices were a hair higher or lower. */
export async function nudgedSwitches(
  dispatch: PricedDispatch,
  k: number,
  from: Response,
  open: readonly PriceKey[],
  run: Run,
): Promise<Margin[]> {
  const resource = dispatch.problem.resources[k];
  const switchAt = async (nudges: ReadonlyMap<PriceKey, number>): Promise<Margin[]> => {
    const prices = [...dispatch.prices];
    for (const [key, nudge] of nudges) {
      const price = dispatch.priceOf(key);
      const nudged = price + nudge * NUDGE * (1 + Math.abs(price));
      prices[key.requirement] = prices[key.requirement].with(key.period, nudged);
    }
    const best = await bestResponse(resource, pricesFor(dispatch.problem, resource, prices));
    const to = Number.isFinite(best.profit) && (await responseAt(dispatch, k, best.schedule(), run));
    return to ? switchBetween(dispatch, k, [from, to], false) : [];
  };
  const bothWays = async (keys: readonly PriceKey[]): Promise<Margin[]> => [
    ...(await switchAt(new Map(keys.map((key, j) => [key, arbitraryWeight(j)])))),
    ...(await switchAt(new Map(keys.map((key, j) => [key, -arbitraryWeight(j)])))),
  ];
  // Most resources are far from any switch, which one nudge of all prices shows.
  const found = await bothWays(open);
  if (found.length === 0 || open.length === 1) return found;
  for (const key of open) found.push(...(await bothWays([key])));
  return found;
}
