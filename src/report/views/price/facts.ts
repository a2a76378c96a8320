import { sumOf } from "../../../core/sum.js";
import { listed } from "../../../core/wording.js";
import type { EnergyPrice, PricedMarket, Rule } from "../../../market/model/result.js";
import { formatCount, formatMoney, formatNumber, formatPercent } from "../../format.js";
import { contingencyFacts } from "../limit-tables.js";
import {
  describeRange,
  extremes,
  firmPrices,
  hasValidity,
  isOpen,
  meanPrice,
  nameFew,
  pricesOfPeriod,
} from "./parts.js";
import { energyOf, hasProducts } from "./services.js";
import { describeLimits } from "./tables.js";
import { buyersFact } from "./two-sided.js";

export type Fact = readonly [label: string, text: string];

const RULE_TEXTS: Record<Rule, string> = {
  restricted: "restricted: marginal cost with the commitment fixed, and a price for each commitment",
  relaxed: "relaxed: marginal cost when units may be partly on",
  "convex-hull": "convex-hull: the prices that leave the least lost opportunity",
  "fast-start": "fast-start: marginal cost when eligible units may be partly on",
  dispatchable: "dispatchable: no minimum outputs, and fixed costs spread over capacity",
  "average-incremental": "average-incremental: the fixed costs of a losing run spread over its output",
};

export function perMwh(price: number): string {
  return `${formatMoney(price)}/MWh`;
}

/** From the lowest to the highest: a mean would hide a spike. */
export function priceSpan(prices: readonly EnergyPrice[]): string {
  const [lowest, highest] = extremes(firmPrices(prices)).map(({ lmp }) => lmp);
  return formatMoney(lowest) === formatMoney(highest)
    ? perMwh(lowest)
    : `${formatMoney(lowest)} to ${perMwh(highest)}`;
}

export function headlineOf({ prices, totalCost, periods }: PricedMarket): string {
  const firm = firmPrices(prices);
  const [lowest, highest] = extremes(firm);
  const caveat = firm.length < prices.length ? " where unique" : "";
  const doubt = firm.some(isOpen)
    ? ` ${prices.length > 1 ? "Others fit too: the prices are" : "It is"} not unique.`
    : "";
  const cost =
    totalCost < 0 ? `a welfare of ${formatMoney(-totalCost)}` : `a total cost of ${formatMoney(totalCost)}`;
  if (highest.lmp - lowest.lmp < 0.005) {
    const everywhere = [
      ...(prices.length > periods ? [" at every bus"] : []),
      ...(periods > 1 ? [" in every period"] : []),
    ];
    const where = firm.length < prices.length ? "" : everywhere.join("");
    return `The price is ${perMwh(lowest.lmp)}${where}${caveat}, for ${cost}.${doubt}`;
  }
  const span = `${formatMoney(lowest.lmp)} to ${formatMoney(highest.lmp)}`;
  return `Prices average ${perMwh(meanPrice(prices))} and run from ${span}${caveat}, for ${cost}.${doubt}`;
}

/** What all rules share. */
export function scheduleFacts(result: PricedMarket, name: string): Fact[] {
  const { units, periods, prices, model, gapPercent, lowerBound, rampCost, referenceBuses } = result;
  const demandMw = sumOf(prices, (price) => price.demandMw);
  const unserved = prices.filter(({ unservedMw }) => unservedMw > 1e-6);
  const energy = (mw: number): string => {
    const figure = periods > 1 ? energyOf(result, [mw]) : mw;
    return `${formatNumber(figure, Number.isInteger(figure) ? 0 : 1)} ${periods > 1 ? "MWh" : "MW"}`;
  };
  const length = result.periodMinutes === 60 ? "" : ` of ${result.periodMinutes} minutes`;
  const size = [
    formatCount(units.length, "unit"),
    ...(result.storage.length > 0 ? [formatCount(result.storage.length, "store")] : []),
    ...(periods > 1 || length ? [formatCount(periods, "period") + length] : []),
    ...(model === "copper" ? [] : [`${formatCount(prices.length / periods, "bus", "buses")} (${model})`]),
    ...(demandMw === 0 ? [] : [`${energy(demandMw)} of demand`]),
  ];
  const proof =
    gapPercent !== null && gapPercent < 1e-6
      ? "proven cheapest"
      : `within ${formatPercent(gapPercent, 3)} of the cheapest (none costs less than ${formatMoney(lowerBound)})`;
  const running = formatCount(units.filter(({ on }) => on.includes(1)).length, "unit");
  const ramps = rampCost > 0 ? `; ramp costs ${formatMoney(rampCost)}` : "";
  const facts: Fact[] = [
    ["Market", `${name}: ${size.join(", ")}`],
    ["Schedule", `${running} on, ${lowerBound === null ? "with no bound on the cheapest" : proof}${ramps}`],
  ];
  if (unserved.length > 0) {
    const when =
      periods > 1 ? `, in period ${listed([...new Set(unserved.map(({ period }) => period))])}` : "";
    facts.push([
      "Unserved",
      `${energy(sumOf(unserved, ({ unservedMw }) => unservedMw))} at the price cap${when}`,
    ]);
  }
  const spilledMw = sumOf(prices, (price) => price.spilledMw ?? 0);
  if (spilledMw > 1e-6) facts.push(["Spilled", `${energy(spilledMw)} at the price floor`]);
  facts.push(...contingencyFacts(result.contingencies));
  if (result.penaltyCost >= 0.005)
    facts.push(["Overloads", `${formatMoney(result.penaltyCost)} of the cost is penalties, paid to nobody`]);
  const names = new Map(pricesOfPeriod(result, 1).map(({ bus, busName }) => [bus, busName]));
  if (referenceBuses.length > 0)
    facts.push([
      "Reference",
      `the energy part is the price at bus ${listed(referenceBuses.map((bus) => names.get(bus) ?? bus))}`,
    ]);
  return facts;
}

