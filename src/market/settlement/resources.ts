import { finiteOrNull } from "../../core/result.js";
import { bestResponse } from "../formulation/best-response.js";
import type { Clearing } from "../model/outcome.js";
import { pricesFor } from "../model/problem.js";
import { revenueAt } from "../model/resource.js";
import type { Account, Equilibrium, ResourceLists } from "../model/result.js";
import { isClearlyNegative, MONEY_ROUNDING } from "../model/tolerances.js";
import type { Pricing } from "../pricing/rule.js";

export interface SettledResources {
  readonly accounts: Account[];
  readonly lists: ResourceLists;
  readonly equilibrium: Equilibrium;
  readonly warnings: string[];
}

/** Each resource's money, and what it would earn if it chose its own schedule. All is computed from the input. */
export async function settleResources(
  { problem, schedule }: Clearing,
  pricing: Pricing,
): Promise<SettledResources> {
  const accounts: Account[] = [];
  const lists: ResourceLists = { units: [], storage: [] };
  let worst = { regret: 0, unit: "" };
  let holds = true;
  const warnings: string[] = [];
  for (const [k, resource] of problem.resources.entries()) {
    const own = schedule.resources[k];
    const prices = pricesFor(problem, resource, pricing.prices);
    const payments = pricing.commitmentPrices?.[k];
    const reserves = resource.supplies.filter(({ kind }) => kind === "reserve");
    const reserveRevenue =
      reserves.length > 0 ? revenueAt(pricesFor(problem, { supplies: reserves }, pricing.prices), own) : 0;
    const revenue = revenueAt(prices, own);
    const commitmentRevenue = payments ? revenueAt(payments, own) : 0;
    const cost = resource.costOf(own);
    const profit = revenue + commitmentRevenue - cost.total;
    const turnover = 1 + Math.abs(revenue) + Math.abs(cost.total);
    const gain = (await bestResponse(resource, prices)).profit - revenue + cost.total;
    const isRefuted = isClearlyNegative(gain, turnover);
    if (isRefuted)
      warnings.push(
        `The best schedule found for ${resource.name} earns less than its own, which is a fault. Its lost opportunity is withheld.`,
      );
    const lostOpportunity = isRefuted ? Infinity : Math.max(0, gain);
    const regret = payments
      ? (await bestResponse(resource, Object.assign({}, prices, payments))).profit - profit
      : lostOpportunity;
    if (!(regret <= MONEY_ROUNDING * turnover) || isRefuted) holds = false;
    if (regret > worst.regret) worst = { regret, unit: resource.name };
    const account: Account = {
      energyRevenue: revenue - reserveRevenue,
      reserveRevenue,
      revenue,
      commitmentRevenue,
      productionCost: cost.production,
      startupCost: cost.startup,
      shutdownCost: cost.shutdown,
      rampCost: cost.ramp,
      cost: cost.total,
      profit,
      makeWhole: resource.isVirtual ? 0 : Math.max(0, cost.total - revenue),
      lostOpportunity: finiteOrNull(lostOpportunity),
    };
    accounts.push(account);
    resource.report(own, account, payments ?? {}, lists);
  }
  const maxRegret = finiteOrNull(worst.regret);
  return {
    accounts,
    lists,
    warnings,
    equilibrium: holds ? { holds, maxRegret } : { holds, maxRegret, unit: worst.unit },
  };
}
