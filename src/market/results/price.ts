import { once } from "../../core/once.js";
import { finiteOrNull, gapPercent } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import { money } from "../../core/wording.js";
import { type Detail, explain, type Listed } from "../explanation/explain.js";
import type { Clearing } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import { MAIN_RULES, type PricedMarket, type Rule, type UnpricedMarket } from "../model/result.js";
import { isClearlyNegative } from "../model/tolerances.js";
import type { Pricing, RuleOptions } from "../pricing/rule.js";
import { settleLimits } from "../settlement/limits.js";
import { listEnergyPrices, listReservePrices } from "../settlement/price-lists.js";
import { findCleared } from "../settlement/purchases.js";
import { settleResources } from "../settlement/resources.js";
import { findUplift, settleMarket } from "../settlement/totals.js";
import { uniquenessWarning } from "../settlement/uniqueness.js";
import { loadRule } from "./rules.js";

export interface PricingOptions extends RuleOptions {
  readonly rule: Rule | "all" | readonly Rule[];
  readonly explain?: boolean;
}

interface Settled {
  readonly pricing: Pricing;
  /** Why the prices fall short of what their rule defines. */
  readonly caveat?: string;
  /** As yet without explanations. */
  readonly result: PricedMarket;
  readonly listed: Listed;
}

/** Prices a schedule by one rule or by several, and settles it. */
export async function priceClearing(
  clearing: Clearing,
  options: PricingOptions,
  run: Run,
): Promise<PricedMarket> {
  const asked: readonly Rule[] = options.rule === "all" ? MAIN_RULES : [options.rule].flat();
  const done: Partial<Record<Rule, Settled>> = {};
  const priceBy = async (rule: Rule): Promise<Settled> => {
    if (done[rule]) return done[rule];
    const price = await loadRule(rule, clearing, priceBy);
    const isAsked = asked.includes(rule);
    const pricing = await price(clearing, { ...options, ranges: options.ranges && isAsked }, run);
    return (done[rule] = await settle(clearing, rule, pricing, run));
  };
  const detail = options.explain ? "full" : "brief";
  if (typeof options.rule === "string" && options.rule !== "all")
    return explained(clearing, await priceBy(options.rule), detail, run);
  // Convex hull prices take whatever time is left, so they come last. Explanations wait until all prices are found.
  for (const rule of asked) if (rule !== "convex-hull") await priceBy(rule);
  const all: Settled[] = [];
  for (const rule of asked) all.push(await priceBy(rule));
  const results: PricedMarket[] = [];
  for (const settled of all) results.push(await explained(clearing, settled, detail, run));
  const own = all.flatMap(({ caveat }) => caveat ?? []);
  return {
    ...results[0],
    ...(own.length > 0 && { status: "feasible", message: [clearing.message ?? [], own].flat().join(" ") }),
    rule: "all",
    rules: Object.fromEntries(asked.map((rule, k) => [rule, results[k]])) as PricedMarket["rules"],
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
    seconds: run.seconds(),
  };
}

async function explained(
  clearing: Clearing,
  { pricing, result, listed }: Settled,
  detail: Detail,
  run: Run,
): Promise<PricedMarket> {
  const { explanations, priceAccounts, temporalPrices, warning } = await explain(
    clearing,
    pricing,
    listed,
    detail,
    run,
  );
  result.explanations = explanations;
  if (priceAccounts) result.priceAccounts = priceAccounts;
  if (temporalPrices) for (const unit of result.units) unit.temporalPrice = temporalPrices.get(unit.name);
  if (warning) result.warnings.push(warning);
  result.seconds = run.seconds();
  return result;
}

export function unpriced(
  { warnings }: Problem,
  { status, message }: Pick<UnpricedMarket, "status" | "message">,
  rule: Rule | "all",
  run: Run,
): UnpricedMarket {
  return { status, message, rule, warnings: [...warnings], seconds: run.seconds() };
}

