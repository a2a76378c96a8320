// The certificates against exact integer arithmetic, where one rounding in the wrong direction shows.
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { certifyBound, certifyInfeasible } from "../../src/solver/certificate.js";
import { intoDualCone } from "../../src/solver/dual-cone.js";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { randomStream } from "../support/random.js";

const UNIT = 2n ** 300n;
/** In units of 2⁻³⁰⁰. It throws where that is not exact. */
const exact = (value: number) => BigInt(value * 2 ** 300);
const least = (values: bigint[]) => values.reduce((a, b) => (a < b ? a : b));

function forRandom(check: (signed: () => number) => void) {
  const property = fc.property(fc.noShrink(fc.integer()), (seed) => {
    const random = randomStream(seed);
    check(() => (2 * random() - 1) / 3);
  });
  fc.assert(property, { numRuns: 200 });
}

const project = (kind, duals: number[]) =>
  intoDualCone([{ kind, start: 0, size: duals.length }], Float64Array.from(duals));

describe("the move into the dual cone", () => {
  it("drops a negative or senseless dual of an inequality, and keeps the sign of an equation's", () => {
    expect([...project("nonnegative", [-1, 2, NaN, Infinity])]).toEqual([0, 2, 0, 0]);
    expect([...project("zero", [-1, 2, 1e200])]).toEqual([-1, 2, 0]);
  });

  it("ends inside a second-order cone exactly", () =>
    forRandom((signed) => {
      const [head, ...tail] = [...project("second-order", Array.from({ length: 5 }, signed))].map(exact);
      expect(head >= 0n && head * head >= tail.reduce((sum, entry) => sum + entry * entry, 0n)).toBe(true);
    }));

  it.each(["semidefinite", "hermitian"])("gives a %s block no negative eigenvalue", (kind) =>
    forRandom((signed) => {
      const z = project(kind, Array.from({ length: kind === "hermitian" ? 9 : 6 }, signed));
      const matrix = Matrix.zeros(6, 6);
      const set = (i: number, j: number, value: number) => matrix.set(i, j, value).set(j, i, value);
      for (let i = 0, row = 0; i < 3; i++) {
        for (let j = 0; j <= i; j++) {
          const re = z[row++] / (j < i ? Math.SQRT2 : 1);
          const im = kind === "hermitian" && j < i ? z[row++] / Math.SQRT2 : 0;
          set(i, j, re)
            .set(3 + i, 3 + j, re)
            .set(3 + j, 3 + i, re);
          set(3 + i, j, im);
          set(3 + j, i, -im);
        }
      }
      expect(Math.min(...new EigenvalueDecomposition(matrix).realEigenvalues)).toBeGreaterThan(0);
    }),
  );

  it("ends inside exactly from a matrix that has rank one but for rounding", () =>
    forRandom((signed) => {
      const [a, b] = [signed(), signed()];
      const [first, off, second] = [...project("semidefinite", [a * a, Math.SQRT2 * a * b, b * b])].map(
        exact,
      );
      expect(2n * first * second >= off * off).toBe(true);
    }));

  it("ends inside exactly from one of rank two", () =>
    forRandom((signed) => {
      const [u, v] = [0, 1].map(() => [signed(), signed(), signed()]);
      const entry = (i: number, j: number) => (u[i] * u[j] + v[i] * v[j]) * (i === j ? 1 : Math.SQRT2);
      const duals = [0, 1, 2].flatMap((i) => [0, 1, 2].slice(0, i + 1).map((j) => entry(i, j)));
      const [a, z, b, y, x, c] = [...project("semidefinite", duals)].map(exact);
      // Twice the determinant is this plus √2·x·y·z.
      const rest = 2n * a * b * c - a * x * x - b * y * y - c * z * z;
      const signedSquare = (value: bigint) => (value < 0n ? -value * value : value * value);
      expect(signedSquare(rest) + 2n * signedSquare(x * y * z) >= 0n).toBe(true);
    }));
});

describe("a certified bound", () => {
  it.each([
    ["constants", 1e9, 1],
    ["slopes", 0, 1e9],
  ])("is at most the exact minimum of the Lagrangian where large %s cancel", (_, offset, gain) =>
    forRandom((signed) => {
      const model = new Model();
      const x = model.addVariable(signed() - 1, signed() + 1);
      const [h, g, z] = [offset * signed(), gain * signed(), signed()];
      const rows = [term(x, g).addConstant(h), term(x, signed() - g).addConstant(signed() * offset - h)];
      for (const row of rows) model.addZero(row);
      const program = model.compile();
      const atEnds = [program.lower[0], program.upper[0]].map((end) =>
        rows.reduce(
          (sum, row) =>
            sum - exact(z) * (exact(row.coefficients[0]) * exact(end) + exact(row.constant) * UNIT),
          0n,
        ),
      );
      const bound = certifyBound(program, Float64Array.of(z, z));
      expect(exact(bound) * UNIT * UNIT <= least(atEnds)).toBe(true);
      expect(bound).toBeCloseTo(Number(least(atEnds) / UNIT ** 2n) / 2 ** 300, 4);
    }),
  );

  it("is at most the exact minimum of a square, and near it", () =>
    forRandom((signed) => {
      const model = new Model();
      const x = model.addVariable(-9, 9);
      const [weight, slope] = [1 + signed(), signed()];
      model.addSquaredCost(weight, term(x));
      model.addCost(term(x, slope));
      const bound = certifyBound(model.compile(), new Float64Array());
      expect(4n * exact(weight) * exact(bound) <= -(exact(slope) ** 2n)).toBe(true);
      expect(bound).toBeCloseTo((-slope * slope) / (4 * weight), 12);
    }));

  it("holds for a square that couples variables, from any point, and is tight at the optimum", () => {
    const model = new Model();
    const [x, y] = [model.addVariable(1, 2), model.addVariable(2, 5)];
    model.addSquaredCost(1, term(x).addTerm(y));
    const boundAt = (...point: number[]) =>
      certifyBound(model.compile(), new Float64Array(), Float64Array.from(point));
    expect(boundAt(1, 2)).toBeCloseTo(9, 12);
    forRandom((signed) => expect(boundAt(20 * signed(), 20 * signed())).toBeLessThan(9));
  });

  it("proves infeasibility only where the box leaves no point", () => {
    const proves = (floor: number, dual: number) => {
      const model = new Model();
      model.addNonnegative(term(model.addVariable(0, 1)).add(constant(floor), -1));
      return certifyInfeasible(model.compile(), Float64Array.of(dual));
    };
    expect([proves(1.001, 1), proves(1, 1), proves(2, 0), proves(-1, -1)]).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });
});
