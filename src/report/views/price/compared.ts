import type { EnergyPrice, PricedMarket } from "../../../market/model/result.js";
import { type Column, type Table, table } from "../../view.js";
import {
  amount,
  byRule,
  describeRange,
  extremes,
  firmPrices,
  hasValidity,
  isOpen,
  label,
  meanPrice,
  pricesOfPeriod,
} from "./parts.js";
import { MOST_PERIODS, type Period, PERIOD_COLUMNS, periodsOf } from "./tables.js";

export function ruleTable(result: PricedMarket): Table {
  const isSingle = result.prices.length === 1;
  const columns: (Column<PricedMarket> | false)[] = [
    label("Rule", ({ rule }) => rule),
    amount(isSingle ? "Price" : "Mean price", "$/MWh", ({ prices }) => meanPrice(prices)),
    !isSingle && amount("Lowest", "$/MWh", ({ prices }) => extremes(firmPrices(prices))[0].lmp),
    !isSingle && amount("Highest", "$/MWh", ({ prices }) => extremes(firmPrices(prices))[1].lmp),
    isSingle &&
      byRule(result).some(({ prices }) => hasValidity(prices)) &&
      label("Valid", ({ prices }) => describeRange(prices[0])),
    amount("Demand pays", "$", ({ settlement }) => settlement.demandPayment),
    amount("Make-whole", "$", ({ uplift }) => uplift.makeWhole),
    amount("Lost opportunity", "$", ({ uplift }) => uplift.lostOpportunity),
  ];
  return table({
    title: "Rules",
    rows: byRule(result),
    columns: columns.filter((column) => column !== false),
  });
}

/** A column that names the rules whose prices in a row are not unique, if any are. */
function openColumn<Row>(
  rules: readonly PricedMarket[],
  pricesIn: (result: PricedMarket, row: Row) => readonly EnergyPrice[],
): Column<Row>[] {
  const open = (row: Row): string[] =>
    rules.filter((each) => pricesIn(each, row).some(isOpen)).map(({ rule }) => rule);
  return rules.some(({ prices }) => prices.some(isOpen))
    ? [label("Not unique", (row) => open(row).join(", "))]
    : [];
}

/** The rules side by side: by period, or by bus where there is only one period. */
export function comparedPriceTable(result: PricedMarket): Table {
  const rules = byRule(result);
  if (result.periods === 1) {
    const lmps = (node: number): number[] => rules.map(({ prices }) => prices[node].lmp);
    return table<number>({
      title: "Prices by bus",
      rows: result.prices.length > 1 ? [...result.prices.keys()] : [],
      columns: [
        label("Bus", (node) => result.prices[node].busName ?? result.prices[node].bus),
        ...rules.map(({ rule }, k) => amount(rule, "$/MWh", (node: number) => lmps(node)[k])),
        ...openColumn(rules, ({ prices }, node: number) => [prices[node]]),
      ],
      rank: { label: "most disputed", score: (node) => Math.max(...lmps(node)) - Math.min(...lmps(node)) },
    });
  }
  const mean = (each: PricedMarket, { why }: Period): number => meanPrice(pricesOfPeriod(each, why.period));
  return table({
    title: result.model === "copper" ? "Prices by period" : "Mean prices by period",
    rows: periodsOf(result),
    columns: [
      ...PERIOD_COLUMNS,
      ...rules.map((each) => amount(each.rule, "$/MWh", (row: Period) => mean(each, row))),
      ...openColumn(rules, (each, { why }: Period) => pricesOfPeriod(each, why.period)),
    ],
    terminalRows: result.periods <= MOST_PERIODS ? MOST_PERIODS : undefined,
    rank: { label: "dearest", score: ({ prices }) => meanPrice(prices) },
  });
}
