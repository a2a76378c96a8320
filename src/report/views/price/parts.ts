import { sumOf } from "../../../core/sum.js";
import type { EnergyPrice, PricedMarket, PriceRange, UnitResult } from "../../../market/model/result.js";
import { formatNumber } from "../../format.js";
import type { Cell, Column } from "../../view.js";

type Value<Row> = (row: Row) => Cell;

const SUFFIXES = {
  $: "usd",
  "$/MWh": "usd_per_mwh",
  MW: "mw",
  MWh: "mwh",
  MVAr: "mvar",
  "%": "percent",
} as const;

function snakeCase(title: string): string {
  return title.toLowerCase().replace(/\W+/g, "_").replace(/_$/, "");
}

/** A column of names or counts. Its CSV header is its title in snake case. */
export function label<Row>(title: string, value: Value<Row>): Column<Row> {
  return { name: snakeCase(title), title, value };
}

/** A column of figures. Its CSV header ends with its unit. */
export function amount<Row>(
  title: string,
  unit: keyof typeof SUFFIXES,
  value: Value<Row>,
  digits: number = 2,
): Column<Row> {
  return { name: `${snakeCase(title)}_${SUFFIXES[unit]}`, title, unit, digits, value };
}

/** The results that a result holds, one for each rule. */
export function byRule(result: PricedMarket): PricedMarket[] {
  return result.rules ? Object.values(result.rules) : [result];
}

export function pricesOfPeriod({ prices, periods }: PricedMarket, period: number): EnergyPrice[] {
  const nodes = prices.length / periods;
  return prices.slice((period - 1) * nodes, period * nodes);
}

/** Without the prices that are not unique, unless none is: such a figure is one choice of many, and may be a mere 0. */
export function firmPrices(prices: readonly EnergyPrice[]): readonly EnergyPrice[] {
  const firm = prices.filter((price) => !isOpen(price));
  return firm.length > 0 ? firm : prices;
}

/** Of the firm prices, weighted by fixed demand where there is any. */
export function meanPrice(all: readonly EnergyPrice[]): number {
  const prices = firmPrices(all);
  const total = sumOf(prices, ({ demandMw }) => Math.max(0, demandMw));
  if (total === 0) return sumOf(prices, ({ lmp }) => lmp) / prices.length;
  return sumOf(prices, ({ lmp, demandMw }) => lmp * Math.max(0, demandMw)) / total;
}

export function extremes(prices: readonly EnergyPrice[]): [EnergyPrice, EnergyPrice] {
  const lowest = prices.reduce((best, price) => (price.lmp < best.lmp ? price : best));
  return [lowest, prices.reduce((best, price) => (price.lmp > best.lmp ? price : best))];
}

/** Whether a price has other valid values, as far as is known. */
export function isOpen({ unique }: PriceRange): boolean {
  return unique === false;
}

/** Whether a table needs a column for `describeRange`. */
export function hasValidity(prices: readonly PriceRange[]): boolean {
  return prices.some((price) => price.low !== undefined || isOpen(price));
}

/** `unique`, `3.00 or more`, `2.00 to 3.00`, or without the range `not unique`; empty where nothing is known. */
export function describeRange({ unique, low, high }: PriceRange): string {
  if (unique !== false) return unique ? "unique" : "";
  if (low === undefined) return "not unique";
  if (low === null) return high === null ? "any price" : `${formatNumber(high)} or less`;
  return high === null ? `${formatNumber(low)} or more` : `${formatNumber(low)} to ${formatNumber(high)}`;
}

/** The name of a unit's row in the input: `coal` for `coal#2`. */
export function offerName(name: string): string {
  return name.replace(/#\d+$/, "");
}

/** `coal ×3, gas and 2 more`: the copies of one offer count as one. */
export function nameFew(names: readonly string[], most: number): string {
  const copies = new Map<string, string[]>();
  for (const name of names) {
    const held = copies.get(offerName(name));
    if (held) held.push(name);
    else copies.set(offerName(name), [name]);
  }
  const entries = [...copies].map(([offer, held]) =>
    held.length > 1 ? `${offer} ×${held.length}` : held[0],
  );
  return entries.slice(0, most).join(", ") + (entries.length > most ? ` +${entries.length - most}` : "");
}

/** The copies of an offer that do the same thing, which therefore earn the same. */
export function groupAlike(
  units: readonly UnitResult[],
): { unit: UnitResult; name: string; count: number }[] {
  const groups = new Map<string, { unit: UnitResult; name: string; count: number }>();
  for (const unit of units) {
    const figures = [...unit.outputMw, unit.revenue, unit.cost, unit.commitmentRevenue].map((x) =>
      x.toFixed(4),
    );
    const key = JSON.stringify([offerName(unit.name), unit.on, figures]);
    const group = groups.get(key);
    if (group) group.count++;
    else groups.set(key, { unit, name: offerName(unit.name), count: 1 });
  }
  return [...groups.values()];
}
