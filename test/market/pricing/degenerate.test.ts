import { describe, expect, it } from "vitest";
import { createNetwork, type MarketInput } from "../../../src/index.js";
import { MAIN_RULES, type PricedMarket } from "../../../src/market/model/result.js";
import { expectNear, pricedTied as priced } from "../../support/priced.js";

/** Lines without a limit, each as its two buses and its reactance. */
function network(ids: number[], ...lines: [number, number, number][]) {
  const branches = lines.map(([from, to, reactance]) => ({ from, to, reactance }));
  return createNetwork({ buses: ids.map((id) => ({ id })), branches });
}

/** The price and its range at one bus, by period. */
function expectRanges({ prices }: PricedMarket, at: number | null, expected: (number | null)[][]) {
  const found = prices.filter(({ bus }) => bus === at).map(({ lmp, low, high }) => [lmp, low, high]);
  expected.forEach((row, t) => row.forEach((value, k) => expectNear(found[t][k], value)));
}

describe("prices in a currency of small units", () => {
  it("have ranges beside a cap of millions", async () => {
    const input = {
      network: network([1, 2, 3, 4], [1, 2, 0.1], [1, 3, 0.2], [1, 4, 0.1]),
      loads: [
        { bus: 3, mw: [0, 20, -10] },
        { bus: 4, mw: [0, 20, 10] },
      ],
      units: [{ name: "plant", bus: 2, maxMw: [50, 30, 50], shutdownCost: -1e5 }],
    };
    expectRanges(await priced(input, { rule: "relaxed", ranges: true, priceCap: 5e6 }), 1, [
      [0, null, 0],
      [5e6, 5e6, 5e6],
      [1e5 / 50, null, 1e5 / 50],
    ]);
  });

  it.each(MAIN_RULES.slice(1))("have a finite end that is millions away, under %s", async (rule) => {
    const units = [
      { name: "base", maxMw: 50, marginalCost: 1e6 },
      { name: "peak", maxMw: 20, marginalCost: 4e6, noLoadCost: 2e7 },
    ];
    expectRanges(await priced({ demand: [50, 50], units }, { rule, ranges: true }), null, [
      [1e6, 1e6, 4e6 + 2e7 / 20],
    ]);
  });
});

describe("convex hull prices with quadratic costs have ranges", () => {
  it.each<[string, MarketInput, (number | null)[][]]>([
    [
      "where the schedule itself closes the bracket",
      {
        network: network([1, 2, 3, 4], [1, 2, 0.1], [2, 3, 0.2], [1, 4, 0.1]),
        loads: [
          { bus: 1, mw: 30 },
          { bus: 3, mw: 10 },
        ],
        units: [
          { name: "subsidized", bus: 4, maxMw: 30, marginalCost: -7, quadraticCost: 0.05 },
          { name: "wind", bus: 4, maxMw: 20 },
        ],
      },
      [[0, 0, 0]],
    ],
    [
      "where a unit is indifferent between its commitments",
      {
        network: network([1, 2, 3, 5], [1, 2, 0.2]),
        loads: [
          { bus: 1, mw: [10, -10, 20] },
          { bus: 2, mw: [-10, 30, 30] },
          { bus: 3, mw: [0, 30, 10] },
        ],
        units: [
          { name: "block", bus: 3, minMw: 30, maxMw: 30, marginalCost: 22, quadraticCost: 0.05, minUp: 2 },
          { name: "idle", bus: 5, maxMw: 0, startupCost: 130 },
          { name: "sink", side: "buy", bus: 3, maxMw: 20 },
          { name: "import", bus: 2, maxMw: 2000, marginalCost: 100, startupCost: 200 },
        ],
      },
      [
        [100, null, 100],
        [100, 100, 100],
        [100.1, 100.1, 100.1],
      ],
    ],
  ])("%s", async (_, input, expected) => {
    expectRanges(await priced(input, { rule: "convex-hull", ranges: true }), 1, expected);
  });
});

describe("the range of a convex hull price", () => {
  it("ends on a curved boundary, along which other prices are free", async () => {
    const units = [
      { name: "pump", side: "buy" as const, maxMw: 60, rampCost: 0.5, startupCost: 80 },
      { name: "wind", maxMw: [10, 20, 0] },
    ];
    const { prices } = await priced({ demand: [0, 20, 0], units }, { rule: "convex-hull", ranges: true });
    // One period on earns the pump p²/4 before its start if it must ramp down again, and else p²/2.
    expectNear(prices[0].low, -Math.sqrt(4 * 80));
    expectNear(prices[2].low, -Math.sqrt(2 * 80));
    expect(prices.map(({ high }) => high)).toEqual([expect.closeTo(0, 9), null, null]);
  });
});

describe("a tiny share of a unit with a huge maximum sets the price", () => {
  const sizes = [
    [99_999, 50.004],
    [1e9, 55],
  ];
  it.each(sizes)("at a maximum of %d MW and a demand of %d MW", async (maxMw, mw) => {
    const units = [
      { name: "base", maxMw: 50, marginalCost: 10 },
      { name: "import", maxMw, marginalCost: 100, startupCost: 200 },
    ];
    const { rules } = await priced({ demand: [mw, mw], units }, { rule: "all", ranges: true });
    for (const rule of MAIN_RULES.slice(1)) expectRanges(rules![rule], null, [[100, 100, 100 + 200 / maxMw]]);
  });
});
