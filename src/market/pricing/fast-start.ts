import { priceRelaxation, scheduledFixings } from "./pricing-run.js";
import type { PricingRule } from "./rule.js";

/**
 * Fast-start pricing, as in PJM, MISO and NYISO: the commitment stays fixed but for the eligible units, which may be
 * on by any share. Their limits and their start-up and no-load costs scale with it, and so enter the price.
 */
export const fastStart: PricingRule = async (clearing, options, run) => {
  const { resources } = clearing.problem;
  const scheduled = scheduledFixings(clearing);
  const fixings = resources.map((resource, k) => {
    if (!resource.isFastStart) return scheduled[k];
    return scheduled[k].map((on, j) =>
      on || (!options.onlineOnly && resource.fixings[j] === null) ? null : on,
    );
  });
  const pricing = await priceRelaxation(clearing, { rule: "fast-start", fixings }, options, run);
  if (resources.some(({ isFastStart }) => isFastStart)) return pricing;
  const warning =
    "No unit is marked fast_start and has a commitment to relax, so the commitment stays fixed.";
  return { ...pricing, warnings: [...(pricing.warnings ?? []), warning] };
};
