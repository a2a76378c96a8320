import { describeRange, isOpen } from "../views/price/parts.js";
import type { PriceRange } from "../../market/model/result.js";
import type { PeriodPrices } from "./data.js";
import { collapsed, inCents } from "./pack.js";

export interface SplitPrice extends PriceRange {
  readonly lmp: number | null;
  readonly energy: number | null;
  readonly congestion: number | null;
  readonly loss: number | null;
}

function doubtOf(price: PriceRange): string {
  if (!isOpen(price)) return "";
  return price.low === undefined ? "not unique" : `not unique: ${describeRange(price)}`;
}

/** The prices of a period's buses as energy, congestion and losses. */
export function splitPrices(prices: readonly SplitPrice[], notes: readonly string[]): PeriodPrices {
  const amounts = (key: "lmp" | "energy" | "congestion" | "loss"): PeriodPrices["lmps"] =>
    inCents(prices.map((price) => price[key] ?? 0));
  return {
    lmps: amounts("lmp"),
    parts: [
      {
        label: "Energy",
        detail: prices.length > 1 ? "the price at the reference bus" : "",
        amounts: amounts("energy"),
      },
      {
        label: "Congestion",
        detail: "what the network's limits add at this bus",
        amounts: amounts("congestion"),
      },
      { label: "Losses", detail: "on one more MWh for this bus", amounts: amounts("loss") },
    ],
    doubts: collapsed(prices.map(doubtOf)),
    notes,
  };
}
