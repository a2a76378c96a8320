// Markets solved the slow way: every commitment in turn, each dispatched by a plain model in P and R.
import { NetworkTerms } from "../../src/market/requirements/network/terms.js";
import type { Unit } from "../../src/market/model/market.js";
import type { Problem } from "../../src/market/model/problem.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { solveAndPolish } from "../../src/solver/duals/solve-and-polish.js";
import { constant, Expression, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { addExplicitNetwork } from "./dc-oracle.js";

export function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

/** The cost of the starts and stops, or Infinity if the states break a rule. */
function transitionCost(unit: Unit, on: readonly boolean[]) {
  let [was, held, cost] = [unit.initial.on, unit.initial.periods, 0];
  for (const [t, now] of on.entries()) {
    if (unit.forced[t] === !now || (now !== was && held < (was ? unit.minUp : unit.minDown))) return Infinity;
    const step = unit.startupCosts.filter(({ lag }, k) => k === 0 || lag <= held).at(-1)!;
    if (now !== was) cost += now ? step.cost : unit.shutdownCost;
    [was, held] = [now, now === was ? held + 1 : 1];
  }
  return cost;
}

export function statesOf(unit: Unit) {
  return product(unit.forced.map(() => [false, true])).filter((on) => transitionCost(unit, on) < Infinity);
}

/** Adds a unit with its states fixed. Returns nothing if its initial output rules them out. */
export function addFixedUnit(model: Model, unit: Unit, on: readonly boolean[]) {
  const atMost = (left: Expression, limit: number) =>
    limit < Infinity && model.addNonnegative(left.times(-1).addConstant(limit));
  const amount = (t: number, least: number, most: number) =>
    on[t] ? term(model.addVariable(least, most)) : constant(0);
  const mw = on.map((_, t) => amount(t, unit.minMw[t], unit.maxMw[t]));
  const reserve = on.map((_, t) => amount(t, 0, unit.reserveZones.length > 0 ? unit.maxReserveMw : 0));
  const mvar = on.map((_, t) => amount(t, unit.minMvar, unit.maxMvar));
  const { initial } = unit;
  if (initial.on && !on[0] && initial.outputMw > Math.min(unit.shutdownMw, unit.minMw[0] + unit.rampDownMw))
    return;
  model.addCost(constant(transitionCost(unit, on)));
  on.forEach((now, t) => {
    const [was, before] = t === 0 ? [initial.on, constant(initial.outputMw)] : [on[t - 1], mw[t - 1]];
    const top = mw[t].times(1).add(reserve[t]);
    model.addSquaredCost(unit.rampCost, mw[t].times(1).add(before, -1));
    if (!now) return;
    model.addSquaredCost(unit.quadraticCost, mw[t]);
    const cost = model.addVariable();
    model.addCost(term(cost, 100));
    for (const { slope, intercept } of unit.costLines)
      atMost(mw[t].times(slope).addTerm(cost, -100), -intercept);
    atMost(top, unit.maxMw[t]);
    if (was) atMost(top.times(1).add(before, -1), unit.rampUpMw);
    if (was) atMost(before.times(1).add(mw[t], -1), unit.rampDownMw);
    if (!was) atMost(top, Math.min(unit.startupMw, unit.minMw[t] + unit.rampUpMw));
    if (on[t + 1] === false) atMost(top, unit.shutdownMw);
    if (on[t + 1] === false) atMost(mw[t], unit.minMw[t] + unit.rampDownMw);
  });
  return { mw, reserve, mvar };
}

export async function minimum(model: Model) {
  const program = model.compile();
  if (program.cost.length === 0)
    return program.constants.some((value) => value !== 0) ? Infinity : program.costConstant;
  const plain = await solveConic(program, { tolerance: 1e-10 });
  // A difference quotient needs more digits than a solve that stalls has.
  const { status, objective } =
    plain.status === "infeasible" || plain.error < 1e-8 ? plain : await solveAndPolish(program);
  return status === "optimal" || status === "feasible" ? objective : Infinity;
}

export async function dispatchCost(
  problem: Problem,
  commitment: readonly (readonly boolean[])[],
  more?: { t: number; bus: number | null; mw: number },
) {
  const { market, priceCap, nodes, requirements } = problem;
  const unitNodes = market.units.map(({ bus }) => problem.nodeOf(bus));
  const demandMw = market.demandMw.map((_, t) =>
    requirements
      .ofKind("energy", requirements.all)
      .map(
        ({ quantityMw }, node) => quantityMw[t] + (more?.t === t && more.bus === nodes[node] ? more.mw : 0),
      ),
  );
  const model = new Model();
  const supply = demandMw.map((row) =>
    row.map((mw) => (priceCap < Infinity && mw > 0 ? term(model.addVariable(0, mw)) : new Expression())),
  );
  for (const unserved of supply.flat()) if (priceCap < Infinity) model.addCost(unserved.times(priceCap));
  const reactive = demandMw.map((row) => row.map(() => new Expression()));
  const spare = market.reserves.map(({ requirementMw }) => requirementMw.map((mw) => constant(-mw)));
  for (const [k, unit] of market.units.entries()) {
    const terms = addFixedUnit(model, unit, commitment[k]);
    if (terms === undefined) return Infinity;
    terms.mw.forEach((mw, t) => {
      supply[t][unitNodes[k]].add(mw, unit.weight);
      reactive[t][unitNodes[k]].add(terms.mvar[t]);
      for (const zone of unit.reserveZones) spare[zone][t].add(terms.reserve[t]);
    });
  }
  for (const row of spare.flat()) model.addNonnegative(row);
  const surplusMw = requirements.table(({ kind, place, quantityMw }, t) =>
    kind === "energy"
      ? supply[t][place].addConstant(-demandMw[t][place])
      : kind === "reactive"
        ? reactive[t][place].addConstant(-quantityMw[t])
        : constant(0),
  );
  const rows = requirements.table(() => -1);
  if (problem.model === "soc") new NetworkTerms(model, problem, problem.network!, surplusMw, rows);
  for (const [t, byNode] of problem.model === "soc" ? [] : supply.entries()) {
    if (problem.model === "copper") model.addZero(supply[t][0]);
    else addExplicitNetwork(model, market.network, byNode, {});
  }
  return minimum(model);
}

export async function leastCost(problem: Problem) {
  const { units, demandMw } = problem.market;
  let least = Infinity;
  for (const commitment of product(units.map(statesOf))) {
    const capacity = (t: number) =>
      units.reduce(
        (sum, unit, k) => sum + (commitment[k][t] ? Math.max(0, unit.weight * unit.maxMw[t]) : 0),
        0,
      );
    if (problem.priceCap === Infinity && demandMw.some((mw, t) => capacity(t) < mw)) continue;
    least = Math.min(least, await dispatchCost(problem, commitment));
  }
  return least;
}
