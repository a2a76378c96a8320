import { InputError } from "../../core/input-error.js";
import { quote } from "../../core/wording.js";
import {
  checkPeriod,
  explainPrice,
  findBus,
  type PricePlace,
} from "../../market/explanation/price-account.js";
import type { Market } from "../../market/model/market.js";
import type { NetworkModel } from "../../market/model/problem.js";
import type { MarketResult, PricedMarket } from "../../market/model/result.js";
import { toGrid } from "../../network/grid.js";

/** The price that `--explain` names. It is checked before the market is solved, which may take minutes. */
export function readPricePlace(text: string, market: Market, model: NetworkModel | undefined): PricePlace {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { field: "--explain" });
  };
  const periodOf = (digits: string): number =>
    /^\d+$/.test(digits)
      ? checkPeriod(Number(digits), market.periods, refuse)
      : refuse(`${quote(digits)} is not the number of a period`);
  const { network } = market;
  // A bus's name may hold a colon.
  const colon = text.lastIndexOf(":");
  if (network === undefined || model === "copper") {
    if (colon >= 0) refuse("without a network there is one price a period: give PERIOD alone");
    return { period: periodOf(text.trim()) };
  }
  if (colon < 0 && market.periods > 1) refuse("prices differ by bus here: give BUS:PERIOD");
  const bus = (colon < 0 ? text : text.slice(0, colon)).trim();
  const buses = toGrid(network).buses.map(({ id, row }) => ({ bus: id, busName: network.buses[row].name }));
  findBus(buses, bus, refuse);
  return { bus, period: colon < 0 ? 1 : periodOf(text.slice(colon + 1).trim()) };
}

/** Adds the account of that price to a result, and to each of its rules. */
export function addExplained(result: MarketResult, place: PricePlace): void {
  if (!("prices" in result)) return;
  const all: PricedMarket[] = [result, ...Object.values(result.rules ?? {})];
  for (const each of all) each.explained = explainPrice(each, place);
}
