import { LimitRows } from "../../../network/dc/limit-rows.js";
import { type FlowLimit, limitKey } from "../../../network/dc/limits.js";
import type { LossPoint } from "../../../network/dc/losses.js";
import type { Grid } from "../../../network/grid.js";
import type { CostCurve } from "../../../network/network.js";
import { addConvexCost } from "../../../opf/dispatch/cost.js";
import { addDcLines, transferCosts, type Transfers } from "../../../opf/dispatch/supply.js";
import { midlineFlows } from "../../../opf/physics/dc.js";
import type { Powers } from "../../../opf/physics/physics.js";
import { constant, type Expression, term } from "../../../solver/expression.js";
import type { Model, Row } from "../../../solver/model.js";
import type { LimitRow, MarketNetwork } from "../../model/network.js";
import type { Problem } from "../../model/problem.js";
import type { ByRequirement } from "../../model/requirement.js";
import type { NetworkState } from "../../model/schedule.js";
import { addAnglePeriod, addSocPeriod, scaled } from "./bus-form.js";
import { addLimitCuts, type SwitchedSupply } from "./cuts.js";
import { addFactorPeriod } from "./factor-form.js";
import { type NetworkPeriod, networkState, type PeriodSolution } from "./period.js";

/** A period takes the angle form once its limits' shift factors would be so many for each branch. */
const DENSEST = 60;

/** A market's network in one program: the balances of every period, and the limits that are watched. */
export class NetworkTerms {
  readonly limitRows: LimitRow[] = [];
  private readonly periods: NetworkPeriod[] = [];
  private readonly transfers: Transfers[] = [];
  private readonly rows: LimitRows;
  private readonly held: Set<string> = new Set();
  private last?: { readonly x: Float64Array; readonly solutions: readonly PeriodSolution[] };
  /** The hours for which the network's own costs count in a period. */
  private readonly paidHours: number;

  /** Writes each node's balance into `priceRows`. The limits get cuts for the `switched` supplies. */
  constructor(
    private readonly model: Model,
    private readonly problem: Problem,
    private readonly network: MarketNetwork,
    surplus: ByRequirement<Expression>,
    priceRows: Row[][],
    private readonly switched: readonly SwitchedSupply[] = [],
  ) {
    const { requirements, timeline } = problem;
    this.paidHours = problem.isNetworkFree ? 0 : timeline.hours;
    this.rows = new LimitRows(model, this.paidHours);
    const [p, q] = [requirements.ofKind("energy", surplus), requirements.ofKind("reactive", surplus)];
    const [energy, reactive] = [
      requirements.ofKind("energy", priceRows),
      requirements.ofKind("reactive", priceRows),
    ];
    for (let t = 0; t < timeline.periods; t++) {
      const period = this.addPeriod({ p: p.map((mw) => mw[t]), q: q.map((mvar) => mvar[t]) }, t);
      period.energyRows.forEach((row, node) => (energy[node][t] = row));
      period.reactiveRows.forEach((row, node) => (reactive[node][t] = row));
      this.periods.push(period);
    }
    this.addLimits(network.monitor.watched.flat());
  }

  /** Adds a row for each of these limits that has none yet. */
  addLimits(limits: readonly FlowLimit[]): void {
    for (const limit of limits) {
      if (this.held.has(limitKey(limit))) continue;
      this.held.add(limitKey(limit));
      const { mw, shiftFactors } = this.periods[limit.period].sumOf(limit);
      const row = this.rows.addFlowLimit(limit, mw);
      this.limitRows.push({ limit, row, shiftFactors });
      if (shiftFactors && this.switched.length > 0)
        addLimitCuts(
          this.model,
          limit,
          { mw, shiftFactors, overloadMw: this.rows.overloadOf(row) },
          this.switched,
        );
    }
  }

  /** For a certified bound. No limit may be added afterwards. */
  boundOverloads(): void {
    this.rows.boundOverloads();
  }

  /** By period and branch. `addedMw` is supply that came into the program as columns. */
  flowsMwAt(x: Float64Array, addedMw?: ByRequirement<number>): Float64Array[] {
    return this.periods.map((_, t) => {
      const { baseMva } = this.gridOf(t);
      return midlineFlows(this.solutionAt(t, x, addedMw).flows).map((flow) => baseMva * flow);
    });
  }

