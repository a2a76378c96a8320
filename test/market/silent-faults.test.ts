import { afterEach, describe, expect, it, vi } from "vitest";
import { clearMarket, createMarket, type MarketInput, type PricedMarket } from "../../src/index.js";
import { AuctionRelaxation } from "../../src/market/commitment/auction/relaxation.js";
import * as hull from "../../src/market/pricing/hull/convex-hull.js";
import { ThermalResource } from "../../src/market/resources/thermal/resource.js";
import * as lines from "../../src/market/settlement/limits.js";
import { headlineOf } from "../../src/report/views/price/facts.js";
import * as certificates from "../../src/solver/certificate.js";
import { DualFace } from "../../src/solver/duals/dual-face.js";
import { expectNear, priced, scarfUnits, tied, triangle } from "../support/priced.js";

afterEach(() => void vi.restoreAllMocks());

const clear = (input: MarketInput, options = {}) =>
  clearMarket(createMarket(input), options) as Promise<PricedMarket>;
const twoHours = tied({ demand: [20, 8], units: scarfUnits.map((unit) => ({ ...unit, count: 2 })) });

describe("a bound above a checked schedule is refuted", () => {
  it("in the search", async () => {
    const certify = certificates.certifyBound;
    vi.spyOn(certificates, "certifyBound").mockImplementation((...args) => 1.5 * certify(...args));
    expect(await clear(twoHours)).toMatchObject({
      status: "failed",
      message: expect.stringContaining("refutes"),
    });
  });

  it("in an auction", async () => {
    const { maximize } = AuctionRelaxation.prototype;
    vi.spyOn(AuctionRelaxation.prototype, "maximize").mockImplementation(function (
      this: AuctionRelaxation,
      ...args
    ) {
      const found = maximize.apply(this, args);
      return found && { ...found, low: { ...found.low, bound: 1.05 * found.low.bound } };
    });
    const result = await clear({ demand: 14, units: scarfUnits });
    expect(result).toMatchObject({ status: "failed", message: expect.stringContaining("refutes") });
  });

  it("in a hull value", async () => {
    const { convexHull } = hull;
    vi.spyOn(hull, "convexHull").mockImplementation(async (...args) => ({
      ...(await convexHull(...args)),
      hullCeiling: 100,
    }));
    const { status, rules } = await clear(twoHours, { rule: "all" });
    expect([status, rules!["convex-hull"].hullValue]).toEqual(["feasible", undefined]);
  });

  it("in a best response", async () => {
    vi.spyOn(ThermalResource.prototype, "bestResponse").mockReturnValue({
      profit: -500,
      schedule: () => ({}),
    });
    const { uplift, equilibrium, warnings } = await clear({ demand: 14, units: scarfUnits });
    expect([uplift.lostOpportunity, equilibrium.holds]).toEqual([null, false]);
    expect(warnings.join()).toContain("earns less than its own");
  });

  it("in the network's own problem", async () => {
    vi.spyOn(lines, "settleLimits").mockReturnValue({ limitPrices: [], outputRent: 0, forgoneRent: -1e6 });
    const units = [{ name: "a", bus: 2, maxMw: 100, marginalCost: 10 }];
    expect((await clear({ network: triangle(20), units }, { rule: "relaxed" })).uplift.shortfall).toBeNull();
  });
});

describe("a price that is not unique", () => {
  const block = { name: "block", minMw: 100, maxMw: 100, marginalCost: 20 };
  const input = tied({
    demand: [100, 130],
    units: [block, { name: "top", minMw: 10, maxMw: 50, marginalCost: 35 }],
  });

  it("is marked without ranges, and stays out of the mean", async () => {
    const result = await priced(input);
    expect(result.prices.map(({ unique }) => unique)).toEqual([false, true]);
    expect(result.warnings).toEqual([expect.stringMatching(/in period 1 is not unique/)]);
    expect(headlineOf(result)).toContain("$35.00/MWh where unique");
  });

  it("is said to be so in the headline where no price is", async () => {
    expect(headlineOf(await priced({ demand: [100, 100], units: [block] }))).toContain("not unique");
    expect((await priced({ demand: 100, units: [block] })).prices[0].unique).toBe(false);
  });

  it("is not taken for unique where there was no telling", async () => {
    vi.spyOn(DualFace.prototype, "minimize").mockReturnValue("failed");
    const { prices, warnings } = await priced(input);
    expect(prices.map(({ unique }) => unique)).toEqual([null, null]);
    expect(warnings.join()).toContain("may be not unique");
  });
});

describe("offers at one price", () => {
  const units = [
    { name: "A", maxMw: 50, marginalCost: 20 },
    { name: "B", maxMw: 150, marginalCost: 20 },
  ];
  const outputs = async (input: MarketInput) =>
    (await priced(input)).units.map(({ outputMw }) => outputMw.map((mw) => Number(mw.toFixed(6))));

  it("share each period in proportion, as they do an auction", async () => {
    expect(await outputs({ demand: [40, 120], reserves: 30, units })).toEqual([
      [10, 30],
      [30, 90],
    ]);
    expect(await outputs({ demand: 40, units })).toEqual([[10], [30]]);
  });

  it("as far as a ramp allows", async () => {
    const slow = { ...units[1], rampUpMw: 50, initiallyOn: true, previousMw: 30 };
    const [, [first, second]] = await outputs({ demand: [40, 120], units: [units[0], slow] });
    expectNear(second - first, 50);
  });

  it("by the size of the step, where they have several", async () => {
    const costCurve = [
      { mw: 0, cost: 0 },
      { mw: 100, cost: 1000 },
      { mw: 150, cost: 2000 },
    ];
    const stepped = { name: "B", maxMw: 150, costCurve };
    expect(await outputs(tied({ demand: [140, 180], units: [units[0], stepped] }))).toEqual([
      [20, 40],
      [120, 140],
    ]);
  });
});

it("warns of a unit that can never start", async () => {
  const units = [
    { name: "cheap", minMw: 50, maxMw: 100, startupMw: 40 },
    { name: "dear", maxMw: 100, marginalCost: 70 },
  ];
  expect((await priced({ demand: 90, units })).warnings).toEqual([
    expect.stringMatching(/never start.*"cheap"/),
  ]);
});
