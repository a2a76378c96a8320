import type { FlowSum } from "../../network/dc/flows.js";
import { LimitRows } from "../../network/dc/limit-rows.js";
import { type FlowLimit, flowWithinAngles } from "../../network/dc/limits.js";
import type { LossPoint } from "../../network/dc/losses.js";
import type { Grid } from "../../network/grid.js";
import { spread } from "../../network/islands.js";
import { constant, type Expression, term, type Variable } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import {
  noLimitPrices,
  ROUNDING_MARGIN,
  type BranchFlows,
  type Flows,
  type LimitPrices,
  type Physics,
  type Powers,
  type PrimalDual,
} from "./physics.js";

export interface DcOptions {
  /** Limits beyond the grid's own ratings and angle limits. */
  readonly limits?: readonly FlowLimit[];
  /** With this, a branch loses r·f², half at each end, by its tangent at the point. */
  readonly losses?: LossPoint;
}

/** The model of MATPOWER: x·tap·P = θ_from − θ_to − shift, with a shunt's conductance as load. */
export function dcPhysicsWith({ limits = [], losses }: DcOptions): Physics {
  return {
    reactive: false,
    addFlows(model: Model, grid: Grid, injections: Powers): Flows {
      const network = addAngleForm(model, grid, injections, { losses });
      const limitRows = new LimitRows(model);
      const rows = limits.map((limit) => limitRows.addFlowLimit(limit, network.sumMw(limit)));
      return {
        ...network,
        limitPrices({ reducedCosts, duals }: PrimalDual): LimitPrices {
          const prices = limitPrices(grid, network.flows, reducedCosts);
          limits.forEach((limit, k) => {
            const dual = duals[rows[k]] * grid.baseMva;
            if (limit.kind === "contingency") return void prices.afterOutages.push({ limit, dual });
            prices.rating[limit.place] += dual;
            if (limit.side < 0) prices.ratingTo[limit.place] += dual;
          });
          return prices;
        },
      };
    },
  };
}

export const dcPhysics: Physics = dcPhysicsWith({});

/** The flows at the middle of each branch, which the DC model limits. Without losses they are those at the ends. */
export function midlineFlows({ pFrom, pTo }: BranchFlows): Float64Array {
  return pFrom.map((sent, k) => (sent - pTo[k]) / 2);
}

/** The DC model with a variable for each bus's angle and each branch's flow. */
export interface AngleForm extends Omit<Flows, "limitPrices"> {
  /** By branch, in per unit. */
  readonly flows: readonly Variable[];
  sumMw(sum: FlowSum): Expression;
}

export interface AngleFormOptions extends Pick<DcOptions, "losses"> {
  /** The curvature of `losses` is paid for so many hours. Default 1. */
  readonly hours?: number;
  /** Whether the grid's ratings and angle limits are left to the caller's rows, and are only implied bounds here. */
  readonly areLimitsImplied?: boolean;
}

