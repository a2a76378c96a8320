import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import { Expression, term } from "../../../solver/expression.js";
import { type LinearSolver, openLinear } from "../../../solver/highs/linear.js";
import { Model, type Row } from "../../../solver/model.js";
import { TOUCH_MW } from "../../model/tolerances.js";
import { ZERO } from "../../resources/shared/rows.js";
import { type Margin, marginOfMove, type Setter, type Supplied } from "../margins/margins.js";
import type { PricedDispatch, PriceGroup } from "../margins/priced-dispatch.js";
import type { Setters } from "../margins/setters.js";
import type { Cone } from "./cones.js";

/** A resource's cone, with what one more of each variable of its program loses and supplies. */
export interface PricedCone extends Cone {
  readonly resource: number;
  readonly losses: Float64Array;
  readonly supplies: readonly (readonly Supplied[])[];
  /** What a move may lose and still break even. */
  readonly slack: number;
}

/** A redispatch costs 1 for each MW that moves. To leave a MW at an open price uncovered costs more than any long chain. */
const UNCOVERED = 1e5;

/** One of those that can take part in a redispatch. */
interface Party {
  readonly supplied: Map<PriceGroup, Expression>;
  marginAt(x: Float64Array): Margin;
}

interface Balance {
  readonly row: Row;
  /** What is left uncovered. */
  readonly excess: readonly number[];
}

/**
 * Where the margins tie several open prices together, the one that sets a price is the one that would deliver: in the
 * smallest redispatch that breaks even, brings one more MW (or saves the last), and leaves all other open prices' MW as they are.
 */
export class Redispatch {
  private readonly model: Model = new Model();
  private readonly parties: Party[] = [];
  private readonly balances: Map<PriceGroup, Balance> = new Map();

  constructor(
    private readonly dispatch: PricedDispatch,
    private readonly setters: Setters,
    margins: readonly Margin[],
    cones: readonly PricedCone[],
  ) {
    for (const margin of margins) this.addMargin(margin);
    for (const cone of cones) this.addCone(cone);
    const totals = new Map<PriceGroup, Expression>();
    for (const { supplied } of this.parties)
      for (const [group, mw] of supplied) totals.set(group, (totals.get(group) ?? new Expression()).add(mw));
    for (const [group, total] of totals) {
      const excess = this.addSigned(true, true, UNCOVERED);
      this.balances.set(group, { row: this.model.addZero(total.add(excess)), excess: excess.variables });
    }
  }

  /** With `mayLeaveOpen`, a setter may rest on prices that nothing else accounts for. */
  async findSetters(groups: readonly PriceGroup[], mayLeaveOpen: boolean, run: Run): Promise<Setter[]> {
    const reached = groups.filter((group) => this.balances.has(group));
    if (reached.length === 0) return [];
    const solver = await openLinear(this.model.compile(), { presolve: "off" });
    const found: Setter[] = [];
    try {
      for (const group of reached) {
        if (await run.shouldStop()) break;
        const more = this.solve(solver, group, 1, run);
        const less = more?.isCovered ? undefined : this.solve(solver, group, -1, run);
        const best = less && !(more && more.size <= less.size) ? less : more;
        if (best && (best.isCovered || mayLeaveOpen)) found.push(best.setter);
      }
    } finally {
      solver.dispose();
    }
    return found;
  }

  private solve(
    solver: LinearSolver,
    group: PriceGroup,
    side: 1 | -1,
    run: Run,
  ): { setter: Setter; size: number; isCovered: boolean } | undefined {
    const { row, excess } = this.balances.get(group) as Balance;
    solver.setRowBounds(row, side, side);
    for (const variable of excess) solver.setBounds(variable, 0, 0);
    const { status, x, objective } = solver.solve(run);
    solver.setRowBounds(row, 0, 0);
    for (const variable of excess) solver.setBounds(variable, 0, Infinity);
    if (status !== "optimal") return undefined;
    const delivered = ({ supplied }: Party): number => side * (supplied.get(group)?.valueAt(x) ?? 0);
    const margin = this.parties
      .reduce((most, each) => (delivered(each) > delivered(most) ? each : most))
      .marginAt(x);
    const target = margin.supplies.find((supply) => this.dispatch.groupOf(supply) === group);
    const isCovered = [...this.balances.values()].every((each) => each.excess.every((j) => x[j] <= TOUCH_MW));
    return target && { setter: { margin, target }, size: objective, isCovered };
  }

  private addMargin(margin: Margin): void {
    const sizes = margin.supplies.map(({ mw }) => Math.abs(mw));
    const scale = 1 / Math.max(...sizes);
    const amount = this.addSigned(true, margin.isReversible, scale * sumOf(sizes, (mw) => mw));
    const supplied = new Map<PriceGroup, Expression>();
    this.addSupplies(supplied, margin.supplies, amount.times(scale));
    this.parties.push({ supplied, marginAt: () => margin });
  }

  private addCone({ own, variables, rows, resource, losses, supplies, slack }: PricedCone): void {
    const { model } = this;
    const steps = new Map(variables.map((j) => [j, this.addSigned(own.mayGo(j, 1), own.mayGo(j, -1), 1)]));
    for (const { expression, isEquality } of rows) {
      const change = new Expression();
      expression.variables.forEach((j, k) => change.add(steps.get(j) ?? ZERO, expression.coefficients[k]));
      if (isEquality) model.addZero(change);
      else model.addNonnegative(change);
    }
    const supplied = new Map<PriceGroup, Expression>();
    const loss = term(model.addVariable(-slack, slack));
    for (const [j, step] of steps) {
      loss.add(step, losses[j]);
      this.addSupplies(supplied, supplies[j], step);
    }
    model.addZero(loss);
    const marginAt = (x: Float64Array): Margin => {
      const direction = new Map<number, number>();
      for (const [j, step] of steps) if (step.valueAt(x) !== 0) direction.set(j, step.valueAt(x));
      return marginOfMove(this.dispatch, resource, own.moveAlong(direction, rows, false));
    };
    this.parties.push({ supplied, marginAt });
  }

  private addSupplies(
    into: Map<PriceGroup, Expression>,
    supplies: readonly Supplied[],
    amount: Expression,
  ): void {
    for (const supply of supplies.filter((each) => this.setters.isOpen(each))) {
      const group = this.dispatch.groupOf(supply);
      into.set(group, (into.get(group) ?? new Expression()).add(amount, supply.mw));
    }
  }

  /** An amount that costs so much for each unit of its size. */
  private addSigned(mayRise: boolean, mayFall: boolean, cost: number): Expression {
    const amount = new Expression();
    for (const sign of [...(mayRise ? [1] : []), ...(mayFall ? [-1] : [])]) {
      const variable = this.model.addVariable(0);
      this.model.addCost(term(variable, cost));
      amount.addTerm(variable, sign);
    }
    return amount;
  }
}
