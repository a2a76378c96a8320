import { constant, Expression, term, type Variable } from "../../solver/expression.js";
import { Model, type Row } from "../../solver/model.js";
import type { Miss, PriceRows } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { ByRequirement, Requirement, RequirementKind } from "../model/requirement.js";
import {
  binariesOf,
  type Fixings,
  mapPosition,
  type Resource,
  type ResourceSchedule,
  type ResourceTerms,
  type Square,
} from "../model/resource.js";
import type { Schedule } from "../model/schedule.js";
import { REQUIREMENT_FAMILIES } from "../requirements/families.js";
import { switchedSupplies } from "../requirements/network/cuts.js";
import { NetworkTerms } from "../requirements/network/terms.js";
import { isConstant, ZERO } from "../resources/shared/rows.js";
import { isSifted } from "./sifting.js";

/** Changes what a resource has added, before the requirements take it. */
export type Reshape = (model: Model, terms: ResourceTerms) => ResourceTerms;

export interface FormulationOptions {
  /** By resource. Default: only what the input settles. With every binary fixed, the result is the dispatch. */
  readonly fixings?: readonly Fixings[];
  /** By resource, a schedule that it keeps. */
  readonly frozen?: readonly (ResourceSchedule | undefined)[];
  /**
   * Identical resources with the same fixings. Each fleet shares one set of variables: the mean of its schedules. The
   * rows and costs are convex, so that relaxes the market, and a fleet's binaries are then shares, not 0 or 1.
   */
  readonly fleets?: readonly (readonly number[])[];
  /** By resource. */
  readonly reshape?: readonly (Reshape | undefined)[];
  /** Whether limits on flows get cuts, which tighten a relaxation and so are not for the program of a pricing rule. */
  readonly hasCuts?: boolean;
  /** How quadratic costs enter. Default: exactly. */
  readonly addSquare?: (model: Model, square: Square) => void;
}

export interface Formulation {
  readonly model: Model;
  readonly rows: PriceRows;
  readonly resources: readonly ResourceTerms[];
  /** By resource, in the order of its fixings. */
  readonly binaries: readonly (readonly Expression[])[];
  /** The values of one resource's binaries. A lazy resource's are those that its other quantities show. */
  binariesAt(resource: number, x: Float64Array): readonly number[];
  readonly network?: NetworkTerms;
  /** On a network, each variable of load shed or spilled, with its place as in `MarketNetwork.shedPlaces`. */
  readonly shedding: ReadonlyMap<Variable, number>;
  /** `addedMw` is supply that came into the program as columns. */
  scheduleAt(x: Float64Array, addedMw?: ByRequirement<number>): Schedule;
  /** Empty unless the problem is elastic. */
  missesAt(x: Float64Array): Miss[];
}

/** In an elastic problem reserve and reactive power cost less to miss, so that no demand is shed to provide them. */
const MISS_COSTS: Record<RequirementKind, number> = { energy: 1, reserve: 0.5, reactive: 0.1, output: 2 };

/**
 * The least-cost schedule of a market, as a mixed-integer cone program in MW and $. The search, the dispatch and
 * every pricing rule build their programs here.
 */
