import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/market/clear.js";
import { createMarket } from "../../../src/market/input/create.js";
import { MAIN_RULES, type PricedMarket } from "../../../src/market/model/result.js";
import { createNetwork } from "../../../src/network/create.js";
import { expectNear, pricedTied as priced, tied, triangle } from "../../support/priced.js";

const round = (value: number | null | undefined) =>
  typeof value === "number" ? Number(value.toFixed(6)) + 0 : value;
const ranges = ({ prices }: PricedMarket) => prices.map(({ lmp, low, high }) => [lmp, low, high].map(round));
const base = { name: "base", minMw: 20, maxMw: 50, marginalCost: 10, mustRun: true };
const peak = { name: "peak", maxMw: 50, marginalCost: 40 };

describe("the choice among valid prices", () => {
  it.each(MAIN_RULES)("is the low end, or the finite one, under %s", async (rule) => {
    const expected = [
      [10, null, 10],
      [10, 10, 40],
      [40, 40, null],
    ];
    const demand = [20, 50, 100];
    expect(ranges(await priced({ demand, units: [base, peak] }, { rule, ranges: true }))).toEqual(expected);
    for (const [t, mw] of demand.entries()) {
      expect(ranges(await priced({ demand: mw, units: [base, peak] }, { rule }))).toEqual([expected[t]]);
    }
  });

  it.each(MAIN_RULES)("is the high end where demand is negative, under %s", async (rule) => {
    const units = [15, 25].map((bid) => ({
      name: `at ${bid}`,
      side: "buy" as const,
      maxMw: 20,
      marginalCost: bid,
    }));
    for (const demand of [-20, [-20, -20]]) {
      const result = await priced({ demand, units }, { rule, ranges: true });
      expect(ranges(result)[0]).toEqual([25, 15, 25]);
    }
  });

  it.each(MAIN_RULES)("is 0 where every price is valid, under %s", async (rule) => {
    const units = [{ ...base, maxMw: 20 }];
    expect(ranges(await priced({ demand: 20, units }, { rule }))).toEqual([[0, null, null]]);
    expect(ranges(await priced({ demand: [20, 20], units }, { rule, ranges: true }))[1]).toEqual([
      0,
      null,
      null,
    ]);
  });

  it("costs demand least, which need not make each price lowest", async () => {
    // At its ramp limit the base unit ties the prices: they add up to 20, and the second is from 10 to 40.
    const units = [{ ...base, rampUpMw: 10, initiallyOn: true, previousMw: 30 }, peak];
    const result = await priced({ demand: [30, 40], units }, { ranges: true });
    expect(ranges(result)).toEqual([
      [10, -20, 10],
      [10, 10, 40],
    ]);
  });

  it("prices an unlimited seller at its offer, and leaves it no gain", async () => {
    const units = [{ name: "import", maxMw: Infinity, marginalCost: 1 / 3, startupCost: 12 }];
    const { rules } = await priced({ demand: 5, units }, { rule: "all" });
    for (const result of Object.values(rules!)) expectNear(result.prices[0].lmp, 1 / 3);
    expectNear(rules!["convex-hull"].uplift.lostOpportunity, 12);
  });
});

