// What a page holds of each price, and how that reads. The page's script shares this code.
import { carried, validityOf } from "../../market/explanation/price-account.js";
import type { PeriodAccounts, PricePart } from "../../market/model/price-account.js";
import type { EnergyPrice, PriceRange } from "../../market/model/result.js";
import { formatNumber, printable } from "../format.js";
import type { Link } from "./drawing.js";

export type Place = Pick<EnergyPrice, "bus" | "busName">;
/** A value for each bus, or one for all. */
export type ByBus = number | readonly number[];

/** The prices of one period under one rule. */
export interface PeriodPrices {
  /** To the cent. */
  readonly lmps: ByBus;
  /** Positions in `ranges`. */
  readonly rangeOf: ByBus;
  readonly ranges: readonly PriceRange[];
  /** Absent where the page has no room for it. Its terms point into the page's own `factors`. */
  readonly account?: Pick<PeriodAccounts, "sources" | "network"> & { readonly sourceOf: ByBus };
}

export interface ExplorerPeriod {
  /** From 1. A long horizon may leave periods out. */
  readonly number: number;
  readonly label: string;
  readonly fullLinks: readonly Link[];
  readonly byRule: readonly PeriodPrices[];
}

/** Positions in the lists of `ExplorerData`. */
export interface Choice {
  readonly period: number;
  readonly bus: number;
  readonly rule: number;
}

export interface ExplorerData {
  readonly currency: string;
  /** Without a network there is one, with no bus. */
  readonly places: readonly Place[];
  /** With what holds for all of its accounts. */
  readonly rules: readonly { readonly name: string; readonly notes: readonly string[] }[];
  readonly periods: readonly ExplorerPeriod[];
  readonly factors: readonly (readonly number[])[];
  readonly isTimed: boolean;
  /** What the page shows when it opens, and without its script. */
  readonly first: Choice;
}

/** All of it printable. */
export interface AccountText {
  readonly title: string;
  readonly summary: string;
  /** The parts, then their sum. */
  readonly rows: readonly { readonly label: string; readonly detail: string; readonly amount: string }[];
  readonly notes: readonly string[];
}

const HALF_A_CENT = 0.005;

export function atBus(values: ByBus, bus: number): number {
  return typeof values === "number" ? values : values[bus];
}

/** The number, and the name where there is one. */
export function placeLabel({ bus, busName }: Place): string {
  return busName === undefined ? `${bus}` : `${bus} ${printable(busName)}`;
}

export function pricesOf({ periods, places }: ExplorerData, { period, rule }: Choice): number[] {
  return places.map((_, bus) => atBus(periods[period].byRule[rule].lmps, bus));
}

function circumstances(data: ExplorerData, { period, rule }: Choice): string {
  const when = data.isTimed ? ` in period ${data.periods[period].label}` : "";
  return when + (data.rules.length > 1 ? `, ${data.rules[rule].name} rule` : "");
}

export function diagramTitle(data: ExplorerData, choice: Choice): string {
  return `Prices on the network${circumstances(data, choice)}`;
}

/** The page's own rounding of prices and factors leaves up to a cent that is no part of the price. */
function isVisible({ kind, amount }: PricePart): boolean {
  if (kind === "rounding" || kind === "unexplained") return Math.abs(amount) > 2 * HALF_A_CENT;
  return kind === "offer" || Math.abs(amount) >= HALF_A_CENT;
}

function breakdownOf(data: ExplorerData, choice: Choice): { summary: string; parts: PricePart[] } {
  const { number, byRule } = data.periods[choice.period];
  const { account } = byRule[choice.rule];
  if (account === undefined) {
    const { bus } = data.places[choice.bus];
    const place = bus === null ? number : `${bus}:${number}`;
    return {
      summary: `The page has no room for this account. gridcone price --explain ${place} prints it.`,
      parts: [],
    };
  }
  const prices = pricesOf(data, choice).map((lmp, bus) => ({ ...data.places[bus], lmp }));
  const terms = account.network.map((term) => ({ ...term, factors: data.factors[term.factors] }));
  return carried(
    account.sources[atBus(account.sourceOf, choice.bus)],
    terms,
    prices,
    choice.bus,
    data.currency,
  );
}

export function accountOf(data: ExplorerData, choice: Choice): AccountText {
  const { lmps, ranges, rangeOf } = data.periods[choice.period].byRule[choice.rule];
  const place = data.places[choice.bus];
  const range = ranges[atBus(rangeOf, choice.bus)];
  const { summary, parts } = breakdownOf(data, choice);
  const rows = parts.filter(isVisible).map(({ label, text, amount }) => ({
    label: printable(label),
    detail: printable(text),
    amount: formatNumber(amount),
  }));
  const sum = {
    label: `Price, ${printable(data.currency)}/MWh`,
    detail: range.unique === false ? "not unique" : "",
    amount: formatNumber(atBus(lmps, choice.bus)),
  };
  return {
    title: `The price${place.bus === null ? "" : ` at bus ${placeLabel(place)}`}${circumstances(data, choice)}`,
    summary: printable(summary),
    rows: [...rows, sum],
    notes: [
      ...(range.unique === undefined ? [] : validityOf(range, data.currency)),
      ...data.rules[choice.rule].notes,
    ].map(printable),
  };
}