  statesAt(x: Float64Array, addedMw?: ByRequirement<number>): NetworkState[] {
    return this.periods.map((_, t) =>
      networkState(this.gridOf(t), this.solutionAt(t, x, addedMw), this.transfers[t], x),
    );
  }

  /** A solution is screened, listed and priced, so the last one's flows are kept. */
  private solutionAt(t: number, x: Float64Array, addedMw?: ByRequirement<number>): PeriodSolution {
    if (addedMw)
      return this.periods[t].solutionAt(x, this.problem.requirements.inPeriod("energy", addedMw, t));
    if (this.last?.x !== x) this.last = { x, solutions: this.periods.map((period) => period.solutionAt(x)) };
    return this.last.solutions[t];
  }

  private gridOf(t: number): Grid {
    return this.network.monitor.rules[t].grid;
  }

  private addPeriod(surplus: Powers, t: number): NetworkPeriod {
    const { model, problem, network } = this;
    const rules = network.monitor.rules[t];
    this.addDcLines(surplus, t);
    const inPerUnit = (): Powers => scaled(surplus, 1 / rules.grid.baseMva);
    if (problem.model === "soc") {
      const { terms, ratings } = addSocPeriod(model, rules, inPerUnit(), t);
      for (const rating of ratings) this.limitRows.push(rating);
      return terms;
    }
    const losses = (problem.lossPoints ?? network.lossPoints)?.[t];
    const solver = !losses && this.suitsFactors(surplus, t) && network.monitor.flowsOf(t);
    if (solver) return addFactorPeriod(model, solver, surplus.p, t);
    const injections = inPerUnit();
    if (!losses || problem.lossPoints)
      return addAnglePeriod(model, rules, injections, losses, this.paidHours);
    this.addFurtherLosses(injections, losses, t);
    return addAnglePeriod(model, rules, injections, { flows: losses.flows }, this.paidHours);
  }

  private suitsFactors({ p }: Powers, t: number): boolean {
    const { form, monitor } = this.network;
    if (form) return form === "factors";
    const terms = p.reduce((count, { variables }) => count + variables.length, 0);
    return monitor.watched[t].length * terms <= DENSEST * this.gridOf(t).branches.length;
  }

  /** Adds what the DC lines take and deliver to `surplus`, which is in MW and MVAr. */
  private addDcLines(surplus: Powers, t: number): void {
    const grid = { ...this.gridOf(t), dcLines: this.network.dcLines[t] };
    const nothing = (like: readonly Expression[]): Expression[] =>
      grid.dcLines.length > 0 ? like.map(() => constant(0)) : [];
    const carried = { p: nothing(surplus.p), q: nothing(surplus.q) };
    const transfers = addDcLines(this.model, grid, carried);
    carried.p.forEach((power, bus) => surplus.p[bus].add(power, grid.baseMva));
    carried.q.forEach((power, bus) => surplus.q[bus].add(power, grid.baseMva));
    for (const cost of this.paidHours > 0 ? transferCosts(grid, transfers) : [])
      addConvexCost(this.model, { ...cost, curve: scaledCurve(cost.curve, this.paidHours) });
    this.transfers.push(transfers);
  }

  /**
   * True losses lie above their tangent, by r·(f − point)². A program that bounds the cost lets each bus lose that
   * much more, so that every true dispatch is one of its points.
   */
  private addFurtherLosses({ p }: Powers, point: LossPoint, t: number): void {
    const { grid, ratingsMw, penalties } = this.network.monitor.rules[t];
    const most = new Float64Array(p.length);
    grid.branches.forEach(({ from, to, resistance }, k) => {
      if (resistance <= 0) return;
      const reach =
        (penalties[k] === Infinity ? ratingsMw[k] / grid.baseMva : Infinity) + Math.abs(point.flows[k]);
      for (const bus of [from, to]) most[bus] += (resistance * reach * reach) / 2;
    });
    most.forEach((lost, bus) => lost > 0 && p[bus].add(term(this.model.addVariable(0, lost)), -1));
  }
}

function scaledCurve(curve: CostCurve, factor: number): CostCurve {
  return curve.kind === "polynomial"
    ? { ...curve, coefficients: curve.coefficients.map((coefficient) => factor * coefficient) }
    : { ...curve, points: curve.points.map(({ mw, cost }) => ({ mw, cost: factor * cost })) };
}
