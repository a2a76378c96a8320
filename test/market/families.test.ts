import fc from "fast-check";
import { expect, it } from "vitest";
import { createMarket } from "../../src/index.js";
import { dispatchHoldings } from "../../src/market/commitment/auction/dispatch.js";
import { findFamilies } from "../../src/market/commitment/auction/families.js";
import { groupOffers, holdingsOf } from "../../src/market/commitment/auction/groups.js";
import { highest, lowest } from "../../src/market/commitment/auction/offer.js";
import { createProblem } from "../../src/market/input/problem.js";
import { AuctionTree } from "../../src/market/commitment/auction/tree.js";
import { product } from "../support/market-oracle.js";
import { randomStream } from "../support/random.js";

/** Units of three kinds, one of them a buyer, each varied by a tenth. */
function alikeUnits(seed, count) {
  const next = randomStream(seed);
  const vary = (value) => value * (0.95 + 0.1 * next());
  const units = Array.from({ length: count }, (_, k) => {
    const [size, cost, startup, side] = [
      [16, 3, 53, "sell"],
      [7, 2, 30, "sell"],
      [5, 9, 10, "buy"],
    ][Math.floor(2.4 * next())];
    const limits = {
      maxMw: vary(size),
      minMw: seed % 2 ? vary(0.6 * size) : 0,
      previousMw: next() < 0.3 ? size : 0,
    };
    const costs = {
      marginalCost: vary(cost),
      startupCost: vary(startup),
      rampCost: seed % 3 ? vary(0.1) : 0,
    };
    return { name: `unit${k}`, side, count: next() < 0.2 ? 2 : 1, ...limits, ...costs };
  });
  const demand = 6 * count * next();
  return {
    demand,
    groups: groupOffers(
      createProblem(createMarket({ demand, units }), "copper").auctions![0].bidders,
      demand,
    ),
  };
}

function enumerate(groups, demand) {
  const choices = groups.map(({ most }) => [...Array(most + 1).keys()]);
  return product(choices).reduce((best, counts) => {
    const holdings = holdingsOf(groups, counts);
    const reach = (end) => holdings.reduce((sum, { curve, count }) => sum + count * end(curve), 0);
    return reach(lowest) > demand || reach(highest) < demand
      ? best
      : Math.min(best, dispatchHoldings(holdings, demand).cost);
  }, Infinity);
}

it("finds the enumerated optimum when it branches on families", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { groups, demand } = alikeUnits(seed, 8);
      const tree = new AuctionTree(groups, demand, findFamilies(groups));
      tree.advance(Infinity, 0);
      expect(tree.cost).toBeCloseTo(enumerate(groups, demand), 7);
      expect(tree.bound).toBe(tree.cost);
    }),
    { numRuns: 300 * Number(process.env.GRIDCONE_RUNS ?? 1) },
  );
});

it("agrees with the plain tree on more units than can be enumerated", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { groups, demand } = alikeUnits(seed, 24);
      const plain = new AuctionTree(groups, demand);
      plain.advance(30, 0);
      const restarted = plain.restartedWith(findFamilies(groups));
      for (const tree of [plain, restarted]) tree.advance(Infinity, 0);
      expect(restarted.cost).toBeCloseTo(plain.cost, 7);
    }),
  );
});
