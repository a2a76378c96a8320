import { afterEach, describe, expect, it, vi } from "vitest";
import { Run } from "../../src/core/run.js";
import { Expression, term } from "../../src/solver/expression.js";
import * as jobs from "../../src/solver/highs/job.js";
import { solveMixedInteger } from "../../src/solver/highs/mixed-integer.js";
import * as threads from "../../src/solver/highs/thread.js";
import { marketSplit } from "../support/market-split.js";

afterEach(() => void vi.restoreAllMocks());

/** As in a browser. */
function withoutThreads() {
  vi.spyOn(threads, "runOnThread").mockResolvedValue(false);
}

describe("solveMixedInteger", () => {
  it("agrees with enumeration", async () => {
    const { model, rows, halves } = marketSplit(3, 10);
    const miss = (set: number) =>
      rows.reduce(
        (sum, row, i) =>
          sum + Math.abs(row.reduce((load, weight, k) => load + ((set >> k) & 1) * weight, 0) - halves[i]),
        0,
      );
    const least = Math.min(...Array.from({ length: 1024 }, (_, set) => miss(set)));
    expect(await solveMixedInteger(model.compile(), { run: new Run(), gap: 0 })).toMatchObject({
      ending: "optimal",
      bound: expect.closeTo(least, 5),
      solution: { objective: expect.closeTo(least, 5) },
    });
  });

  it("passes on an error of its listener, and does not take it for a crash", async () => {
    withoutThreads();
    const onChange = () => {
      throw new RangeError("the listener's own");
    };
    const solving = solveMixedInteger(marketSplit(1, 4).model.compile(), {
      run: new Run(),
      gap: 0,
      onChange,
    });
    await expect(solving).rejects.toThrow("the listener's own");
  });

  it("keeps the best answer when HiGHS aborts, and loads it anew", async () => {
    withoutThreads();
    const runJob = vi.spyOn(jobs, "runJob").mockImplementationOnce((_highs, _job, tell) => {
      tell({ bound: 1, solution: { x: new Float64Array(6), objective: 2 } });
      throw new WebAssembly.RuntimeError("Aborted()");
    });
    const solve = () => solveMixedInteger(marketSplit(1, 4).model.compile(), { run: new Run(), gap: 0 });
    expect(await solve()).toMatchObject({ ending: "crashed", bound: 1, solution: { objective: 2 } });
    expect((await solve()).ending).toBe("optimal");
    expect(runJob.mock.calls[0][0] === runJob.mock.calls[1][0]).toBe(false);
  });

  it("proves that there is no solution", async () => {
    const { model, items } = marketSplit(1, 4);
    model.addZero(new Expression(-1).addTerm(items[0], 2).addTerm(items[1], 2));
    expect(await solveMixedInteger(model.compile(), { run: new Run(), gap: 0 })).toEqual({
      ending: "infeasible",
      bound: Infinity,
    });
  });

  it("takes an abort from the caller's event loop while HiGHS runs, and keeps the best solution", async () => {
    const abort = new AbortController();
    const state = await solveMixedInteger(marketSplit(7, 60).model.compile(), {
      run: new Run({ signal: abort.signal, timeLimit: 100 }),
      gap: 0,
      onChange: ({ solution }) => solution && setTimeout(() => abort.abort()),
    });
    expect([state.ending, abort.signal.aborted]).toEqual(["stopped", true]);
    expect(state.solution!.objective).toBeGreaterThan(state.bound);
  });
});

describe.each(["a worker", "the caller's thread"])("a partial start, on %s", (place) => {
  /** The start pays a fee of 1,000 that nothing requires, and leaves the hard part open. */
  async function solveFromFee(rowCount: number, size: number, timeLimit?: number, value = 1) {
    if (place !== "a worker") withoutThreads();
    const { model } = marketSplit(rowCount, size);
    const fee = model.addInteger(0, 1);
    model.addCost(term(fee, 1000));
    const [bounds, costs]: number[][] = [[], []];
    const state = await solveMixedInteger(model.compile(), {
      run: new Run({ timeLimit }),
      gap: 0,
      start: { indices: [fee], values: [value] },
      onChange: ({ bound, solution }) => {
        bounds.push(bound);
        if (solution) costs.push(solution.objective);
      },
    });
    return { state, highestBound: Math.max(...bounds), costs };
  }

  it("gives the first solution, and no bound", async () => {
    const { state, highestBound, costs } = await solveFromFee(2, 10);
    expect(state.ending).toBe("optimal");
    expect(costs[0]).toBeGreaterThanOrEqual(1000);
    expect(state.solution!.objective).toBeLessThan(1000);
    expect(highestBound).toBeCloseTo(state.solution!.objective, 5);
  });

  it("gives no bound where the time limit ends its completion", async () => {
    const { state, highestBound } = await solveFromFee(7, 60, 0.3);
    expect(state.ending).toBe("stopped");
    expect(highestBound).toBeLessThan(1000);
  });

  it("does not move a variable out of its bounds", async () => {
    const { costs } = await solveFromFee(1, 4, undefined, -1);
    expect(Math.min(...costs)).toBeGreaterThanOrEqual(0);
  });
});
