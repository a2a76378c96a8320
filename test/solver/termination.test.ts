// Residuals fall together in a solve, so a forgotten one would not show there. These tests place the iterate by hand.
import { describe, expect, it } from "vitest";
import { Workspace } from "../../src/linalg/workspace.js";
import { PolynomialTerms } from "../../src/polynomial/methods/local/smooth-terms.js";
import { Polynomial } from "../../src/polynomial/polynomial.js";
import { assess } from "../../src/solver/conic/assess.js";
import { ConicIterate } from "../../src/solver/conic/iterate.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { standardForm } from "../../src/solver/conic/standard-form.js";
import { term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { Optimality } from "../../src/solver/nonlinear/optimality.js";
import { solveNonlinear } from "../../src/solver/nonlinear/solve.js";
import { NonlinearForm } from "../../src/solver/nonlinear/standard-form.js";

/** Minimize slope·x + curvature·x² subject to x ≥ least. */
function halfLine(slope, least, curvature = 0) {
  const model = new Model();
  const x = model.addVariable();
  model.addCost(term(x, slope));
  if (curvature) model.addSquaredCost(curvature, term(x));
  model.addNonnegative(term(x).addConstant(-least));
  return model.compile();
}

describe("the conic solver", () => {
  function assessAt(program, { x, s, z, tau = 1, kappa = 0 }) {
    const iterate = new ConicIterate(standardForm(program), new Workspace(1000));
    Object.assign(iterate, { tau, kappa });
    [iterate.x[0], iterate.s[0], iterate.z[0]] = [x, s, z];
    iterate.evaluate();
    return assess(iterate, 0);
  }

  it.each([
    ["nothing", 1, { x: 0, s: 0, z: 1 }, 0],
    ["the primal residual", 0, { x: 0, s: 0.5, z: 0 }, 0.5],
    ["the dual residual", 1, { x: 0, s: 0, z: 0.5 }, 0.5],
    ["the gap", 1, { x: 0.005, s: 0.005, z: 1 }, 0.5],
    ["a number that is lost", 1, { x: 0, s: NaN, z: 1 }, NaN],
  ])("finds the error in %s", (_, slope, iterate, error) => {
    expect(assessAt(halfLine(slope, 0), iterate).error).toBe(error);
  });

  it("takes nothing for a ray that breaks a row, or along which the cost curves up", () => {
    const ray = { x: 1, s: 1, z: 1, tau: 1e-12, kappa: 1 };
    expect(assessAt(halfLine(-1, 1), ray)).toMatchObject({ unboundedError: 0, infeasibleError: 1 });
    expect(assessAt(halfLine(-1, 1, 1), ray).unboundedError).toBe(2);
    expect(assessAt(halfLine(1, 1), { ...ray, x: -1, s: 0 }).unboundedError).toBe(1);
    expect(assessAt(halfLine(1, -1), ray)).toMatchObject({
      unboundedError: Infinity,
      infeasibleError: Infinity,
    });
  });

  it("gives a solve that is cut short the status that its error earns", async () => {
    const seen = new Set();
    for (let maxIterations = 0; !seen.has("optimal"); maxIterations++) {
      const { status, error } = await solveConic(halfLine(1, 3, 1), { maxIterations });
      expect(status).toBe(error <= 1e-8 ? "optimal" : error <= 5e-5 ? "feasible" : "failed");
      seen.add(status);
    }
    expect(seen.size).toBe(3);
  });
});

describe("the nonlinear solver", () => {
  it.each([
    ["nothing", 1, [1, 1e-300, 0], 0],
    ["a row", 1, [1, 1e-300, 0.5], 0.5],
    ["stationarity", 0.5, [0, 1, 0], 0.5],
    ["complementarity", 1, [1, 0.5, 0], 0.5],
  ])("finds the error in %s", (_, slope, [dual, slack, residual], error) => {
    const form = new NonlinearForm({ base: halfLine(slope, 0), terms: [] });
    form.differentiate();
    const optimality = new Optimality(form);
    optimality.measure({ duals: [dual], slacks: [slack], residuals: Float64Array.of(residual) });
    expect(optimality.error(0)).toBeCloseTo(error, 12);
  });

  it("gives no answer whose rows hold only to the reduced tolerance", async () => {
    const model = new Model();
    const x = model.addVariable();
    for (const level of [0, 2e-5]) model.addZero(term(x).addConstant(-level));
    const solution = await solveNonlinear(
      { base: model.compile(), terms: [] },
      { start: Float64Array.of(0) },
    );
    expect(solution.status).toBe("failed");
  });

  it("calls no point optimal that is merely near", async () => {
    const model = new Model();
    model.addCost(term(model.addVariable(), 1e-5));
    const options = { start: Float64Array.of(0), typicalGradient: 10, maxIterations: 0 };
    expect((await solveNonlinear({ base: model.compile(), terms: [] }, options)).status).toBe("feasible");
  });

  it("walks away from a maximum, to which Newton's method would lead", async () => {
    const model = new Model();
    const x = Polynomial.variable(model.addVariable());
    const terms = [new PolynomialTerms(x.power(4).minus(x.power(2).scaled(2)), [])];
    const solution = await solveNonlinear({ base: model.compile(), terms }, { start: Float64Array.of(0.01) });
    expect([solution.status, solution.objective]).toEqual(["optimal", expect.closeTo(-1, 9)]);
  });
});
