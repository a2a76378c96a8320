import { checkpoint } from "../core/interruption.js";
import {
  compareMonomials,
  conjugateMonomial,
  type Indeterminate,
  type Monomial,
  multiplyMonomials,
} from "./monomial.js";

/** (re + j·im)·monomial. In a real polynomial `re` is the coefficient and `im` is 0. */
export interface Term {
  readonly monomial: Monomial;
  readonly re: number;
  readonly im: number;
}

/** Forming a term, or finding its moment, takes about as long as this many operations of a numerical loop. */
export const WORK_PER_TERM = 100;

/** An immutable sparse polynomial in real variables, or in complex ones and their conjugates. */
export class Polynomial {
  static readonly ONE: Polynomial = Polynomial.constant(1);

  /** In the order of `compareMonomials`; none is zero and no two share a monomial. */
  readonly terms: readonly Term[];

  private constructor(terms: readonly Term[]) {
    this.terms = terms;
  }

  /** The sum of any terms. */
  static of(terms: readonly Term[]): Polynomial {
    const merged: Term[] = [];
    for (const term of terms.toSorted((a, b) => compareMonomials(a.monomial, b.monomial))) {
      const last = merged.at(-1);
      if (last && compareMonomials(last.monomial, term.monomial) === 0) {
        merged[merged.length - 1] = { monomial: last.monomial, re: last.re + term.re, im: last.im + term.im };
      } else merged.push(term);
    }
    return new Polynomial(merged.filter(({ re, im }) => re !== 0 || im !== 0));
  }

  static monomial(monomial: Monomial, re: number = 1, im: number = 0): Polynomial {
    return new Polynomial(re === 0 && im === 0 ? [] : [{ monomial, re, im }]);
  }

  static constant(re: number, im: number = 0): Polynomial {
    return Polynomial.monomial([], re, im);
  }

  static variable(variable: Indeterminate): Polynomial {
    return Polynomial.monomial([variable]);
  }

  /** Use this for many summands: a chain of `plus` takes quadratic time. */
  static sum(summands: readonly Polynomial[]): Polynomial {
    return Polynomial.of(summands.flatMap(({ terms }) => terms));
  }

  /** 0 for any constant. */
  get degree(): number {
    return this.terms.at(-1)?.monomial.length ?? 0;
  }

  /** The largest of |re| + |im| over the terms. */
  get largestCoefficient(): number {
    return this.terms.reduce((largest, { re, im }) => Math.max(largest, Math.abs(re) + Math.abs(im)), 0);
  }

  variables(): Indeterminate[] {
    return [...new Set(this.terms.flatMap(({ monomial }) => monomial))].sort((a, b) => a - b);
  }

  plus(other: Polynomial | number): Polynomial {
    return Polynomial.sum([this, typeof other === "number" ? Polynomial.constant(other) : other]);
  }

  minus(other: Polynomial | number): Polynomial {
    return this.plus(typeof other === "number" ? -other : other.scaled(-1));
  }

  /** (re + j·im)·this */
  scaled(re: number, im: number = 0): Polynomial {
    return this.times(Polynomial.constant(re, im));
  }

  times(other: Polynomial): Polynomial {
    if (other === Polynomial.ONE) return this;
    if (this === Polynomial.ONE) return other;
    checkpoint(WORK_PER_TERM * this.terms.length * other.terms.length);
    const products: Term[] = [];
    for (const first of this.terms) {
      for (const second of other.terms) {
        const re = first.re * second.re - first.im * second.im;
        const im = first.re * second.im + first.im * second.re;
        if (re === 0 && im === 0) continue;
        products.push({ monomial: multiplyMonomials(first.monomial, second.monomial), re, im });
      }
    }
    // One monomial keeps the other factor's terms apart and in order.
    const ordered = this.terms.length === 1 || other.terms.length === 1;
    return ordered ? new Polynomial(products) : Polynomial.of(products);
  }

  power(exponent: number): Polynomial {
    let result = Polynomial.ONE;
    for (let k = 0; k < exponent; k++) result = result.times(this);
    return result;
  }

  conjugate(): Polynomial {
    return Polynomial.of(
      this.terms.map(({ monomial, re, im }) => ({ monomial: conjugateMonomial(monomial), re, im: 0 - im })),
    );
  }

  /** The Hermitian polynomial that takes the real part of this one's values. */
  realPart(): Polynomial {
    return this.plus(this.conjugate()).scaled(0.5);
  }

  imaginaryPart(): Polynomial {
    return this.minus(this.conjugate()).scaled(0, -0.5);
  }

  /** |this|² */
  squaredModulus(): Polynomial {
    return this.times(this.conjugate());
  }

  /** The polynomial with `replacement(variable)` in the place of each variable. */
  substitute(replacement: (variable: Indeterminate) => Polynomial): Polynomial {
    return Polynomial.sum(
      this.terms.map(({ monomial, re, im }) =>
        monomial.reduce(
          (product, variable) => product.times(replacement(variable)),
          Polynomial.constant(re, im),
        ),
      ),
    );
  }

  /** The value of a real polynomial. */
  valueAt(point: ArrayLike<number>): number {
    let sum = 0;
    for (const { monomial, re } of this.terms) sum += monomial.reduce((value, k) => value * point[k], re);
    return sum;
  }
}
