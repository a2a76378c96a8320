import { sumOf } from "../../../core/sum.js";
import { money } from "../../../core/wording.js";
import { accountsOfPeriod } from "../../../market/explanation/price-account.js";
import { describeBus } from "../../../market/explanation/wording.js";
import type { PriceAccount, PricePart } from "../../../market/model/price-account.js";
import type { PricedMarket } from "../../../market/model/result.js";
import type { Column, View } from "../../view.js";
import { amount, byRule, label } from "./parts.js";

/** What `--explain` prints: the account of one price, under each rule. */
export function viewAccount(result: PricedMarket, account: PriceAccount): View {
  const { currency, periods, periodLabels, rules } = result;
  const { bus, period } = account;
  const where = bus === null ? "" : ` at ${describeBus(account)}`;
  const named = periodLabels ? ` (${periodLabels[period - 1]})` : "";
  const subject = `price${where}${periods > 1 ? ` in period ${period}${named}` : ""}`;
  const accounts = byRule(result).map(({ rule, explained = account }) => ({ rule, ...explained }));
  const figures = accounts.flatMap(({ price, parts }) => [price, ...parts.map((part) => part.amount)]);
  const width = figures.reduce((most, each) => Math.max(most, money(each, currency).length), 0);
  const line = (value: number, text: string): [string, string] => [
    money(value, currency).padStart(width),
    text,
  ];
  const lines = ({ parts, price }: PriceAccount): [string, string][] => [
    ...parts.map((part) => line(part.amount, part.text)),
    ...(parts.length > 1 ? [line(price, "in all")] : []),
  ];
  const stated = ({ price, summary }: PriceAccount): string => `${money(price, currency)}/MWh. ${summary}`;
  if (!rules) {
    const rule = result.rule === "restricted" ? "" : `${result.rule} `;
    return {
      headline: `The ${rule}${subject} is ${stated(account)}`,
      facts: lines(account),
      notes: account.notes,
    };
  }
  const notes = [...new Set(accounts.flatMap((each) => each.notes))].map((note) => {
    const under = accounts.filter((each) => each.notes.includes(note)).map(({ rule }) => rule);
    return under.length === accounts.length ? note : `${under.join(", ")}: ${note}`;
  });
  const facts = accounts.flatMap((each): [string, string][] => [[each.rule, stated(each)], ...lines(each)]);
  return { headline: `The ${subject}, under each rule:`, facts, notes };
}

/** With thousands of buses and dozens of limits, a row for each would fill gigabytes. */
const MOST_LIMITS = 8;

export interface PartRow extends Partial<Pick<PriceAccount, "bus" | "busName">> {
  readonly period: number;
  readonly zone?: string;
  readonly product: string;
  readonly part: Omit<PricePart, "text">;
}

/** The parts of every price. */
export function partRows(result: PricedMarket): PartRow[] {
  return (result.priceAccounts?.periods ?? []).flatMap(({ period, reserves }): PartRow[] => [
    ...accountsOfPeriod(result, period).flatMap(({ bus, busName, parts }) =>
      withFewLimits(parts).map((part) => ({ period, bus, busName, product: "energy", part })),
    ),
    ...reserves.flatMap(({ zone, product, parts }) => parts.map((part) => ({ period, zone, product, part }))),
  ]);
}

function withFewLimits(parts: readonly PricePart[]): PartRow["part"][] {
  const limits = parts.filter(({ shadowPrice }) => shadowPrice !== undefined);
  if (limits.length <= MOST_LIMITS) return [...parts];
  const small = limits.sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount)).slice(MOST_LIMITS - 1);
  const rest = { amount: sumOf(small, (part) => part.amount), label: `${small.length} more limits` };
  return [...parts.filter((part) => !small.includes(part)), { kind: "congestion", ...rest }];
}

export const PART_COLUMNS: Column<PartRow>[] = [
  label("Period", (row) => row.period),
  label("Bus", (row) => row.bus),
  label("Bus name", (row) => row.busName),
  label("Zone", (row) => row.zone),
  label("Product", (row) => row.product),
  label("Kind", ({ part }) => part.kind),
  amount("Amount", "$/MWh", ({ part }) => part.amount),
  label("Name", ({ part }) => part.name),
  label("Other period", ({ part }) => part.period),
  amount("Shadow price", "$/MWh", ({ part }) => part.shadowPrice),
  label("Shift factor", ({ part }) => part.shiftFactor),
  label("Label", ({ part }) => part.label),
];
