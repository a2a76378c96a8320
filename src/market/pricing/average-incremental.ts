import type { Run } from "../../core/run.js";
import { finding, quote } from "../../core/wording.js";
import { term } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import type { FormulationOptions } from "../formulation/formulate.js";
import { OwnProgram } from "../formulation/own-program.js";
import type { CostChange } from "../model/move.js";
import type { Clearing } from "../model/outcome.js";
import { pricesFor } from "../model/problem.js";
import {
  type Interval,
  mapPosition,
  type ResourceSchedule,
  type ResourceTerms,
  revenueAt,
} from "../model/resource.js";
import { ACCURACY, MONEY_ROUNDING } from "../model/tolerances.js";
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

interface AveragedRun {
  readonly run: StartedRun;
  /** Its cost term by term, for the accounts of the prices. */
  readonly costs: readonly CostChange[];
}

/**
 * Average incremental cost (Chen, O'Neill and Whitman, 2020). A run that loses money may only mix its scheduled
 * dispatch with staying off, so its fixed costs spread over its actual output. New prices can make another run lose,
 * which then joins the others.
 */
export const averageIncremental: PricingRule = async (clearing, options, run) => {
  const { problem } = clearing;
  const runs = startedRuns(clearing);
  const averaged: AveragedRun[] = [];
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
    const added = losing.filter((each) => !averaged.some((other) => other.run === each));
    if (added.length > 0 && !pricing.message) {
      for (const each of added) averaged.push({ run: each, costs: await itemizeRun(clearing, each, run) });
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

async function itemizeRun(
  { problem, schedule }: Clearing,
  { resource, from, to, cost }: StartedRun,
  run: Run,
): Promise<CostChange[]> {
  const upTo = (end: number): Promise<OwnProgram | undefined> => {
    const own = during(schedule.resources[resource], { from: 0, to: end });
    return OwnProgram.committed(problem.resources[resource], own, ACCURACY.rough, run);
  };
  const [before, after] = [await upTo(from), await upTo(to)];
  return before && after ? after.costsBeyond(before) : [{ kind: "start-up", period: from, amount: cost }];
}

function during(schedule: ResourceSchedule, { from, to }: Interval): ResourceSchedule {
  return mapPosition(schedule, (value, t) => (t >= from && t < to ? value : 0));
}

/** Each resource is off in its averaged runs, and supplies a share of each run's schedule in their place. */
function withRunsAveraged(
  clearing: Clearing,
  averaged: readonly AveragedRun[],
): Pick<FormulationOptions, "fixings" | "reshape"> {
  const { resources, timeline } = clearing.problem;
  const byResource = resources.map((_, k) => averaged.filter(({ run }) => run.resource === k));
  const covers = ({ from, to }: Interval, t: number): boolean => t >= from && t < to;
  const addShare = (model: Model, before: ResourceTerms, { run, costs }: AveragedRun): ResourceTerms => {
    const share = model.addVariable(0, 1 + EPSILON);
    for (const cost of costs) model.addCost(term(share, cost.amount), cost);
    const quantities = mapPosition(before.quantities, (amount, t, quantity) =>
      covers(run, t) ? term(share, run.schedule[quantity][t]) : amount,
    );
    return { ...before, quantities };
  };
  return {
    fixings: scheduledFixings(clearing).map((own, k) =>
      own.map((fixing, j) =>
        byResource[k].some(({ run }) => covers(run, j % timeline.periods)) ? false : fixing,
      ),
    ),
    reshape: byResource.map((own) =>
      own.length === 0
        ? undefined
        : (model, terms) => own.reduce((before, each) => addShare(model, before, each), terms),
    ),
  };
}
