import type { Market } from "../../model/market.js";
import type { Supply } from "../../model/resource.js";

/** What a unit's output gives the lower and the upper side of each limit on outputs that names it. */
export function outputLimitSupplies({ outputLimits = [] }: Market, name: string): Supply[] {
  return outputLimits.flatMap(({ units }, k) => {
    const weight = units.find(({ unit }) => unit === name)?.weight;
    if (!weight) return [];
    return [weight, -weight].map((signed, side): Supply => ({
      kind: "output",
      place: 2 * k + side,
      quantity: "outputMw",
      weight: signed,
    }));
  });
}
