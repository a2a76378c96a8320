import { priceRelaxation, scheduledFixings } from "./pricing-run.js";
import type { PricingRule } from "./rule.js";

/**
 * The dispatchable model (Gribik, Hogan and Pope, 2007), or MISO's approximate extended LMP: no unit has a minimum
 * output, and each spreads its fixed costs over its capacity. Unlike in the convex hull, the steps of its offer do
 * not shrink with the share that runs.
 */
export const dispatchable: PricingRule = (clearing, options, run) => {
  const scheduled = scheduledFixings(clearing);
  const parts = clearing.problem.resources.map(
    (resource, k) =>
      resource.dispatchable?.(clearing.schedule.resources[k], options.onlineOnly === true) ?? {
        resource,
        fixings: scheduled[k],
      },
  );
  const resources = parts.map(({ resource }) => resource);
  const fixings = parts.map((part) => part.fixings);
  return priceRelaxation(clearing, { rule: "dispatchable", resources, fixings }, options, run);
};
