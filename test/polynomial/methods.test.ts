import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { boundPolynomial, InputError, parsePolynomialProblem } from "../../src/index.js";
import { attempt } from "../../src/polynomial/methods/attempt.js";
import { impliedBounds } from "../../src/polynomial/methods/problem/implied-bounds.js";
import { LocalSearch } from "../../src/polynomial/methods/local/search.js";
import { methodChoices } from "../../src/polynomial/methods/options.js";
import { toMinimization } from "../../src/polynomial/methods/problem/problem.js";
import { randomStream } from "../support/random.js";
import { shellProblem } from "../support/shell-problem.js";
import { problemOf } from "../support/polynomial-problem.js";

/** A problem in a box that need not be nonnegative, and the feasible points of a grid over it with their values. */
function randomProblem(seed) {
  const random = randomStream(seed);
  const polynomial = (degree) => {
    const powers = [0, 1, 2, 3]
      .flatMap((a) => [0, 1, 2, 3].map((b) => [a, b]))
      .filter(([a, b]) => a + b <= degree);
    const terms = powers.map(([a, b]) => [a, b, 2 * random() - 1]);
    return {
      text: terms.map(([a, b, c]) => `${c}*x^${a}*y^${b}`).join(" + "),
      at: (x, y) => terms.reduce((sum, [a, b, c]) => sum + c * x ** a * y ** b, 0),
    };
  };
  const [objective, constraint] = [polynomial(random() < 0.5 ? 2 : 3), polynomial(2)];
  const [left, bottom] = [2 * random() - 1.5, 2 * random() - 1.5];
  const level = constraint.at(left + 1, bottom + 1) - 0.1;
  const steps = Array.from({ length: 41 }, (_, k) => k / 20);
  const points = steps
    .flatMap((a) => steps.map((b) => [left + a, bottom + b]))
    .filter(([x, y]) => constraint.at(x, y) >= level);
  const limits = `${left} <= x <= ${left + 2}; ${bottom} <= y <= ${bottom + 2}; (x - ${left})^2 + (y - ${bottom})^2 <= 8.1`;
  return {
    problem: problemOf("x y", `minimize ${objective.text}`, `${constraint.text} >= ${level}; ${limits}`),
    points,
    least: Math.min(...points.map(([x, y]) => objective.at(x, y))),
  };
}

/** Each method's own bound. `boundPolynomial` checks these against its own point, and this test against the grid. */
async function rawBounds(problem, degree, polya) {
  const minimization = toMinimization(problem);
  const box = impliedBounds(minimization);
  const shared = {
    problem: minimization,
    names: problem.variables,
    box,
    search: new LocalSearch(minimization, box),
  };
  const results = [];
  for (const choice of methodChoices({ method: "all", degree, polya }, 3))
    results.push((await attempt(shared, choice, new Run(), false)).result);
  return results;
}

describe("on random problems", () => {
  it("no bound is above a feasible value, and lp ≤ dsos ≤ sdsos ≤ sos", () =>
    fc.assert(
      fc.asyncProperty(fc.noShrink(fc.integer()), fc.integer({ min: 0, max: 1 }), async (seed, polya) => {
        const { problem, least } = randomProblem(seed);
        expect((await boundPolynomial(problem)).upperBound).toBeLessThan(least + 1e-7);
        const methods = await rawBounds(problem, 4 + polya, polya);
        const bounds = Object.fromEntries(methods.map(({ method, bound }) => [method, bound ?? -Infinity]));
        for (const { status, bound, certified } of methods) {
          expect(["optimal", "unbounded"]).toContain(status);
          expect(certified).toBe(bound !== null);
          expect(bound ?? -Infinity).toBeLessThanOrEqual(least);
        }
        const chains = [
          "po-lp po-dsos po-sdsos po-sos",
          "qm-dsos qm-sdsos qm-sos",
          "lagrangian qm-sos",
          "tensor-lp tensor-dnn tensor-dnn-rlt",
          "qp-lp qp-dnn",
        ];
        for (const chain of chains.map((names) => names.split(" ").map((name) => bounds[name]))) {
          chain.slice(1).forEach((bound, k) => expect(bound + 1e-5).toBeGreaterThanOrEqual(chain[k]));
        }
      }),
      { numRuns: 15 },
    ));

  it("the implied limits keep every feasible point", () =>
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const { problem, points } = randomProblem(seed);
        const box = impliedBounds(toMinimization(problem));
        expect(points.filter((point) => point.some((x, k) => x < box[k][0] || x > box[k][1]))).toEqual([]);
      }),
    ));
});

