import { commitmentOf, pricesFor } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import type { Fixings, ResourceSchedule } from "../../model/resource.js";
import type { Neighbourhood } from "./counts.js";
import type { Relaxation } from "./relax.js";
import type { Search } from "./state.js";

/** About so many periods on, over all units, keep a free output. Beyond it the simplex method gets slow. */
const FREE_OUTPUTS = 5000;

/**
 * Where a better schedule is most likely (RINS: Danna, Rothberg and Le Pape, 2005): the binaries in which the relaxation differs from the best
 * schedule, and about `size` more about which the units are nearly indifferent at the relaxation's prices.
 */
export function rinsNeighbourhood(
  search: Search,
  root: Pick<Relaxation, "prices" | "fractions">,
  size: number,
): Neighbourhood {
  const close = closestCalls(search, root.prices, size);
  const best = search.best && commitmentOf(search.problem, search.best.schedule);
  const fixings = root.fractions.map((own, k) =>
    own.map((fraction, j) => {
      const on = best?.[k][j] ?? fraction > 0.5;
      return search.fixings[k][j] ?? (close[k][j] || Math.abs(fraction - Number(on)) > 0.01 ? null : on);
    }),
  );
  const frozen = search.problem.model === "soc" ? undefined : frozenResources(search, fixings);
  return { fixings, frozen, isWholeMarket: false };
}

/** Bisects on a payment for each period on, until it flips about `size` binaries between the units' best responses. */
function closestCalls(search: Search, prices: Prices, size: number): boolean[][] {
  const { problem, guides } = search;
  const ownPrices = problem.resources.map((resource) => pricesFor(problem, resource, prices));
  const sizes = guides.map((guide) => guide?.sizeMw ?? 0).filter(Number.isFinite);
  const largestMw = sizes.reduce((most, mw) => Math.max(most, mw), 1);
  let high = 10 * search.typicalPrice * largestMw;
  let low = 1e-6 * high;
  let chosen = guides.map((): boolean[] => []);
  // A unit that a payment leaves unmoved stays so under any smaller one.
  let isMovable = search.fixings.map((own) => own.includes(null));
  for (let step = 0; step < 7 && search.run.stopReason === undefined; step++) {
    const payment = Math.sqrt(low * high);
    const flips = guides.map((guide, k) => {
      if (!guide || !isMovable[k]) return [];
      const [eager, shy] = [payment, -payment].map((paid) => guide.periodsOn(ownPrices[k], paid));
      return eager.map((on, t) => on !== shy[t]);
    });
    if (flips.flat().filter(Boolean).length <= size) [low, chosen] = [payment, flips];
    else [high, isMovable] = [payment, flips.map((own) => own.includes(true))];
  }
  return chosen;
}

/** In a large market, the units whose binaries are all fixed keep their outputs, but for the most marginal. */
export function frozenResources(search: Search, fixings: readonly Fixings[]): Neighbourhood["frozen"] {
  const { best, problem, guides } = search;
  if (best === undefined) return undefined;
  const distances = problem.resources.map((resource, k) => {
    const guide = guides[k];
    if (!guide || fixings[k].includes(null)) return -1;
    const prices = pricesFor(problem, resource, best.duals);
    return guide.distanceFromMargin(best.schedule.resources[k], prices, search.typicalPrice);
  });
  const frozen: (ResourceSchedule | undefined)[] = [...best.schedule.resources];
  let free = 0;
  for (const k of Array.from(distances.keys()).sort((a, b) => distances[a] - distances[b] || a - b)) {
    if (free > FREE_OUTPUTS && distances[k] >= 0) break;
    free += fixings[k].filter((fixing, t) => fixing !== false && guides[k]?.hasRange(t)).length;
    frozen[k] = undefined;
  }
  return frozen;
}
