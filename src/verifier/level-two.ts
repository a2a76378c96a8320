import { type LevelTwo, type Limit, Unproven } from "./certificate.js";
import type { Phasor } from "./circuit.js";
import { isWithinHalfTurn } from "./cuts.js";
import { HermitianForm } from "./hermitian-form.js";
import { Complex, Interval } from "./interval.js";
import { endsOf, type Limits } from "./limits.js";

/** constant + Σ weight·V_a·conj(V_b). Its value is real. */
interface Quadratic {
  readonly constant: Interval;
  readonly terms: readonly (readonly [a: number, b: number, weight: Complex])[];
}

const HALF = Interval.of(0.5);
const constant = (value: Interval): Quadratic => ({ constant: value, terms: [] });

/**
 * Takes the terms of level 2, none of which is negative at a dispatch, off the Lagrangian. Their part of degree 2
 * comes off `form`. Returns a floor of the rest: their constants, and a Hermitian form in the monomials V_a·V_b.
 */
export function subtractLevelTwo(limits: Limits, form: HermitianForm, levelTwo: LevelTwo): Interval {
  const { circuit } = limits;
  const quartic = new HermitianForm();
  const pairs = new Pairs();
  let total = Interval.ZERO;
  const subtractProduct = (first: Quadratic, second: Quadratic): void => {
    const negative = scaled(first, Interval.of(-1));
    total = total.plus(negative.constant.times(second.constant));
    for (const [a, b, weight] of second.terms) form.add(a, b, weight.scaled(negative.constant));
    for (const [a, b, weight] of negative.terms) {
      form.add(a, b, weight.scaled(second.constant));
      for (const [c, d, other] of second.terms)
        quartic.add(pairs.of(a, c), pairs.of(b, d), weight.times(other));
    }
  };
  const busId = (id: number): number => circuit.node(id).bus.id;

  for (const { limit, place, forms } of levelTwo.products ?? []) {
    const phasors = forms.map((entries): Phasor =>
      entries.map(([id, re, im]) => [busId(id), Complex.of(re, im)]),
    );
    const isAngle = limit === "angle-min" || limit === "angle-max";
    const room = isAngle ? roomInWedge(limits, limit, place) : roomWithin(limits, limit, place);
    subtractProduct(room, sumOfSquares(phasors));
  }
  for (const [terminal, row, weight] of levelTwo.ratings ?? []) {
    const { ratingMva } = circuit.branch(row);
    if (ratingMva === Infinity) throw new Unproven(`branch ${row} has no rating`);
    subtractProduct(constant(Interval.of(weight)), constant(circuit.perUnit(ratingMva).squared()));
    const voltage = sumOfSquares([[[circuit.busAt(terminal, row), Complex.ONE]]]);
    subtractProduct(scaled(voltage, Interval.of(-weight)), sumOfSquares([circuit.current(terminal, row)]));
  }
  // The generator is paid multiplier·P² among the costs of supply, and here the network pays it back.
  for (const [row, multiplier] of levelTwo.outputs ?? []) {
    const { bus, generators, dcLines } = circuit.node(circuit.generator(row).bus);
    if (generators.length + dcLines.length > 1)
      throw new Unproven(`generator ${row} is not alone at its bus`);
    const output = { ...injection(limits, "p", bus.id), constant: circuit.perUnit(bus.loadMw) };
    subtractProduct(scaled(output, Interval.of(-multiplier)), output);
  }
  for (const square of levelTwo.squares ?? []) {
    const terms = square.terms.map(([a, b, re, im]) => [busId(a), busId(b), Complex.of(re, im)] as const);
    const root = { ...realPart(terms), constant: Interval.of(square.constant) };
    subtractProduct(root, root);
  }

  const shift = Interval.of(levelTwo.shift);
  for (const monomial of quartic.monomials) {
    const [first, second] = pairs.buses[monomial].map(
      (bus) => endsOf(limits.squaredVoltage(bus), `the voltage of bus ${bus}`)[1],
    );
    quartic.addDiagonal(monomial, shift);
    total = total.minus(shift.times(first).times(second));
  }
  if (!quartic.isNonnegative()) throw new Unproven("the terms of degree 4 are not a sum of squares");
  return total;
}

