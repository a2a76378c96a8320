import type { Phasor } from "./circuit.js";
import { Complex, Interval } from "./interval.js";

/** A row with more entries than this is refused. Real networks stay below a quarter of it, at level 2 too. */
const LONGEST_ROW = 1000;

interface Row {
  /** The weight of |m|². */
  diagonal: Interval;
  /** By the other monomial m′, the weight g of Re(g·m·conj m′). The smaller of the two holds it, the other null. */
  readonly others: Map<number, Complex | null>;
}

/** A real function Σ Re(g·m·conj m′) of complex monomials, each known by a number. */
export class HermitianForm {
  private readonly rows: Map<number, Row> = new Map();

  get monomials(): number[] {
    return [...this.rows.keys()];
  }

  addDiagonal(monomial: number, weight: Interval): void {
    const row = this.row(monomial);
    row.diagonal = row.diagonal.plus(weight);
  }

  /** Adds Re(weight·first·conj second). */
  add(first: number, second: number, weight: Complex): void {
    if (first === second) return this.addDiagonal(first, weight.re);
    if (first > second) return this.add(second, first, weight.conjugate());
    const { others } = this.row(first);
    const known = others.get(second);
    others.set(second, known ? known.plus(weight) : weight);
    if (!known) this.row(second).others.set(first, null);
  }

  /** Adds weight·|sum|². */
  addSquare(sum: Phasor, weight: Interval): void {
    if (!weight.isZero) this.addWeightedSquare(sum, (coefficient) => coefficient.scaled(weight));
  }

  /**
   * Whether the form is nowhere negative. It completes one square after another, always that of the monomial with
   * the fewest terms, and is used up by this.
   */
  isNonnegative(): boolean {
    const byLength: number[][] = [];
    let shortest = 0;
    const enqueue = (monomial: number): void => {
      const length = this.row(monomial).others.size;
      (byLength[length] ??= []).push(monomial);
      shortest = Math.min(shortest, length);
    };
    this.monomials.forEach(enqueue);
    while (this.rows.size > 0 && shortest <= LONGEST_ROW) {
      const monomial = byLength[shortest]?.pop();
      if (monomial === undefined) shortest++;
      else if (this.rows.get(monomial)?.others.size === shortest) {
        const others = [...this.row(monomial).others.keys()];
        if (!this.dropSquare(monomial)) return false;
        others.forEach(enqueue);
      }
    }
    return this.rows.size === 0;
  }

  /** For p > 0, p·|m|² + Re(m·conj u) = p·|m + u/2p|² − |u|²/4p ≥ −|u|²/4p. False where p is not positive. */
  private dropSquare(monomial: number): boolean {
    const row = this.row(monomial);
    const u = [...row.others].map(([other, held]): [number, Complex] => {
      const { re, im } = held?.conjugate() ?? (this.row(other).others.get(monomial) as Complex);
      this.row(other).others.delete(monomial);
      // Radii would grow from row to row. Instead the diagonal pays for them: |e·m·m′| ≤ |e|·(|m|² + |m′|²).
      const error = new Interval(-re.radius - im.radius, 0n);
      this.addDiagonal(monomial, error);
      this.addDiagonal(other, error);
      return [other, new Complex(new Interval(re.middle, 0n), new Interval(im.middle, 0n))];
    });
    this.rows.delete(monomial);
    if (u.length === 0) return row.diagonal.isNonnegative;
    if (!row.diagonal.isPositive) return false;
    // The inverse of a large pivot would keep too few digits, so each coefficient is divided by it.
    const divisor = new Interval(4n * row.diagonal.floor.middle, 0n);
    this.addWeightedSquare(u, ({ re, im }) => new Complex(re.over(divisor), im.over(divisor)).negated());
    return true;
  }

  private addWeightedSquare(sum: Phasor, weigh: (coefficient: Complex) => Complex): void {
    const conjugates = sum.map(([, coefficient]) => coefficient.conjugate());
    sum.forEach(([first, coefficient], k) => {
      const weighted = weigh(coefficient);
      this.addDiagonal(first, weighted.re.times(coefficient.re).plus(weighted.im.times(coefficient.im)));
      const twice = weighted.plus(weighted);
      for (let j = 0; j < k; j++) this.add(first, sum[j][0], twice.times(conjugates[j]));
    });
  }

  private row(monomial: number): Row {
    let row = this.rows.get(monomial);
    if (!row) this.rows.set(monomial, (row = { diagonal: Interval.ZERO, others: new Map() }));
    return row;
  }
}
