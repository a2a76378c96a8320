import type { Grid } from "../../network/grid.js";
import type { Variable } from "../../solver/expression.js";
import type { Dispatch } from "../dispatch/dispatch.js";
import type { OperatingPoint } from "./operating-point.js";
import type { BranchFlows, LimitPrices, PrimalDual } from "../physics/physics.js";

/** The duals of a dispatch, in $/h for a per unit. A limit's is positive at an upper limit, negative at a lower. */
export interface DispatchPrices extends LimitPrices {
  /** By bus, of real and reactive demand. NaN where no price exists. */
  readonly p: Float64Array;
  readonly q: Float64Array;
  /** By generator, of its limits. */
  readonly pg: Float64Array;
  readonly qg: Float64Array;
  /** By DC line, of its limits. */
  readonly dcP: Float64Array;
  readonly dcQFrom: Float64Array;
  readonly dcQTo: Float64Array;
}

/** A solved dispatch under any physics. */
export interface DispatchSolution {
  /** `feasible` where accuracy is reduced, or the search was cut short. */
  readonly status: "optimal" | "feasible";
  readonly point: OperatingPoint;
  readonly flows: BranchFlows;
  /** None where the search was cut short. */
  readonly prices: DispatchPrices | undefined;
  /** In $/h. */
  readonly cost: number;
  /** The part of it that pays for overloads, where limits are soft. */
  readonly penaltyCost?: number;
  /** Of the model's own equations and limits, by a separate check. */
  readonly maxViolation: number;
  readonly iterations: number;
}

/** The status is the solver's opinion. `diagnose` looks for a proof. */
export interface NoDispatch {
  readonly status: "stopped" | "failed" | "unbounded" | "infeasible";
  readonly iterations: number;
}

export function isSolved<T extends NoDispatch>(outcome: DispatchSolution | T): outcome is DispatchSolution {
  return "point" in outcome;
}

/** An interior point leaves a trace of a price on every limit. Below this share of the mean price it is zero. */
export const PRICE_TRACE: number = 1e-6;

/** `leastScale` stands in for the mean price where that is smaller. */
export function dispatchPrices(
  grid: Grid,
  dispatch: Dispatch,
  solution: PrimalDual,
  leastScale: number = grid.baseMva,
): DispatchPrices {
  const { generation, transfers, flows, balance } = dispatch;
  const pick = (values: Float64Array, at: readonly number[], count: number): Float64Array =>
    new Float64Array(count).map((_, k) => (k < at.length ? values[at[k]] : 0));
  const p = pick(solution.duals, balance.p, grid.buses.length);
  const trace =
    PRICE_TRACE * Math.max(leastScale, p.reduce((sum, price) => sum + Math.abs(price || 0), 0) / p.length);
  const cleaned = (prices: Float64Array): Float64Array =>
    prices.map((price) => (Math.abs(price) > trace ? price : 0));
  const ofBounds = (variables: readonly Variable[], like: readonly unknown[]): Float64Array =>
    cleaned(pick(solution.reducedCosts, variables, like.length).map((cost) => -cost));
  const { rating, ratingTo, angle, voltage, afterOutages } = flows.limitPrices(solution);
  const toEnd = cleaned(ratingTo);
  return {
    p,
    q: pick(solution.duals, balance.q, grid.buses.length),
    rating: cleaned(rating.map((both, k) => both - ratingTo[k])).map((fromEnd, k) => fromEnd + toEnd[k]),
    ratingTo: toEnd,
    angle: cleaned(angle),
    voltage: cleaned(voltage),
    afterOutages: afterOutages.map(({ limit, dual }) => ({ limit, dual: dual > trace ? dual : 0 })),
    pg: ofBounds(generation.p, grid.generators),
    qg: ofBounds(generation.q, grid.generators),
    dcP: ofBounds(transfers.p, grid.dcLines),
    dcQFrom: ofBounds(transfers.qFrom, grid.dcLines),
    dcQTo: ofBounds(transfers.qTo, grid.dcLines),
  };
}