export function addAngleForm(
  model: Model,
  grid: Grid,
  injections: Powers,
  { losses, hours = 1, areLimitsImplied }: AngleFormOptions,
): AngleForm {
  const { buses, branches, islands, islandOf } = grid;
  const angles = buses.map((_, i) =>
    islands[islandOf[i]].reference === i ? model.addVariable(0, 0) : model.addVariable(),
  );
  const flows = branches.map((branch) => {
    const [least, most] = flowWithinAngles(branch);
    const lower = Math.max(least, -branch.rating);
    const upper = Math.min(most, branch.rating);
    const flow = areLimitsImplied ? model.addVariable() : model.addVariable(lower, Math.max(lower, upper));
    model.addImpliedBounds(flow, lower, Math.max(lower, upper));
    // Limits that contradict each other are left for the solver to prove infeasible.
    if (upper < lower) model.addNonnegative(term(flow, -1).addConstant(upper));
    const drop = term(angles[branch.from]).addTerm(angles[branch.to], -1).addConstant(-branch.shift);
    model.addZero(drop.addTerm(flow, -branch.reactance * branch.tap));
    return flow;
  });
  if (!losses) boundFlows(model, grid, injections, flows);
  boundAngles(model, grid, flows, angles);
  losses?.curvatures?.forEach((curvature, k) =>
    model.addSquaredCost(hours * curvature, term(flows[k]).addConstant(-losses.flows[k])),
  );
  const entering = (sign: 1 | -1): Expression[] =>
    flows.map((flow, k) => {
      const point = losses?.flows[k] ?? 0;
      const slope = branches[k].resistance * point;
      return term(flow, sign + slope).addConstant((-slope * point) / 2);
    });
  return {
    flows,
    from: { p: entering(1), q: [] },
    to: { p: entering(-1), q: [] },
    shunts: { p: buses.map(({ conductance }) => constant(conductance)), q: [] },
    voltages: (x) => ({
      vm: new Float64Array(buses.length).fill(1),
      va: Float64Array.from(angles, (v) => x[v]),
    }),
    sumMw: (sum) =>
      sum.branches.reduce(
        (total, k, at) => total.addTerm(flows[k], grid.baseMva * sum.weights[at]),
        constant(0),
      ),
  };
}

function limitPrices(grid: Grid, flows: readonly Variable[], reducedCosts: Float64Array): LimitPrices {
  const prices = noLimitPrices(grid);
  grid.branches.forEach((branch, k) => {
    const worth = -reducedCosts[flows[k]];
    const [least, most] = flowWithinAngles(branch);
    if (branch.rating <= (worth > 0 ? most : -least))
      prices.rating[k] = branch.rating < Infinity ? Math.abs(worth) : 0;
    else if (branch.reactance !== 0) prices.angle[k] = worth / (branch.reactance * branch.tap);
    if (worth < 0) prices.ratingTo[k] = prices.rating[k];
  });
  return prices;
}

/**
 * Over positive reactances power runs downhill, so no branch carries more than all that is fed in. A phase
 * shifter, and a branch of another reactance, count as a pair of injections at their ends.
 */
function boundFlows(model: Model, grid: Grid, injections: Powers, flows: readonly Variable[]): void {
  const fed = new Float64Array(grid.islands.length);
  const taken = new Float64Array(grid.islands.length);
  grid.buses.forEach(({ conductance }, i) => {
    const [least, most] = model.range(injections.p[i]);
    fed[grid.islandOf[i]] += Math.max(0, most - conductance);
    taken[grid.islandOf[i]] += Math.max(0, conductance - least);
  });
  const through = fed.map((total, island) => Math.min(total, taken[island]));
  const circulating = grid.branches.map(({ reactance, tap, shift }, k) =>
    reactance > 0 ? Math.abs(shift / (reactance * tap)) : largestSize(model, flows[k]),
  );
  grid.branches.forEach(({ from }, k) => (through[grid.islandOf[from]] += circulating[k]));
  grid.branches.forEach(({ from }, k) => {
    const most = (through[grid.islandOf[from]] + circulating[k]) * ROUNDING_MARGIN;
    model.addImpliedBounds(flows[k], -most, most);
  });
}

function boundAngles(
  model: Model,
  grid: Grid,
  flows: readonly Variable[],
  angles: readonly Variable[],
): void {
  const reach = new Float64Array(grid.buses.length);
  const references = grid.islands.map(({ reference }) => reference);
  spread(grid.buses.length, grid.branches, references, (k, known, reached) => {
    const { reactance, tap, shift } = grid.branches[k];
    const drop = reactance === 0 ? 0 : Math.abs(reactance * tap) * largestSize(model, flows[k]);
    reach[reached] = (reach[known] + drop + Math.abs(shift)) * ROUNDING_MARGIN;
    model.addImpliedBounds(angles[reached], -reach[reached], reach[reached]);
  });
}

function largestSize(model: Model, variable: Variable): number {
  const [least, most] = model.range(term(variable));
  return Math.max(-least, most);
}