describe("convex hull prices", () => {
  const curved = { demand: [10, 12], units: [{ ...peak, quadraticCost: 0.1, noLoadCost: 50 }] };

  it("are the least average cost of a quadratic unit, exactly", async () => {
    const { prices, equilibrium, uplift } = await priced(curved, { rule: "convex-hull", ranges: true });
    const least = 40 + 2 * Math.sqrt(0.1 * 50);
    for (const { lmp, low, high } of prices)
      for (const price of [lmp, low, high]) expectNear(price, least, 1e-9);
    const loss = 2 * 50 + 0.1 * (100 + 144) - (least - 40) * 22;
    expectNear(uplift.lostOpportunity, loss);
    expect(equilibrium).toEqual({ holds: false, maxRegret: expect.closeTo(loss, 6), unit: "peak" });
  });

  it("end on an abort with a bracket that holds the true value", async () => {
    const stop = new AbortController();
    const onProgress = ({ stage }: { stage: string }) => void (stage.includes("hull") && stop.abort());
    const cut = await clearMarket(createMarket(tied(curved)), {
      rule: "convex-hull",
      signal: stop.signal,
      onProgress,
    });
    expect([cut.status, cut.message]).toEqual([
      "feasible",
      expect.stringMatching(/abort.*bracket still open/),
    ]);
    const { low, high } = (cut as PricedMarket).hullBracket!;
    const exact = 22 * (40 + 2 * Math.sqrt(5));
    expect(low).toBeLessThan(exact);
    expect(high).toBeGreaterThan(exact);
  });
});

describe("the explanation of a price", () => {
  it("traces a negative price to a ramp limit", async () => {
    const units = [{ ...base, rampUpMw: 10, initiallyOn: true, previousMw: 30 }, peak];
    const { prices, explanations } = await priced({ demand: [30, 45], units });
    expectNear(prices[0].lmp, -20);
    expect(explanations[0].causes).toEqual([
      expect.stringMatching(/-\$20.00\/MWh is below zero.*ramp limit of base/),
    ]);
    expect(explanations[1]).toMatchObject({
      marginalUnits: [{ name: "peak" }],
      rampLimits: [{ name: "base", limit: "ramp-up" }],
      causes: [],
    });
  });

  it("splits a price above every offer into the offer and the ramp cost", async () => {
    const { explanations } = await priced({
      demand: 30,
      units: [{ ...peak, rampCost: 0.5, previousMw: 20 }],
    });
    expect(explanations[0].marginalUnits).toEqual([
      { name: "peak", offer: 40, rampTerm: 10, reserveTerm: 0 },
    ]);
    expect(explanations[0].causes[0]).toMatch(/above every offer.*ramp cost of peak/);
  });

  it("names the line behind a price above every offer, and the rent that it earns", async () => {
    const units = [
      { ...base, bus: 1, maxMw: 200 },
      { ...peak, bus: 3 },
    ];
    const result = await priced({ network: triangle(30), loads: [{ bus: 2, mw: 60 }], units });
    expect(result.prices.map(({ lmp, congestion }) => [round(lmp), round(congestion)])).toEqual([
      [10, 0],
      [70, 60],
      [40, 30],
    ]);
    expect(result.explanations[0].causes[0]).toMatch(/at bus 2 is above every offer.*line 1-2/);
    expectNear(result.settlement.congestionRent, 60 * 70 - 30 * 10 - 30 * 40);
  });

  it("names the DC line whose losses lift a price above every offer", async () => {
    const network = createNetwork({
      buses: [{ id: 1 }, { id: 2, loadMw: 20 }],
      branches: [],
      dcLines: [{ from: 1, to: 2, pMaxMw: 100, lossFraction: 0.2 }],
    });
    const { explanations } = await priced({ network, units: [{ ...peak, bus: 1 }] });
    expect(explanations[0].causes).toEqual([expect.stringMatching(/\$50.00\/MWh at bus 2.*DC line 1-2/)]);
  });

  it("names the cap, and the unit whose start a hull price carries", async () => {
    const capped = await priced({ demand: 60, units: [peak] }, { priceCap: 900 });
    expect(capped.explanations[0].causes[0]).toMatch(/unserved/);
    expectNear(capped.settlement.demandPayment, 50 * 900);
    const hull = await priced(
      { demand: [10, 10], units: [{ ...peak, noLoadCost: 100 }] },
      { rule: "convex-hull" },
    );
    expectNear(hull.prices[0].lmp, 42);
    expect(hull.explanations[0].causes[0]).toMatch(/starting and keeping on peak/);
  });
});
