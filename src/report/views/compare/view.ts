import type {
  Change,
  ComparedResult,
  Comparison,
  LimitChange,
  ScheduleChange,
} from "../../../compare/comparison.js";
import { formatCount, formatMoney, formatNumber, formatPercent } from "../../format.js";
import type { View } from "../../view.js";
import { nameFew } from "../price/parts.js";
import { busLabel, differs, largestFirst } from "./parts.js";
import { comparisonTables } from "./tables.js";

type Fact = readonly [label: string, text: string];

const MOST_NAMES = 4;

/** `names` say where A and B came from. */
export function viewComparison(comparison: Comparison, names: readonly [string, string]): View {
  const { a, b, cost } = comparison;
  return {
    headline: headlineOf(comparison),
    facts: [
      ["A", describeResult(names[0], a, cost.a)],
      ["B", describeResult(names[1], b, cost.b)],
      ...gapFacts(comparison),
      ...energyFacts(comparison),
      ["Prices", describePrices(comparison)],
      ["Schedule", describeSchedules(comparison.schedules)],
      ["Limits", describeLimits(comparison.limits)],
    ],
    tables: comparisonTables(comparison),
  };
}

function headlineOf({ kind, cost }: Comparison): string {
  const money = (value: number): string => formatMoney(value) + (kind === "opf" ? "/h" : "");
  if (!differs(cost)) return `The cost stays at ${money(cost.b)}.`;
  const share = cost.percent === null ? "" : ` (${formatPercent(Math.abs(cost.percent))})`;
  const caveat = cost.withinGaps ? ", which is within the two gaps" : "";
  return `The cost ${cost.change > 0 ? "rises" : "falls"} by ${money(Math.abs(cost.change))}${share} to ${money(cost.b)}${caveat}.`;
}

function describeResult(name: string, { model, rule }: ComparedResult, cost: number): string {
  return `${name}: ${model} model, ${rule === null ? "" : `${rule} rule, `}cost ${formatMoney(cost)}`;
}

function gapFacts({ cost }: Comparison): Fact[] {
  const { low, high, withinGaps } = cost;
  if (withinGaps === null)
    return [["Gaps", "unknown, as an AC dispatch is a local optimum; gridcone bound proves its gap"]];
  if (low !== null && high !== null && !differs({ change: high - low }))
    return [["Gaps", "none: both costs are proven least"]];
  const [from, to] = [low, high].map((end) => (end === null ? "any amount" : formatMoney(end)));
  const verdict = withinGaps
    ? ", so it may not change at all, and what follows may be the search's doing; try a smaller --gap"
    : "";
  return [["Gaps", `the least cost changes by between ${from} and ${to}${verdict}`]];
}

function energyFacts({ kind, demandMwh, unservedMwh }: Comparison): Fact[] {
  const fromTo = ({ a, b }: Change): string =>
    `from ${formatNumber(a)} to ${formatNumber(b)} ${kind === "opf" ? "MW" : "MWh"}`;
  return Object.entries({ [kind === "opf" ? "Load and shunts" : "Demand"]: demandMwh, Unserved: unservedMwh })
    .filter(([, energy]) => differs(energy))
    .map(([label, energy]) => [label, fromTo(energy)]);
}

function describePrices({ prices, periods }: Comparison): string {
  const changed = largestFirst(prices);
  if (changed.length === 0) return "none changes by a cent";
  const [most] = changed;
  const fromTo = `from ${formatMoney(most.a)} to ${formatMoney(most.b)}/MWh${most.unique === false ? " (not unique)" : ""}`;
  if (prices.length === 1) return fromTo;
  const where = most.bus === null ? "" : ` at bus ${busLabel(most)}`;
  const when = periods > 1 ? ` in period ${most.period}` : "";
  return `${formatNumber(changed.length, 0)} of ${formatNumber(prices.length, 0)} change, most${where}${when}: ${fromTo}`;
}

function describeSchedules(schedules: readonly ScheduleChange[]): string {
  const parts = (["added", "removed", "starts", "stops", "moves"] as const).flatMap((kind) => {
    const names = schedules.filter(({ event }) => event === kind).map(({ name }) => name);
    return names.length > 0 ? [`${kind}: ${nameFew(names, MOST_NAMES)}`] : [];
  });
  return parts.join("; ") || "the same";
}

function describeLimits(limits: readonly LimitChange[]): string {
  const count = (kind: LimitChange["event"]): number =>
    new Set(limits.filter(({ event }) => event === kind).map(({ name }) => name)).size;
  const [begin, cease] = [count("begins"), count("ceases")];
  if (begin + cease === 0) return limits.length > 0 ? "the same ones bind" : "none binds";
  return `${formatCount(begin, "binds", "bind")} only in B, and ${formatNumber(cease, 0)} only in A`;
}
