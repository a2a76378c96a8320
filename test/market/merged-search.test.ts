import { expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { clearMarket, createMarket, type PricedMarket } from "../../src/index.js";
import { LocalSearch } from "../../src/market/commitment/search/local-search.js";
import { relax } from "../../src/market/commitment/search/relax.js";
import { Search } from "../../src/market/commitment/search/state.js";
import { createProblem } from "../../src/market/input/problem.js";
import { product } from "../support/market-oracle.js";
import { expectOperatorTwins, expectQuadraticTwins, expectRegrets } from "../support/merged-properties.js";
import { expectNear, scarfUnits } from "../support/priced.js";

it("merged twins with reserve products keep a valid bound", () => expectOperatorTwins(1));

it.each([1, 2])("merged twins with quadratic costs keep a valid bound, seed %i", expectQuadraticTwins);

it("fixes binaries by regret, and none that a cheaper schedule needs", async () => {
  expect((await expectRegrets(1)) + (await expectRegrets(2))).toBeGreaterThan(0);
});

const STARTS = [20, 10];
const demand = Array.from({ length: 24 }, (_, t) => Math.round(85 + 40 * Math.sin(t / 4) + ((7 * t) % 5)));
const scarfDay = createMarket({
  demand,
  units: scarfUnits.map((unit, k) => ({ ...unit, startupCost: STARTS[k] })),
});

it("solves a day of Scarf's units exactly, as dynamic programming over their numbers does", async () => {
  const states = product([[...Array(6).keys()], [...Array(11).keys()]]);
  const starting = (from: number[], to: number[]) =>
    STARTS.reduce((sum, cost, k) => sum + cost * Math.max(0, to[k] - from[k]), 0);
  let costs = states.map(([large, small]) => (large + small === 0 ? 0 : Infinity));
  for (const mw of demand) {
    const before = costs;
    costs = states.map((to) => {
      const [large, small] = to;
      if (16 * large + 7 * small < mw) return Infinity;
      const running = 53 * large + 30 * small + 3 * mw - Math.min(mw, 7 * small);
      return running + Math.min(...states.map((from, k) => before[k] + starting(from, to)));
    });
  }
  const result = (await clearMarket(scarfDay, { gapPercent: 0 })) as PricedMarket;
  expect(result.status).toBe("optimal");
  expectNear(result.totalCost, Math.min(...costs));
});

it("finds the same better schedule by local search, on one thread or on three", async () => {
  const problem = createProblem(createMarket({ demand: demand.slice(0, 3), units: scarfUnits }), "copper");
  const found = [];
  for (const threads of [1, 3]) {
    const search = new Search(problem, new Run());
    await search.consider(search.fixings.map((own) => own.map(() => true)));
    const { cost } = search;
    const { prices, fractions } = await relax(search);
    const local = new LocalSearch(search, threads);
    local.launch(prices, fractions);
    await local.collect();
    expect(search.cost).toBeLessThan(0.9 * cost);
    found.push(search.best!.schedule);
  }
  expect(found[0]).toEqual(found[1]);
});

it("refuses a number of threads that is not whole and positive", async () => {
  for (const threads of [0, 1.5]) await expect(clearMarket(scarfDay, { threads })).rejects.toThrow(/threads/);
});
