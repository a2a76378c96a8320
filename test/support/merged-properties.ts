// The bounds of the merged search, against enumeration.
import { expect } from "vitest";
import { Run } from "../../src/core/run.js";
import { createMarket } from "../../src/index.js";
import { branchAndCut, mergedBranchAndCut } from "../../src/market/commitment/search/branch-and-cut.js";
import { wholeMarket } from "../../src/market/commitment/search/counts.js";
import { raiseToHull } from "../../src/market/commitment/search/hull-bound.js";
import { fixByRegret } from "../../src/market/commitment/search/regrets.js";
import { relax } from "../../src/market/commitment/search/relax.js";
import { Search } from "../../src/market/commitment/search/state.js";
import { growTree } from "../../src/market/commitment/search/tree.js";
import { createProblem } from "../../src/market/input/problem.js";
import type { Problem } from "../../src/market/model/problem.js";
import { dispatchCost, leastCost, product, statesOf } from "./market-oracle.js";
import { enumerateCost, operatorMarket } from "./operator-market.js";
import { expectNear } from "./priced.js";
import { randomMarket } from "./random-market.js";

const mergedCounts = (search: Search) => wholeMarket(search, true);

/** Twins with offers by period, outages and reserve products, beside a store. */
export async function expectOperatorTwins(seed: number) {
  const market = operatorMarket(seed);
  const [, twin, ...others] = market.units;
  const twins = {
    ...market,
    units: [{ ...twin, name: "a" }, twin, ...others],
    reserves: market.reserves.map((zone) => ({ ...zone, units: zone.units && [...zone.units, "b"] })),
  };
  await expectBounds(createProblem(createMarket(twins), "copper"), await enumerateCost(twins));
}

/** Twins and a dearer unit of their family, with quadratic and ramp costs; for an odd seed on a network. */
export async function expectQuadraticTwins(seed: number) {
  const market = randomMarket(seed, { units: 1, periods: 2, network: seed % 2 === 1 });
  const [unit, ...others] = market.units;
  const units = [{ ...unit, count: 2 }, { ...unit, name: "cousin", shutdownCost: 77 }, ...others];
  const demand = (market.demand as number[]).map((mw) => 2.5 * mw);
  const problem = createProblem(createMarket({ ...market, units, demand }), "dc");
  await expectBounds(problem, await leastCost(problem));
}

/** A search caps its bound by its best cost, so a bound that is too high shows where no schedule is ever kept. */
async function expectBounds(problem: Problem, least: number) {
  const ways = [
    (search: Search) => growTree(search, mergedCounts(search), () => true),
    (search: Search) => mergedBranchAndCut(search, mergedCounts(search)),
  ];
  for (const prove of ways) {
    const blind = new Search(problem, new Run());
    if (mergedCounts(blind).fleets.length === 0) return;
    blind.consider = async () => "unknown";
    await prove(blind);
    if (least === Infinity) continue;
    const slack = 1e-6 * (1 + Math.abs(least));
    expect(blind.bound).toBeLessThanOrEqual(least + slack);
    const search = new Search(problem, new Run());
    await prove(search);
    await branchAndCut(search);
    expectNear(search.cost, least);
    expect(search.isClosed).toBe(true);
  }
}

/** From each of the best few commitments, the better ones keep the fixings. Returns how many binaries were fixed. */
export async function expectRegrets(seed: number) {
  const market = createMarket(randomMarket(seed, { units: 2, periods: 3, network: seed % 2 === 1 }));
  const problem = createProblem(market, "dc");
  const ranked = [];
  for (const commitment of product(market.units.map(statesOf)))
    ranked.push({ commitment, cost: await dispatchCost(problem, commitment) });
  const feasible = ranked.filter(({ cost }) => cost < Infinity).sort((a, b) => a.cost - b.cost);
  let count = 0;
  for (const [rank, known] of feasible.slice(0, 4).entries()) {
    const search = new Search(problem, new Run());
    await search.consider(known.commitment);
    const first = await relax(search);
    const byFirst = await fixByRegret(search, first);
    const hull = await raiseToHull(search, first);
    expect(hull.bound).toBeGreaterThanOrEqual(first.bound);
    expect(hull.bound).toBeLessThanOrEqual(feasible[0].cost + 1e-6 * Math.abs(feasible[0].cost));
    for (const fixings of [byFirst, await fixByRegret(search, hull)]) {
      fixings.forEach((own, k) =>
        own.forEach((fixing, t) => {
          if (fixing === search.fixings[k][t]) return;
          count++;
          for (const { commitment } of feasible.slice(0, rank + 1)) expect(commitment[k][t]).toBe(fixing);
        }),
      );
    }
  }
  return count;
}
