import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Run } from "../../src/core/run.js";
import { monomialRange } from "../../src/polynomial/interval.js";
import { boundPolynomial } from "../../src/polynomial/methods/bound.js";
import { violation } from "../../src/polynomial/methods/problem/feasibility.js";
import { impliedBounds } from "../../src/polynomial/methods/problem/implied-bounds.js";
import { toMinimization } from "../../src/polynomial/methods/problem/problem.js";
import { isRefuted } from "../../src/polynomial/methods/refutation.js";
import { buildMomentProgram } from "../../src/polynomial/methods/relaxation/build.js";
import { planMomentProgram } from "../../src/polynomial/methods/relaxation/plan.js";
import { judge, rangeScales, solveRelaxation } from "../../src/polynomial/methods/relaxation/solve.js";
import { Moments } from "../../src/polynomial/moments.js";
import { Polynomial } from "../../src/polynomial/polynomial.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { constant } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { knapsackProblem, problemOf } from "../support/polynomial-problem.js";

afterEach(() => vi.restoreAllMocks());

/** Puts a fault into the first relaxation that is built. */
function spoilRelaxation(fault) {
  const { addCost } = Model.prototype;
  vi.spyOn(Model.prototype, "addCost").mockImplementationOnce(function (cost) {
    fault(this);
    addCost.call(this, cost);
  });
}

function planOf(problem, method, degree) {
  const minimization = toMinimization(problem);
  const choice = { method, degree, polya: 0 };
  return planMomentProgram(minimization, problem.variables, impliedBounds(minimization), choice);
}

describe("a proof that a feasible point refutes", () => {
  const disc = (sense) => problemOf("x y", `${sense} x + y`, "x^2 + y^2 <= 2");
  const refuted = {
    status: "failed",
    certified: false,
    provenOptimal: false,
    message: expect.stringContaining("refutes"),
  };

  it.each([
    ["minimize", "qm-sos", 0.1],
    ["minimize", "qm-sos", 1e-4],
    ["maximize", "qm-sos", 0.1],
    ["minimize", "all", 0.1],
  ])("fails: %s by %s, with a bound that is %d too tight", async (sense, method, excess) => {
    spoilRelaxation((model) => model.addCost(constant(excess)));
    const result = await boundPolynomial(disc(sense), { method });
    expect(result).toMatchObject({ ...refuted, [sense === "minimize" ? "lowerBound" : "upperBound"]: null });
    expect(result.methods[0]).toMatchObject({ status: "failed", bound: null, certified: false });
  });

  it("fails if it is one of infeasibility", async () => {
    spoilRelaxation((model) => model.addNonnegative(constant(-1)));
    expect(await boundPolynomial(disc("minimize"))).toMatchObject(refuted);
  });

  it("stands where the point gains only by missing a constraint that has no interior", () => {
    const problem = toMinimization(problemOf("x", "minimize x", "x^2 <= 0"));
    const search = { best: { point: [-5e-5], value: -5e-5 }, lowest: -5e-5 };
    const against = (bound) => isRefuted({ status: "optimal", bound, certified: true }, problem, search);
    expect([against(0), against(1e-3)]).toEqual([false, true]);
  });
});

describe("the check of a point", () => {
  it("measures inequalities on one side, and equalities on both", () => {
    const problem = toMinimization(problemOf("x y", "minimize x", "1000*x >= 0; y == 0"));
    const at = (...point) => violation(problem, point);
    expect([at(5, 0), at(NaN, 0)]).toEqual([0, NaN]);
    for (const miss of [at(-1e-6, 0), at(0, 1e-6), at(0, -1e-6)]) expect(miss).toBeCloseTo(1e-6, 12);
  });

  it("reports no point of a problem that is infeasible by a millionth", async () => {
    const problem = problemOf("x y", "minimize x", "x + y <= 1; x + y >= 1.000001; x^2 + y^2 <= 4");
    expect((await boundPolynomial(problem)).point).toBeNull();
  });
});

