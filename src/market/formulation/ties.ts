import type { Run } from "../../core/run.js";
import { Expression, term } from "../../solver/expression.js";
import { Model } from "../../solver/model.js";
import { solveAndPolish } from "../../solver/duals/solve-and-polish.js";
import type { Range } from "../model/market.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import { binariesOf, mapPosition, type ResourceTerms, type Supply } from "../model/resource.js";
import type { Schedule } from "../model/schedule.js";
import { TOUCH_MW } from "../model/tolerances.js";
import { withoutSpareReserve } from "../requirements/reserves.js";
import { isConstant } from "../resources/shared/rows.js";
import { scheduleOf } from "./formulate.js";

/** A resource's offer step that is priced just at its node's price, as the range of its injection. */
interface Tied extends Range {
  readonly resource: number;
  readonly supply: Supply;
  readonly period: number;
}

/**
 * Among the dispatches that cost the same, the one in which offers at one price and node are taken in proportion to
 * their size, as far as ramps and reserve allow: the least Σ taken²/offered. Bids at that price are left only once the offers are all taken. Every requirement receives what it did,
 * so the flows and the prices stay.
 */
export async function shareTies(
  problem: Problem,
  schedule: Schedule,
  prices: Prices,
  run: Run,
): Promise<Schedule> {
  const ties = findTies(problem, schedule, prices);
  if (ties.every((tie) => isShared(tie, schedule))) return schedule;
  const model = new Model();
  const steps = new Map<number, Tied[]>();
  for (const step of ties.flat()) steps.set(step.resource, [...(steps.get(step.resource) ?? []), step]);
  const changeMw = problem.requirements.table(() => new Expression());
  const terms = new Map<number, ResourceTerms>();
  for (const [k, own] of steps) {
    const [resource, before] = [problem.resources[k], schedule.resources[k]];
    const added = resource.withoutCosts().addTo(model, binariesOf(resource, before).map(Boolean), k);
    terms.set(k, added);
    const changes = mapPosition(added.quantities, (amount, t, quantity) =>
      amount.times(1).addConstant(-before[quantity][t]),
    );
    for (const supply of resource.supplies) {
      changes[supply.quantity].forEach((change, t) => {
        changeMw[problem.requirements.positionOf(supply)][t].add(change, supply.weight);
        const step = own.find((tied) => tied.period === t && tied.supply === supply);
        if (step) addStep(model, step, added.quantities[supply.quantity][t].times(supply.weight));
        else if (!supply.isFree && !isConstant(change)) model.addZero(change);
      });
    }
  }
  changeMw.forEach((series, r) => {
    const isFixed = problem.requirements.all[r].kind !== "reserve";
    for (const change of series.filter((each) => !isConstant(each)))
      if (isFixed) model.addZero(change);
      else model.addNonnegative(change);
  });
  const { status, x } = await solveAndPolish(model.compile(), run);
  if (status !== "optimal") return schedule;
  const resources = [...schedule.resources];
  for (const [k, added] of terms) resources[k] = scheduleOf(added, x);
  return withoutSpareReserve(problem, { ...schedule, resources });
}

function findTies(problem: Problem, schedule: Schedule, prices: Prices): Tied[][] {
  const byPlace = new Map<number, Tied[]>();
  problem.resources.forEach((each, resource) => {
    const supply = each.supplies.find(({ kind }) => kind === "energy");
    if (!supply || !each.stepAt) return;
    const position = problem.requirements.positionOf(supply);
    prices[position].forEach((price, period) => {
      const step = each.stepAt?.(schedule.resources[resource], period, price);
      const key = position * problem.timeline.periods + period;
      if (!step) return;
      const tie = byPlace.get(key) ?? [];
      byPlace.set(key, tie);
      tie.push({ ...step, resource, supply, period });
    });
  });
  return [...byPlace.values()].filter((tie) => tie.length > 1);
}

function isShared(tie: readonly Tied[], schedule: Schedule): boolean {
  const shareOf = ({ resource, supply, period, minMw, maxMw }: Tied): number =>
    (supply.weight * schedule.resources[resource][supply.quantity][period] - minMw) / (maxMw - minMw);
  const [taken, left] = [tie.filter((step) => !isBid(step)).map(shareOf), tie.filter(isBid).map(shareOf)];
  const areEqual = (shares: number[]): boolean =>
    shares.every((share) => Math.abs(share - shares[0]) <= TOUCH_MW);
  return areEqual(taken) && areEqual(left) && ((taken[0] ?? 1) >= 1 - TOUCH_MW || (left[0] ?? 0) <= TOUCH_MW);
}

function isBid({ maxMw }: Range): boolean {
  return maxMw <= 0;
}

function addStep(model: Model, { minMw, maxMw }: Range, injectionMw: Expression): void {
  const taken = term(model.addVariable(0, maxMw - minMw));
  model.addZero(injectionMw.add(taken, -1).addConstant(-minMw));
  // An offer's square never costs more than 2 for a further MW.
  if (isBid({ minMw, maxMw })) model.addCost(taken.times(3));
  model.addSquaredCost(1 / (maxMw - minMw), taken);
}
