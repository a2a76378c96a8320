import { bestResponse } from "../formulation/best-response.js";
import { pricesFor, type Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import {
  binariesOf,
  mapPosition,
  type Position,
  type Resource,
  type ResourceSchedule,
  revenueAt,
} from "../model/resource.js";
import type { Schedule } from "../model/schedule.js";
import { ROUNDING } from "../model/tolerances.js";

/**
 * By resource, the payment for each binary that is 1: a dual of fixing the commitment, to go with valid prices
 * (O'Neill et al., 2005; Kuang, theorem 9). With it, no resource has a better schedule than its own.
 */
export async function commitmentPrices(
  problem: Problem,
  schedule: Schedule,
  prices: Prices,
): Promise<Position<number>[]> {
  const all: Position<number>[] = [];
  for (const [k, resource] of problem.resources.entries()) {
    const [own, paid] = [schedule.resources[k], pricesFor(problem, resource, prices)];
    const { payments, tangent } = resource.startCommitmentPrices?.(own, paid) ?? {
      payments: Object.fromEntries(resource.choices.map((choice) => [choice, own[choice].map(() => 0)])),
      tangent: resource.fixings.includes(null) ? { resource, margins: paid } : undefined,
    };
    all.push(tangent ? await removeRegret(tangent.resource, own, tangent.margins, payments) : payments);
  }
  return all;
}

/**
 * Ramp limits, minimum times and stored energy tie the periods together, so another commitment may still earn more.
 * Moving one payment by the greatest such gain ends the gain of every commitment that differs in that binary. The
 * payment for one that is 0 is moved if possible, since no money changes hands there.
 */
async function removeRegret(
  resource: Resource,
  own: ResourceSchedule,
  margins: Position<number>,
  start: Position<number>,
): Promise<Position<number>> {
  const payments = mapPosition(start, (payment) => payment);
  const [revenue, cost] = [revenueAt(margins, own), resource.costOf(own).total];
  const scheduled = binariesOf(resource, own);
  const periods = scheduled.length / resource.choices.length;
  for (let round = 0; round < scheduled.length; round++) {
    const best = await bestResponse(resource, { ...margins, ...payments });
    const regret = best.profit - (revenue + revenueAt(payments, own) - cost);
    if (!(regret > ROUNDING * (1 + Math.abs(revenue) + Math.abs(cost)) && regret < Infinity)) break;
    const preferred = binariesOf(resource, best.schedule());
    const opened = scheduled.findIndex((on, j) => preferred[j] > on);
    const binary = opened >= 0 ? opened : scheduled.findIndex((on, j) => preferred[j] < on);
    if (binary < 0) break;
    payments[resource.choices[Math.floor(binary / periods)]][binary % periods] +=
      opened >= 0 ? -regret : regret;
  }
  return payments;
}
