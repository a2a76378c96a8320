import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { monomialRange } from "../../src/polynomial/interval.js";
import { Moments } from "../../src/polynomial/moments.js";
import {
  complexVariable,
  conjugateVariable,
  countMonomials,
  monomialsUpTo,
} from "../../src/polynomial/monomial.js";
import { Polynomial } from "../../src/polynomial/polynomial.js";
import { Model } from "../../src/solver/model.js";
import { momentPoint, valueAt } from "../support/moments.js";

const variables = [0, 1, ...[0, 1].map(complexVariable).flatMap((z) => [z, conjugateVariable(z)])];
const small = fc.integer({ min: -4, max: 4 });
const monomials = fc
  .array(fc.constantFrom(...variables), { maxLength: 3 })
  .map((m) => m.sort((a, b) => a - b));
const polynomials = fc
  .array(fc.record({ monomial: monomials, re: small, im: small }), { maxLength: 5 })
  .map(Polynomial.of);
const points = fc.record({
  real: fc.tuple(small, small),
  complex: fc.tuple(fc.record({ re: small, im: small }), fc.record({ re: small, im: small })),
});

describe("Polynomial", () => {
  it("adds, multiplies and conjugates as its values do", () => {
    fc.assert(
      fc.property(polynomials, polynomials, points, (p, q, point) => {
        const [a, b] = [valueAt(p, point), valueAt(q, point)];
        const expected: [Polynomial, number, number][] = [
          [p.minus(q), a.re - b.re, a.im - b.im],
          [p.times(q), a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re],
          [p.conjugate(), a.re, -a.im],
          [p.realPart(), a.re, 0],
          [p.imaginaryPart(), a.im, 0],
          [p.squaredModulus(), a.re ** 2 + a.im ** 2, 0],
        ];
        for (const [polynomial, re, im] of expected) {
          expect(valueAt(polynomial, point)).toEqual({ re: re + 0, im: im + 0 });
        }
      }),
    );
  });

  it("has one form for each polynomial", () => {
    fc.assert(
      fc.property(polynomials, polynomials, polynomials, (p, q, r) => {
        expect(p.times(q.plus(r)).minus(q.times(p)).minus(r.times(p)).terms).toEqual([]);
      }),
    );
  });

  it("substitutes polynomials for variables", () => {
    const [x, y] = [0, 1].map(Polynomial.variable);
    const shifted = x
      .power(2)
      .times(y)
      .substitute((variable) => (variable === 0 ? x.plus(1) : y));
    expect(shifted.valueAt([2, 5])).toBe(45);
    expect([shifted.degree, shifted.variables()]).toEqual([3, [0, 1]]);
  });
});

describe("monomials", () => {
  it("are listed once each, as many as are counted", () => {
    for (const [count, degree] of [
      [0, 3],
      [3, 0],
      [4, 3],
      [150, 2],
    ]) {
      const listed = monomialsUpTo([...Array(count).keys()], degree);
      expect(new Set(listed.map(String)).size).toBe(listed.length);
      expect(listed).toHaveLength(countMonomials(count, degree));
    }
  });

  it("are the coupled ones of the dense list", () => {
    const coupled = (a: number, b: number) => (a + b) % 3 !== 0;
    const all = [0, 1, 2, 3, 4];
    const filtered = monomialsUpTo(all, 4).filter((m) =>
      m.every((a) => m.every((b) => a === b || coupled(a, b))),
    );
    expect(monomialsUpTo(all, 4, coupled)).toEqual(filtered);
  });

  it("have ranges that allow for signs and open limits", () => {
    const real = [
      [-2, 1],
      [0, Infinity],
      [0, 0],
    ] as const;
    expect(monomialRange([0, 0], { real })).toEqual([0, expect.closeTo(4, 10)]);
    expect(monomialRange([0, 0, 1], { real })).toEqual([0, Infinity]);
    expect(monomialRange([1, 2], { real })).toEqual([0, 0]);
  });
});

describe("Moments", () => {
  it("gives a polynomial's value at the moments of a point, which lie in the box", () => {
    fc.assert(
      fc.property(polynomials, points, (p, point) => {
        const model = new Model();
        const moments = new Moments(model, {
          real: point.real.map((x) => [x - 1, x + 0.5]),
          modulus: point.complex.map(({ re, im }) => [Math.hypot(re, im), Math.hypot(re, im)]),
        });
        const { re, im } = moments.of(p);
        const x = momentPoint(moments, point);
        expect({ re: re.valueAt(x) + 0, im: im.valueAt(x) + 0 }).toEqual(valueAt(p, point));
        const { boxLower, boxUpper } = model.compile();
        expect(x.every((value, k) => boxLower[k] <= value && value <= boxUpper[k])).toBe(true);
      }),
    );
  });
});
