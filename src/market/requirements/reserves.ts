import { type Problem, totalSupply } from "../model/problem.js";
import type { Supply } from "../model/resource.js";
import type { Schedule } from "../model/schedule.js";
import type { RequirementFamily } from "./family.js";

/**
 * For each zone and product: awards + shortfall + what better products pass down ≥ requirement + what it passes down.
 * With the cascade stated so, each product's price is the dual of one row, and no better product's is lower.
 */
export const reserves: RequirementFamily = {
  list: ({ market, timeline }) =>
    market.reserves.map((zone, place) => {
      const { requirementMw, penalty, demandCurve = [] } = zone;
      const steps = penalty === undefined ? demandCurve : [{ mw: requirementMw, price: penalty }];
      const shortfall = steps.map(({ mw, price }) => ({ mw, price: timeline.perPeriod(price) }));
      const id = zone.product === undefined ? zone.name : `${zone.name} ${zone.product}`;
      return { kind: "reserve", place, id, quantityMw: requirementMw, isBalance: false, shortfall };
    }),

  addTo(model, { cascade, requirements, timeline }, surplusMw, rows) {
    const [own, ownRows] = [requirements.ofKind("reserve", surplusMw), requirements.ofKind("reserve", rows)];
    for (let period = 0; period < timeline.periods; period++) {
      const surplus = own.map((series) => series[period]);
      cascade.below.forEach(([next], place) => {
        if (next === undefined || cascade.usefulMw(next, period) === 0) return;
        const passed = model.addVariable(0);
        model.addImpliedBounds(passed, 0, cascade.usefulMw(next, period));
        surplus[place].addTerm(passed, -1);
        surplus[next].addTerm(passed);
      });
      surplus.forEach((mw, place) => {
        if (cascade.usefulMw(place, period) > 0)
          ownRows[place][period] = model.addNonnegative(mw, { kind: "reserve", place, period });
      });
    }
  },
};

/** An optimum may hold more of a free reserve than is required. Each resource's is scaled back. */
export function withoutSpareReserve(problem: Problem, schedule: Schedule): Schedule {
  if (problem.market.reserves.length === 0) return schedule;
  const needed = neededShares(problem, schedule);
  const resources = problem.resources.map(({ supplies }, k) => {
    const own = schedule.resources[k];
    const trimmed: Record<string, number[]> = {};
    for (const { quantity, place } of supplies.filter(isFreeReserve)) {
      trimmed[quantity] = own[quantity].map((mw, t) =>
        Math.max(trimmed[quantity]?.[t] ?? 0, mw > 0 ? mw * needed[t][place] : 0),
      );
    }
    return { ...own, ...trimmed };
  });
  return { ...schedule, resources };
}

function isFreeReserve({ kind, isFree }: Supply): boolean {
  return kind === "reserve" && isFree === true;
}

/** By period and entry, the share of its free reserve that it and the entries below it need. */
function neededShares(problem: Problem, schedule: Schedule): number[][] {
  const { market, requirements, cascade, timeline } = problem;
  const heldMw = requirements.ofKind("reserve", totalSupply(problem, schedule));
  const freeMw = requirements.ofKind("reserve", totalSupply(problem, schedule, isFreeReserve));
  const shortMw = requirements.ofKind("reserve", schedule.shortfallMw);
  const served = cascade.below.map((lower, entry) => [entry, ...lower]);
  return timeline.series((t) => {
    // What each entry has to spare, with all that the better ones have.
    const spareMw = market.reserves.map(() => 0);
    market.reserves.forEach(({ requirementMw }, entry) => {
      for (const each of served[entry])
        spareMw[each] += heldMw[entry][t] + shortMw[entry][t] - requirementMw[t];
    });
    return served.map((entries, entry) => {
      const cutMw = Math.max(0, Math.min(freeMw[entry][t], ...entries.map((each) => spareMw[each])));
      for (const each of entries) spareMw[each] -= cutMw;
      return 1 - cutMw / freeMw[entry][t];
    });
  });
}
