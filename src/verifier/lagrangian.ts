import { type Multipliers, type Proof, type Terminal, type TerminalCut, Unproven } from "./certificate.js";
import { angleFloor, boxFloor, ratingFloor } from "./cuts.js";
import { HermitianForm } from "./hermitian-form.js";
import { Complex, Interval } from "./interval.js";
import { subtractLevelTwo } from "./level-two.js";
import { leastOver, type Limits } from "./limits.js";
import { leastSupplyCost } from "./supply.js";

/** The least cost that a proof shows for the dispatches within the limits; Infinity if there are none. */
export function provenBound(limits: Limits, proof: Proof): number {
  const undo: (() => void)[] = [];
  let bound = Infinity;
  try {
    for (const split of proof.splits ?? []) {
      undo.push(limits.assume(split));
      bound = Math.min(bound, provenBound(limits, split.proof));
      undo.pop()?.();
      undo.push(limits.assume({ ...split, side: split.side === "below" ? "above" : "below" }));
    }
    const floor = lagrangianFloor(limits, proof);
    if (!proof.infeasible) return Math.min(bound, floor.toNumberBelow());
    if (!floor.isPositive)
      throw new Unproven("the multipliers do not rule out every dispatch that they should");
    return bound;
  } finally {
    for (const step of undo.reverse()) step();
  }
}

/**
 * At a dispatch every balance holds, so adding the priced balances to the cost changes nothing. That sum is split
 * into parts, each with a floor that follows from the limits, and a rest that is shown to be nowhere negative.
 */
export function lagrangianFloor(limits: Limits, multipliers: Multipliers): Interval {
  const { circuit } = limits;
  const { buses = [], ratings = [], boxes = [], angles = [], levelTwo } = multipliers;
  const rest = new HermitianForm();
  const floors: Interval[] = [];
  /** Adds price.re·P + price.im·Q = Re(conj(price)·V·conj I) of a terminal. */
  const addPower = (terminal: Terminal, place: number, price: Complex): void => {
    const bus = circuit.busAt(terminal, place);
    for (const [other, admittance] of circuit.current(terminal, place))
      rest.add(other, bus, price.times(admittance));
  };
  const subtractCut = ([terminal, place, p, q, w, current]: TerminalCut): void => {
    if (p !== 0 || q !== 0) addPower(terminal, place, Complex.of(-p, -q));
    rest.addDiagonal(circuit.busAt(terminal, place), Interval.of(-w));
    rest.addSquare(circuit.current(terminal, place), Interval.of(current));
  };

  const prices = new Map<number, Complex>();
  for (const [id, p, q, w] of buses) {
    const { loadMw, loadMvar } = circuit.node(id).bus;
    const [price, slope] = [Complex.of(p, q), Interval.of(w)];
    prices.set(id, prices.get(id)?.plus(price) ?? price);
    floors.push(price.re.times(Interval.of(loadMw)), price.im.times(Interval.of(loadMvar)));
    addPower("bus", id, price.scaled(circuit.base));
    floors.push(leastOver(limits.squaredVoltage(id), `the voltage of bus ${id}`, slope));
    rest.addDiagonal(id, slope.negated());
  }
  floors.push(leastSupplyCost(circuit, prices, multipliers));
  for (const cut of ratings) floors.push(ratingFloor(limits, cut));
  for (const cut of boxes) floors.push(boxFloor(limits, cut));
  for (const cut of [...ratings, ...boxes]) subtractCut(cut);
  for (const cut of angles) {
    const [row, re, im, fromWeight, toWeight] = cut;
    const { from, to } = circuit.branch(row);
    floors.push(angleFloor(limits, cut));
    rest.add(from, to, Complex.of(-re, im));
    rest.addDiagonal(from, Interval.of(fromWeight));
    rest.addDiagonal(to, Interval.of(toWeight));
  }
  if (levelTwo) floors.push(subtractLevelTwo(limits, rest, levelTwo));
  if (!rest.isNonnegative()) throw new Unproven("the terms in the voltages are not a sum of squares");
  return floors.reduce((sum, floor) => sum.plus(floor));
}
