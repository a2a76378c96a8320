import fc from "fast-check";
import { expect, it } from "vitest";
import { solveAndPolish } from "../../src/solver/duals/solve-and-polish.js";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { dice } from "../support/random-market.js";

it("meets the optimality conditions of degenerate quadratic programs to rounding error", async () => {
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { roll, pick } = dice(seed);
    const model = new Model();
    // Many rows pass through one corner of the box, which keeps the program feasible.
    const corner = Array.from({ length: roll(1, 8) }, () => pick(0, 10, roll(0, 10)));
    const variables = corner.map((_, j) => ({
      j: model.addVariable(0, 10),
      slope: roll(-9, 9),
      curvature: pick(0, 0, 0.5),
      at: corner[j],
    }));
    for (const { j, slope, curvature } of variables) {
      model.addCost(term(j, slope));
      model.addSquaredCost(curvature, term(j));
    }
    const rows = Array.from({ length: roll(1, 10) }, () => {
      const weights = variables.map(() => pick(0, 0, 1, -1, 2));
      const isEquality = roll(0, 3) === 0;
      const row = constant(isEquality ? 0 : pick(0, 0, 3));
      variables.forEach(({ j, at }) => row.addTerm(j, weights[j]).addConstant(-weights[j] * at));
      return { row, weights, isEquality, place: isEquality ? model.addZero(row) : model.addNonnegative(row) };
    });
    const { status, x, duals } = await solveAndPolish(model.compile());
    expect(status).toBe("optimal");
    for (const { row, isEquality, place } of rows) {
      expect(Math.abs(isEquality ? row.valueAt(x) : Math.min(row.valueAt(x), duals[place]))).toBeLessThan(
        1e-9,
      );
    }
    for (const { j, slope, curvature } of variables) {
      const reduced = rows.reduce(
        (rest, { weights, place }) => rest - weights[j] * duals[place],
        slope + 2 * curvature * x[j],
      );
      expect(Math.abs(x[j] - Math.min(10, Math.max(0, x[j] - reduced)))).toBeLessThan(1e-9);
    }
  });
  await fc.assert(property, { numRuns: 300 });
});
