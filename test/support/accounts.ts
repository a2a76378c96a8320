import { explainPrice } from "../../src/market/explanation/price-account.js";
import type { Breakdown } from "../../src/market/model/price-account.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { awkwardNetwork } from "./dc-oracle.js";
import { operatorMarket } from "./operator-market.js";
import { dice } from "./random-market.js";

/** The accounts of all energy and reserve prices, each with the price that the result lists. */
export function allAccounts(
  result: PricedMarket,
): (Breakdown & { listed: number; period: number; where: string })[] {
  const reserves = result.priceAccounts!.periods.flatMap((each) => each.reserves);
  return [
    ...result.prices.map(({ bus, period, lmp }) => ({
      ...explainPrice(result, { bus, period }),
      listed: lmp,
      where: `bus ${bus} in period ${period}`,
    })),
    ...result.reservePrices.map(({ zone, product, period, price }, k) => ({
      ...reserves[k],
      period,
      listed: price,
      where: `${product} in ${zone} in period ${period}`,
    })),
  ];
}

/** The accounts whose parts with a cause do not add up to the price. */
export function faultyAccounts(result: PricedMarket): string[] {
  return allAccounts(result).flatMap(({ parts, listed, where }) => {
    const named = parts.filter(
      ({ kind, label, text }) => kind !== "unexplained" && kind !== "rounding" && label && text,
    );
    const miss = named.reduce((rest, { amount }) => rest - amount, listed);
    const isGarbled = parts.some(({ text }) => /NaN|undefined|Infinity/.test(text));
    return Math.abs(miss) <= 1e-6 && !isGarbled
      ? []
      : [`${result.rule}, ${where}: ${listed} misses by ${miss}`];
  });
}

/** `operatorMarket`, with its ramps, store and reserves, on a network with contingencies. */
export function securedOperatorMarket(seed: number, periods: number = 3) {
  const { roll, pick } = dice(seed + 7919);
  const { demand, units, storage, ...rest } = operatorMarket(seed, periods);
  const network = awkwardNetwork(seed);
  const bus = () => network.buses[roll(0, network.buses.length - 1)].id;
  return {
    ...rest,
    network,
    units: units.map((unit) => ({ ...unit, bus: bus() })),
    storage: storage.map((store) => ({ ...store, bus: bus() })),
    loads: [2, 4, 6].map((id) => ({ bus: id, mw: demand.map((mw) => mw / 2) })),
    contingencies: { outages: "all" as const, emergencyFactor: pick(0.5, 1), penalty: pick(150, 400) },
  };
}

/** One period of sellers and buyers, some of whom have output while they are off. */
export function generalAuction(seed: number) {
  const { roll, pick } = dice(seed);
  const units = Array.from({ length: 5 }, (_, k) => ({
    name: `bidder${k}`,
    marginalCost: roll(5, 40),
    quadraticCost: pick(0, 0.1),
    noLoadCost: pick(0, roll(10, 200)),
    ...pick<object>(
      { minMw: pick(0, 10), maxMw: 30 },
      { side: "buy", maxMw: 15 },
      { restriction: { g: -1, h: 20, b: -10 } },
    ),
  }));
  return { demand: 5 * roll(2, 16), priceCap: 500, units };
}
