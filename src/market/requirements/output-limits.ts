import { sumOf } from "../../core/sum.js";
import type { OutputLimit } from "../model/limits.js";
import type { Market } from "../model/market.js";
import type { Requirement } from "../model/requirement.js";
import type { RequirementFamily } from "./family.js";

// Each limit on outputs is two requirements: Σ weight·output ≥ minMw, and then −Σ weight·output ≥ −maxMw. Its units
// earn or pay their prices, so that each is content with its schedule.

/** The limit of a requirement's place, and 1 for its lower side or −1 for its upper. */
export function sideOf({ outputLimits = [] }: Market, place: number): { limit: OutputLimit; sign: 1 | -1 } {
  return { limit: outputLimits[place >> 1], sign: place % 2 === 0 ? 1 : -1 };
}

/** By period, and −Infinity where that side has no limit. */
function leastMw(market: Market, place: number): number[] {
  const { limit, sign } = sideOf(market, place);
  return (sign > 0 ? limit.minMw : limit.maxMw).map((mw) => sign * mw);
}

/** An overload needs some limit. Where outputs have none, it gets this. */
const MAX_OVERLOAD_MW = 1e7;

export const outputLimits: RequirementFamily = {
  list({ market, timeline }) {
    const count = 2 * (market.outputLimits?.length ?? 0);
    const units = new Map(count > 0 ? market.units.map((unit) => [unit.name, unit]) : []);
    return Array.from({ length: count }, (_, place): Requirement => {
      const { limit, sign } = sideOf(market, place);
      const least = leastMw(market, place);
      // More than can ever be needed, so that the price never passes the penalty.
      const ampleMw = least.map((mw, t) => {
        const reachMw = sumOf(limit.units, ({ unit, weight }) => {
          const { minMw = [], maxMw = [] } = units.get(unit) ?? {};
          return weight === 0 ? 0 : Math.abs(weight) * Math.max(-minMw[t], maxMw[t]);
        });
        return mw === -Infinity ? 0 : 1 + Math.abs(mw) + Math.min(reachMw, MAX_OVERLOAD_MW);
      });
      const shortfall = [...new Set(limit.penalty.filter(Number.isFinite))].map((penalty) => ({
        mw: ampleMw.map((mw, t) => (limit.penalty[t] === penalty ? mw : 0)),
        price: timeline.perPeriod(penalty),
      }));
      const quantityMw = least.map((mw) => (mw === -Infinity ? 0 : mw));
      return { kind: "output", place, id: `${limit.name} ${sign}`, quantityMw, isBalance: false, shortfall };
    });
  },

  addTo(model, { market, requirements }, surplusMw, rows) {
    for (let place = 0; place < 2 * (market.outputLimits?.length ?? 0); place++) {
      const position = requirements.positionOf({ kind: "output", place });
      leastMw(market, place).forEach((mw, period) => {
        if (mw > -Infinity)
          rows[position][period] = model.addNonnegative(surplusMw[position][period], {
            kind: "output",
            place,
            period,
          });
      });
    }
  },
};
