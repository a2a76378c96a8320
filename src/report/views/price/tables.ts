import { sumOf } from "../../../core/sum.js";
import type { EnergyPrice, Explanation, PricedMarket } from "../../../market/model/result.js";
import { formatCount, formatNumber } from "../../format.js";
import { type Column, type Table, table } from "../../view.js";
import { limitPriceTable } from "../limit-tables.js";
import {
  amount,
  describeRange,
  extremes,
  groupAlike,
  hasValidity,
  isOpen,
  label,
  meanPrice,
  nameFew,
  pricesOfPeriod,
} from "./parts.js";
import { energyOf, hasProducts } from "./services.js";

/** Two days of hours print whole. */
export const MOST_PERIODS: number = 48;

export interface Period {
  readonly why: Explanation;
  readonly prices: readonly EnergyPrice[];
}

export function periodsOf(result: PricedMarket): Period[] {
  return result.explanations.map((why) => ({ why, prices: pricesOfPeriod(result, why.period) }));
}

export const PERIOD_COLUMNS: Column<Period>[] = [
  label("Period", ({ why }) => why.period),
  amount("Demand", "MW", ({ prices }) => sumOf(prices, ({ demandMw }) => demandMw), 1),
];

export function periodTable(result: PricedMarket): Table {
  const isNodal = result.model !== "copper";
  const { cleared } = result;
  const zones = result.reservePrices.length / result.periods;
  const reservePrice = ({ why: { period } }: Period): number =>
    Math.max(...result.reservePrices.slice((period - 1) * zones, period * zones).map(({ price }) => price));
  const columns: (Column<Period> | false)[] = [
    ...PERIOD_COLUMNS.filter(({ unit }) => unit !== "MW" || !cleared),
    cleared !== undefined && amount("Cleared", "MW", ({ why }) => cleared.volumeMw[why.period - 1], 1),
    amount(isNodal ? "Mean" : "Price", "$/MWh", ({ prices }) => meanPrice(prices)),
    isNodal && amount("Lowest", "$/MWh", ({ prices }) => extremes(prices)[0].lmp),
    isNodal && amount("Highest", "$/MWh", ({ prices }) => extremes(prices)[1].lmp),
    !isNodal && hasValidity(result.prices) && label("Valid", ({ prices }) => describeRange(prices[0])),
    !hasProducts(result) &&
      result.reservePrices.some(({ requirementMw }) => requirementMw > 0) &&
      amount("Reserve", "$/MWh", reservePrice),
    label("Set by", ({ why }) => nameFew(why.setBy ?? [], isNodal ? 1 : 2)),
    result.explanations.some(describeLimits) && label("Limits", ({ why }) => describeLimits(why)),
  ];
  return table({
    title: "Prices by period",
    rows: periodsOf(result),
    columns: columns.filter((column) => column !== false),
    terminalRows: result.periods <= MOST_PERIODS ? MOST_PERIODS : undefined,
    rank: { label: "dearest", score: ({ prices }) => meanPrice(prices) },
  });
}

function lineLabel({ name, from, to, fromName, toName }: Explanation["lineLimits"][number]): string {
  return name ?? `${fromName ?? from}-${toName ?? to}`;
}

export function describeLimits({ lineLimits, rampLimits, reserveLimits }: Explanation): string {
  const lines = lineLimits.length === 1 ? `line ${lineLabel(lineLimits[0])}` : `${lineLimits.length} lines`;
  return [
    ...(lineLimits.length > 0 ? [lines] : []),
    ...(rampLimits.length > 0 ? [formatCount(rampLimits.length, "ramp")] : []),
    ...(reserveLimits.length > 0 ? ["reserve"] : []),
  ].join(", ");
}

/** For one period. */
export function busTable({ prices, model }: PricedMarket): Table {
  const columns: (Column<EnergyPrice> | false)[] = [
    label("Bus", (price) => price.busName ?? price.bus),
    amount("Demand", "MW", (price) => price.demandMw, 1),
    amount("Price", "$/MWh", (price) => price.lmp),
    amount("Energy", "$/MWh", (price) => price.energy),
    amount("Congestion", "$/MWh", (price) => price.congestion),
    (model === "soc" || prices.some(({ loss }) => loss !== 0)) &&
      amount("Loss", "$/MWh", (price) => price.loss),
    hasValidity(prices) && label("Valid", describeRange),
  ];
  return table({
    title: "Prices by bus",
    rows: prices,
    columns: columns.filter((column) => column !== false),
    rank: { label: "furthest from the energy price", score: ({ lmp, energy }) => Math.abs(lmp - energy) },
  });
}

/** Of a network over several periods, where no other table has room for the ranges. */
export function openPriceTable({ prices }: PricedMarket): Table {
  const alike = new Map<string, { price: EnergyPrice; buses: number }>();
  for (const price of prices.filter(isOpen)) {
    const key = `${price.period} ${formatNumber(price.lmp)} ${describeRange(price)}`;
    alike.set(key, { price, buses: (alike.get(key)?.buses ?? 0) + 1 });
  }
  return table<{ price: EnergyPrice; buses: number }>({
    title: "Prices that are not unique",
    rows: [...alike.values()],
    columns: [
      label("Period", ({ price }) => price.period),
      label("At", ({ price, buses }) =>
        buses > 1 ? `${buses} buses` : (price.busName ?? `bus ${price.bus}`),
      ),
      amount("Price", "$/MWh", ({ price }) => price.lmp),
      label("Valid", ({ price }) => describeRange(price)),
    ],
    rank: { label: "widest", score: ({ price }) => (price.high ?? Infinity) - (price.low ?? -Infinity) },
    terminalRows: 10,
  });
}

export function limitTable({ limitPrices, periods }: PricedMarket): Table {
  return limitPriceTable(limitPrices, periods, { terminalRows: 8 });
}

export function unitTable(result: PricedMarket): Table {
  const { units, periods, periodMinutes, rule } = result;
  const rows = groupAlike(units);
  type Row = (typeof rows)[number];
  const isShared = rows.some(({ count }) => count > 1);
  const columns: (Column<Row> | false)[] = [
    label("Unit", ({ unit, name, count }) => (count > 1 ? `${name} ×${count}` : unit.name)),
    periods === 1
      ? label("On", ({ unit }) => unit.on[0] === 1)
      : label(periodMinutes === 60 ? "Hours" : "Periods", ({ unit }) => sumOf(unit.on, Number)),
    amount(
      "Output",
      periods === 1 ? "MW" : "MWh",
      ({ unit }) => (periods === 1 ? unit.outputMw[0] : energyOf(result, unit.outputMw)),
      periods === 1 ? 2 : 0,
    ),
    amount("Revenue", "$", ({ unit }) => unit.revenue),
    amount("Cost", "$", ({ unit }) => unit.cost),
    rule === "restricted" &&
      (periods === 1
        ? amount("Commitment price", "$", ({ unit }) => unit.commitmentPrice[0])
        : amount("Commitment", "$", ({ unit }) => unit.commitmentRevenue)),
    amount("Make-whole", "$", ({ unit }) => unit.makeWhole),
    amount("Lost opp.", "$", ({ unit }) => unit.lostOpportunity),
  ];
  return table({
    title: isShared ? "Units, with figures for each one" : "Units",
    shownIn: ["terminal"],
    rows,
    columns: columns.filter((column) => column !== false),
    rank: {
      label: "with most uplift",
      score: ({ unit }) => (unit.lostOpportunity ?? Infinity) + 1e-9 * unit.cost,
    },
  });
}
