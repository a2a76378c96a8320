import { finding, quote } from "../../core/wording.js";
import { term } from "../../solver/expression.js";
import type { FormulationOptions } from "../formulation/formulate.js";
import type { Clearing } from "../model/outcome.js";
import { pricesFor } from "../model/problem.js";
import { type Interval, mapPosition, type ResourceSchedule, revenueAt } from "../model/resource.js";
import { MONEY_ROUNDING } from "../model/tolerances.js";
import { priceRelaxation, scheduledFixings } from "./pricing-run.js";
import type { PricingRule } from "./rule.js";

/** By this share a run may exceed its schedule, so that it is at the margin and its price is unique. */
const EPSILON = 1e-5;

/** A run of a resource that the market chose to start, and what it costs. */
interface StartedRun extends Interval {
  readonly resource: number;
  readonly schedule: ResourceSchedule;
  readonly cost: number;
}

/**
 * Average incremental cost (Chen, O'Neill and Whitman, 2020). A run that loses money may only mix its scheduled
 * dispatch with staying off, so its fixed costs spread over its actual output. New prices can make another run lose,
 * which then joins the others.
 */
export const averageIncremental: PricingRule = async (clearing, options, run) => {
  const { problem } = clearing;
  const runs = startedRuns(clearing);
  let averaged: StartedRun[] = [];
  for (;;) {
    const change = { rule: "average-incremental", ...withRunsAveraged(clearing, averaged) } as const;
    const pricing = await priceRelaxation(clearing, change, options, run);
    const losing = runs.filter((each) => {
      const revenue = revenueAt(
        pricesFor(problem, problem.resources[each.resource], pricing.prices),
        each.schedule,
      );
      return revenue < each.cost - MONEY_ROUNDING * (1 + Math.abs(each.cost));
    });
    const added = losing.filter((each) => !averaged.includes(each));
    if (added.length > 0 && !pricing.message) {
      averaged = [...averaged, ...added];
      continue;
    }
    const names = [...new Set(losing.map(({ resource }) => problem.resources[resource].name))];
    const lead = "Average incremental prices leave a loss to a run that the pricing can do without, of";
    return {
      ...pricing,
      warnings: [...(pricing.warnings ?? []), ...(pricing.message ? [] : finding(lead, names, quote))],
    };
  }
};

function startedRuns({ problem, schedule }: Clearing): StartedRun[] {
  return problem.resources.flatMap((resource, k) => {
    const own = schedule.resources[k];
    // What comes later never changes the cost of what came before, so each run's cost is a difference.
    const costBefore = (end: number): number => resource.costOf(during(own, { from: 0, to: end })).total;
    return (resource.startedIntervals?.(own) ?? []).map((interval) => ({
      ...interval,
      resource: k,
      schedule: during(own, interval),
      cost: costBefore(interval.to) - costBefore(interval.from),
    }));
  });
}

function during(schedule: ResourceSchedule, { from, to }: Interval): ResourceSchedule {
  return mapPosition(schedule, (value, t) => (t >= from && t < to ? value : 0));
}

/** Each resource is off in its averaged runs, and supplies a share of each run's schedule in their place. */
function withRunsAveraged(
  clearing: Clearing,
  runs: readonly StartedRun[],
): Pick<FormulationOptions, "fixings" | "reshape"> {
  const { periods } = clearing.problem.timeline;
  const runsOf = (k: number): StartedRun[] => runs.filter(({ resource }) => resource === k);
  const covers = ({ from, to }: Interval, t: number): boolean => t >= from && t < to;
  return {
    fixings: scheduledFixings(clearing).map((own, k) => {
      const ownRuns = runsOf(k);
      return own.map((fixing, j) => (ownRuns.some((each) => covers(each, j % periods)) ? false : fixing));
    }),
    reshape: (model, terms, k) =>
      runsOf(k).reduce((before, each) => {
        const share = model.addVariable(0, 1 + EPSILON);
        model.addCost(term(share, each.cost));
        const quantities = mapPosition(before.quantities, (amount, t, quantity) =>
          covers(each, t) ? term(share, each.schedule[quantity][t]) : amount,
        );
        return { ...before, quantities };
      }, terms),
  };
}