/** Numbers the monomials V_a·V_b. */
class Pairs {
  readonly buses: [number, number][] = [];
  private readonly numbers: Map<number, Map<number, number>> = new Map();

  of(a: number, b: number): number {
    if (a > b) return this.of(b, a);
    const partners = this.numbers.get(a) ?? new Map<number, number>();
    if (partners.size === 0) this.numbers.set(a, partners);
    if (!partners.has(b)) partners.set(b, this.buses.push([a, b]) - 1);
    return partners.get(b) as number;
  }
}

/** Im(W·e^(−jθmin)) or −Im(W·e^(−jθmax)) of a branch. */
function roomInWedge({ circuit }: Limits, limit: "angle-min" | "angle-max", row: number): Quadratic {
  const { from, to, angleMinDeg, angleMaxDeg } = circuit.branch(row);
  if (!isWithinHalfTurn(angleMinDeg, angleMaxDeg))
    throw new Unproven(`the angle limits of branch ${row} span more than 180°`);
  const [angle, quarter] =
    limit === "angle-min" ? [angleMinDeg, Complex.of(0, -1)] : [angleMaxDeg, Complex.of(0, 1)];
  return realPart([[from, to, circuit.turn(angle).conjugate().times(quarter)]]);
}

/** What is left within a limit of a bus, which no dispatch makes negative. */
function roomWithin(limits: Limits, limit: Limit, bus: number): Quadratic {
  if (limit === "no-current") {
    const powers = (["p", "q"] as const).flatMap((quantity) => limits.range(quantity, "bus", bus));
    if (!powers.every((end) => end?.isZero) || !limits.squaredVoltage(bus)[0]?.isPositive)
      throw new Unproven(`bus ${bus} may feed in a current`);
    return scaled(sumOfSquares([limits.circuit.current("bus", bus)]), Interval.of(-1));
  }
  const [quantity, side] = limit.split("-") as ["vm" | "p" | "q", "min" | "max"];
  const range = quantity === "vm" ? limits.squaredVoltage(bus) : limits.range(quantity, "bus", bus);
  const end = range[side === "min" ? 0 : 1];
  if (!end) throw new Unproven(`bus ${bus} has no limit ${limit}`);
  const value = quantity === "vm" ? sumOfSquares([[[bus, Complex.ONE]]]) : injection(limits, quantity, bus);
  return scaled({ ...value, constant: end.negated() }, Interval.of(side === "min" ? 1 : -1));
}

/** P = Re(V·conj I) and Q = Re(−j·V·conj I) of a bus. */
function injection({ circuit }: Limits, quantity: "p" | "q", bus: number): Quadratic {
  const turn = quantity === "p" ? Complex.ONE : Complex.of(0, -1);
  return realPart(
    circuit
      .current("bus", bus)
      .map(([other, admittance]) => [bus, other, admittance.conjugate().times(turn)]),
  );
}

function realPart(terms: Quadratic["terms"]): Quadratic {
  return collected(
    terms.flatMap(([a, b, weight]): Quadratic["terms"] => [
      [a, b, weight.scaled(HALF)],
      [b, a, weight.scaled(HALF).conjugate()],
    ]),
  );
}

function sumOfSquares(phasors: readonly Phasor[]): Quadratic {
  return collected(
    phasors.flatMap((phasor) =>
      phasor.flatMap(([a, first]) =>
        phasor.map(([b, second]) => [a, b, first.times(second.conjugate())] as const),
      ),
    ),
  );
}

function collected(terms: Quadratic["terms"]): Quadratic {
  const sums = new Map<string, Quadratic["terms"][number]>();
  for (const [a, b, weight] of terms)
    sums.set(`${a} ${b}`, [a, b, sums.get(`${a} ${b}`)?.[2].plus(weight) ?? weight]);
  return { constant: Interval.ZERO, terms: [...sums.values()] };
}

function scaled({ constant, terms }: Quadratic, factor: Interval): Quadratic {
  return {
    constant: constant.times(factor),
    terms: terms.map(([a, b, weight]) => [a, b, weight.scaled(factor)]),
  };
}