describe("what a certificate rests on", () => {
  it("implied bounds keep a point that meets its constraints exactly", () => {
    // Small whole numbers make the constraint's value exact, and its roots inexact.
    const small = fc.integer({ min: -7, max: 7 });
    const term = fc.tuple(small, fc.constantFrom("x", "x^2", "x^3", "x^4", "y", "y^2", "y^3", "x*y"));
    const sum = fc.array(term, { minLength: 1, maxLength: 3 });
    const room = fc.constantFrom(0, 3, Infinity);
    const relation = fc.constantFrom("<=", ">=", "==");
    fc.assert(
      fc.property(small, small, sum, relation, room, room, (x, y, terms, sign, below, above) => {
        const text = terms.map(([factor, monomial]) => `(${factor})*${monomial}`).join(" + ");
        const level = toMinimization(problemOf("x y", `minimize ${text}`)).objective.valueAt([x, y]);
        const limits = [`y >= ${y - below}`, `y <= ${y + above}`].filter(
          (line) => !line.includes("Infinity"),
        );
        const problem = problemOf("x y", "minimize x", [`${text} ${sign} ${level}`, ...limits].join(";"));
        const box = impliedBounds(toMinimization(problem));
        expect([x, y].every((value, k) => box[k][0] <= value && value <= box[k][1])).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });

  it("an implied bound lies beyond a root that rounding has moved inward", () => {
    // The double nearest to a third is below it.
    const [[, upper]] = impliedBounds(toMinimization(problemOf("x", "minimize x", "3*x <= 1")));
    expect(upper).toBeGreaterThan(1 / 3);
  });

  it("no estimate comes from duals that do not support it", async () => {
    const plan = planOf(problemOf("x", "minimize x^2 - 2*x"), "qm-sos");
    const { program } = buildMomentProgram(plan, [1]);
    const solution = await solveConic(program);
    expect(judge(program, solution, plan).bound).toBeCloseTo(-1, 6);
    const duals = solution.duals.map((dual) => 0.9 * dual);
    expect(judge(program, { ...solution, duals }, plan)).toMatchObject({
      status: "failed",
      bound: -Infinity,
    });
  });

  it("a monomial's range holds its exact values", () => {
    const [lower, upper] = monomialRange([0, 0, 0], { real: [[999_999, 999_999]] });
    expect(BigInt(lower) < 999_999n ** 3n && 999_999n ** 3n < BigInt(upper)).toBe(true);
    expect(monomialRange([0, 0], { real: [[-2, 3]] })).toEqual([0, expect.closeTo(9)]);
    const mixed = {
      real: [
        [-2, 3],
        [-5, 1],
      ],
    };
    expect(monomialRange([0, 1], mixed)).toEqual([expect.closeTo(-15), expect.closeTo(10)]);
  });

  it("the box of a moment under Pólya's multiplier holds the monomial divided by it", () => {
    const model = new Model();
    const x = Polynomial.variable(0);
    const moments = new Moments(model, { real: [[2, 3]] }, x.plus(1));
    expect(model.range(moments.real(x))[0]).toBeLessThanOrEqual(2 / 3);
  });

  it("the rounding of a shift is allowed for, and comes off the bound", async () => {
    const far = 2 ** 27 + 1;
    const plan = planOf(problemOf("x", "minimize x^2", `${far} <= x <= ${far + 1}`), "po-lp");
    const lost = BigInt(far) ** 2n - BigInt(plan.problem.objective.valueAt([0]));
    expect(lost).not.toBe(0n);
    expect(plan.rounding).toBeGreaterThanOrEqual(Math.abs(Number(lost)));
    const near = planOf(problemOf("x", "minimize x", "1 <= x <= 2"), "po-lp");
    const outcome = await solveRelaxation({ ...near, rounding: 0.25 }, rangeScales(near), new Run(), "");
    expect(outcome).toMatchObject({ status: "feasible", bound: expect.closeTo(0.75, 7) });
  });
});

describe("products of dense rows", () => {
  it.each(["po-dsos", "po-sdsos", "po-sos"])(
    "fit under %s on 10 variables at degree 4, but not 6",
    (method) => {
      expect(planOf(knapsackProblem(10), method, 4).degree).toBe(4);
      expect(() => planOf(knapsackProblem(10), method, 6)).toThrow(/too large/);
    },
  );
});