export function priceFacts(result: PricedMarket): Fact[] {
  const { rule, prices, reservePrices, periods, explanations } = result;
  const facts: Fact[] = rule === "all" ? [] : [["Rule", RULE_TEXTS[rule]]];
  if (hasValidity(prices)) facts.push(["Valid prices", describeValid(prices)]);
  if (periods > 1) return facts;
  const [why] = explanations;
  if (why.setBy?.length) facts.push(["Set by", nameFew(why.setBy, 4)]);
  if (describeLimits(why) !== "") facts.push(["Limits", describeLimits(why)]);
  for (const { zone, price, requirementMw, unique } of reservePrices) {
    if (requirementMw > 0 && !hasProducts(result))
      facts.push([
        "Reserve",
        `${perMwh(price)} for ${formatNumber(requirementMw, 1)} MW in ${zone}${unique === false ? ", not unique" : ""}`,
      ]);
  }
  return facts;
}

function describeValid(prices: readonly EnergyPrice[]): string {
  const open = prices.filter(isOpen).length;
  if (open === 0) return prices.length === 1 ? "only this one" : "every price is unique";
  if (prices.length === 1)
    return prices[0].low === undefined
      ? "the price is not unique"
      : `${describeRange(prices[0])}: the price is not unique`;
  return `${formatNumber(open, 0)} of ${formatNumber(prices.length, 0)} are not unique; these are the ones that cost demand least`;
}

export function moneyFacts(result: PricedMarket): Fact[] {
  const { settlement, uplift, equilibrium, rule, model, cleared } = result;
  const { demandPayment, energyRevenue, reserveRevenue, congestionRent, lossRent, balanced, imbalance } =
    settlement;
  const rents = [
    ...(model === "copper" ? [] : [`${formatMoney(congestionRent)} congestion rent`]),
    ...(Math.abs(lossRent) >= 0.005 ? [`${formatMoney(lossRent)} loss rent`] : []),
  ];
  const check = balanced ? "" : `, off by ${formatMoney(imbalance)}`;
  const rest = rents.map((rent) => ` + ${rent}`).join("") + check;
  const lost = uplift.lostOpportunity === null ? "unlimited" : formatMoney(uplift.lostOpportunity);
  // Where bids and offers are in equilibrium at the uniform prices, no one is paid for a commitment.
  const isRestricted = rule === "restricted" && !(cleared && Math.abs(uplift.lostOpportunity ?? 1) < 0.005);
  const verdict = equilibrium.holds
    ? `holds: no unit gains by leaving its schedule${isRestricted ? ", given its commitment price" : ""}`
    : `does not hold: ${equilibrium.unit} gains ${equilibrium.maxRegret === null ? "without limit" : formatMoney(equilibrium.maxRegret)} by leaving its schedule`;
  const commitments: Fact = [
    "Commitments",
    `${formatMoney(settlement.commitmentRevenue)} to units, on top of that`,
  ];
  return [
    buyersFact(result, rest) ?? [
      "Demand pays",
      `${formatMoney(demandPayment)} = ${formatMoney(energyRevenue + reserveRevenue)} to units${rest}`,
    ],
    ...(isRestricted ? [commitments] : []),
    [
      "Uplift",
      `${formatMoney(uplift.makeWhole)} make-whole, ${lost} lost opportunity${isRestricted ? ", without commitment prices" : ""}`,
    ],
    ["Equilibrium", verdict],
  ];
}

export function hullFacts({ hullBracket }: PricedMarket): Fact[] {
  if (hullBracket === undefined) return [];
  const { low, high, gapPercent } = hullBracket;
  const bracket =
    high - low < 0.005
      ? "exact"
      : `and no prices give more than ${formatMoney(high)} (${formatPercent(gapPercent, 4)})`;
  return [["Hull value", `${formatMoney(low)}, ${bracket}`]];
}
