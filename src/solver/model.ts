import { fromTriplets } from "../linalg/sparse.js";
import { Expression, type Variable } from "./expression.js";
import type { ConeBlock, ConeKind, ConicProgram } from "./program.js";
import { RowList } from "./row-list.js";

/** A constraint, by the position of its first row: the place of its dual in a solution. */
export type Row = number;

/**
 * What a constraint stands for. It is data, not text, so naming a row costs one small object and builds no string.
 * A layer narrows `kind` to its own words, and may add fields.
 */
export interface RowName {
  readonly kind: string;
  /** The position of the bus, branch, unit or zone that it belongs to. */
  readonly place?: number;
  readonly period?: number;
}

export interface NamedRow {
  readonly name: RowName;
  readonly row: Row;
}

export interface NamedCost {
  readonly name: RowName | undefined;
  readonly expression: Expression;
}

export interface ComplexExpression {
  readonly re: Expression;
  readonly im: Expression;
}

/** Collects variables, constraints and costs into a `ConicProgram`. */
export class Model {
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly boxLower: number[] = [];
  private readonly boxUpper: number[] = [];
  private readonly integers: Variable[] = [];
  private readonly rows: RowList = new RowList();
  private readonly cones: ConeBlock[] = [];
  private readonly named: NamedRow[] = [];
  private readonly cost: Expression = new Expression();
  private readonly quadratic: { first: Variable[]; second: Variable[]; values: number[] } = {
    first: [],
    second: [],
    values: [],
  };
  private costFactor: number = 1;

  /** `namedCosts` receives each term that `addCost` is given, so that the cost can be itemized. */
  constructor(private readonly namedCosts?: NamedCost[]) {}

  get variableCount(): number {
    return this.lower.length;
  }

  get rowCount(): number {
    return this.rows.count;
  }

  /** The constraints that were given a name, in the order of their rows. */
  get namedRows(): readonly NamedRow[] {
    return this.named;
  }

  addVariable(lower: number = -Infinity, upper: number = Infinity): Variable {
    this.boxLower.push(lower);
    this.boxUpper.push(upper);
    this.upper.push(upper);
    return this.lower.push(lower) - 1;
  }

  addInteger(lower: number, upper: number): Variable {
    const variable = this.addVariable(lower, upper);
    this.integers.push(variable);
    return variable;
  }

  /**
   * States limits that an optimal point of the original problem is known to obey. They are no constraint, but
   * a certified bound needs a finite box and is only as valid as these limits are.
   */
  addImpliedBounds(variable: Variable, lower: number, upper: number): void {
    if (lower > this.boxLower[variable]) this.boxLower[variable] = lower;
    if (upper < this.boxUpper[variable]) this.boxUpper[variable] = upper;
  }

  /** The least and the greatest value of an expression over the bounds and implied bounds so far. */
  range({ variables, coefficients, constant }: Expression): [number, number] {
    let least = constant;
    let greatest = constant;
    for (let k = 0; k < variables.length; k++) {
      const atLower = coefficients[k] * this.boxLower[variables[k]];
      const atUpper = coefficients[k] * this.boxUpper[variables[k]];
      least += Math.min(atLower, atUpper);
      greatest += Math.max(atLower, atUpper);
    }
    return [least, greatest];
  }

  expressionOf(row: Row): Expression {
    return this.rows.at(row);
  }

  /** expression = 0 */
  addZero(expression: Expression, name?: RowName): Row {
    this.rows.push(expression);
    return this.closeBlock("zero", this.rows.count - 1, name);
  }

  /** expression ≥ 0 */
  addNonnegative(expression: Expression, name?: RowName): Row {
    this.rows.push(expression);
    return this.closeBlock("nonnegative", this.rows.count - 1, name);
  }

  /** ‖entries‖ ≤ limit */
  addNormLimit(entries: readonly Expression[], limit: Expression, name?: RowName): Row {
    const start = this.rows.count;
    this.rows.push(limit);
    for (const entry of entries) this.rows.push(entry);
    return this.closeBlock("second-order", start, name);
  }

