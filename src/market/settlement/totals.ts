import { finiteOrNull } from "../../core/result.js";
import { sumOf } from "../../core/sum.js";
import type { Clearing } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Prices, Requirement } from "../model/requirement.js";
import type { Account, EnergyPrice, ReservePrice, Settlement, Uplift } from "../model/result.js";
import { isClearlyNegative, MONEY_ROUNDING, ROUNDING } from "../model/tolerances.js";
import type { Pricing } from "../pricing/rule.js";
import type { NetworkAccount } from "./network.js";

export interface Books {
  readonly prices: readonly EnergyPrice[];
  readonly reservePrices: readonly ReservePrice[];
  readonly accounts: readonly Account[];
  readonly network?: NetworkAccount;
}

export function settleMarket(
  { timeline }: Problem,
  { prices, reservePrices, accounts, network }: Books,
): Settlement {
  const { congestionRent = 0, lossRent = 0, reactivePayment = 0 } = network ?? {};
  const reservePayment = timeline.perPeriod(sumOf(reservePrices, ({ price, heldMw }) => price * heldMw));
  const energyPayment = timeline.perPeriod(
    sumOf(
      prices,
      ({ lmp, demandMw, unservedMw, spilledMw = 0 }) => lmp * (demandMw - unservedMw + spilledMw),
    ),
  );
  const demandPayment = energyPayment + reactivePayment + reservePayment;
  const energyRevenue = sumOf(accounts, (account) => account.energyRevenue);
  const reserveRevenue = sumOf(accounts, (account) => account.reserveRevenue);
  const imbalance = demandPayment - energyRevenue - reserveRevenue - congestionRent - lossRent;
  const turnover = 1 + sumOf(accounts, ({ revenue }) => Math.abs(revenue));
  return {
    demandPayment,
    reservePayment,
    energyRevenue,
    reserveRevenue,
    commitmentRevenue: sumOf(accounts, (account) => account.commitmentRevenue),
    congestionRent,
    lossRent,
    imbalance,
    balanced: Math.abs(imbalance) <= MONEY_ROUNDING * turnover,
  };
}

/** Whatever the prices, totalCost − lostOpportunity is the Lagrangian dual at them. */
export async function findUplift(clearing: Clearing, pricing: Pricing, { accounts }: Books): Promise<Uplift> {
  // The duals of the dispatch itself put no price on anything that the dispatch leaves unused.
  const isOwnDual = pricing.commitmentPrices !== undefined;
  const found = isOwnDual ? 0 : await operatorShortfall(clearing, pricing.prices, accounts);
  // The schedule is among the operator's choices, so a negative figure shows a fault, and none is given.
  const turnover = sumOf(accounts, ({ revenue, cost }) => Math.abs(revenue) + Math.abs(cost));
  const shortfall = isClearlyNegative(found, turnover) ? NaN : Math.max(0, found);
  return {
    makeWhole: sumOf(accounts, (account) => account.makeWhole),
    lostOpportunity: finiteOrNull(
      shortfall + sumOf(accounts, (account) => account.lostOpportunity ?? Infinity),
    ),
    shortfall: finiteOrNull(shortfall),
  };
}

/** What meeting the requirements costs at these prices as scheduled, less the least that it could. */
async function operatorShortfall(
  { problem, totalCost }: Clearing,
  prices: Prices,
  accounts: readonly Account[],
): Promise<number> {
  const isOnNetwork = ({ kind }: Requirement): boolean => kind === "energy" && problem.model !== "copper";
  // Without a network, it buys each quantity at its price, or goes short where that costs less.
  const costs = problem.requirements.table((requirement, t) => {
    if (isOnNetwork(requirement)) return 0;
    const price = prices[problem.requirements.positionOf(requirement)][t];
    const savings = sumOf(requirement.shortfall, (step) => Math.max(0, (price - step.price) * step.mw[t]));
    return price * requirement.quantityMw[t] - savings;
  });
  const overNetwork = problem.requirements.all.some(isOnNetwork)
    ? await (await import("./line-shortfall.js")).leastSupplyCost(problem, prices)
    : 0;
  const asScheduled = totalCost + sumOf(accounts, ({ revenue, cost }) => revenue - cost);
  const shortfall = asScheduled - overNetwork - sumOf(costs.flat(), (cost) => cost);
  return Math.abs(shortfall) <= ROUNDING * Math.abs(asScheduled) ? 0 : shortfall;
}
