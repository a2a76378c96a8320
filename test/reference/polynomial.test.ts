import { describe, expect, it } from "vitest";
import { boundPolynomial } from "../../src/index.js";
import { expectRecomputed, polynomialRows, readPublicProblem } from "../support/polynomial-reference.js";

describe("polynomial relaxations against an independent implementation", () => {
  it.each(polynomialRows(false))("$problem $method degree $degree, Pólya power $r", expectRecomputed);

  it.each([
    ["example8", 4, -5.18322],
    ["example9", 3, -8.82801],
  ])("proves the optimum of %s with po-sdsos at degree %d", async (name, degree, optimum) => {
    const problem = await readPublicProblem(name);
    const { provenOptimal, point } = await boundPolynomial(problem, { method: "po-sdsos", degree });
    const x = Object.values(point);
    const at = (terms) =>
      terms.reduce(
        (sum, { coefficient, factors }) => sum + factors.reduce((value, k) => value * x[k], coefficient),
        0,
      );
    expect(provenOptimal).toBe(true);
    expect(at(problem.objective)).toBeCloseTo(optimum, 4);
    expect(Math.min(...problem.inequalities.map(at))).toBeGreaterThan(-1e-7);
  });
});
