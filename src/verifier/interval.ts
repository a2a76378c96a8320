// Interval arithmetic on integers. No rounding mode and no floating-point operation has a part in a proof.

/** Integers count units of 2⁻¹⁹². That leaves 50 bits beside the largest terms, a weight of 1e30 on 1/|z|². */
const BITS = 192n;
const UNIT = 1n << BITS;

const POWERS_OF_TEN: bigint[] = [];

const abs = (value: bigint): bigint => (value < 0n ? -value : value);

/** The real numbers within `radius` of `middle`. Each operation holds every result that its operands allow. */
export class Interval {
  static readonly ZERO: Interval = new Interval(0n, 0n);
  static readonly ONE: Interval = new Interval(UNIT, 0n);
  readonly middle: bigint;
  readonly radius: bigint;

  constructor(middle: bigint, radius: bigint) {
    this.middle = middle;
    this.radius = radius;
  }

  /** The shortest decimal that reads as this finite number. Up to 15 digits, that is what its file says. */
  static of(value: number): Interval {
    if (Number.isSafeInteger(value))
      return value === 0 ? Interval.ZERO : new Interval(BigInt(value) << BITS, 0n);
    const [digits, power = "0"] = String(value).split("e");
    const [whole, fraction = ""] = digits.split(".");
    const exponent = Number(power) - fraction.length;
    const scaled = BigInt(whole + fraction) << BITS;
    const tens = (POWERS_OF_TEN[Math.abs(exponent)] ??= 10n ** BigInt(Math.abs(exponent)));
    if (exponent >= 0) return new Interval(scaled * tens, 0n);
    const middle = scaled / tens;
    return new Interval(middle, middle * tens === scaled ? 0n : 1n);
  }

  get isZero(): boolean {
    return this.middle === 0n && this.radius === 0n;
  }

  /** Whether every member is above zero. */
  get isPositive(): boolean {
    return this.middle > this.radius;
  }

  get isNonnegative(): boolean {
    return this.middle >= this.radius;
  }

  /** The least member. */
  get floor(): Interval {
    return new Interval(this.middle - this.radius, 0n);
  }

  negated(): Interval {
    return new Interval(-this.middle, this.radius);
  }

  plus(other: Interval): Interval {
    return new Interval(this.middle + other.middle, this.radius + other.radius);
  }

  minus(other: Interval): Interval {
    return new Interval(this.middle - other.middle, this.radius + other.radius);
  }

  times(other: Interval): Interval {
    if (this.isZero || other === Interval.ONE) return this;
    if (other.isZero || this === Interval.ONE) return other;
    const spread = abs(this.middle) * other.radius + (abs(other.middle) + other.radius) * this.radius;
    // Each of the two shifts loses less than a unit.
    return new Interval((this.middle * other.middle) >> BITS, (spread >> BITS) + 2n);
  }

  squared(): Interval {
    return this.times(this);
  }

  /** The divisor must be positive. */
  over(divisor: Interval): Interval {
    if (!divisor.isPositive) throw new RangeError("a divisor is not positive");
    if (this.isZero) return this;
    const middle = (this.middle << BITS) / divisor.middle;
    const spread = (this.radius << BITS) + (abs(middle) + 1n) * divisor.radius;
    return new Interval(middle, spread / (divisor.middle - divisor.radius) + 2n);
  }

  /** A number that is at least the square root of every member. */
  rootAbove(): Interval {
    const square = (this.middle + this.radius) << BITS;
    if (square <= 0n) return Interval.ZERO;
    // Newton's step lands above the root from any positive guess, and three give all the digits that matter.
    let root = BigInt(Math.ceil(Math.sqrt(Number(square >> 64n)))) * 2n ** 32n + 1n;
    for (let step = 0; step < 3; step++) root = (root + square / root) / 2n + 1n;
    return new Interval(root, 0n);
  }

  /** A number whose decimal is at most every member, and as near as a number can be. */
  toNumberBelow(): number {
    let value = Number(this.floor.middle) / Number(UNIT);
    while (!this.floor.minus(Interval.of(value)).isNonnegative)
      value -= Math.abs(value) * Number.EPSILON + 1 / Number(UNIT);
    return value;
  }
}

/** A number that is at most every member of each. */
export function leastOf(values: readonly Interval[]): Interval {
  return values.map(({ floor }) => floor).reduce((a, b) => (a.middle < b.middle ? a : b));
}

export class Complex {
  static readonly ONE: Complex = new Complex(Interval.ONE);
  readonly re: Interval;
  readonly im: Interval;

  constructor(re: Interval, im: Interval = Interval.ZERO) {
    this.re = re;
    this.im = im;
  }

  static of(re: number, im: number = 0): Complex {
    return new Complex(Interval.of(re), Interval.of(im));
  }

  conjugate(): Complex {
    return new Complex(this.re, this.im.negated());
  }

  negated(): Complex {
    return new Complex(this.re.negated(), this.im.negated());
  }

  plus({ re, im }: Complex): Complex {
    return new Complex(this.re.plus(re), this.im.plus(im));
  }

  times({ re, im }: Complex): Complex {
    return new Complex(this.re.times(re).minus(this.im.times(im)), this.re.times(im).plus(this.im.times(re)));
  }

  scaled(factor: Interval): Complex {
    return new Complex(this.re.times(factor), this.im.times(factor));
  }

  squaredModulus(): Interval {
    return this.re.squared().plus(this.im.squared());
  }
}

/** The first 60 decimals of π, which miss it by less than a unit. */
const PI = new Interval(
  (3141592653589793238462643383279502884197169399375105820974944n << BITS) / 10n ** 60n,
  2n,
);
/** Up to a whole turn, the terms of the series after this many add up to less than a unit: 2·(2π)⁹¹/91! < 2⁻¹⁹². */
const TAYLOR_TERMS = 90;

/** e^(j·degrees), for at most a whole turn either way. */
export function turnBy(degrees: number): Complex {
  if (degrees === 0) return Complex.ONE;
  if (!(Math.abs(degrees) <= 360)) throw new RangeError("an angle is beyond a whole turn");
  const angle = Interval.of(degrees).times(PI).over(Interval.of(180));
  let term = Complex.ONE;
  let sum = term;
  for (let power = 1; power <= TAYLOR_TERMS; power++) {
    term = term.times(new Complex(Interval.ZERO, angle.over(Interval.of(power))));
    sum = sum.plus(term);
  }
  const remainder = new Interval(0n, 1n);
  return sum.plus(new Complex(remainder, remainder));
}
