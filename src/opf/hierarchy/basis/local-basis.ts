import { complex, over } from "../../../network/complex.js";
import { addVanishing } from "../../../polynomial/blocks.js";
import { isRealValued, type Moments } from "../../../polynomial/moments.js";
import {
  complexVariable,
  complexIndex,
  conjugateMonomial,
  isConjugated,
  type Indeterminate,
  type Monomial,
  monomialsUpTo,
  multiplyMonomials,
} from "../../../polynomial/monomial.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { difference, voltageDrop, type VoltageForms } from "../circuit/currents.js";
import type { Forest } from "./forest.js";
import type { Link, Phasors } from "./phasors.js";

/** Currents, linear in the voltages of some buses, that add up to zero at every operating point. */
export interface Relation {
  readonly buses: readonly number[];
  currents(voltage: VoltageForms): Polynomial[];
}

/** A polynomial below this share of those that made it may be mere rounding, and is not imposed. */
const NEGLIGIBLE = 1e-7;

/**
 * Coordinates for the voltages of a few buses: the links of a spanning forest, by default a minimum one, and the
 * voltage of each tree's first bus. Bases that overlap tend to pick the same variables, and then share their moments.
 */
export class LocalBasis {
  readonly buses: readonly number[];
  /** None is conjugated. There is one for each bus, less one for each relation within the basis. */
  variables: Indeterminate[] = [];
  private readonly phasors: Phasors;
  private readonly voltages: Map<number, Polynomial> = new Map();
  private readonly expressed: Map<Indeterminate, Polynomial> = new Map();

  /** `relations` are by bus. Solving them for a variable each leaves the basis's matrices an interior. */
  constructor(
    phasors: Phasors,
    buses: readonly number[],
    relations?: ReadonlyMap<number, Relation>,
    forest?: Forest,
  ) {
    this.phasors = phasors;
    this.buses = buses.toSorted((a, b) => a - b);
    const links = forest ? [...forest.values()].flatMap((link) => link ?? []) : this.linksByLength();
    const leadsOut = ({ from, to }: Link): boolean => this.voltages.has(from) !== this.voltages.has(to);
    for (const root of forest?.keys() ?? this.buses) {
      if (this.voltages.has(root)) continue;
      this.voltages.set(root, this.adopt(root));
      for (let link = links.find(leadsOut); link; link = links.find(leadsOut)) this.cross(link);
    }
    for (const bus of this.buses) {
      const relation = relations?.get(bus);
      if (relation?.buses.every((member) => this.voltages.has(member))) this.eliminate(relation);
    }
  }

  /** A bus's voltage, linear in the basis's variables. */
  readonly voltage: VoltageForms = (bus) => {
    const voltage = this.voltages.get(bus);
    if (!voltage) throw new RangeError(`bus ${bus} is outside the basis`);
    return voltage;
  };

  /** A monomial in any variables of the basis's buses, rewritten in the basis's variables. */
  rewrite(monomial: Monomial): Polynomial {
    return monomial.reduce((product, variable) => product.times(this.express(variable)), Polynomial.ONE);
  }

  /** Whether a monomial is in the basis's own variables, and so needs no rewriting. */
  holds(monomial: Monomial): boolean {
    return monomial.every((variable) => this.variables.includes(complexVariable(complexIndex(variable))));
  }

  /** The monomials z^α·conj(z^β) with |α| = |β| = half, one of each conjugate pair. */
  balancedMonomials(half: number): Monomial[] {
    const halves = monomialsUpTo(this.variables, half).filter(({ length }) => length === half);
    return halves.flatMap((first, k) =>
      halves.slice(0, k + 1).map((second) => multiplyMonomials(first, conjugateMonomial(second))),
    );
  }

  private linksByLength(): Link[] {
    return this.buses
      .flatMap((bus, k) => this.buses.slice(0, k).flatMap((other) => this.phasors.between(bus, other) ?? []))
      .sort((a, b) => a.distance - b.distance || a.variable - b.variable);
  }

  private express(variable: Indeterminate): Polynomial {
    let form = this.expressed.get(variable);
    if (form) return form;
    const index = complexIndex(variable);
    const link = this.phasors.linkOf(index);
    if (isConjugated(variable)) form = this.express(complexVariable(index)).conjugate();
    else if (this.variables.includes(variable)) form = Polynomial.variable(variable);
    else if (!link) form = this.voltage(index);
    else
      form = voltageDrop(this.voltage(link.from), link.ratio, this.voltage(link.to)).scaled(1 / link.scale);
    this.expressed.set(variable, form);
    return form;
  }

  private adopt(index: number): Polynomial {
    this.variables.push(complexVariable(index));
    return Polynomial.variable(complexVariable(index));
  }

  private cross({ variable, from, to, ratio, scale }: Link): void {
    const drop = this.adopt(variable).scaled(scale);
    if (this.voltages.has(from)) {
      this.voltages.set(to, this.voltage(from).scaled(ratio.re, ratio.im).minus(drop));
    } else {
      const { re, im } = over(complex(1), ratio);
      this.voltages.set(from, this.voltage(to).plus(drop).scaled(re, im));
    }
  }

  /** Solves the relation for its heaviest variable. */
  private eliminate(relation: Relation): void {
    const currents = relation.currents(this.voltage);
    const sum = Polynomial.sum(currents);
    const heaviest = sum.largestCoefficient;
    const pivot = sum.terms.find(({ re, im }) => Math.abs(re) + Math.abs(im) === heaviest);
    if (!pivot || isNegligible(sum, currents)) return;
    const { re, im } = over(complex(-1), pivot);
    const solved = Polynomial.of(sum.terms.filter((term) => term !== pivot)).scaled(re, im);
    const replace = (variable: Indeterminate): Polynomial =>
      variable === pivot.monomial[0] ? solved : Polynomial.variable(variable);
    this.variables = this.variables.filter((variable) => variable !== pivot.monomial[0]);
    for (const [bus, voltage] of this.voltages) this.voltages.set(bus, voltage.substitute(replace));
  }
}

function isNegligible(result: Polynomial, parts: readonly Polynomial[]): boolean {
  const size = parts.reduce((largest, part) => Math.max(largest, part.largestCoefficient), 1);
  return result.largestCoefficient <= NEGLIGIBLE * size;
}

/** Makes two bases agree on the moments of some monomials in the buses that they share. */
export function addAgreement(
  moments: Moments,
  first: LocalBasis,
  second: LocalBasis,
  monomials: readonly Monomial[],
): void {
  for (const monomial of monomials) {
    if (first.holds(monomial) && second.holds(monomial)) continue;
    const [own, other] = [first.rewrite(monomial), second.rewrite(monomial)];
    const apart = difference(own, other);
    if (!isNegligible(apart, [own, other]))
      addVanishing(moments, isRealValued(monomial) ? apart.realPart() : apart);
  }
}
