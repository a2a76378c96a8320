import { describe, expect, it } from "vitest";
import {
  clearMarket,
  createMarket,
  createNetwork,
  openMarket,
  type PricedMarket,
  settleRealTime,
} from "../../src/index.js";
import { withOutages } from "../../src/market/input/what-if.js";
import { gridconeInProcess } from "../support/in-process.js";
import { operatorMarket } from "../support/operator-market.js";
import { expectNear, priced } from "../support/priced.js";

const units = [
  { name: "coal", maxMw: 100, marginalCost: 20 },
  { name: "gas", minMw: 10, maxMw: 50, marginalCost: 40, startupCost: 100 },
  { name: "oil", maxMw: 100, marginalCost: 200 },
];
const virtual = { name: "trader", virtual: true, maxMw: [0, 5], marginalCost: 30 };
const dayAhead = () => priced({ demand: [80, 130], units: [...units, virtual] });
const realTime = createMarket({ periodMinutes: 30, units });
const states = (results) => results.map((result: PricedMarket) => result.units[1].on[0]);

describe("a session with an earlier commitment", () => {
  it("keeps it, by its own clock, until that ends", async () => {
    const session = openMarket(realTime, { carry: true, commitment: await dayAhead() });
    const results = await Promise.all([120, 80, 90, 130, 90].map((demand) => session.clear({ demand })));
    expect(states(results)).toEqual([0, 0, 1, 1, 0]);
  });

  it("takes one for a single call, and leaves a unit to its own change or outage", async () => {
    const [session, commitment] = [openMarket(realTime), await dayAhead()];
    const results = await Promise.all([
      session.clear({ demand: 50, commitment, startMinute: 60 }),
      session.clear({ demand: 140, commitment, units: { gas: { commitment: null } } }),
      session.clear({ demand: 140, commitment, startMinute: 60, units: { gas: { outage: true } } }),
      session.clear({ demand: 50 }),
    ]);
    expect(states(results)).toEqual([1, 1, 0, 0]);
    await expect(session.clear({ commitment, startMinute: 45 })).rejects.toThrow(/within one/);
    await expect(session.clear({ commitment: {} as never })).rejects.toThrow(/must be a result/);
  });

  it("stops a unit that is too high to stop, and says so", async () => {
    const running = { ...units[1], shutdownMw: 10, initiallyOn: true, previousMw: 45 };
    const session = openMarket(createMarket({ units: units.with(1, running) }), {
      commitment: await dayAhead(),
    });
    expect(await session.clear({ demand: 50 })).toMatchObject({
      status: "optimal",
      warnings: [expect.stringMatching(/faster.*"gas"/)],
    });
  });
});

describe("two settlements", () => {
  it("pay the schedule at day-ahead prices and the deviation at real-time prices", async () => {
    const ahead = await dayAhead();
    const session = openMarket(realTime, { carry: true, commitment: ahead });
    const results = await Promise.all([110, 80, 130, 160].map((demand) => session.clear({ demand })));
    const { minutes, resources, demand, rent } = settleRealTime(ahead, results);
    // Day ahead at 20 and 40 $/MWh; in real time at 200, 20, 40 and 200.
    const near = (dayAhead, realTime, deviationMwh) => ({
      dayAhead: expect.closeTo(dayAhead),
      realTime: expect.closeTo(realTime),
      total: expect.closeTo(dayAhead + realTime),
      deviationMwh: expect.closeTo(deviationMwh),
    });
    expect(resources).toEqual([
      { name: "coal", ...near(5600, 2000, 10) },
      { name: "gas", ...near(1000, 100 + 2500, 15) },
      { name: "oil", ...near(0, 2000, 10) },
      { name: "trader", ...near(200, -100 - 500, -5) },
    ]);
    expect([minutes, demand, rent]).toEqual([
      120,
      near(6800, 6000, 30),
      { dayAhead: expect.closeTo(0), realTime: expect.closeTo(0) },
    ]);
    expect(() => settleRealTime(ahead, results, { startMinute: 30 })).toThrow(/past the day-ahead horizon/);
  });

  it.each([1, 2, 3])(
    "of a market against itself are its own revenues, with stores, buyers and reserves: %i",
    async (seed) => {
      const result = await priced(operatorMarket(seed));
      const { resources, demand } = settleRealTime(result, result);
      [...result.units, ...result.storage].forEach(({ revenue }, k) => {
        expectNear(resources[k].dayAhead, revenue);
        expectNear(resources[k].realTime, 0);
      });
      expectNear(demand.total, result.settlement.demandPayment);
    },
  );
});

describe("--outage", () => {
  const network = createNetwork({
    buses: [
      { id: 1, type: "reference" },
      { id: 2, loadMw: 80 },
    ],
    branches: [
      { from: 1, to: 2, reactance: 0.1, ratingMva: 50, name: "north" },
      { from: 1, to: 2, reactance: 0.1, ratingMva: 50 },
    ],
    dcLines: [{ from: 1, to: 2, pMaxMw: 10, name: "link" }],
  });
  const market = createMarket({
    periods: 3,
    network,
    units: [
      { ...units[0], bus: 1, count: 2 },
      { ...units[2], bus: 2 },
    ],
    storage: [
      { name: "store:1", bus: 2, maxChargeMw: 0, maxDischargeMw: 1, maxLevelMwh: 3, initialLevelMwh: 3 },
    ],
  });
  const oilMw = async (...outages: string[]) =>
    ((await clearMarket(withOutages(market, outages, "--outage"))) as PricedMarket).units[2].outputMw.map(
      Math.round,
    );

  it("takes out units, stores and lines for some periods or all", async () => {
    expect(await oilMw("coal:2")).toEqual([0, 79, 0]);
    expect(await oilMw("coal#1", "coal#2:1-2", "store:1")).toEqual([80, 80, 0]);
    expect(await oilMw("north:1", "north:3", "link:3-3")).toEqual([19, 0, 29]);
    expect(await oilMw("branch 2:2")).toEqual([0, 19, 0]);
  });

  it("names what it cannot find", async () => {
    expect(() => withOutages(market, ["oli"], "--outage")).toThrow(/did you mean "oil"/);
    expect(() => withOutages(market, ["oil:2-4"], "--outage")).toThrow(/from 1 to 3/);
    const run = await gridconeInProcess(
      "price",
      "cases/scarf.csv",
      "--demand",
      "30",
      "--outage",
      "smokestack",
      "--json",
    );
    expect(run.json().units.filter(({ name, on }) => name.startsWith("smokestack") && on[0])).toEqual([]);
  });
});
