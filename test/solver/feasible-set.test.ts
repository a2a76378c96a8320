import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { certifyBound } from "../../src/solver/certificate.js";
import { FeasibleSet } from "../../src/solver/conic/feasible-set.js";
import { withoutCost } from "../../src/solver/conic/scaled.js";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { clarabelSolver } from "../bench/clarabel.js";
import { randomStream } from "../support/random.js";
import { randomProgram } from "./random-program.js";

const descent = { reach: 10, floor: -Infinity, precision: 1e-4 };

/** The disc of radius 2 around (1, 0), on the side of x ≥ least. */
function disc(least = -Infinity) {
  const model = new Model();
  const [x, y] = [model.addVariable(least), model.addVariable()];
  model.addNormLimit([term(x).addConstant(-1), term(y)], constant(2));
  return { set: new FeasibleSet(model.compile()), x, y };
}

describe("a feasible set", () => {
  it("gives one least value after another as Clarabel does, with duals that prove it", () =>
    fc.assert(
      fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
        const { program, point } = randomProgram(seed);
        const random = randomStream(seed + 1);
        const set = new FeasibleSet(program);
        const inner = await set.enter(new Run());
        for (let turn = 0; turn < 3; turn++) {
          const [j, k] = [0, 1].map(() => Math.floor(random() * point.length));
          const cost = term(j, 2 * random() - 1)
            .addTerm(k, 0.3)
            .addConstant(7);
          const own = { ...withoutCost(program), costConstant: 7 };
          cost.variables.forEach((variable, at) => (own.cost[variable] += cost.coefficients[at]));
          const least = cost.valueAt(clarabelSolver(own)().x);
          const { dualObjective, duals } = await set.minimize(cost, descent, new Run());
          const allowed = 1e-3 + 0.02 * (cost.valueAt(inner.x) - least);
          expect(Math.abs(dualObjective - least)).toBeLessThan(allowed);
          expect(certifyBound(own, duals)).toBeGreaterThan(least - 2 * allowed);
        }
        set.release();
      }),
      { numRuns: 30 },
    ));

  it("gives duals that meet the whole of the cost", async () => {
    const { set, x, y } = disc();
    await set.enter(new Run());
    const { reducedCosts, dualObjective } = await set.minimize(term(x, 3).addTerm(y, 4), descent, new Run());
    expect(Math.hypot(...reducedCosts)).toBeLessThan(2e-4);
    expect(dualObjective).toBeCloseTo(3 - 2 * 5, 1);
  });

  it("ends a solve that has passed its floor", async () => {
    const { set, x } = disc();
    await set.enter(new Run());
    const whole = await set.minimize(term(x), descent, new Run());
    const cut = await set.minimize(term(x), { ...descent, floor: 0.5 }, new Run());
    expect(whole.objective).toBeCloseTo(-1, 1);
    expect(cut.objective).toBeLessThan(0.5);
    expect(cut.iterations).toBeLessThan(whole.iterations);
  });

  it("says when it is empty, and must be entered first", async () => {
    const { set, x } = disc(4);
    await expect(set.minimize(term(x), descent, new Run())).rejects.toThrow(/not been entered/);
    expect((await set.enter(new Run())).status).toBe("infeasible");
  });
});
