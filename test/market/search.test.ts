import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { clearMarket, createMarket, type Progress } from "../../src/index.js";
import { createProblem } from "../../src/market/input/problem.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { branchAndCut } from "../../src/market/commitment/search/branch-and-cut.js";
import { Search } from "../../src/market/commitment/search/state.js";
import { leastCost, product } from "../support/market-oracle.js";
import { scarfUnits } from "../support/priced.js";
import { dice, randomMarket } from "../support/random-market.js";

/** Too hard to solve exactly in any time that a test has. */
function hardMarket(count: number, minShare = 0.7) {
  const { roll } = dice(7);
  const units = Array.from({ length: count }, (_, k) => {
    const maxMw = roll(80, 160);
    const costs = { marginalCost: 20 + roll(0, 9) / 10, noLoadCost: 5 * maxMw, startupCost: roll(500, 900) };
    return {
      name: `u${k}`,
      maxMw,
      minMw: minShare * maxMw,
      ...costs,
      minUp: roll(2, 5),
      minDown: roll(2, 5),
    };
  });
  const demand = Array.from({ length: 24 }, (_, t) => count * (60 + 25 * Math.sin(t / 3)));
  return createMarket({ demand, reserves: 2 * count, units });
}

describe("the commitment search", () => {
  it("finds the optimum by HiGHS's branch and cut alone, with tangents for the quadratic costs", async () => {
    for (let seed = 7; seed <= 12; seed++) {
      const problem = createProblem(createMarket(randomMarket(seed, { units: 3, periods: 3 })), "copper");
      const least = await leastCost(problem);
      const search = new Search(problem, new Run());
      await branchAndCut(search);
      if (least === Infinity) expect([search.cost, search.bound]).toEqual([Infinity, Infinity]);
      else expect([search.cost / least, search.isClosed]).toEqual([expect.closeTo(1, 6), true]);
    }
  });

  it("proves the optimum among many identical units in few steps", async () => {
    const demand = [58, 83];
    // Nothing ties the periods together, and only the numbers of units that are on matter.
    const cheapest = (mw: number) =>
      Math.min(
        ...product([[...Array(6).keys()], [...Array(11).keys()]])
          .filter(([large, small]) => 16 * large + 7 * small >= mw + 3)
          .map(([large, small]) => 53 * large + 30 * small + 3 * mw - Math.min(mw, 7 * small)),
      );
    let steps = 0;
    const market = createMarket({ demand, reserves: 3, units: scarfUnits });
    const result = (await clearMarket(market, { onProgress: () => steps++ })) as PricedMarket;
    expect(result.totalCost).toBeCloseTo(cheapest(58) + cheapest(83), 6);
    expect(result.lowerBound).toBeCloseTo(result.totalCost, 3);
    expect(steps).toBeLessThan(500);
  });

  it.each([
    ["relaxation", 48, 0.4],
    ["improving the schedule", 20, 0.7],
    ["branch and cut", 20, 0.7],
  ])(
    "ends at an abort during %s, with a priced schedule and its true gap",
    async (stage, count, minShare) => {
      const abort = new AbortController();
      const seen: Progress[] = [];
      const onProgress = (now: Progress) => {
        seen.push(now);
        // From the event loop, as Ctrl-C comes.
        if (now.stage === stage) setTimeout(() => abort.abort());
      };
      const options = { gapPercent: 0, signal: abort.signal, onProgress };
      const result = (await clearMarket(hardMarket(count, minShare), options)) as PricedMarket;
      expect(result).toMatchObject({
        status: "feasible",
        message: expect.stringContaining("abort"),
        equilibrium: { holds: true },
      });
      const { lowerBound, totalCost } = result;
      if (stage === "relaxation" && lowerBound === null) expect(result.gapPercent).toBeNull();
      else expect(result.gapPercent).toBeCloseTo(100 * (1 - lowerBound! / totalCost), 9);
      expect(result.gapPercent ?? 0).toBeLessThan(100);
      const costs = seen.flatMap(({ cost }) => cost ?? []);
      expect(result.totalCost).toBeLessThanOrEqual(Math.min(...costs) * (1 + 1e-9));
    },
  );

  it("stops at the gap that it is given, with a bound that a longer search confirms", async () => {
    const market = createMarket(randomMarket(3, { units: 8, periods: 8 }));
    const [rough, exact] = [
      (await clearMarket(market, { gapPercent: 5 })) as PricedMarket,
      (await clearMarket(market)) as PricedMarket,
    ];
    expect(rough.gapPercent).toBeLessThanOrEqual(5);
    expect(exact.gapPercent).toBeLessThan(1e-4);
    expect(rough.lowerBound).toBeLessThanOrEqual(exact.totalCost);
    expect(rough.totalCost).toBeGreaterThanOrEqual(exact.lowerBound!);
  });

  it("says so when there was no time for any schedule", async () => {
    expect(await clearMarket(hardMarket(10), { timeLimit: 0 })).toMatchObject({
      status: "stopped",
      message: "The time limit came before any schedule was found.",
    });
  });
});
