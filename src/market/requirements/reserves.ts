import { type Problem, totalSupply } from "../model/problem.js";
import type { Schedule } from "../model/schedule.js";
import type { RequirementFamily } from "./family.js";

/** For each zone: reserve held − requirement ≥ 0. */
export const reserves: RequirementFamily = {
  list: ({ market }) =>
    market.reserves.map(({ name, requirementMw }, place) => {
      return { kind: "reserve", place, id: name, quantityMw: requirementMw, isBalance: false, shortfall: [] };
    }),

  addTo(model, { market, requirements, timeline }, surplusMw, rows) {
    for (let period = 0; period < timeline.periods; period++) {
      market.reserves.forEach(({ requirementMw }, place) => {
        const name = { kind: "reserve", place, period } as const;
        const position = requirements.positionOf(name);
        if (requirementMw[period] > 0)
          rows[position][period] = model.addNonnegative(surplusMw[position][period], name);
      });
    }
    return () => ({});
  },
};

/** Reserve is free to hold, so an optimum may have more than is required. Each resource's is scaled back. */
export function withoutSpareReserve(problem: Problem, schedule: Schedule): Schedule {
  const { requirements } = problem;
  if (problem.market.reserves.length === 0) return schedule;
  const heldMw = totalSupply(problem, schedule);
  const resources = problem.resources.map(({ supplies }, k) => {
    const own = schedule.resources[k];
    const trimmed: Record<string, number[]> = {};
    for (const supply of supplies.filter(({ kind, isFree }) => kind === "reserve" && isFree)) {
      const position = requirements.positionOf(supply);
      trimmed[supply.quantity] = own[supply.quantity].map((mw, t) => {
        const needed = Math.min(1, requirements.all[position].quantityMw[t] / heldMw[position][t]);
        return Math.max(trimmed[supply.quantity]?.[t] ?? 0, mw > 0 ? mw * needed : 0);
      });
    }
    return { ...own, ...trimmed };
  });
  return { ...schedule, resources };
}
