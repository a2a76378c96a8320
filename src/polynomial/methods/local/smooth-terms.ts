import type { Row } from "../../../solver/model.js";
import type { Places, SmoothTerms } from "../../../solver/nonlinear/program.js";
import type { Monomial } from "../../monomial.js";
import type { Polynomial } from "../../polynomial.js";

/** coefficient·monomial, in a row or (for −1) in the cost, differentiated by up to two variables. */
interface Derivative {
  readonly row: Row;
  readonly coefficient: number;
  readonly monomial: Monomial;
  readonly by: readonly number[];
}

/** The derivative by each variable from `first` on. */
function derivatives({ row, coefficient, monomial, by }: Derivative, first: number): Derivative[] {
  return monomial.flatMap((variable, at) => {
    if (variable < first || monomial[at - 1] === variable) return [];
    const power = monomial.lastIndexOf(variable) - at + 1;
    return [
      { row, coefficient: coefficient * power, monomial: monomial.toSpliced(at, 1), by: [...by, variable] },
    ];
  });
}

/** Polynomials as the cost and the rows of a nonlinear program in the same variables. */
export class PolynomialTerms implements SmoothTerms {
  readonly jacobian: Places;
  readonly hessian: Places;
  private readonly values: Derivative[];
  private readonly firstDerivatives: Derivative[];
  private readonly secondDerivatives: Derivative[];
  private x: Float64Array = new Float64Array(0);

  constructor(cost: Polynomial, rows: readonly Polynomial[]) {
    this.values = [cost, ...rows].flatMap(({ terms }, k) =>
      terms.map(({ monomial, re }) => ({ row: k - 1, coefficient: re, monomial, by: [] })),
    );
    this.firstDerivatives = this.values.flatMap((term) => derivatives(term, 0));
    this.secondDerivatives = this.firstDerivatives.flatMap((term) => derivatives(term, term.by[0]));
    const inRows = this.firstDerivatives.filter(({ row }) => row >= 0);
    this.jacobian = { rows: inRows.map(({ row }) => row), columns: inRows.map(({ by }) => by[0]) };
    this.hessian = {
      rows: this.secondDerivatives.map(({ by }) => by[1]),
      columns: this.secondDerivatives.map(({ by }) => by[0]),
    };
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    this.x = x;
    let cost = 0;
    for (const term of this.values) {
      if (term.row < 0) cost += this.at(term);
      else rows[term.row] += this.at(term);
    }
    return cost;
  }

  differentiate(gradient: Float64Array, jacobian: Float64Array): void {
    let next = 0;
    for (const term of this.firstDerivatives) {
      if (term.row < 0) gradient[term.by[0]] += this.at(term);
      else jacobian[next++] = this.at(term);
    }
  }

  curvature(weight: number, duals: Float64Array, hessian: Float64Array): void {
    this.secondDerivatives.forEach(
      (term, k) => (hessian[k] = (term.row < 0 ? weight : -duals[term.row]) * this.at(term)),
    );
  }

  private at({ coefficient, monomial }: Derivative): number {
    let value = coefficient;
    for (const variable of monomial) value *= this.x[variable];
    return value;
  }
}