export function formulate(problem: Problem, options: FormulationOptions = {}): Formulation {
  const { fixings, frozen, fleets, reshape, addSquare = addExactSquare } = options;
  const { requirements, penalty } = problem;
  const model = new Model();
  const keepsShedding = frozen !== undefined && isSifted(problem);
  const addResource = (k: number): ResourceTerms => {
    const resource = problem.resources[k];
    if (frozen?.[k]) return addFrozen(model, resource, frozen[k]);
    const terms = resource.addTo(model, fixings?.[k] ?? resource.fixings, k);
    return reshape?.[k]?.(model, terms) ?? terms;
  };
  const merged = new Map(fleets?.flatMap((members) => addFleet(model, members, addResource)));
  const resources = problem.resources.map((_, k) => merged.get(k) ?? addResource(k));
  for (const { squares } of resources) for (const square of squares) addSquare(model, square);

  const shedding = new Map<Variable, number>();
  const shortfallMw = requirements.table((requirement, t) => {
    if (!problem.network || requirement.kind !== "energy") return addShortfall(model, requirement, t);
    const place = requirement.place * problem.timeline.periods + t;
    // A neighbourhood of the best schedule needs no load shed where that schedule sheds none.
    if (keepsShedding && !problem.network.shedPlaces.has(place)) return ZERO;
    const mw = addShortfall(model, requirement, t);
    for (const variable of mw.variables) shedding.set(variable, place);
    return mw;
  });
  const missedMw = penalty === undefined ? [] : requirements.table((each) => addMiss(model, each, penalty));
  const surplusMw = shortfallMw.map((series, r) =>
    series.map((mw, t) =>
      constant(-requirements.all[r].quantityMw[t])
        .add(mw)
        .add(missedMw[r]?.[t] ?? ZERO),
    ),
  );
  problem.resources.forEach(({ supplies }, k) => {
    for (const supply of supplies) {
      const surplus = surplusMw[requirements.positionOf(supply)];
      resources[k].quantities[supply.quantity].forEach((mw, t) => surplus[t].add(mw, supply.weight));
    }
  });
  const rows = requirements.table((): Row => -1);
  for (const family of REQUIREMENT_FAMILIES) family.addTo(model, problem, surplusMw, rows);
  const switched = options.hasCuts && problem.network ? switchedSupplies(problem, resources) : [];
  const network =
    problem.network && new NetworkTerms(model, problem, problem.network, surplusMw, rows, switched);

  const binaries = resources.map(({ quantities }, k) => binariesOf(problem.resources[k], quantities));
  return {
    model,
    rows: { own: rows, limits: network?.limitRows ?? [] },
    network,
    shedding,
    resources,
    binaries,
    binariesAt: (k, x) =>
      resources[k].impliedChoices
        ? binariesOf(problem.resources[k], scheduleOf(resources[k], x))
        : binaries[k].map((binary) => binary.valueAt(x)),
    scheduleAt: (x, addedMw) => ({
      resources: resources.map((terms) => scheduleOf(terms, x)),
      shortfallMw: shortfallMw.map((series) => series.map((mw) => mw.valueAt(x) + 0)),
      ...(network && { network: network.statesAt(x, addedMw) }),
    }),
    missesAt: (x) =>
      missedMw.flatMap((series, r) => {
        const { kind, place } = requirements.all[r];
        return series.map((mw, period) => ({ kind, place, period, mw: mw.valueAt(x) }));
      }),
  };
}

export function scheduleOf({ quantities, impliedChoices }: ResourceTerms, x: Float64Array): ResourceSchedule {
  // Adding 0 turns −0 into 0.
  const schedule = mapPosition(quantities, (amount) => amount.valueAt(x) + 0);
  return impliedChoices?.(schedule) ?? schedule;
}

/** A square as it is: part of the quadratic cost, or a rotated cone where the flag is a variable. */
export function addExactSquare(model: Model, { weight, amount, flag, least, most }: Square): void {
  if (isConstant(flag)) return model.addSquaredCost(weight, amount);
  const size = Math.max(-least, most);
  const epigraph = model.addVariable();
  model.addImpliedBounds(epigraph, 0, 1);
  model.addRotatedCone([amount.times(1 / size)], term(epigraph), flag, { kind: "quadratic cost" });
  model.addCost(term(epigraph, weight * size * size));
}

/** The terms of each member. The first bears the costs of all. */
function addFleet(
  model: Model,
  members: readonly number[],
  addResource: (k: number) => ResourceTerms,
): [member: number, terms: ResourceTerms][] {
  const terms = model.withCostFactor(members.length, () => addResource(members[0]));
  const squares = terms.squares.map((square) => ({ ...square, weight: members.length * square.weight }));
  return members.map((k) => [k, { ...terms, squares: k === members[0] ? squares : [] }]);
}

function addFrozen(model: Model, resource: Resource, schedule: ResourceSchedule): ResourceTerms {
  model.addCost(constant(resource.costOf(schedule).total));
  return { quantities: mapPosition(schedule, (amount) => constant(amount)), squares: [] };
}

function addShortfall(model: Model, { shortfall }: Requirement, t: number): Expression {
  if (shortfall.length === 0) return ZERO;
  const total = new Expression();
  for (const { mw, price } of shortfall) if (mw[t] !== 0) total.add(addPriced(model, mw[t], price));
  return total;
}

function addMiss(model: Model, { kind, isBalance }: Requirement, penalty: number): Expression {
  const price = penalty * MISS_COSTS[kind];
  const short = addPriced(model, Infinity, price);
  return isBalance ? short.add(addPriced(model, -Infinity, -price)) : short;
}

/** An amount between 0 and `limit`, which may be negative. */
function addPriced(model: Model, limit: number, price: number): Expression {
  const amount = term(model.addVariable(0, Math.abs(limit)), Math.sign(limit));
  model.addCost(amount.times(price));
  return amount;
}
