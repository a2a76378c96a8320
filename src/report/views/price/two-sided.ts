import type { Market } from "../../../market/model/market.js";
import type { PricedMarket, UnitResult } from "../../../market/model/result.js";
import { TOUCH_MW } from "../../../market/model/tolerances.js";
import { formatMoney, formatNumber } from "../../format.js";
import type { Fact } from "./facts.js";

/**
 * A step that costs nothing to commit is always committed, so that it bounds the price. For a person it is on only
 * where it gives something.
 */
export function withIdleOff(result: PricedMarket, market: Market): PricedMarket {
  const units = result.units.map((unit, k): UnitResult => {
    const { startupCosts, minMw, forced } = market.units[k];
    if (startupCosts.some(({ cost }) => cost !== 0)) return unit;
    const gives = (t: number): boolean =>
      [unit.outputMw[t], unit.reserveMw[t], unit.outputMvar?.[t] ?? 0].some((mw) => Math.abs(mw) > TOUCH_MW);
    return { ...unit, on: unit.on.map((on, t) => (minMw[t] === 0 && !forced[t] && !gives(t) ? 0 : on)) };
  });
  return { ...result, units };
}

export function clearedFacts({ cleared, units, periods }: PricedMarket, market: Market): Fact[] {
  if (cleared === undefined) return [];
  const [offers, bids] = [1, -1].map((sign) => {
    const side = units.filter((_, k) => Math.sign(market.units[k].weight) === sign);
    const accepted = side.filter(({ outputMw }) => outputMw.some((mw) => Math.abs(mw) > TOUCH_MW));
    return `${formatNumber(accepted.length, 0)} of ${formatNumber(side.length, 0)}`;
  });
  const volume =
    periods > 1 ? `${formatNumber(cleared.volumeMwh, 1)} MWh` : `${formatNumber(cleared.volumeMw[0], 1)} MW`;
  return [["Cleared", `${volume}; accepted are ${offers} offers and ${bids} bids`]];
}

/** `rents` are the parts of the payment that the market keeps, each with its sign and words. */
export function buyersFact({ cleared, settlement }: PricedMarket, rents: string): Fact | undefined {
  if (cleared === undefined) return undefined;
  const paid = cleared.buyersPay + settlement.reservePayment;
  const sold = paid - settlement.congestionRent - settlement.lossRent;
  return ["Buyers pay", `${formatMoney(paid)} = ${formatMoney(sold)} to sellers${rents}`];
}
