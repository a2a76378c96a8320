import { describe, expect, it } from "vitest";
import { clearMarket, createMarket, createNetwork, type MarketInput } from "../../src/index.js";
import type { PricedMarket } from "../../src/market/model/result.js";

const steam = { name: "steam", minMw: 40, maxMw: 100, marginalCost: 20, startupCost: 100 };
const network = createNetwork({
  buses: [
    { id: 1, type: "reference" },
    { id: 7, loadMw: 80 },
  ],
  branches: [{ from: 1, to: 7, reactance: 0.1, ratingMva: 55 }],
});
const running = { initiallyOn: true, previousMw: 50 };

describe("an infeasible market names the period, the limit and the MW", () => {
  it.each<[MarketInput, string]>([
    [
      { demand: 130, units: [steam] },
      "Supply falls short of the demand of 130 MW by 30 MW, because the units can give at most 100 MW.",
    ],
    [
      { demand: 35, units: [steam] },
      "Supply exceeds the demand of 35 MW by 5 MW, because of the units' minimum outputs.",
    ],
    [
      { demand: [50, 112.5, 50], units: [steam] },
      "In period 2, supply falls short of the demand of 112.5 MW by 12.5 MW",
    ],
    [
      { demand: [50, 10], units: [{ ...steam, mustRun: true }] },
      "In period 2, supply exceeds the demand of 10 MW by 30 MW, because the units must give at least 40 MW.",
    ],
    [
      { demand: [90, 90], units: [{ ...steam, ...running, rampUpMw: 25 }] },
      "by 15 MW, because of the units' minimum outputs, ramp limits or minimum times.",
    ],
    [
      { demand: [50, 90], reserves: 15, units: [steam] },
      "In period 2, reserve system falls short of 15 MW by 5 MW",
    ],
    [
      { demand: [90.001, 50], reserves: 10, units: [{ ...steam, rampCost: 0.1 }] },
      "falls short of 10 MW by 0.001 MW",
    ],
    [{ network, units: [{ ...steam, bus: 1 }] }, "by 25 MW at bus 7, because of line limits"],
    [
      { network, demand: 50, units: [{ ...steam, bus: 7, maxMw: 45 }] },
      "by 5 MW, because the units can give at most 45 MW.",
    ],
    [
      { network, demand: 130, units: [{ ...steam, bus: 1 }] },
      "by 75 MW at bus 7, because the units can give at most 100 MW, and because of line limits",
    ],
    [{ demand: -1234.5, units: [steam] }, "exceeds the demand of -1234.5 MW by 1234.5 MW"],
    [{ demand: 100.00025, units: [steam] }, "by 0.00025 MW"],
    [
      { demand: [50, 50], units: [{ ...steam, mustRun: true, minDown: 3, initialPeriods: 1 }] },
      "steam has no schedule within its own limits",
    ],
    [
      {
        demand: [50, 50],
        units: [{ ...steam, ...running, minUp: 5, initialPeriods: 1, maxMw: [100, 40], rampDownMw: 2 }],
      },
      "steam has no schedule",
    ],
  ])("case %#", async (input, message) => {
    expect(await clearMarket(createMarket(input))).toMatchObject({
      status: "infeasible",
      message: expect.stringContaining(message),
    });
  });

  it("names reactive power under soc", async () => {
    const loads = [{ bus: 1, mw: 50, mvar: 30 }];
    const market = createMarket({ network, loads, units: [{ ...steam, bus: 1, maxMvar: 10 }] });
    expect((await clearMarket(market, { model: "soc" })).message).toContain("out of balance by 20 MVAr");
  });
});

describe("with a price cap", () => {
  it.each<[MarketInput, number[], number[]]>([
    [{ demand: 130, units: [steam] }, [500], [30]],
    [{ demand: [50, 130], units: [steam] }, [20, 500], [0, 30]],
    [{ network, units: [{ ...steam, bus: 1 }] }, [20, 500], [0, 25]],
  ])("unserved demand is priced at the cap, case %#", async (input, prices, unserved) => {
    const result = (await clearMarket(createMarket(input), { priceCap: 500 })) as PricedMarket;
    expect(result.prices.map(({ lmp, unservedMw }) => [lmp, unservedMw])).toEqual(
      prices.map((price, k) => [expect.closeTo(price, 8), expect.closeTo(unserved[k], 8)]),
    );
  });
});
