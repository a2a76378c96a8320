import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { DualNewton } from "../../src/solver/separable/dual-newton.js";
import { solveSeparable } from "../../src/solver/separable/solve.js";
import { solveAndPolish } from "../../src/solver/duals/solve-and-polish.js";
import { randomStream } from "../support/random.js";

/** Offers of every shape, many of them alike, under a balance and some hard or soft limits. */
function dispatch(seed: number, shift = 0) {
  const random = randomStream(seed);
  const whole = (most) => Math.floor(most * random());
  const model = new Model();
  const outputs = Array.from({ length: 12 }, () => {
    const mw = term(model.addVariable(whole(2), 10 * (1 + whole(4))));
    model.addCost(mw.times(5 * whole(8) - 5));
    if (random() < 0.3) model.addSquaredCost(0.1, mw);
    if (random() < 0.5) return mw;
    const excess = term(model.addVariable(0));
    model.addCost(excess.times(10));
    for (const kink of [5, 15])
      model.addNonnegative(
        excess
          .times(1)
          .add(mw, -kink / 10)
          .addConstant((kink * kink) / 10),
      );
    return mw;
  });
  const balance = model.addZero(
    outputs.reduce((sum, mw) => sum.add(mw), constant(-10 * (4 + whole(8)) - shift)),
  );
  for (let k = whole(6); k > 0; k--) {
    const room = outputs.reduce((sum, mw) => sum.add(mw, random() - 0.6), constant(whole(15)));
    const overload = random() < 0.5 ? term(model.addVariable(0)) : constant(0);
    model.addCost(overload.times(20));
    model.addNonnegative(room.add(overload));
  }
  return { program: model.compile(), balance };
}

it("solves separable programs as the interior point does, and calls a dual unique only if it is", async () => {
  let [feasible, solved] = [0, 0];
  const agrees = async (seed) => {
    const { program, balance } = dispatch(seed);
    const [found, reference] = [solveSeparable(program), await solveAndPolish(program)];
    if (reference.status !== "optimal") return void expect(found).toBeUndefined();
    feasible++;
    if (!found) return;
    solved++;
    const costOf = ({ x }) =>
      x.reduce(
        (sum, value, j) =>
          sum +
          program.cost[j] * value +
          (program.quadratic.starts[j + 1] - program.quadratic.starts[j]) * 0.1 * value ** 2,
        0,
      );
    expect(costOf(found)).toBeCloseTo(reference.objective, 6);
    for (const step of found.hasUniqueDuals ? [-1e-4, 1e-4] : []) {
      const { objective } = await solveAndPolish(dispatch(seed, step).program);
      expect((objective - reference.objective) / step).toBeCloseTo(found.duals[balance], 1);
    }
  };
  await fc.assert(fc.asyncProperty(fc.noShrink(fc.integer()), agrees), {
    numRuns: 20 * Number(process.env.GRIDCONE_RUNS ?? 1),
  });
  expect(solved).toBeGreaterThanOrEqual(0.95 * feasible);
});

it("gives nothing where its iteration ends at a wrong point", () => {
  const { program } = dispatch(3);
  expect(solveSeparable(program)).toBeDefined();
  const { solve } = DualNewton.prototype;
  for (const [field, error] of [
    ["duals", 1],
    ["amounts", 0.01],
  ]) {
    const spy = vi.spyOn(DualNewton.prototype, "solve").mockImplementation(function () {
      solve.call(this);
      this[field].forEach((value, k) => (this[field][k] = value + error));
      return true;
    });
    expect(solveSeparable(program)).toBeUndefined();
    spy.mockRestore();
  }
});
