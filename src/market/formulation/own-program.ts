import type { Run } from "../../core/run.js";
import { sumOf } from "../../core/sum.js";
import { Expression, term, type Variable } from "../../solver/expression.js";
import { Model, type NamedCost, type RowName } from "../../solver/model.js";
import type { ConicProgram } from "../../solver/program.js";
import type { CostChange, CostName, Move, QuantityChange } from "../model/move.js";
import {
  binariesOf,
  type Fixings,
  type Position,
  type Resource,
  type ResourceSchedule,
  type ResourceTerms,
} from "../model/resource.js";
import { type Accuracy, isWithin, ROUNDING } from "../model/tolerances.js";
import { merged } from "../resources/shared/rows.js";
import type { Reshape } from "./formulate.js";
import { solveConvex } from "./self-schedule.js";

export interface OwnRow {
  readonly expression: Expression;
  readonly isEquality: boolean;
  readonly name: RowName | undefined;
}

export interface Effect {
  readonly changes: QuantityChange[];
  readonly costs: CostChange[];
}

/** A resource as a program holds it. */
export interface OwnForm {
  readonly resource: Resource;
  readonly fixings: Fixings;
  readonly reshape?: Reshape;
}

/** One resource's own rows and costs, at the point that is its schedule. */
export class OwnProgram {
  readonly terms: ResourceTerms;
  readonly rows: readonly OwnRow[];
  /** NaN until it is located. */
  readonly x: Float64Array;
  private readonly program: ConicProgram;
  private readonly costs: NamedCost[] = [];
  private knownEffects?: readonly Effect[];

  private constructor(
    { resource, fixings, reshape }: OwnForm,
    private readonly accuracy: Accuracy,
  ) {
    const model = new Model(this.costs);
    const terms = resource.addTo(model, fixings, 0);
    this.terms = reshape?.(model, terms) ?? terms;
    this.program = model.compile();
    this.x = new Float64Array(model.variableCount).fill(NaN);
    const names = new Map(model.namedRows.map(({ row, name }) => [row, name]));
    this.rows = this.program.cones.flatMap(({ kind, start, size }) =>
      Array.from({ length: size }, (_, k) => ({
        expression: merged(model.expressionOf(start + k)),
        isEquality: kind === "zero",
        name: names.get(start + k),
      })),
    );
  }

  /** Nothing where the schedule is no point of the program. */
  static async at(
    form: OwnForm,
    schedule: ResourceSchedule,
    accuracy: Accuracy,
    run: Run,
  ): Promise<OwnProgram | undefined> {
    const own = new OwnProgram(form, accuracy);
    const pins = own.pinQuantities(form.resource, schedule);
    const isLocated = pins && (own.fillEpigraphs() || (await own.solveForRest(pins, run)));
    return isLocated ? own : undefined;
  }

  /** The same under the schedule's own commitment, which must be whole. */
  static committed(
    resource: Resource,
    schedule: ResourceSchedule,
    accuracy: Accuracy,
    run: Run,
  ): Promise<OwnProgram | undefined> {
    const fixings = binariesOf(resource, schedule).map((on) => on > 0.5);
    return OwnProgram.at({ resource, fixings }, schedule, accuracy, run);
  }

  isActive({ expression, isEquality }: OwnRow): boolean {
    const { variables, coefficients } = expression;
    const size = sumOf([...variables.keys()], (k) => Math.abs(coefficients[k] * this.x[variables[k]]));
    return isEquality || expression.valueAt(this.x) <= this.accuracy.mw * (1 + size);
  }

  /** Whether a variable's bounds leave it room upwards (1) or downwards (−1). */
  mayGo(variable: Variable, side: 1 | -1): boolean {
    const bound = (side > 0 ? this.program.upper : this.program.lower)[variable];
    return side * (bound - this.x[variable]) > this.accuracy.mw * (1 + Math.abs(this.x[variable]));
  }

  /** By variable, what one more of it loses at these prices. What is within their accuracy of nothing is 0. */
  lossesAt(prices: Position<number>): Float64Array {
    const [losses, sizes] = [this.program.cost.slice(), this.program.cost.map(Math.abs)];
    const add = ({ variables, coefficients }: Expression, scale: number): void =>
      variables.forEach((variable, k) => {
        losses[variable] += scale * coefficients[k];
        sizes[variable] = Math.max(sizes[variable], Math.abs(scale * coefficients[k]));
      });
    for (const { weight, amount } of this.terms.squares) add(amount, 2 * weight * amount.valueAt(this.x));
    for (const quantity in prices)
      this.terms.quantities[quantity].forEach((amount, t) => add(amount, -prices[quantity][t]));
    return losses.map((loss, j) => (Math.abs(loss) <= this.accuracy.price * (1 + sizes[j]) ? 0 : loss));
  }

  /** By variable, what one more of it does. */
  get effects(): readonly Effect[] {
    if (this.knownEffects) return this.knownEffects;
    const effects = Array.from(this.x, (): Effect => ({ changes: [], costs: [] }));
    for (const [quantity, series] of Object.entries(this.terms.quantities)) {
      series.forEach(({ variables, coefficients }, period) =>
        variables.forEach((j, k) => effects[j].changes.push({ quantity, period, amount: coefficients[k] })),
      );
    }
    const addCost = (name: CostName, { variables, coefficients }: Expression, scale: number): void =>
      variables.forEach((j, k) => effects[j].costs.push(costChange(name, scale * coefficients[k])));
    for (const { name, expression } of this.namedCosts()) addCost(name, expression, 1);
    for (const each of this.terms.squares)
      addCost(each, each.amount, 2 * each.weight * each.amount.valueAt(this.x));
    return (this.knownEffects = effects);
  }

