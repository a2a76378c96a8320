import type { PeriodAccounts, PriceAccounts } from "../model/price-account.js";
import { productOf } from "../model/reserves.js";
import type { Ledger } from "./ledger.js";

/** Factors keep so many decimals: even shadow prices of $100,000 in all then leave a sum right to 1e-7. */
const DECIMALS = 1e12;

/** The accounts of all prices, for the result. */
export function listAccounts(ledger: Ledger, notes: string[]): PriceAccounts {
  const { market, requirements, timeline, nodes } = ledger.dispatch.problem;
  const positions = new Map<Float64Array, number>();
  const periods = timeline.series((t): PeriodAccounts => {
    const anchors = nodes.map((_, node) => ledger.anchorOf(node, t));
    const places = new Map([...new Set(anchors)].map((place, position) => [place, position]));
    return {
      period: t + 1,
      sources: [...places.keys()].map((place) => ledger.sourceAt(place, t)),
      sourceOf: anchors.map((place) => places.get(place) ?? 0),
      network: ledger.termsIn(t).map((term) => {
        if (!positions.has(term.factors)) positions.set(term.factors, positions.size);
        return { ...term, factors: positions.get(term.factors) ?? 0 };
      }),
      reserves: market.reserves.map((zone, place) => ({
        zone: zone.name,
        product: productOf(zone),
        ...ledger.reserveAccount({
          requirement: requirements.positionOf({ kind: "reserve", place }),
          period: t,
        }),
      })),
    };
  });
  const factors = [...positions.keys()].map((byBus) =>
    Array.from(byBus, (factor) => Math.round(factor * DECIMALS) / DECIMALS + 0),
  );
  return { notes, factors, periods };
}
