import * as workerThreads from "node:worker_threads";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Run } from "../../src/core/run.js";
import { marketSplit } from "../support/market-split.js";

afterEach(() => void vi.restoreAllMocks());

/** In place of a heap's `grow`, this ends it at its present size, as HiGHS's ends at 2 GB. */
function refuse(): never {
  throw new RangeError("no more memory");
}

const stopGrowthHere = () => vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(refuse);

/** The adapter with no instance and no idle thread, whose heaps other tests may have grown. */
async function freshAdapter() {
  vi.resetModules();
  return {
    ...(await import("../../src/solver/highs/mixed-integer.js")),
    ...(await import("../../src/solver/highs/linear.js")),
  };
}

function useThreads(module: object | undefined) {
  const builtin = process.getBuiltinModule;
  vi.spyOn(process, "getBuiltinModule").mockImplementation((id) =>
    id === "node:worker_threads" ? module : builtin(id),
  );
}

describe("when HiGHS runs out of memory", () => {
  const { model, items, halves } = marketSplit(7, 20_000);
  const large = model.compile();
  const small = marketSplit(1, 4).model.compile();
  const start = { indices: items, values: items.map(() => 0) };
  const startOnly = { ending: "crashed", solution: { objective: halves.reduce((sum, half) => sum + half) } };

  it("branch and cut on the caller's thread keeps its best solution, and the next call works", async () => {
    const { solveMixedInteger } = await freshAdapter();
    useThreads(undefined);
    let growth;
    const onChange = ({ solution }) => solution && (growth ??= stopGrowthHere());
    expect(await solveMixedInteger(large, { run: new Run(), gap: 0, start, onChange })).toMatchObject(
      startOnly,
    );
    // The heap still cannot grow, so there is room only in a new instance.
    expect((await solveMixedInteger(small, { run: new Run(), gap: 0 })).ending).toBe("optimal");
  });

  it("branch and cut on a worker keeps its best solution, and the next call gets another worker", async () => {
    const { solveMixedInteger } = await freshAdapter();
    const stopAtSolution = `{
      const port = process.getBuiltinModule("node:worker_threads").parentPort;
      const post = port.postMessage.bind(port);
      port.postMessage = (news) => (news.solution && (WebAssembly.Memory.prototype.grow = ${refuse}), post(news));
    }`;
    let workers = 0;
    class Worker extends workerThreads.Worker {
      constructor(source, options) {
        super(workers++ === 0 ? stopAtSolution + source : source, options);
      }
    }
    useThreads({ Worker });
    expect(await solveMixedInteger(large, { run: new Run(), gap: 0, start })).toMatchObject(startOnly);
    expect((await solveMixedInteger(small, { run: new Run(), gap: 0 })).ending).toBe("optimal");
    expect(workers).toBe(2);
  });

  it.each([
    ["solved", large],
    [
      "loaded",
      {
        ...large,
        ...Object.fromEntries(["cost", "lower", "upper"].map((key) => [key, new Float64Array(3e6)])),
      },
    ],
  ])("a linear program that cannot be %s fails, and the next one works", async (_, program) => {
    const { openLinear } = await freshAdapter();
    stopGrowthHere();
    const solver = await openLinear(program);
    expect(solver.solve().status).toBe("failed");
    solver.setBounds(0, 1, 1);
    expect((await solver.solveInSteps(new Run())).status).toBe("failed");
    solver.dispose();
    const next = await openLinear(small);
    expect(next.solve().status).toBe("optimal");
    next.dispose();
  });
});
