import type { PeriodAccounts, PriceAccounts } from "../../market/model/price-account.js";
import { groupBy } from "../group.js";

export interface SplitPrice {
  readonly energy: number | null;
  readonly congestion: number | null;
  readonly loss: number | null;
}

/** Accounts for a result that has none: each price as energy, congestion and losses. `prices` are by period and bus. */
export function splitAccounts(prices: readonly (readonly SplitPrice[])[]): PriceAccounts {
  const periods = prices.map((period, t): PeriodAccounts => {
    const distance = (bus: number): number =>
      Math.abs(period[bus].congestion ?? 0) + Math.abs(period[bus].loss ?? 0);
    // The buses of an island share their energy part, and at its reference the other parts are 0.
    const islands = groupBy([...period.keys()], (bus) => period[bus].energy);
    const sourceOf = period.map(() => 0);
    const sources = islands.map((buses, island) => {
      for (const bus of buses) sourceOf[bus] = island;
      const place = buses.reduce((best, bus) => (distance(bus) < distance(best) ? bus : best));
      const price = period[place].energy ?? 0;
      const text = "What one more MWh costs at the reference bus.";
      return {
        place,
        price,
        summary: "",
        parts: [{ kind: "energy" as const, amount: price, label: "energy", text }],
      };
    });
    const network: PeriodAccounts["network"] = [
      { kind: "congestion", label: "the network's limits", factors: 2 * t },
      { kind: "losses", label: "losses", factors: 2 * t + 1 },
    ];
    return { period: t + 1, sources, sourceOf, network, reserves: [] };
  });
  const factors = prices.flatMap((period) =>
    (["congestion", "loss"] as const).map((part) => period.map((price) => price[part] ?? 0)),
  );
  return { notes: [], factors, periods };
}
