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
  const { network, periodLabels: labels = [] } = market;
  const refuse = (reason: string): never => {
    throw new InputError(reason, { field: "--explain" });
  };
  const periodOf = (given: string): number => {
    if (/^\d+$/.test(given)) return checkPeriod(Number(given), market.periods, refuse);
    const first = labels.indexOf(given);
    if (first < 0) refuse(`${quote(given)} is not the number of a period, nor its label`);
    if (labels.lastIndexOf(given) > first)
      refuse(`several periods are ${quote(given)}: give the number of one`);
    return first + 1;
  };
  if (network === undefined || model === "copper") {
    if (text.includes(":") && !labels.includes(text.trim()))
      refuse("without a network there is one price a period: give PERIOD alone");
    return { period: periodOf(text.trim()) };
  }
  // A bus's name may hold a colon, and so may a period's label.
  const colons = [...text.matchAll(/:/g)].map(({ index }) => index);
  const colon = colons.find((at) => labels.includes(text.slice(at + 1).trim())) ?? colons.at(-1) ?? -1;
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
