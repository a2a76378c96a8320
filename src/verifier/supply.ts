import type { CostCurve } from "../network/network.js";
import { type Multipliers, Unproven } from "./certificate.js";
import type { Circuit } from "./circuit.js";
import { Complex, Interval, leastOf } from "./interval.js";
import { leastOver, rangeOf } from "./limits.js";

const FREE: CostCurve = { kind: "polynomial", coefficients: [] };
const NO_PRICE = Complex.of(0);

/** At most the least, over the limits of all generators and DC lines, of their cost less what the prices pay them. */
export function leastSupplyCost(
  circuit: Circuit,
  prices: ReadonlyMap<number, Complex>,
  multipliers: Multipliers,
): Interval {
  const { infeasible, powerFactors = [], levelTwo } = multipliers;
  const ties = sumByRow(powerFactors);
  const squares = sumByRow(levelTwo?.outputs ?? []);
  for (const row of ties.keys()) {
    if (!circuit.isTied(circuit.generator(row)))
      throw new Unproven(`generator ${row} has no fixed power factor`);
  }
  let total = Interval.ZERO;
  const add = (what: string, curve: CostCurve | undefined, output: Output): void => {
    total = total.plus(leastNetCost(what, infeasible || !curve ? FREE : curve, output));
  };
  for (const [row, generator] of circuit.generators) {
    const { pMinMw, pMaxMw, qMinMvar, qMaxMvar } = generator;
    if (!generator.cost && !infeasible) throw new Unproven(`generator ${row} has no cost`);
    let { re: price, im: reactivePrice } = prices.get(generator.bus) ?? NO_PRICE;
    const tie = ties.get(row);
    if (tie) {
      // The multiplier is that of Q − P·(Qmin + Qmax)/Pmin = 0. One of Qmin and Qmax is zero, and Pmin is negative.
      price = price.plus(tie.times(Interval.of(qMinMvar + qMaxMvar)).over(Interval.of(-pMinMw)));
      reactivePrice = reactivePrice.plus(tie);
    }
    const squarePrice = squares.get(row)?.over(circuit.base.squared());
    add(`the output of generator ${row}`, generator.cost, {
      lower: pMinMw,
      upper: pMaxMw,
      price,
      squarePrice,
    });
    add(`the reactive output of generator ${row}`, generator.reactiveCost, {
      lower: qMinMvar,
      upper: qMaxMvar,
      price: reactivePrice,
    });
  }
  for (const [row, line] of circuit.dcLines) {
    const [near, far] = [line.from, line.to].map((bus) => prices.get(bus) ?? NO_PRICE);
    const price = far.re.minus(far.re.times(Interval.of(line.lossFraction))).minus(near.re);
    const what = `DC line ${row}`;
    add(what, line.cost, { lower: line.pMinMw, upper: line.pMaxMw, price });
    add(what, FREE, { lower: line.fromEnd.qMinMvar, upper: line.fromEnd.qMaxMvar, price: near.im });
    add(what, FREE, { lower: line.toEnd.qMinMvar, upper: line.toEnd.qMaxMvar, price: far.im });
    total = total.plus(far.re.times(Interval.of(line.lossMw)));
  }
  return total;
}

function sumByRow(entries: readonly (readonly [number, number])[]): Map<number, Interval> {
  const sums = new Map<number, Interval>();
  for (const [row, value] of entries) sums.set(row, Interval.of(value).plus(sums.get(row) ?? Interval.ZERO));
  return sums;
}

/** An output x within its limits, in MW or MVAr, that is paid price·x + squarePrice·x². */
interface Output {
  readonly lower: number;
  readonly upper: number;
  readonly price: Interval;
  readonly squarePrice?: Interval | undefined;
}

function leastNetCost(
  what: string,
  curve: CostCurve,
  { lower, upper, price, squarePrice = Interval.ZERO }: Output,
): Interval {
  const leastBetween = (from: number, to: number, [fixed, slope, curvature]: readonly Interval[]): Interval =>
    fixed.plus(leastOver(rangeOf(from, to), what, slope.minus(price), curvature.minus(squarePrice)));
  if (curve.kind === "polynomial" || curve.points.length < 2) {
    const coefficients =
      curve.kind === "polynomial" ? curve.coefficients : curve.points.map(({ cost }) => cost);
    if (coefficients.slice(3).some((value) => value !== 0))
      throw new Unproven(`the cost of ${what} has a degree above 2`);
    return leastBetween(
      lower,
      upper,
      [0, 1, 2].map((power) => Interval.of(coefficients[power] ?? 0)),
    );
  }
  // Each segment holds between its own points, and the first and the last beyond them too.
  const { points } = curve;
  const segments = points.slice(1).flatMap((end, k) => {
    const start = points[k];
    const from = k === 0 ? lower : Math.max(lower, start.mw);
    const to = k === points.length - 2 ? upper : Math.min(upper, end.mw);
    if (from > to) return [];
    const [mw, cost] = [Interval.of(start.mw), Interval.of(start.cost)];
    const width = Interval.of(end.mw).minus(mw);
    if (!width.isPositive) throw new Unproven(`the points of the cost of ${what} do not rise`);
    const slope = Interval.of(end.cost).minus(cost).over(width);
    return leastBetween(from, to, [cost.minus(slope.times(mw)), slope, Interval.ZERO]);
  });
  if (segments.length === 0) throw new Unproven(`the limits of ${what} cross`);
  return leastOf(segments);
}
