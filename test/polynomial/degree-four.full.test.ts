import { expect, it } from "vitest";
import { boundPolynomial } from "../../src/index.js";
import { knapsackProblem } from "../support/polynomial-problem.js";

it.each(["po-dsos", "po-sdsos", "po-sos"])(
  "%s certifies 10 variables and 25 linear inequalities at degree 4",
  async (method) => {
    const problem = knapsackProblem(10);
    const second = await boundPolynomial(problem, { method, degree: 2 });
    const fourth = await boundPolynomial(problem, { method, degree: 4 });
    expect(fourth.certified).toBe(true);
    expect(fourth.lowerBound).toBeGreaterThan(second.lowerBound - 1e-5);
  },
);
