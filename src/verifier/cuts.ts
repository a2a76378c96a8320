// The least value that each kind of cut can have at a dispatch. The file gives a cut's slopes, never this floor.
import { type AngleCut, type TerminalCut, Unproven } from "./certificate.js";
import type { Circuit } from "./circuit.js";
import { Complex, Interval, leastOf } from "./interval.js";
import { endsOf, leastOver, type Limits } from "./limits.js";

/** Over |S| ≤ rating, where p·P + q·Q ≥ −|p + jq|·rating. */
export function ratingFloor(limits: Limits, cut: TerminalCut): Interval {
  const [, row, p, q] = cut;
  const { ratingMva } = limits.circuit.branch(row);
  if (ratingMva === Infinity) throw new Unproven(`branch ${row} has no rating`);
  const rating = limits.circuit.perUnit(ratingMva);
  const linear = Complex.of(p, q).squaredModulus().rootAbove().times(rating);
  return leastOverVoltage(limits, cut, (perSquare) => perSquare.times(rating.squared())).minus(linear);
}

/** Over the limits on P and Q. */
export function boxFloor(limits: Limits, cut: TerminalCut): Interval {
  const [terminal, place, p, q] = cut;
  const what = `the power at ${terminal === "bus" ? "bus" : `the ${terminal} end of branch`} ${place}`;
  const least = (quantity: "p" | "q", slope: number, perSquare: Interval): Interval =>
    leastOver(limits.range(quantity, terminal, place), what, Interval.of(slope), perSquare);
  return leastOverVoltage(limits, cut, (perSquare) =>
    least("p", p, perSquare).plus(least("q", q, perSquare)),
  );
}

/**
 * |I|² = |S|²/|V|², so a cut is concave in |V|² and is least at one of its limits. `leastOverPower` gets the weight
 * of |S|² there.
 */
function leastOverVoltage(
  limits: Limits,
  [terminal, place, , , w, current]: TerminalCut,
  leastOverPower: (perSquare: Interval) => Interval,
): Interval {
  const bus = limits.circuit.busAt(terminal, place);
  const [range, what] = [limits.squaredVoltage(bus), `the voltage of bus ${bus}`];
  if (current === 0) return leastOver(range, what, Interval.of(w)).plus(leastOverPower(Interval.ZERO));
  const [slope, weight] = [Interval.of(w), Interval.of(-current)];
  const values = endsOf(range, what).map((square) => {
    if (!square.isPositive) throw new Unproven(`a limit on a current needs ${what} to stay above zero`);
    return slope.times(square).plus(leastOverPower(weight.over(square)));
  });
  return leastOf(values);
}

/** The cut is concave in each of the two voltage magnitudes, so it is least at a corner of their limits. */
export function angleFloor(limits: Limits, [row, re, im, from, to]: AngleCut): Interval {
  const branch = limits.circuit.branch(row);
  const along = leastAlong(limits.circuit, row, Complex.of(re, im));
  const [near, far] = [branch.from, branch.to].map((bus) =>
    endsOf(limits.range("vm", "bus", bus), `the voltage of bus ${bus}`),
  );
  const [fromWeight, toWeight] = [Interval.of(from), Interval.of(to)];
  const valueAt = (a: Interval, b: Interval): Interval =>
    along.times(a).times(b).minus(fromWeight.times(a.squared())).minus(toWeight.times(b.squared()));
  return leastOf(near.flatMap((a) => far.map((b) => valueAt(a, b))));
}

/** The least of re·cos θ + im·sin θ over the angles that a branch and those parallel to it allow. */
function leastAlong(circuit: Circuit, row: number, direction: Complex): Interval {
  const { from, to } = circuit.branch(row);
  let [lower, upper] = [-Infinity, Infinity];
  for (const [end, other] of circuit.node(from).ends) {
    const branch = circuit.branch(other);
    if (branch[end === "from" ? "to" : "from"] !== to) continue;
    lower = Math.max(lower, end === "from" ? branch.angleMinDeg : -branch.angleMaxDeg);
    upper = Math.min(upper, end === "from" ? branch.angleMaxDeg : -branch.angleMinDeg);
  }
  if (isWithinHalfTurn(lower, upper)) {
    // The real part is the value at an end, and the imaginary part is its slope there.
    const [first, last] = [lower, upper].map((angle) => direction.times(circuit.turn(angle).conjugate()));
    // Within half a turn, a trough between the ends makes the value fall at the first and rise at the last.
    if (first.im.isPositive || last.im.negated().isPositive) return leastOf([first.re, last.re]);
  }
  return direction.squaredModulus().rootAbove().negated();
}

/** Whether two angles, in degrees, leave a convex wedge. */
export function isWithinHalfTurn(lower: number, upper: number): boolean {
  if (!Number.isFinite(upper - lower)) return false;
  return Interval.of(180).plus(Interval.of(lower)).minus(Interval.of(upper)).isNonnegative;
}
