import { sumOf } from "../core/sum.js";
import type { Entry } from "./entry.js";
import {
  linkName,
  pricedLimit,
  type BusPrice,
  type Limit,
  type Party,
  type Reading,
  type ResourceSchedule,
} from "./snapshot.js";

/** A range of valid prices that is narrower than this is rounding. */
const SAME_PRICE = 1e-6;

/** Reads a result of `price`. The fields that release 0.1 lacks take the values that it assumed. */
export function readMarketResult(result: Entry): Reading {
  const periods = result.number("periods");
  const prices = result.entries("prices");
  if (!Number.isInteger(periods) || periods < 1 || periods > prices.length || prices.length % periods !== 0)
    result.fail("periods", `is ${periods}, which does not fit the ${prices.length} prices`);
  const periodMinutes = result.numberOrNull("periodMinutes") ?? 60;
  const energy = (key: string): number => (sumOf(prices, (price) => price.number(key)) * periodMinutes) / 60;
  const units = result.entries("units");
  const stores = result.has("storage") ? result.entries("storage") : [];
  const explanations = result.entries("explanations");
  const ownLimits = explanations.flatMap(unitAndReserveLimits);
  return {
    kind: "price",
    model: result.text("model"),
    rule: result.has("rules") ? result.entry("rules").keys()[0] : result.text("rule"),
    periods,
    periodMinutes,
    periodLabels: result.has("periodLabels") ? result.texts("periodLabels") : undefined,
    currency: result.textOrNull("currency") ?? "$",
    cost: result.number("totalCost"),
    lowerBound: result.numberOrNull("lowerBound"),
    isLocalOptimum: false,
    demandMwh: energy("demandMw"),
    unservedMwh: energy("unservedMw"),
    prices: prices.map((price) => busPrice(price, periods)),
    reservePrices: result.entries("reservePrices").map((price) => ({
      period: price.number("period"),
      zone: price.text("zone"),
      product: price.textOrNull("product") ?? "reserve",
      price: price.number("price"),
    })),
    schedules: [
      ...units.map((unit) => unitSchedule(unit, periods)),
      ...stores.map((store) => storeSchedule(store, periods)),
    ],
    limits: [...explanations.flatMap(lineLimits), ...ownLimits],
    pricedLimits: result.has("limitPrices")
      ? [...result.entries("limitPrices").map(pricedLimit), ...ownLimits]
      : undefined,
    parties: [
      ...marketParties(result.entry("settlement")),
      ...units.map((unit) => resourceParty(unit, "unit")),
      ...stores.map((store) => resourceParty(store, "storage")),
    ],
  };
}

function busPrice(price: Entry, periods: number): BusPrice {
  const period = price.number("period");
  if (!Number.isInteger(period) || period < 1 || period > periods)
    price.fail("period", `must be a whole number from 1 to ${periods}`);
  const width = price.has("low")
    ? (price.numberOrNull("high") ?? Infinity) - (price.numberOrNull("low") ?? -Infinity)
    : 0;
  return {
    period,
    bus: price.numberOrNull("bus"),
    busName: price.textOrNull("busName"),
    lmp: price.number("lmp"),
    // Release 0.1 gave only the range.
    isUnique: price.has("unique") ? price.flagOrNull("unique") !== false : width <= SAME_PRICE,
  };
}

function unitSchedule(unit: Entry, periods: number): ResourceSchedule {
  return {
    name: unit.text("name"),
    kind: "unit",
    bus: unit.numberOrNull("bus"),
    on: unit.series("on", periods).map(Boolean),
    outputMw: unit.series("outputMw", periods),
  };
}

function storeSchedule(store: Entry, periods: number): ResourceSchedule {
  const chargeMw = store.series("chargeMw", periods);
  return {
    name: store.text("name"),
    kind: "storage",
    bus: store.numberOrNull("bus"),
    on: chargeMw.map(() => true),
    outputMw: store.series("dischargeMw", periods).map((mw, t) => mw - chargeMw[t]),
  };
}

function limitOf(explanation: Entry, kind: Limit["kind"], name: string): Limit {
  return { period: explanation.number("period"), kind, name, shadowPrice: null };
}

function lineLimits(explanation: Entry): Limit[] {
  return explanation
    .entries("lineLimits")
    .map((line) =>
      limitOf(explanation, "network", linkName(line.text("kind"), line.number("from"), line.number("to"))),
    );
}

function unitAndReserveLimits(explanation: Entry): Limit[] {
  return [
    ...explanation
      .texts("reserveLimits")
      .map((zone) => limitOf(explanation, "reserve", `reserve in ${zone}`)),
    ...explanation
      .entries("rampLimits")
      .map((ramp) => limitOf(explanation, "unit", `${ramp.text("limit")} limit of ${ramp.text("name")}`)),
  ];
}

function marketParties(settlement: Entry): Party[] {
  const rent = settlement.number("congestionRent") + settlement.number("lossRent");
  return [
    { name: "demand", kind: "demand", revenue: -settlement.number("demandPayment") },
    { name: "network rent", kind: "network", revenue: rent },
  ];
}

function resourceParty(resource: Entry, kind: Party["kind"]): Party {
  return {
    name: resource.text("name"),
    kind,
    revenue: resource.number("revenue"),
    commitmentRevenue: resource.number("commitmentRevenue"),
    cost: resource.number("cost"),
    profit: resource.number("profit"),
    makeWhole: resource.number("makeWhole"),
  };
}
