import type { FlowLimit } from "../../network/dc/limits.js";
import type { Grid } from "../../network/grid.js";
import { linksByBus } from "../../network/islands.js";
import { constant, type Expression } from "../../solver/expression.js";
import type { Model, Row } from "../../solver/model.js";
import { rowName } from "./row-names.js";

/** Real and reactive power in per unit, by bus or by branch. `q` is empty under a physics that has none. */
export interface Powers {
  readonly p: readonly Expression[];
  readonly q: readonly Expression[];
}

/** The part of a solver's answer that the network models read. */
export interface PrimalDual {
  readonly x: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** The fall in cost for each unit (per unit, or radian) by which a limit is eased. */
export interface LimitPrices {
  /** By branch, both ends together. */
  readonly rating: Float64Array;
  /** The part of `rating` that is due to the to end. */
  readonly ratingTo: Float64Array;
  /** By branch: positive at the upper limit, negative at the lower. */
  readonly angle: Float64Array;
  /** By bus: positive at the upper limit, negative at the lower. */
  readonly voltage: Float64Array;
  /** The emergency ratings that the DC model holds. */
  readonly afterOutages: { readonly limit: FlowLimit; readonly dual: number }[];
}

/** Voltages by bus, in per unit and radians. Each island's reference has the angle 0. */
export interface Voltages {
  readonly vm: Float64Array;
  readonly va: Float64Array;
}

/** Values by branch of the power that enters it at each end, in per unit. */
export interface BranchFlows {
  readonly pFrom: Float64Array;
  readonly qFrom: Float64Array;
  readonly pTo: Float64Array;
  readonly qTo: Float64Array;
}

/** A network's variables and limits in a model. */
export interface Flows {
  /** By branch, the power that enters it at each end. */
  readonly from: Powers;
  readonly to: Powers;
  /** By bus, the power that its shunt takes. */
  readonly shunts: Powers;
  voltages(x: Float64Array): Voltages;
  limitPrices(solution: PrimalDual): LimitPrices;
}

/** One way to state how power flows. */
export interface Physics<F extends Flows = Flows> {
  /** Whether it has reactive power, voltage magnitudes and losses. */
  readonly reactive: boolean;
  /** `injections` is what each bus feeds into the network. It is read only for its range, which bounds the flows. */
  addFlows(model: Model, grid: Grid, injections: Powers): F;
}

/** The rows `injection − outflow = 0`. The dual of each is the price of demand at its bus, by the per unit. */
export interface Balance {
  readonly p: readonly Row[];
  readonly q: readonly Row[];
}

/** The grid's loads as injections, for the caller to add its supply to. */
export function loadInjections({ buses }: Grid, physics: Physics): Powers {
  return {
    p: buses.map(({ pLoad }) => constant(-pLoad)),
    q: physics.reactive ? buses.map(({ qLoad }) => constant(-qLoad)) : [],
  };
}

/** Equation (4) of docs/ac-model.md. */
export function addPowerBalance(
  model: Model,
  grid: Grid,
  injections: Powers,
  flows: Pick<Flows, "from" | "to" | "shunts">,
): Balance {
  const { starts, indices } = linksByBus(grid.buses.length, grid.branches);
  // Bus by bus, so that each sum is garbage at once and the collector need not move it.
  const addRows = (part: keyof Powers): Row[] =>
    flows.shunts[part].map((shunt, bus) => {
      const surplus = injections[part][bus].times(1).add(shunt, -1);
      for (let p = starts[bus]; p < starts[bus + 1]; p++) {
        const end = grid.branches[indices[p]].from === bus ? flows.from : flows.to;
        surplus.add(end[part][indices[p]], -1);
      }
      return model.addZero(surplus, rowName(part === "p" ? "balance-p" : "balance-q", bus));
    });
  return { p: addRows("p"), q: addRows("q") };
}

export function flowValues({ from, to }: Pick<Flows, "from" | "to">, x: Float64Array): BranchFlows {
  const values = (flows: readonly Expression[]): Float64Array => {
    const result = new Float64Array(from.p.length);
    flows.forEach((flow, k) => (result[k] = flow.valueAt(x)));
    return result;
  };
  return { pFrom: values(from.p), qFrom: values(from.q), pTo: values(to.p), qTo: values(to.q) };
}

export function noLimitPrices({ buses, branches }: Grid): LimitPrices {
  return {
    rating: new Float64Array(branches.length),
    ratingTo: new Float64Array(branches.length),
    angle: new Float64Array(branches.length),
    voltage: new Float64Array(buses.length),
    afterOutages: [],
  };
}

/** Implied bounds are widened by this factor, so that rounding cannot cut a feasible point off. */
export const ROUNDING_MARGIN: number = 1 + 1e-9;
