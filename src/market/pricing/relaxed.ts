import { priceRelaxation } from "./pricing-run.js";
import type { PricingRule } from "./rule.js";

/** The duals of the market in which every unit may be on by any share from 0 to 1. */
export const relaxed: PricingRule = (clearing, options, run) =>
  priceRelaxation(clearing, { rule: "relaxed" }, options, run);
