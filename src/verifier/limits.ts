import { type Condition, type Terminal, Unproven } from "./certificate.js";
import type { Circuit } from "./circuit.js";
import { Interval, leastOf } from "./interval.js";

/** In per unit. An absent limit is undefined. */
export type Range = readonly [lower: Interval | undefined, upper: Interval | undefined];

type Quantity = Condition["quantity"];

/** The limits of a case, and those that the splits of a proof have added to them. */
export class Limits {
  readonly circuit: Circuit;
  private readonly known: Map<string, Range> = new Map();

  constructor(circuit: Circuit) {
    this.circuit = circuit;
  }

  /** Of a terminal's voltage magnitude, or of the power that enters the network there. */
  range(quantity: Quantity, terminal: Terminal, place: number): Range {
    const key = this.keyOf(quantity, terminal, place);
    const range = this.known.get(key) ?? this.ofCase(quantity, terminal, place);
    this.known.set(key, range);
    return range;
  }

  /** Of |V|². */
  squaredVoltage(bus: number): Range {
    const [lower, upper] = this.range("vm", "bus", bus);
    return [lower?.squared(), upper?.squared()];
  }

  /** Keeps the dispatches that meet a condition. Returns the function that takes this back. */
  assume({ quantity, terminal, place, side, value }: Condition): () => void {
    const before = this.range(quantity, terminal, place);
    const [lower, upper] = before;
    const limit = Interval.of(value);
    const key = this.keyOf(quantity, terminal, place);
    // The old limit and the new one both hold, so either may be kept.
    if (side === "above" && !(lower && lower.middle > limit.middle)) this.known.set(key, [limit, upper]);
    if (side === "below" && !(upper && upper.middle < limit.middle)) this.known.set(key, [lower, limit]);
    return () => this.known.set(key, before);
  }

  private keyOf(quantity: Quantity, terminal: Terminal, place: number): string {
    return quantity === "vm"
      ? `vm ${this.circuit.busAt(terminal, place)}`
      : `${quantity} ${terminal} ${place}`;
  }

  private ofCase(quantity: Quantity, terminal: Terminal, place: number): Range {
    const { circuit } = this;
    if (quantity === "vm") {
      const { vmMin, vmMax } = circuit.node(circuit.busAt(terminal, place)).bus;
      return rangeOf(Math.max(0, vmMin), vmMax);
    }
    const ratingMva = terminal === "bus" ? undefined : circuit.branch(place).ratingMva;
    const parts =
      ratingMva === undefined ? this.sourcesAt(quantity, place) : [rangeOf(-ratingMva, ratingMva)];
    const total = (end: 0 | 1): Interval | undefined =>
      parts
        .reduce<Interval | undefined>((sum, part) => part[end] && sum?.plus(part[end]), Interval.ZERO)
        ?.over(circuit.base);
    return [total(0), total(1)];
  }

  /** What the load, each generator and each DC line can feed in at a bus, in MW or MVAr. */
  private sourcesAt(quantity: "p" | "q", id: number): Range[] {
    const { bus, generators, dcLines } = this.circuit.node(id);
    const load = quantity === "p" ? bus.loadMw : bus.loadMvar;
    const parts = [rangeOf(-load, -load)];
    for (const row of generators) {
      const { pMinMw, pMaxMw, qMinMvar, qMaxMvar } = this.circuit.generator(row);
      parts.push(quantity === "p" ? rangeOf(pMinMw, pMaxMw) : rangeOf(qMinMvar, qMaxMvar));
    }
    for (const line of dcLines.flatMap((row) => this.circuit.dcLines.get(row) ?? [])) {
      const { pMinMw, pMaxMw, fromEnd, toEnd } = line;
      if (line.from === id)
        parts.push(
          quantity === "p" ? rangeOf(-pMaxMw, -pMinMw) : rangeOf(fromEnd.qMinMvar, fromEnd.qMaxMvar),
        );
      if (line.to !== id) continue;
      const kept = Interval.ONE.minus(Interval.of(line.lossFraction));
      const [least, most] = rangeOf(pMinMw, pMaxMw).map((sent) =>
        sent?.times(kept).minus(Interval.of(line.lossMw)),
      );
      if (quantity === "q") parts.push(rangeOf(toEnd.qMinMvar, toEnd.qMaxMvar));
      else parts.push(line.lossFraction <= 1 ? [least, most] : [most, least]);
    }
    return parts;
  }
}

export function rangeOf(lower: number, upper: number): Range {
  return [
    lower > -Infinity ? Interval.of(lower) : undefined,
    upper < Infinity ? Interval.of(upper) : undefined,
  ];
}

/** Both ends of a range. `what` names the quantity, for the message where one is absent. */
export function endsOf([lower, upper]: Range, what: string): Interval[] {
  if (!lower || !upper) throw new Unproven(`the proof needs limits on ${what}, which the case does not give`);
  return [lower, upper];
}

/** At most the least of curvature·x² + slope·x over a range. */
export function leastOver(
  range: Range,
  what: string,
  slope: Interval,
  curvature: Interval = Interval.ZERO,
): Interval {
  const [lower, upper] = range;
  const bend = curvature.floor;
  const valueAt = (x: Interval): Interval => bend.times(x).plus(slope).times(x);
  const slopeAt = (x: Interval): Interval => bend.plus(bend).times(x).plus(slope);
  if (bend.isNonnegative) {
    if (lower && slopeAt(lower).isNonnegative) return valueAt(lower);
    if (upper && slopeAt(upper).negated().isNonnegative) return valueAt(upper);
    if (slope.isZero) return Interval.ZERO;
    if (bend.isPositive) return slope.squared().over(bend).over(Interval.of(4)).negated();
  }
  return leastOf(endsOf(range, what).map(valueAt));
}
