// What a page holds of each price, and how that reads. The page's script shares this code. All text is printable.
import { formatNumber } from "../format.js";
import type { Link } from "./drawing.js";

/** A value for each bus, or one for all. */
export type ByBus<Value> = Value | readonly Value[];

/** One named part of a period's prices. */
export interface PricePart {
  readonly label: string;
  readonly detail: string;
  /** Per MWh, to the cent. */
  readonly amounts: ByBus<number>;
}

/** The prices of one period under one rule. */
export interface PeriodPrices {
  readonly lmps: ByBus<number>;
  readonly parts: readonly PricePart[];
  /** Says that the price is not unique, or is empty. */
  readonly doubts: ByBus<string>;
  readonly notes: readonly string[];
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
  /** Empty without a network. */
  readonly buses: readonly string[];
  readonly rules: readonly string[];
  readonly periods: readonly ExplorerPeriod[];
  readonly isTimed: boolean;
  /** What the page shows when it opens, and without its script. */
  readonly first: Choice;
}

export interface Account {
  readonly title: string;
  /** The parts, then their sum. */
  readonly rows: readonly { readonly label: string; readonly detail: string; readonly amount: string }[];
  readonly notes: readonly string[];
}

export function atBus<Value extends number | string>(values: ByBus<Value>, bus: number): Value {
  return typeof values === "object" ? values[bus] : values;
}

function chosen(data: ExplorerData, { period, rule }: Choice): PeriodPrices {
  return data.periods[period].byRule[rule];
}

export function pricesOf(data: ExplorerData, choice: Choice): number[] {
  const { lmps } = chosen(data, choice);
  return data.buses.map((_, bus) => atBus(lmps, bus));
}

function circumstances(data: ExplorerData, { period, rule }: Choice): string {
  const when = data.isTimed ? ` in period ${data.periods[period].label}` : "";
  return when + (data.rules.length > 1 ? `, ${data.rules[rule]} rule` : "");
}

export function diagramTitle(data: ExplorerData, choice: Choice): string {
  return `Prices on the network${circumstances(data, choice)}`;
}

export function accountOf(data: ExplorerData, choice: Choice): Account {
  const { lmps, parts, doubts, notes } = chosen(data, choice);
  const { bus } = choice;
  const where = data.buses.length > 0 ? ` at bus ${data.buses[bus]}` : "";
  const rows = parts
    .filter(({ amounts }, k) => k === 0 || atBus(amounts, bus) !== 0)
    .map(({ label, detail, amounts }) => ({ label, detail, amount: formatNumber(atBus(amounts, bus)) }));
  const sum = {
    label: `Price, ${data.currency}/MWh`,
    detail: atBus(doubts, bus),
    amount: formatNumber(atBus(lmps, bus)),
  };
  return { title: `The price${where}${circumstances(data, choice)}`, rows: [...rows, sum], notes };
}
