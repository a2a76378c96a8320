import { pricesFor } from "../../model/problem.js";
import { binariesOf, type Fixings, type Position, type Resource } from "../../model/resource.js";
import { identicalResources } from "./counts.js";
import type { Relaxation } from "./relax.js";
import type { Search } from "./state.js";

/** Relative to the cost. The prices certify their bound only as exactly as it was solved, which is to 1e-5 at worst. */
const MARGIN = 1e-4;

/**
 * The fixings that every schedule cheaper than the best obeys: reduced-cost fixing, over each unit's true schedules.
 * Any schedule costs at least the relaxation's bound, plus the profit that its units forgo at the relaxation's prices.
 * So no unit can forgo more than the gap.
 */
export async function fixByRegret(search: Search, root: Relaxation): Promise<readonly Fixings[]> {
  const { problem, run } = search;
  // With losses, the prices may belong to another linearization than the bound.
  if (search.isOver || root.status !== "optimal" || problem.model === "soc" || problem.network?.lossPoints)
    return search.fixings;
  const allowance = search.cost - root.bound + MARGIN * Math.abs(search.cost);
  if (!(allowance > 0 && allowance < Infinity)) return search.fixings;
  const fixings = [...search.fixings];
  for (const members of identicalResources(search, search.fixings)) {
    if (await run.shouldStop()) break;
    const resource = problem.resources[members[0]];
    const own = fixOwn(resource, fixings[members[0]], pricesFor(problem, resource, root.prices), allowance);
    for (const k of members) fixings[k] = own;
  }
  return fixings;
}

/** A binary is fixed if a payment of the whole allowance for changing it leaves it as it is in the best response. */
function fixOwn(resource: Resource, fixings: Fixings, prices: Position<number>, allowance: number): Fixings {
  const response = resource.choices.length === 1 ? resource.bestResponse?.(prices) : undefined;
  if (!response || !Number.isFinite(response.profit)) return fixings;
  const best = binariesOf(resource, response.schedule());
  const isFree = best.map(() => false);
  return fixings.map((fixing, t) => {
    if (fixing !== null || isFree[t]) return fixing;
    const payments = best.map((on, other) => (other !== t ? 0 : on ? -allowance : allowance));
    const tempted = resource.bestResponse?.({ ...prices, [resource.choices[0]]: payments });
    if (!tempted) return null;
    // It forgoes no more than the allowance, so all that it changes stays free.
    binariesOf(resource, tempted.schedule()).forEach((on, other) => (isFree[other] ||= on !== best[other]));
    return isFree[t] ? null : best[t] === 1;
  });
}
