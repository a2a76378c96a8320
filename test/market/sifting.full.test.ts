import { expect, it } from "vitest";
import { clearMarket, createMarket, createNetwork, type PricedMarket } from "../../src/index.js";

it("sheds load where prices ask for it, in a network whose shedding is held at 0 until then", async () => {
  const ids = Array.from({ length: 2500 }, (_, k) => k + 1);
  const network = createNetwork({
    buses: ids.map((id) => ({ id, loadMw: id > 2490 ? 1 : 0 })),
    branches: ids
      .slice(1)
      .map((id) => ({ from: id - 1, to: id, reactance: 0.001, ratingMva: id === 2497 ? 1 : null })),
  });
  const units = [{ name: "plant", bus: 1, maxMw: 99, marginalCost: 10, mustRun: true }];
  // A soft rating keeps the program feasible with nothing shed, so only the prices can tell.
  const market = createMarket({ network, units, periods: 8, priceCap: 100 });
  const result = (await clearMarket(market, { overloadPenalty: 500 })) as PricedMarket;
  expect(result.totalCost).toBeCloseTo(8 * (7 * 10 + 3 * 100), 5);
  expect(result.prices[2499].lmp).toBeCloseTo(100, 6);
});
