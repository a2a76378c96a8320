import { finiteOrNull, gapPercent } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import { explain } from "../explanation/explain.js";
import type { Clearing } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { PricedMarket, Rule, UnpricedMarket } from "../model/result.js";
import { isClearlyNegative } from "../model/tolerances.js";
import { restricted } from "../pricing/restricted.js";
import type { Pricing, PricingRule, RuleOptions } from "../pricing/rule.js";
import { settleLimits } from "../settlement/limits.js";
import { listEnergyPrices, listReservePrices } from "../settlement/price-lists.js";
import { findCleared } from "../settlement/purchases.js";
import { settleResources } from "../settlement/resources.js";
import { findUplift, settleMarket } from "../settlement/totals.js";
import { uniquenessWarning } from "../settlement/uniqueness.js";

export interface PricingOptions extends RuleOptions {
  readonly rule: Rule | "all";
}

interface Settled {
  readonly pricing: Pricing;
  /** Why the prices fall short of what their rule defines. */
  readonly caveat?: string;
  readonly result: PricedMarket;
}

/** Only the default rule loads with the library. In an auction the relaxed market is the convex hull itself. */
async function loadRule(
  rule: Rule,
  clearing: Clearing,
  priceBy: (rule: Rule) => Promise<Settled>,
): Promise<PricingRule> {
  if (rule === "restricted") return restricted;
  const { auctions, resources } = clearing.problem;
  // Over several periods `relaxed` keeps quadratic costs as plain squares, which is not their convex hull.
  const isHull =
    rule === "convex-hull" || auctions?.length === 1 || !resources.some(({ isQuadratic }) => isQuadratic);
  if (auctions && isHull) return (await import("../pricing/auction-hull.js")).auctionHull;
  if (rule === "relaxed") return (await import("../pricing/relaxed.js")).relaxed;
  const { convexHull } = await import("../pricing/hull/convex-hull.js");
  // From the very prices that `relaxed` reports, valued by their own settlement, the search can end no worse.
  const { pricing, result } = await priceBy("relaxed");
  const start = { ...pricing, dualValue: result.totalCost - (result.uplift.lostOpportunity ?? Infinity) };
  return (_, options, run) => convexHull(clearing, start, options, run);
}

/** Prices a schedule by one rule or by all three, and settles it. */
export async function priceClearing(
  clearing: Clearing,
  options: PricingOptions,
  run: Run,
): Promise<PricedMarket> {
  const done: Partial<Record<Rule, Settled>> = {};
  const priceBy = async (rule: Rule): Promise<Settled> => {
    if (done[rule]) return done[rule];
    const price = await loadRule(rule, clearing, priceBy);
    const isReported = options.rule === rule || options.rule === "all";
    const pricing = await price(clearing, { ...options, ranges: options.ranges && isReported }, run);
    return (done[rule] = await settle(clearing, rule, pricing, run));
  };
  if (options.rule !== "all") return (await priceBy(options.rule)).result;
  const all = [await priceBy("restricted"), await priceBy("relaxed"), await priceBy("convex-hull")];
  const results = all.map(({ result }) => result);
  const rules = { restricted: results[0], relaxed: results[1], "convex-hull": results[2] };
  const own = all.flatMap(({ caveat }) => caveat ?? []);
  return {
    ...rules.restricted,
    ...(own.length > 0 && { status: "feasible", message: [clearing.message ?? [], own].flat().join(" ") }),
    rule: "all",
    rules,
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
    seconds: run.seconds(),
  };
}

export function unpriced(
  { warnings }: Problem,
  { status, message }: Pick<UnpricedMarket, "status" | "message">,
  rule: Rule | "all",
  run: Run,
): UnpricedMarket {
  return { status, message, rule, warnings: [...warnings], seconds: run.seconds() };
}

async function settle(clearing: Clearing, rule: Rule, pricing: Pricing, run: Run): Promise<Settled> {
  const { problem, schedule, totalCost, rampCost, lowerBound, acMismatchMva } = clearing;
  const { periodMinutes = 60, periodLabels, currency } = problem.market;
  const grid = problem.network;
  const lines = grid && (await import("../settlement/network.js"));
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
    warnings.add(`The payments miss their balance by $${settlement.imbalance.toFixed(2)}.`);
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
    explanations: explain(clearing, pricing, lineLimits ?? []),
    warnings: [...warnings],
    seconds: run.seconds(),
  };
  return { pricing, caveat, result };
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
