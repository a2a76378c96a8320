import type { Grid } from "../../network/grid.js";
import type { Model } from "../../solver/model.js";
import {
  addPowerBalance,
  loadInjections,
  type Balance,
  type Flows,
  type Physics,
  type Powers,
} from "../physics/physics.js";
import { addConvexCost, type CostTerm } from "./cost.js";
import { boundInjections } from "./implied-bounds.js";
import {
  addDcLines,
  addGenerators,
  generationCosts,
  transferCosts,
  type Generation,
  type Transfers,
} from "./supply.js";

/** The variables and rows of one period. */
export interface Dispatch<F extends Flows = Flows> {
  readonly generation: Generation;
  readonly transfers: Transfers;
  /** By bus, generation and DC lines less load. */
  readonly injections: Powers;
  readonly flows: F;
  readonly balance: Balance;
}

/** Least-cost dispatch of one period under the given network physics. The cost is in $/h. */
export function buildDispatch<F extends Flows>(model: Model, grid: Grid, physics: Physics<F>): Dispatch<F> {
  const dispatch = addOperation(model, grid, physics);
  for (const cost of dispatchCosts(grid, dispatch)) addConvexCost(model, cost);
  return dispatch;
}

/** The constraints of a dispatch, without its cost. Generators and DC lines are added to `injections`. */
export function addOperation<F extends Flows>(
  model: Model,
  grid: Grid,
  physics: Physics<F>,
  injections: Powers = loadInjections(grid, physics),
): Dispatch<F> {
  const generation = addGenerators(model, grid, injections);
  const transfers = addDcLines(model, grid, injections);
  const flows = physics.addFlows(model, grid, injections);
  const balance = addPowerBalance(model, grid, injections, flows);
  const { generators } = grid;
  const priced = new Set(generation.q.filter((_, k) => generators[k].reactiveCost ?? generators[k].qPerP));
  boundInjections(model, injections, balance, (variable) => priced.has(variable));
  return { generation, transfers, injections, flows, balance };
}

export function dispatchCosts(grid: Grid, { generation, transfers }: Dispatch): CostTerm[] {
  return [...generationCosts(grid, generation), ...transferCosts(grid, transfers)];
}
