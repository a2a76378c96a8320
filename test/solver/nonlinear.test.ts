import { describe, expect, it } from "vitest";
import { PolynomialTerms } from "../../src/polynomial/methods/local/smooth-terms.js";
import { Polynomial } from "../../src/polynomial/polynomial.js";
import { constant } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { solveNonlinear } from "../../src/solver/nonlinear/solve.js";

const [a, b, c, d] = [0, 1, 2, 3].map((variable) => Polynomial.variable(variable));
const FREE = [-Infinity, Infinity];

function solve(limits, start, cost, equalities = [], inequalities = []) {
  const model = new Model();
  for (const [lower, upper] of limits) model.addVariable(lower, upper);
  equalities.forEach(() => model.addZero(constant(0)));
  inequalities.forEach(() => model.addNonnegative(constant(0)));
  const terms = [new PolynomialTerms(cost, [...equalities, ...inequalities])];
  return solveNonlinear({ base: model.compile(), terms }, { start: Float64Array.from(start) });
}

describe("solveNonlinear", () => {
  it("solves problem 71 of Hock and Schittkowski, with duals that are the slopes of the cost", async () => {
    const problem71 = (radius, product, least) =>
      solve(
        [
          [least, 5],
          [1, 5],
          [1, 5],
          [1, 5],
        ],
        [1, 5, 5, 1],
        a
          .times(d)
          .times(Polynomial.sum([a, b, c]))
          .plus(c),
        [Polynomial.sum([a, b, c, d].map((x) => x.times(x))).minus(radius)],
        [a.times(b).times(c).times(d).minus(product)],
      );
    const { status, objective, duals, reducedCosts } = await problem71(40, 25, 1);
    const slope = async (...data) => ((await problem71(...data)).objective - objective) / 1e-4;
    expect([status, objective]).toEqual(["optimal", expect.closeTo(17.0140173, 6)]);
    expect(await slope(40.0001, 25, 1)).toBeCloseTo(duals[0], 3);
    expect(await slope(40, 25.0001, 1)).toBeCloseTo(duals[1], 3);
    expect(await slope(40, 25, 1.0001)).toBeCloseTo(reducedCosts[0], 3);
  });

  it("leaves a saddle that symmetry would keep it on", async () => {
    const { objective } = await solve(
      [
        [-1, 1],
        [-1, 1],
      ],
      [0.5, 0.5],
      a.times(b),
    );
    expect(objective).toBeCloseTo(-1, 6);
  });

  it("takes a repeated equation and a fixed variable", async () => {
    const circle = a.times(a).plus(b.times(b)).minus(c);
    const { x, reducedCosts } = await solve([FREE, FREE, [2, 2]], [1, 0, 0], a.plus(b), [circle, circle]);
    expect([...x]).toEqual([expect.closeTo(-1, 6), expect.closeTo(-1, 6), 2]);
    expect(reducedCosts[2]).toBeCloseTo(-0.5, 6);
  });

  it("claims no answer where there is none", async () => {
    expect((await solve([FREE], [1], a, [a.times(a).plus(1)])).status).toBe("failed");
    expect((await solve([[0, Infinity]], [1], a.scaled(-1))).status).toBe("unbounded");
  });
});
