import { sumOf } from "../../core/sum.js";
import { money } from "../../core/wording.js";
import type { PricePart, PricePartKind } from "../model/price-account.js";
import { describeReserve } from "../model/reserves.js";
import type { Explanation, MarginalUnit } from "../model/result.js";
import { isClose } from "../model/tolerances.js";
import type { Item, Itemized } from "./items.js";
import type { Ledger } from "./ledger.js";
import type { Setter } from "./margins/margins.js";
import { describeBus, describePeriods, joined } from "./wording.js";

/** The term of a marginal unit that each kind of part counts in. */
const TERMS: Partial<Record<PricePartKind, "offer" | "rampTerm" | "reserveTerm" | "limitTerm">> = {
  offer: "offer",
  "stored-energy": "offer",
  "ramp-cost": "rampTerm",
  "ramp-limit": "rampTerm",
  reserve: "reserveTerm",
  output: "limitTerm",
  reactive: "limitTerm",
};

/** For `setBy`. */
const SHORT_NAMES: Partial<Record<PricePartKind, string>> = {
  "fixed-cost": "fixed costs",
  "other-period": "fixed costs",
  "ramp-cost": "ramp cost",
  "ramp-limit": "ramp limit",
  "stored-energy": "stored energy",
  reserve: "reserve",
  output: "output limit",
};

/** A price with such a part is no offer that a reader could look up, so it gets a sentence wherever it lies. */
const SURPRISING: readonly PricePartKind[] = ["ramp-limit", "stored-energy", "reserve", "output"];

const MOST_PARTS = 6;

/** Each period's `Explanation`. `lineLimits` is by period. */
export function summarize(ledger: Ledger, lineLimits: readonly Explanation["lineLimits"][]): Explanation[] {
  const { problem, prices, outlooks } = ledger.dispatch;
  const reserve = problem.requirements.ofKind("reserve", prices);
  const explanations = problem.timeline.series((t): Explanation => ({
    period: t + 1,
    setBy: [],
    marginalUnits: [],
    partlyOnUnits: [],
    rampLimits: [],
    reserveLimits: problem.market.reserves
      .filter((_, zone) => !isClose(reserve[zone][t], 0))
      .map(describeReserve),
    lineLimits: lineLimits[t] ?? [],
    causes: [],
  }));
  outlooks.forEach((outlook, k) => {
    const { name } = problem.resources[k];
    for (const { period, limit } of outlook?.rampLimits ?? [])
      explanations[period].rampLimits.push({ name, limit });
    for (const period of outlook?.partlyOn ?? []) explanations[period].partlyOnUnits.push(name);
  });
  explanations.forEach((explanation, t) => {
    const setters: Setter[] = [];
    for (const group of ledger.dispatch.islandsIn(t))
      for (const setter of ledger.ranked(group)) setters.push(setter);
    addSetters(ledger, setters, explanation);
    explanation.causes = causesOf(ledger, setters, t);
  });
  return explanations;
}

function addSetters(ledger: Ledger, setters: readonly Setter[], into: Explanation): void {
  const named = new Set<string>();
  for (const setter of setters) {
    const { kind } = setter.margin.cause;
    const itemized = ledger.itemsOf(setter);
    const { name, items } = itemized;
    if (kind === "dc-line" || named.has(name)) continue;
    named.add(name);
    into.setBy?.push(labelOf(itemized));
    if (kind !== "resource") continue;
    if (items.every((item) => item.kind in TERMS)) into.marginalUnits.push(marginalUnit(itemized));
    else if (!into.partlyOnUnits.includes(name)) into.partlyOnUnits.push(name);
    for (const { rampLimit: limit } of items) {
      if (limit && !into.rampLimits.some((each) => each.name === name && each.limit === limit))
        into.rampLimits.push({ name, limit });
    }
  }
}

function marginalUnit({ name, items }: Itemized): MarginalUnit {
  const unit: MarginalUnit = { name, offer: 0, rampTerm: 0, reserveTerm: 0 };
  for (const { kind, amount } of items) {
    const term = TERMS[kind] ?? "offer";
    unit[term] = (unit[term] ?? 0) + amount;
    if (kind === "stored-energy") unit.isStore = true;
  }
  return unit;
}

function labelOf({ name, items }: Itemized): string {
  const size = (item: Item | undefined): number => Math.abs(item?.amount ?? 0);
  let largest: Item | undefined;
  for (const item of items) if (item.kind in SHORT_NAMES && size(item) > size(largest)) largest = item;
  return largest ? `${name} (${SHORT_NAMES[largest.kind]})` : name;
}

/** The parts of a price above every offer and of one below zero, or else of one that is surprising. */
function causesOf(ledger: Ledger, setters: readonly Setter[], t: number): string[] {
  const { requirements, market } = ledger.dispatch.problem;
  const prices = ledger.listed[t];
  const sentence = (node: number, what: string): string => {
    const { price, parts } = ledger.accountAt(node, t);
    const where = prices[node].bus === null ? "" : ` at ${describeBus(prices[node])}`;
    return `The price of ${money(price, market.currency)}/MWh${where} is ${what}${listParts(parts, market.currency)}.`;
  };
  const dearest = ledger.dispatch.offered.reduce(
    (most, each) => Math.max(most, each.dearestOffer?.(t) ?? 0),
    0,
  );
  const causes: string[] = [];
  for (const side of [1, -1] as const) {
    const node = prices.reduce((best, { lmp }, k) => (side * lmp > side * prices[best].lmp ? k : best), 0);
    const limit = side > 0 ? dearest : 0;
    if (side * prices[node].lmp < side * limit || isClose(prices[node].lmp, limit)) continue;
    causes.push(
      sentence(
        node,
        side > 0 ? `above every offer (at most ${money(limit, market.currency)}): ` : "below zero: ",
      ),
    );
  }
  const [first] = setters;
  if (
    causes.length > 0 ||
    !first ||
    !ledger.itemsOf(first).items.some(({ kind }) => SURPRISING.includes(kind))
  )
    return causes;
  return [sentence(requirements.all[first.target.requirement].place, "")];
}

/** The parts with one label go together, and the smallest too. */
function listParts(parts: readonly PricePart[], currency: string | undefined): string {
  const labels = [...new Set(parts.flatMap(({ kind, label }) => (kind === "rounding" ? [] : label)))];
  const sums = labels.map((label) => {
    const same = parts.filter((part) => part.label === label);
    const periods = same.flatMap(({ period }) => period ?? []);
    const when = periods.length === same.length ? ` in ${describePeriods(periods)}` : "";
    return { amount: sumOf(same, ({ amount }) => amount), label: label + when };
  });
  const small = sums.toSorted((a, b) => Math.abs(b.amount) - Math.abs(a.amount)).slice(MOST_PARTS - 1);
  const rest = { amount: sumOf(small, ({ amount }) => amount), label: `${small.length} smaller parts` };
  const shown = small.length > 1 ? [...sums.filter((sum) => !small.includes(sum)), rest] : sums;
  return joined(shown.map(({ amount, label }) => `${money(amount, currency)} for ${label}`));
}
