import { checkpoint } from "../core/interruption.js";
import { constant, Expression, term } from "../solver/expression.js";
import type { ComplexExpression, Model } from "../solver/model.js";
import { type VariableRanges, monomialRange } from "./interval.js";
import { compareMonomials, conjugateMonomial, type Monomial } from "./monomial.js";
import { MonomialMap } from "./monomial-map.js";
import { type Polynomial, WORK_PER_TERM } from "./polynomial.js";

/**
 * The linear functional L of a moment relaxation. L(m) stands for the value of the monomial m at a feasible
 * point, and becomes a variable of the model (two for a complex m, shared with conj m) when first asked for.
 */
export class Moments {
  readonly model: Model;
  /** Whether the rows of blocks and equations get a `BlockName`, from which a certificate reads their duals. */
  namesBlocks: boolean = false;
  private readonly box: VariableRanges;
  private readonly normalized: boolean;
  private readonly table: MonomialMap<ComplexExpression> = new MonomialMap();

  /**
   * L(1) = 1, unless a `normalizer` N is given, which must be at least 1 at every feasible point: then
   * L(N) = 1, and L(m) stands for m/N.
   */
  constructor(model: Model, box: VariableRanges, normalizer?: Polynomial) {
    this.model = model;
    this.box = box;
    this.normalized = normalizer !== undefined;
    if (normalizer) model.addZero(this.real(normalizer).addConstant(-1));
    else this.define([], { re: constant(1), im: constant(0) });
  }

  /** Lets an expression that the model already has stand for L(monomial). */
  define(monomial: Monomial, value: ComplexExpression): void {
    this.table.set(conjugateMonomial(monomial), { re: value.re, im: value.im.times(-1) });
    this.table.set(monomial, value);
  }

  /** L(monomial) if anything has asked for it. Do not change the expressions. */
  find(monomial: Monomial): ComplexExpression | undefined {
    return this.table.get(monomial);
  }

  /** Every monomial that has a moment. */
  list(): readonly { readonly monomial: Monomial; readonly value: ComplexExpression }[] {
    return this.table.list();
  }

  /** L(polynomial), as new expressions. */
  of(polynomial: Polynomial): ComplexExpression {
    const sum = { re: new Expression(), im: new Expression() };
    checkpoint(WORK_PER_TERM * polynomial.terms.length);
    for (const { monomial, re, im } of polynomial.terms) {
      const moment = this.find(monomial) ?? this.create(monomial);
      sum.re.add(moment.re, re).add(moment.im, -im);
      sum.im.add(moment.im, re).add(moment.re, im);
    }
    return sum;
  }

  /** Re L(polynomial), as a new expression: all of L for a real or Hermitian polynomial. */
  real(polynomial: Polynomial): Expression {
    const sum = new Expression();
    checkpoint(WORK_PER_TERM * polynomial.terms.length);
    for (const { monomial, re, im } of polynomial.terms) {
      const moment = this.find(monomial) ?? this.create(monomial);
      sum.add(moment.re, re).add(moment.im, -im);
    }
    return sum;
  }

  private create(monomial: Monomial): ComplexExpression {
    const [lower, upper] = monomialRange(monomial, this.box);
    const radius = Math.max(-lower, upper);
    const value = isRealValued(monomial)
      ? { re: this.addMoment(lower, upper), im: constant(0) }
      : { re: this.addMoment(-radius, radius), im: this.addMoment(-radius, radius) };
    this.define(monomial, value);
    return value;
  }

  private addMoment(lower: number, upper: number): Expression {
    const variable = this.model.addVariable();
    if (this.normalized) this.model.addImpliedBounds(variable, Math.min(lower, 0), Math.max(upper, 0));
    else this.model.addImpliedBounds(variable, lower, upper);
    return term(variable);
  }
}

export function isRealValued(monomial: Monomial): boolean {
  return compareMonomials(monomial, conjugateMonomial(monomial)) === 0;
}
