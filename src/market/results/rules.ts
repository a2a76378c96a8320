import type { Clearing } from "../model/outcome.js";
import type { PricedMarket, Rule } from "../model/result.js";
import { restricted } from "../pricing/restricted.js";
import type { Pricing, PricingRule } from "../pricing/rule.js";

/** The settled prices of another rule, for one that starts from them. */
export type PriceBy = (rule: Rule) => Promise<{ readonly pricing: Pricing; readonly result: PricedMarket }>;

/** Only the default rule loads with the library. */
const LOADERS: Record<Rule, (clearing: Clearing, priceBy: PriceBy) => Promise<PricingRule>> = {
  restricted: async () => restricted,

  async relaxed({ problem: { auctions, resources } }) {
    // Over several periods quadratic costs stay plain squares, which is not their convex hull.
    const isHull = auctions && (auctions.length === 1 || !resources.some(({ isQuadratic }) => isQuadratic));
    return isHull ? loadAuctionHull() : (await import("../pricing/relaxed.js")).relaxed;
  },

  async "convex-hull"(clearing, priceBy) {
    if (clearing.problem.auctions) return loadAuctionHull();
    const { convexHull } = await import("../pricing/hull/convex-hull.js");
    // From the very prices that `relaxed` reports, valued by their own settlement, the search can end no worse.
    const { pricing, result } = await priceBy("relaxed");
    const start = { ...pricing, dualValue: result.totalCost - (result.uplift.lostOpportunity ?? Infinity) };
    return (_, options, run) => convexHull(clearing, start, options, run);
  },

  "fast-start": async () => (await import("../pricing/fast-start.js")).fastStart,
  dispatchable: async () => (await import("../pricing/dispatchable.js")).dispatchable,
  "average-incremental": async () => (await import("../pricing/average-incremental.js")).averageIncremental,
};

export function loadRule(rule: Rule, clearing: Clearing, priceBy: PriceBy): Promise<PricingRule> {
  return LOADERS[rule](clearing, priceBy);
}

async function loadAuctionHull(): Promise<PricingRule> {
  return (await import("../pricing/auction-hull.js")).auctionHull;
}