  /** ‖entries‖² ≤ first·second, with both factors nonnegative. It solves best where they are of one size. */
  addRotatedCone(entries: readonly Expression[], first: Expression, second: Expression, name?: RowName): Row {
    const half = first.times(0.5);
    return this.addNormLimit([half.times(1).add(second, -0.5), ...entries], half.add(second, 0.5), name);
  }

  /** The symmetric matrix with `entry(row, column)`, asked for column ≤ row, is positive semidefinite. */
  addSemidefinite(order: number, entry: (row: number, column: number) => Expression, name?: RowName): Row {
    const start = this.rows.count;
    for (let row = 0; row < order; row++) {
      for (let column = 0; column <= row; column++) {
        this.rows.push(entry(row, column), column < row ? Math.SQRT2 : 1);
      }
    }
    return this.closeBlock("semidefinite", start, name);
  }

  /** The Hermitian matrix with `entry(row, column)`, asked for column ≤ row, is positive semidefinite. */
  addHermitian(
    order: number,
    entry: (row: number, column: number) => ComplexExpression,
    name?: RowName,
  ): Row {
    const start = this.rows.count;
    for (let row = 0; row < order; row++) {
      for (let column = 0; column < row; column++) {
        const { re, im } = entry(row, column);
        this.rows.push(re, Math.SQRT2);
        this.rows.push(im, Math.SQRT2);
      }
      this.rows.push(entry(row, row).re);
    }
    return this.closeBlock("hermitian", start, name);
  }

  /** Adds an expression to the cost that is minimized. */
  addCost(expression: Expression, name?: RowName): void {
    this.namedCosts?.push({ name, expression });
    this.cost.add(expression, this.costFactor);
  }

  /** Calls `add`, and counts every cost that it adds `factor` times. */
  withCostFactor<T>(factor: number, add: () => T): T {
    const before = this.costFactor;
    this.costFactor *= factor;
    const added = add();
    this.costFactor = before;
    return added;
  }

  /** Adds ownWeight·expression² to the cost, for a weight of zero or more. */
  addSquaredCost(ownWeight: number, expression: Expression): void {
    const weight = ownWeight * this.costFactor;
    if (weight === 0) return;
    const { variables, coefficients, constant } = expression;
    for (let j = 0; j < variables.length; j++) {
      for (let k = 0; k < variables.length; k++) {
        if (variables[j] > variables[k]) continue;
        this.quadratic.first.push(variables[j]);
        this.quadratic.second.push(variables[k]);
        this.quadratic.values.push(2 * weight * coefficients[j] * coefficients[k]);
      }
    }
    this.cost.add(expression, 2 * weight * constant).addConstant(-weight * constant * constant);
  }

  /** The program so far. The model may grow further and be compiled again. */
  compile(): ConicProgram {
    const count = this.variableCount;
    const cost = new Float64Array(count);
    this.cost.variables.forEach((variable, k) => (cost[variable] += this.cost.coefficients[k]));
    return {
      quadratic: fromTriplets(count, this.quadratic.second, this.quadratic.first, this.quadratic.values),
      cost,
      costConstant: this.cost.constant,
      rows: this.rows.matrix(),
      constants: this.rows.constants(),
      cones: [...this.cones],
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      boxLower: new Float64Array(this.boxLower),
      boxUpper: new Float64Array(this.boxUpper),
      integers: [...this.integers],
    };
  }

  private closeBlock(kind: ConeKind, start: Row, name: RowName | undefined): Row {
    if (name) this.named.push({ name, row: start });
    const last = this.cones.at(-1);
    const joins = last?.kind === kind && (kind === "zero" || kind === "nonnegative");
    const first = joins ? last.start : start;
    if (joins) this.cones.pop();
    this.cones.push({ kind, start: first, size: this.rows.count - first });
    return start;
  }
}