const loadLines = once(() => import("../settlement/network.js"));

async function settle(clearing: Clearing, rule: Rule, pricing: Pricing, run: Run): Promise<Settled> {
  const { problem, schedule, totalCost, rampCost, lowerBound, acMismatchMva } = clearing;
  const { periodMinutes = 60, periodLabels, currency } = problem.market;
  const grid = problem.network;
  const lines = grid && (await loadLines());
  const byPeriod = listEnergyPrices(clearing, pricing);
  const network = grid && lines?.settleNetwork(clearing, grid, pricing.prices, byPeriod);
  const lineLimits =
    grid &&
    lines?.linesAtLimit(
      problem.model,
      grid,
      (pricing.relaxedDispatch ?? schedule).network ?? [],
      pricing.prices,
    );
  const limits = settleLimits(clearing, pricing.prices);
  const { accounts, lists, equilibrium, warnings: faults } = await settleResources(clearing, pricing);
  const [prices, reservePrices] = [byPeriod.flat(), listReservePrices(clearing, pricing)];
  const books = { prices, reservePrices, accounts, network, limits };
  const settlement = settleMarket(problem, books);
  const cleared = findCleared(clearing, pricing.prices);
  const uplift = findUplift(clearing, pricing, books);

  const warnings = new Set([
    ...problem.warnings,
    ...clearing.warnings,
    ...(pricing.warnings ?? []),
    ...faults,
    ...uniquenessWarning(rule, books, pricing),
  ]);
  if (!settlement.balanced)
    warnings.add(
      `The payments miss their balance by ${money(settlement.imbalance, problem.market.currency)}.`,
    );
  const { fault, ...hull } =
    rule === "convex-hull" ? hullOf(totalCost, uplift.lostOpportunity, pricing.hullCeiling) : {};
  const caveat = fault ?? pricing.message;
  const message = [clearing.message, caveat].filter(Boolean).join(" ");
  const result: PricedMarket = {
    status: caveat ? "feasible" : clearing.status,
    ...(message && { message }),
    rule,
    model: problem.model,
    periods: problem.market.periods,
    periodMinutes,
    ...(periodLabels && { periodLabels: [...periodLabels] }),
    ...(currency !== undefined && { currency }),
    totalCost,
    rampCost,
    lowerBound: finiteOrNull(lowerBound),
    gapPercent: gapPercent(lowerBound, totalCost),
    ...(acMismatchMva !== undefined && { acMismatchMva }),
    ...hull,
    prices,
    reservePrices,
    referenceBuses: network?.referenceBuses ?? [],
    ...lists,
    flows: network?.flows ?? [],
    limitPrices: limits.limitPrices,
    ...(grid?.outages && { contingencies: grid.outages.summary }),
    penaltyCost: clearing.penaltyCost,
    settlement,
    ...(cleared && { cleared }),
    uplift,
    equilibrium,
    explanations: [],
    warnings: [...warnings],
    seconds: run.seconds(),
  };
  return { pricing, caveat, result, listed: { prices: byPeriod, lineLimits: lineLimits ?? [] } };
}

/** The low end comes from the settlement, so no tolerance of the search for the prices can lift it. */
function hullOf(
  totalCost: number,
  lostOpportunity: number | null,
  ceiling: number = totalCost,
): Pick<PricedMarket, "hullValue" | "hullBracket"> & { fault?: string } {
  if (lostOpportunity === null) return {};
  const low = totalCost - lostOpportunity;
  if (isClearlyNegative(ceiling - low, Math.abs(totalCost) + lostOpportunity)) {
    return {
      fault: `The hull value of ${low} is above a relaxed dispatch that costs ${ceiling}, so it is withheld.`,
    };
  }
  const high = Math.max(low, Math.min(ceiling, totalCost));
  return { hullValue: low, hullBracket: { low, high, gapPercent: gapPercent(low, high) } };
}
