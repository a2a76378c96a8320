import { constant, Expression, term, type Variable } from "../../../solver/expression.js";
import type { Model } from "../../../solver/model.js";
import type { CostKind, CostName } from "../../model/move.js";
import { IMPLIED_ROW, ROUNDING } from "../../model/tolerances.js";

export const ZERO: Expression = constant(0);
export const ONE: Expression = constant(1);

export function isConstant(expression: Expression, value: number = expression.constant): boolean {
  return expression.variables.length === 0 && expression.constant === value;
}

export function difference(first: Expression, second: Expression): Expression {
  return first.times(1).add(second, -1);
}

export function sum(expressions: readonly Expression[]): Expression {
  return expressions.reduce((total, expression) => total.add(expression), new Expression());
}

/** The same expression with each variable once, so that terms which cancel are gone. */
export function merged(expression: Expression): Expression {
  const { variables, coefficients } = expression;
  if (variables.every((variable, k) => variables.indexOf(variable) === k)) return expression;
  const sums = new Map<number, number>();
  variables.forEach((variable, k) => sums.set(variable, (sums.get(variable) ?? 0) + coefficients[k]));
  const row = new Expression(expression.constant);
  for (const [variable, sum] of sums) if (Math.abs(sum) > ROUNDING) row.addTerm(variable, sum);
  return row;
}

/** One resource's part of a model. It names the rows, and leaves out what fixed binaries make needless. */
export class ResourceRows {
  readonly model: Model;
  readonly place: number;

  constructor(model: Model, place: number) {
    this.model = model;
    this.place = place;
  }

  addBinary(fixing: boolean | null): Expression {
    return fixing === null ? term(this.model.addInteger(0, 1)) : fixing ? ONE : ZERO;
  }

  /** A variable from 0 to a limit that other rows imply. Stating it again would only slow an interior-point solve. */
  addImplied(most: number): Variable {
    const variable = this.model.addVariable(0);
    this.model.addImpliedBounds(variable, 0, most);
    return variable;
  }

  /** A variable from 0 to `most`. Where `flag` is free, the rows that switch it off imply that limit. */
  addAmount(most: number, flag: Expression = ONE): Expression {
    if (most <= 0) return ZERO;
    return term(isConstant(flag) ? this.model.addVariable(0, most) : this.addImplied(most));
  }

  /** A variable from 0 to most·flag. */
  addSwitched(kind: string, period: number, most: number, flag: Expression): Expression {
    if (isConstant(flag, 0)) return ZERO;
    const amount = this.addAmount(most, flag);
    if (!isConstant(flag) && !isConstant(amount))
      this.require(kind, period, difference(flag.times(most), amount));
    return amount;
  }

  /** The account of a price shows each cost under its name. */
  addCost(kind: CostKind, period: number, expression: Expression, quantity?: string): void {
    const name: CostName = { kind, period, quantity };
    this.model.addCost(expression, name);
  }

  /** Adds expression ≥ 0, unless the bounds imply it. */
  require(kind: string, period: number, expression: Expression): void {
    const row = merged(expression);
    if (this.model.range(row)[0] < -IMPLIED_ROW)
      this.model.addNonnegative(row, { kind, place: this.place, period });
  }
}