  /** The move in a direction, by variable. It runs along those of `rows` that it leaves as they are. */
  moveAlong(direction: ReadonlyMap<Variable, number>, rows: readonly OwnRow[], isReversible: boolean): Move {
    const changes = new Map<string, QuantityChange>();
    const costs: CostChange[] = [];
    for (const [j, step] of direction) {
      for (const cost of this.effects[j].costs) costs.push(costChange(cost, step * cost.amount));
      for (const change of this.effects[j].changes) {
        const key = `${change.period} ${change.quantity}`;
        changes.set(key, { ...change, amount: (changes.get(key)?.amount ?? 0) + step * change.amount });
      }
    }
    const isFollowed = ({ expression: { variables, coefficients } }: OwnRow): boolean => {
      const slope = variables.reduce((sum, j, k) => sum + coefficients[k] * (direction.get(j) ?? 0), 0);
      return variables.some((j) => direction.has(j)) && Math.abs(slope) <= this.accuracy.mw;
    };
    return {
      changes: [...changes.values()].filter(({ amount }) => Math.abs(amount) > ROUNDING),
      costs,
      isReversible,
      limits: rows.filter(isFollowed).flatMap(({ name }) => name ?? []),
    };
  }

  /** What its schedule costs more than another of the same resource, term by term. */
  costsBeyond(other: OwnProgram): CostChange[] {
    return [
      ...this.itemizedCost(),
      ...other.itemizedCost().map((cost) => ({ ...cost, amount: -cost.amount })),
    ];
  }

  private itemizedCost(): CostChange[] {
    return [
      ...this.namedCosts().map(({ name, expression }) => costChange(name, expression.valueAt(this.x))),
      ...this.terms.squares.map((each) => costChange(each, each.weight * each.amount.valueAt(this.x) ** 2)),
    ].filter(({ amount }) => amount !== 0);
  }

  /** A cost without a name is left out, and so shows as the unexplained part of a price. */
  private namedCosts(): { name: CostName; expression: Expression }[] {
    return this.costs.flatMap(({ name, expression }) => (name ? { name: name as CostName, expression } : []));
  }

  /** Finds each variable that is the only unknown one of a quantity. Returns the other quantities' equations. */
  private pinQuantities(resource: Resource, schedule: ResourceSchedule): Expression[] | undefined {
    const pins: Expression[] = [];
    for (const [quantity, series] of Object.entries(this.terms.quantities)) {
      // Spare reserve is cut from a schedule, and a lazy resource's fractions are not its program's.
      const maybeCut = resource.supplies.some((supply) => supply.quantity === quantity && supply.isFree);
      const isImplied = resource.isLazy === true && resource.choices.includes(quantity);
      for (const [t, amount] of series.entries()) {
        const value = schedule[quantity]?.[t] ?? 0;
        if (isImplied && !Number.isInteger(value)) continue;
        const { variables, coefficients, constant } = this.unknownPart(amount);
        if (variables.length === 1) this.x[variables[0]] = (value - constant) / coefficients[0];
        else if (variables.length > 1) pins.push(amount.times(1).addConstant(-value));
        else if (!maybeCut && !isImplied && !isWithin(value, constant, this.accuracy.mw)) return undefined;
      }
    }
    return pins;
  }

  /** Where each variable that is left only bounds a cost from above, it is as low as its rows allow. */
  private fillEpigraphs(): boolean {
    const { cost, lower } = this.program;
    const filled = this.x.map((value, j) => (Number.isNaN(value) && cost[j] > 0 ? lower[j] : value));
    for (const { expression, isEquality } of this.rows) {
      const { variables, coefficients, constant } = this.unknownPart(expression);
      if (variables.length === 0) continue;
      if (variables.length > 1 || isEquality || coefficients[0] < 0) return false;
      filled[variables[0]] = Math.max(filled[variables[0]], -constant / coefficients[0]);
    }
    if (!filled.every(Number.isFinite)) return false;
    this.x.set(filled);
    return true;
  }

  /** The cheapest values of the variables that are left, such as the starts of a unit that is on in part. */
  private async solveForRest(pins: readonly Expression[], run: Run): Promise<boolean> {
    const { program, x } = this;
    const model = new Model();
    x.forEach((value, j) => {
      const [lower, upper] = Number.isNaN(value) ? [program.lower[j], program.upper[j]] : [value, value];
      model.addCost(term(model.addVariable(lower, upper), program.cost[j]));
    });
    for (const { expression, isEquality } of this.rows) {
      const rest = this.unknownPart(expression);
      if (rest.variables.length === 0) continue;
      if (isEquality) model.addZero(rest);
      else model.addNonnegative(rest);
    }
    for (const pin of pins) model.addZero(this.unknownPart(pin));
    for (const { weight, amount } of this.terms.squares) {
      const rest = this.unknownPart(amount);
      if (rest.variables.length > 0) model.addSquaredCost(weight, rest);
    }
    const solution = await solveConvex(model.compile(), run);
    x.set(solution.x);
    return solution.status === "optimal";
  }

  /** An expression with the values so far put in. */
  private unknownPart(expression: Expression): Expression {
    const { variables, coefficients, constant } = merged(expression);
    const rest = new Expression(constant);
    variables.forEach((j, k) =>
      Number.isNaN(this.x[j])
        ? rest.addTerm(j, coefficients[k])
        : rest.addConstant(coefficients[k] * this.x[j]),
    );
    return rest;
  }
}

function costChange({ kind, period, quantity }: CostName, amount: number): CostChange {
  return { kind, period, quantity, amount };
}
