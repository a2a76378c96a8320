import { sumOf } from "../../core/sum.js";
import type { Clearing } from "../model/outcome.js";
import type { Prices } from "../model/requirement.js";
import type { Cleared } from "../model/result.js";

/** What is bought in a market that has bids: by its fixed demand, and by every resource that withdraws energy. */
export function findCleared({ problem, schedule }: Clearing, prices: Prices): Cleared | undefined {
  const { market, requirements, resources, timeline } = problem;
  if (market.units.every(({ weight }) => weight > 0)) return undefined;
  const volumeMw = timeline.series(() => 0);
  let buyersPay = 0;
  const buy = (position: number, t: number, mw: number): void => {
    if (!(mw > 0)) return;
    volumeMw[t] += mw;
    buyersPay += mw * prices[position][t];
  };
  requirements.all.forEach(({ kind, quantityMw }, position) => {
    if (kind !== "energy") return;
    quantityMw.forEach((mw, t) => buy(position, t, mw - Math.max(0, schedule.shortfallMw[position][t])));
  });
  resources.forEach(({ supplies }, k) => {
    for (const supply of supplies.filter(({ kind }) => kind === "energy")) {
      const position = requirements.positionOf(supply);
      schedule.resources[k][supply.quantity].forEach((mw, t) => buy(position, t, -supply.weight * mw));
    }
  });
  return { volumeMw, volumeMwh: timeline.perPeriod(sumOf(volumeMw, (mw) => mw)), buyersPay };
}
