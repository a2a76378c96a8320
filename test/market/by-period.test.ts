import fc from "fast-check";
import { expect, it } from "vitest";
import { clearMarket, createMarket, type UnitInput } from "../../src/index.js";
import { createProblem } from "../../src/market/input/problem.js";
import { expectNear, priced, tied } from "../support/priced.js";
import { dice } from "../support/random-market.js";

function untiedMarket(seed: number, isConvex: boolean) {
  const { roll, pick } = dice(seed);
  const series = (value: () => number) => [value(), value(), value()];
  const units = Array.from({ length: roll(2, 5) }, (_, k): UnitInput => {
    const maxMw = series(() => 10 * roll(0, 5));
    const lumps = { minMw: maxMw.map((mw) => mw * pick(0, 0.5, 1)), noLoadCost: roll(0, 90) };
    return {
      name: `u${k}`,
      side: pick("sell", "sell", "buy"),
      maxMw,
      marginalCost: 5 * roll(1, 6),
      ...(!isConvex && lumps),
    };
  });
  return { demand: series(() => 10 * roll(0, 6)), units };
}

it("clears untied periods one by one as the general path clears them together", async () => {
  const property = fc.asyncProperty(fc.nat(), fc.boolean(), async (seed, isConvex) => {
    const input = untiedMarket(seed, isConvex);
    expect(
      [input, tied(input)].map((each) => createProblem(createMarket(each), "copper").auctions?.length),
    ).toEqual([3, undefined]);
    const options = { priceCap: 100, gapPercent: 0, rule: isConvex ? "restricted" : "convex-hull" } as const;
    const [alone, together] = [await priced(input, options), await priced(tied(input), options)];
    expectNear(alone.totalCost, together.totalCost);
    expectNear(alone.uplift.lostOpportunity, together.uplift.lostOpportunity, 1e-4);
    if (!isConvex) return;
    expect(alone.equilibrium.holds).toBe(true);
    alone.prices.forEach(({ lmp, unique }, t) => {
      expectNear(lmp, together.prices[t].lmp);
      expect(unique).toBe(together.prices[t].unique);
    });
  });
  await fc.assert(property, { numRuns: 10 });
});

it.each([
  { startupCost: 1 },
  { shutdownCost: 1 },
  { rampCost: 1 },
  { minUp: 2 },
  { minDown: 2 },
  { rampUpMw: 1 },
  { rampDownMw: 1 },
  { startupMw: 1 },
  { shutdownMw: 1 },
])("keeps the periods together under %j", (tie) => {
  const market = createMarket({ demand: [1, 2], units: [{ name: "a", maxMw: 5, ...tie }] });
  expect(createProblem(market, "copper").auctions).toBeUndefined();
});

it.each([
  ["by period", (input) => input],
  ["together", tied],
] as [string, typeof tied][])(
  "trades as much as it can where an offer and a bid have one price, %s",
  async (_, path) => {
    const units: UnitInput[] = [
      { name: "offer", maxMw: [40, 10], marginalCost: 30 },
      { name: "small bid", side: "buy", maxMw: 5, marginalCost: 30 },
      { name: "large bid", side: "buy", maxMw: 20, marginalCost: 30 },
    ];
    const result = await priced(path({ periods: 2, units }));
    expect(result.units.map(({ outputMw }) => outputMw.map((mw) => Number(mw.toFixed(6))))).toEqual([
      [25, 10],
      [5, 2],
      [20, 8],
    ]);
  },
);

it("names each period that cannot be met", async () => {
  const { message } = await clearMarket(
    createMarket({ demand: [4, 7, 1], units: [{ name: "a", minMw: 2, maxMw: 5 }] }),
  );
  expect(message).toMatch(/period 2.*2 MW.*period 3.*1 MW/is);
});