describe("boundPolynomial", () => {
  it("turns the bounds when maximizing, and shifts variables to their lower limits", async () => {
    const result = await boundPolynomial(problemOf("x y", "maximize x*y", "-3 <= x <= 1; -2 <= y <= 5"), {
      method: "po-lp",
    });
    expect(result).toMatchObject({
      provenOptimal: true,
      point: { x: expect.closeTo(-3, 6), y: expect.closeTo(-2, 6) },
    });
    expect(result.lowerBound).toBeLessThanOrEqual(6);
    expect(result.upperBound).toBeGreaterThanOrEqual(6);
  });

  it("gives the known semidefinite bound of a five-cycle's cut as the Lagrangian dual, and closes it at degree 4", async () => {
    const cycle = problemOf(
      "a b c d e",
      "minimize a*b + b*c + c*d + d*e + e*a",
      [..."abcde"].map((x) => `${x}^2 == 1`).join(";"),
    );
    expect((await boundPolynomial(cycle, { method: "lagrangian" })).lowerBound).toBeCloseTo(
      5 * Math.cos(0.8 * Math.PI),
      7,
    );
    expect(await boundPolynomial(cycle, { degree: 4 })).toMatchObject({
      provenOptimal: true,
      upperBound: expect.closeTo(-3, 7),
    });
  });

  it("does not certify without finite limits, and names the variables", async () => {
    const result = await boundPolynomial(
      problemOf("x y", "minimize 100*(y - x^2)^2 + (1 - x)^2", "-2 <= x <= 2"),
    );
    expect(result).toMatchObject({
      status: "optimal",
      certified: false,
      provenOptimal: false,
      lowerBound: expect.closeTo(0, 6),
    });
    expect(result.warnings).toEqual([expect.stringContaining("finite limits on y")]);
  });

  it.each([
    ["a line", "x"],
    ["a trough that no ray follows", "(x - y)^2 + x"],
    ["Motzkin's polynomial", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"],
    ["Motzkin's polynomial, turned", "(x+y)^4*(x-y)^2 + (x+y)^2*(x-y)^4 - 3*(x+y)^2*(x-y)^2 + 1"],
  ])("gives no number for %s", async (_, objective) => {
    const result = await boundPolynomial(problemOf("x y", `minimize ${objective}`));
    expect(result).toMatchObject({
      status: "unbounded",
      lowerBound: null,
      message: expect.stringContaining("--degree"),
    });
  });

  it("does not take a distant minimum for an unbounded relaxation", async () => {
    expect((await boundPolynomial(problemOf("x", "minimize (x - 1000)^2 + 3"))).lowerBound).toBeCloseTo(3, 6);
  });

  it.each([
    ["x^4 + y^4", "x + y == 1000", 2 * 500 ** 4],
    ["x^4 + y^4", "x*y >= 1e4", 2e8],
    ["x^2 + y^2", "x + y == 1e6", 5e11],
    ["1e-12*x^2 - x + y^2", "", -2.5e11],
  ])("finds the distant minimum of %s under %s", async (objective, constraints, minimum) => {
    const result = await boundPolynomial(problemOf("x y", `minimize ${objective}`, constraints));
    expect(result.lowerBound / minimum).toBeCloseTo(1, 6);
    expect(result.upperBound / minimum).toBeCloseTo(1, 6);
  });

  it("drops an estimate that a feasible point refutes", async () => {
    const endless = problemOf("x y z", "minimize (z - 5000)^2 + z^4 + (x - y)^2 + x");
    expect(await boundPolynomial(endless)).toMatchObject({ status: "failed", lowerBound: null });
  });

  it("never finds a po- method unbounded within limits on every variable", async () => {
    const problem = problemOf(
      "x y",
      "minimize -3/256*y^2 + x^2*y/2^22 + 3*x^2*y^2/2^28",
      "-256 <= x <= 6912; 28 <= y <= 76; x^2/2^19 - 3*x*y/2^14 <= 0.6875; (x/1024)^2 + (y/16)^2 <= 32;" +
        "5*x^3/2^30 + x*y/2^12 - 0.1875*y == 117.984375; x*y^2/2^18 + 0.375*y == 18.921875",
    );
    const { certified, lowerBound } = await boundPolynomial(problem, { method: "po-dsos", degree: 5 });
    expect(certified).toBe(true);
    // The value at x = 2816, y = 28.
    expect(lowerBound).toBeLessThanOrEqual(113.23046875);
  });

  it("proves an optimum inside limits that are far too wide", async () => {
    const wide = problemOf(
      "x y",
      "minimize x^4 - 3*x^2 + y^4 + x*y",
      "-1000 <= x <= 1000; -1000 <= y <= 1000",
    );
    expect((await boundPolynomial(wide)).provenOptimal).toBe(true);
  });

  it.each([
    ["x^2 + y^2 <= 1; x + y >= 1.6", true],
    ["x^2 + y^2 <= 1; x*y >= 0.51", true],
    ["1 >= 2", true],
    ["x + y <= 1; x + y >= 2", false],
  ])("finds %s infeasible", async (constraints, certified) => {
    expect(await boundPolynomial(problemOf("x y", "minimize x", constraints))).toMatchObject({
      status: "infeasible",
      certified,
      point: null,
    });
  });

  it("keeps a valid bound when it is stopped", async () => {
    const problem = parsePolynomialProblem(shellProblem(6));
    const stopped = await boundPolynomial(problem, { method: "po-sos", timeLimit: 0 });
    expect(stopped).toMatchObject({
      status: "feasible",
      certified: true,
      message: expect.stringContaining("time limit"),
    });
    expect(stopped.lowerBound).toBeLessThan(
      (await boundPolynomial(problem, { method: "po-sos" })).upperBound,
    );
  });

  it("skips under all what does not apply", async () => {
    const { methods, lowerBound } = await boundPolynomial(
      problemOf("x y", "minimize x*y", "x^2 + y^2 <= 2"),
      { method: "all" },
    );
    expect(lowerBound).toBeCloseTo(-1, 7);
    expect(methods.find(({ method }) => method === "po-lp")).toMatchObject({
      status: "skipped",
      message: expect.stringContaining("x, y"),
    });
  });

  const cubic = problemOf("x y", "minimize x^3*y^2", "x >= 0");
  it.each([
    [cubic, { method: "po-lp" }, /none on y/],
    [cubic, { degree: 4 }, /degree: must be at least 5/],
    [cubic, { method: "qp-sdp" }, /degree 4 at most/],
    [cubic, { polya: 1 }, /only to the po- methods/],
    [cubic, { degree: 2.5 }, /whole number/],
    [cubic, { method: "qm-soss" }, /did you mean "qm-sos"/],
    [{ variables: ["x"] }, {}, /must be a problem/],
    [parsePolynomialProblem(shellProblem(30)), { degree: 8 }, /too large.*GB/],
    [parsePolynomialProblem(shellProblem(30)), { method: "po-sdsos", degree: 5 }, /too large.*GB/],
  ])("refuses bad request %#", async (problem, options, message) => {
    const bounding = boundPolynomial(problem, options);
    await expect(bounding).rejects.toThrow(InputError);
    await expect(bounding).rejects.toThrow(message);
  });
});
