import { afterEach, describe, expect, it, vi } from "vitest";
import {
  clearMarket,
  createMarket,
  type MarketInput,
  type MarketOptions,
  type PricedMarket,
} from "../../src/index.js";
import * as exact from "../../src/solver/duals/solve-and-polish.js";
import * as linear from "../../src/solver/highs/linear.js";
import { Runtime } from "../../src/solver/highs/runtime.js";
import * as threads from "../../src/solver/highs/thread.js";
import { scarfUnits, tied } from "../support/priced.js";

afterEach(() => void vi.restoreAllMocks());

const clear = async (input: MarketInput, options?: MarketOptions) =>
  (await clearMarket(createMarket(tied(input)), options)) as PricedMarket;

/** A smokestack and a high tech plant serve the first period for $136, and two high tech plants the second for $76. */
const scarf = { demand: [20, 8], units: scarfUnits.map((unit) => ({ ...unit, count: 2 })) };
const LEAST_COST = 136 + 76;

function crashHighs() {
  vi.spyOn(threads, "runOnThread").mockResolvedValue(false);
  vi.spyOn(Runtime.prototype, "attempt").mockReturnValue(undefined);
}

function expectNoProof({ status, lowerBound }: PricedMarket) {
  expect(status).not.toBe("optimal");
  expect(lowerBound ?? -Infinity).toBeLessThanOrEqual(LEAST_COST + 1e-6);
}

describe("a search claims no more than it has proven", () => {
  it("where all goes well", async () => {
    const cost = expect.closeTo(LEAST_COST, 4);
    expect(await clear(scarf)).toMatchObject({ status: "optimal", totalCost: cost, lowerBound: cost });
  });

  it("where HiGHS has no memory", async () => {
    crashHighs();
    const result = await clear(scarf);
    expect(result).toMatchObject({ status: "feasible", message: expect.stringContaining("memory") });
    expectNoProof(result);
  });

  it("where HiGHS reports a bound above a known schedule", async () => {
    crashHighs();
    vi.spyOn(threads, "runOnThread").mockImplementation(async (_job, _run, tell) => {
      tell({ bound: 10 * LEAST_COST, ending: "stopped" });
      return true;
    });
    expectNoProof(await clear(scarf));
  });

  it.each(["its own tree", "branch and cut"])(
    "where %s cannot dispatch the best commitment",
    async (stage) => {
      vi.spyOn(threads, "runOnThread").mockResolvedValue(false);
      if (stage === "branch and cut")
        vi.spyOn(linear.LinearSolver.prototype, "solve").mockReturnValue(FAILED);
      const solve = exact.solveAndPolish;
      vi.spyOn(exact, "solveAndPolish").mockImplementation(async (...args) => {
        const solution = await solve(...args);
        return solution.objective < LEAST_COST + 0.5 ? { ...solution, status: "failed" } : solution;
      });
      expectNoProof(await clear(scarf));
    },
  );
});

const NONE = new Float64Array();
const FAILED = { status: "failed", x: NONE, duals: NONE, reducedCosts: NONE, objective: NaN } as const;

describe("prices claim no more than is known", () => {
  const units = [
    { name: "cheap", bus: 1, maxMw: 100, marginalCost: 10 },
    { name: "dear", bus: 2, maxMw: 100, marginalCost: 50 },
  ];

  it("relaxed prices that were not solved make the result only feasible", async () => {
    const input = { demand: [60, 70], units };
    const solve = exact.solveAndPolish;
    vi.spyOn(exact, "solveAndPolish").mockImplementationOnce(solve).mockResolvedValue(FAILED);
    expect(await clear(input, { rule: "relaxed" })).toMatchObject({
      status: "feasible",
      message: expect.stringContaining("relaxation failed"),
    });
  });

  it("and are those of the search's relaxation, where it solved one", async () => {
    const input = { demand: [60, 70], units: [{ ...units[0], noLoadCost: 500 }, units[1]] };
    const solve = exact.solveAndPolish;
    let isPricing = false;
    vi.spyOn(exact, "solveAndPolish").mockImplementation(async (...args) =>
      isPricing ? FAILED : solve(...args),
    );
    const onProgress = ({ stage }) => (isPricing ||= stage === "relaxed prices");
    const { prices, message } = await clear(input, { rule: "relaxed", onProgress });
    expect(message).toContain("the search's own relaxation");
    // The no-load cost is spread over the 100 MW. With the commitment fixed the price is 10.
    expect(prices.map(({ lmp }) => lmp)).toEqual([expect.closeTo(15, 3), expect.closeTo(15, 3)]);
  });
});
