import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { HermitianForm } from "../../src/verifier/hermitian-form.js";
import { Complex, Interval, leastOf, turnBy } from "../../src/verifier/interval.js";
import { leastOver, rangeOf } from "../../src/verifier/limits.js";
import { randomStream } from "../support/random.js";

const UNIT = 2n ** 192n;
const ends = ({ middle, radius }: Interval) => [middle - radius, middle + radius];
/** Whether it holds top/bottom units, for a positive bottom. */
const holds = (interval: Interval, top: bigint, bottom = 1n) =>
  ends(interval)[0] * bottom <= top && top <= ends(interval)[1] * bottom;

const sizes = fc.integer({ min: 0, max: 220 }).map((bits) => 2n ** BigInt(bits));
const intervals = fc
  .tuple(
    sizes.chain((size) => fc.bigInt(-size, size)),
    fc.oneof(
      fc.constant(0n),
      sizes.chain((size) => fc.bigInt(0n, size)),
    ),
  )
  .map(([middle, radius]) => new Interval(middle, radius));

describe("an interval holds the exact", () => {
  it("sum, difference, product and quotient of the ends of its operands", () =>
    fc.assert(
      fc.property(intervals, intervals, (a, b) =>
        ends(a).every((x) =>
          ends(b).every(
            (y) =>
              holds(a.plus(b), x + y) &&
              holds(a.minus(b), x - y) &&
              holds(a.times(b), x * y, UNIT) &&
              (!b.isPositive || holds(a.over(b), x * UNIT, y)) &&
              leastOf([a, b]).middle <= (x < y ? x : y),
          ),
        ),
      ),
      { numRuns: 500 },
    ));

  it("decimal of a number, and not its binary neighbour", () => {
    expect(holds(Interval.of(0.1), UNIT, 10n) && holds(Interval.of(-1.25e-9), -125n * UNIT, 10n ** 11n)).toBe(
      true,
    );
    expect(holds(Interval.of(0.1), BigInt(0.1 * 2 ** 192))).toBe(false);
    expect(Interval.of(1.5e30)).toEqual(new Interval(15n * 10n ** 29n * UNIT, 0n));
  });

  it.each([
    [30, "im", 1n],
    [-150, "im", -1n],
    [300, "re", 1n],
    [360, "re", 2n],
    [90, "re", 0n],
  ] as const)("sine or cosine of %i°", (degrees, part, halves) => {
    expect(holds(turnBy(degrees)[part], halves * UNIT, 2n)).toBe(true);
    expect(turnBy(degrees)[part].radius).toBeLessThan(2n ** 32n);
  });
});

it("rounds a root up and a number down", () =>
  fc.assert(
    fc.property(intervals, (interval) => {
      const [lower, upper] = ends(interval);
      const root = interval.rootAbove().middle;
      return root * root >= upper * UNIT && ends(Interval.of(interval.toNumberBelow()))[1] <= lower;
    }),
    { numRuns: 300 },
  ));

it("finds the least of a quadratic over a range that may be open", () => {
  const least = (lower: number, upper: number, slope: number, curvature: number) =>
    leastOver(rangeOf(lower, upper), "x", Interval.of(slope), Interval.of(curvature)).toNumberBelow();
  expect(least(-Infinity, Infinity, 2, 1)).toBeCloseTo(-1, 12);
  expect(least(0, 5, 2, 1)).toBe(0);
  expect(least(-5, -3, 2, 1)).toBeCloseTo(3, 12);
  expect(least(-1, 3, 1, -1)).toBeCloseTo(-6, 12);
  expect(least(-Infinity, Infinity, 0, 0)).toBe(0);
  expect(() => least(0, Infinity, -1e-30, 0)).toThrow(/needs limits on x/);
  expect(() => least(0, Infinity, 1, -1e-30)).toThrow(/needs limits on x/);
});

describe("a Hermitian form", () => {
  it("is nonnegative exactly when its least eigenvalue is", () =>
    fc.assert(
      fc.property(fc.noShrink(fc.integer()), fc.boolean(), (seed, isAbove) => {
        const random = randomStream(seed);
        const [order, form, matrix] = [6, new HermitianForm(), Matrix.zeros(12, 12)];
        const add = (i: number, j: number, value: number) => {
          matrix.set(i, j, matrix.get(i, j) + value / 2);
          matrix.set(j, i, matrix.get(j, i) + value / 2);
        };
        for (let term = 0; term < 12; term++) {
          const [a, b] = [0, 1].map(() => Math.floor(order * random()));
          const [re, im] = [random() - 0.5, random() - 0.5];
          form.add(a, b, Complex.of(re, im));
          add(a, b, re);
          add(order + a, order + b, re);
          add(order + a, b, -im);
          add(a, order + b, im);
        }
        const shift =
          (isAbove ? 1e-9 : -1e-9) - Math.min(...new EigenvalueDecomposition(matrix).realEigenvalues);
        for (let k = 0; k < order; k++) form.addDiagonal(k, Interval.of(shift));
        return form.isNonnegative() === isAbove;
      }),
    ));

  it("is not taken for nonnegative where only some members of its intervals are", () => {
    const form = new HermitianForm();
    for (const k of [0, 1]) form.addDiagonal(k, Interval.ONE);
    form.add(0, 1, new Complex(new Interval(UNIT, UNIT + UNIT / 100n)));
    expect(form.isNonnegative()).toBe(false);
  });
});
