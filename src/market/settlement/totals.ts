import { finiteOrNull } from "../../core/result.js";
import { sumOf } from "../../core/sum.js";
import type { Clearing } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import type { Account, EnergyPrice, ReservePrice, Settlement, Uplift } from "../model/result.js";
import { isClearlyNegative, MONEY_ROUNDING, ROUNDING } from "../model/tolerances.js";
import type { Pricing } from "../pricing/rule.js";
import type { LimitAccount } from "./limits.js";
import type { NetworkAccount } from "./network.js";

export interface Books {
  readonly prices: readonly EnergyPrice[];
  readonly reservePrices: readonly ReservePrice[];
  readonly accounts: readonly Account[];
  readonly network?: NetworkAccount;
  readonly limits: LimitAccount;
}

export function settleMarket(
  { timeline }: Problem,
  { prices, reservePrices, accounts, network, limits }: Books,
): Settlement {
  const { lossRent = 0, reactivePayment = 0 } = network ?? {};
  const congestionRent = (network?.congestionRent ?? 0) + limits.outputRent;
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
export function findUplift(clearing: Clearing, pricing: Pricing, books: Books): Uplift {
  const { accounts } = books;
  // The duals of the dispatch itself put no price on anything that the dispatch leaves unused.
  const isOwnDual = pricing.commitmentPrices !== undefined;
  const found = isOwnDual ? 0 : operatorShortfall(clearing, pricing.prices, books);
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
function operatorShortfall(
  { problem, totalCost }: Clearing,
  prices: Prices,
  { accounts, network, limits }: Books,
): number {
  // It buys each quantity at its price, or goes short where that costs less, and the network earns all that it can.
  let leastCost = -(network?.congestionRent ?? 0) - (network?.lossRent ?? 0) - limits.forgoneRent;
  problem.requirements.all.forEach(({ quantityMw, shortfall }, r) =>
    prices[r].forEach((price, t) => {
      leastCost +=
        price * quantityMw[t] - sumOf(shortfall, (step) => Math.max(0, (price - step.price) * step.mw[t]));
    }),
  );
  const asScheduled = totalCost + sumOf(accounts, ({ revenue, cost }) => revenue - cost);
  const shortfall = asScheduled - leastCost;
  return Math.abs(shortfall) <= ROUNDING * Math.abs(asScheduled) ? 0 : shortfall;
}
