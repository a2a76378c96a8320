import { afterEach, describe, expect, it, vi } from "vitest";
import { createMarket, createNetwork, type MarketInput, type PricedMarket } from "../../src/index.js";
import * as commitment from "../../src/market/pricing/commitment-prices.js";
import * as split from "../../src/opf/results/price-split.js";
import { expectNear, priced } from "../support/priced.js";
import { randomMarket } from "../support/random-market.js";

afterEach(() => void vi.restoreAllMocks());

const near = (figures: Record<string, number>) =>
  Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, expect.closeTo(value, 4)]));
const sum = <T>(items: readonly T[], of: (item: T, k: number) => number) =>
  items.reduce((total, item, k) => total + of(item, k), 0);

const twoBuses = (ratingMva: number) =>
  createNetwork({
    buses: [
      { id: 1, type: "reference" },
      { id: 2, loadMw: 1 },
    ],
    branches: [{ from: 1, to: 2, reactance: 0.1, ratingMva }],
  });

const congested = {
  demand: 100,
  network: twoBuses(60),
  units: [
    { name: "cheap", bus: 1, maxMw: 200, marginalCost: 10 },
    { name: "dear", bus: 2, maxMw: 200, marginalCost: 50 },
  ],
};

describe("a settlement worked by hand", () => {
  it("pays reserve the sum of the prices of its zones", async () => {
    const { prices, reservePrices, units, settlement, equilibrium } = await priced({
      demand: 200,
      reserves: [
        { name: "system", requirementMw: 50, units: ["a", "b"] },
        { name: "north", requirementMw: 20, units: ["a"] },
      ],
      units: [
        { name: "a", maxMw: 100, marginalCost: 10 },
        { name: "b", maxMw: 100, marginalCost: 20 },
        { name: "c", maxMw: 200, marginalCost: 50 },
      ],
    });
    // A MW of reserve costs b the $30 that it would earn on energy, and costs a $40.
    expect(prices).toMatchObject([near({ lmp: 50 })]);
    expect(reservePrices).toMatchObject([near({ price: 30, heldMw: 50 }), near({ price: 10, heldMw: 20 })]);
    expect(units).toMatchObject([800, 900, 0].map((reserveRevenue) => near({ reserveRevenue })));
    expect(settlement).toMatchObject({
      ...near({ demandPayment: 11_700, reservePayment: 1700, energyRevenue: 10_000, reserveRevenue: 1700 }),
      balanced: true,
    });
    expect(equilibrium.holds).toBe(true);
  });

  it("gives a full line the difference of its prices", async () => {
    const { settlement, flows } = await priced(congested);
    expect(settlement).toMatchObject(
      near({ demandPayment: 5000, energyRevenue: 2600, congestionRent: 2400, lossRent: 0, imbalance: 0 }),
    );
    expect(flows).toMatchObject([near({ pFromMw: 60, pToMw: -60, loadingPercent: 100 })]);
  });

  it("names each cost of a unit, and makes it whole", async () => {
    const costs = { marginalCost: 10, noLoadCost: 7, startupCost: 100, shutdownCost: 9, rampCost: 0.5 };
    const { units, uplift } = await priced({
      demand: [30, 10],
      units: [
        { name: "a", minMw: 20, maxMw: 20, mustRun: [true, false], available: [true, false], ...costs },
        { name: "b", maxMw: 50, marginalCost: 4 },
      ],
    });
    expect(units[0]).toMatchObject(
      near({ productionCost: 207, startupCost: 100, shutdownCost: 9, rampCost: 400, cost: 716, revenue: 80 }),
    );
    expect(uplift).toMatchObject(near({ makeWhole: 636, lostOpportunity: 0 }));
  });

  // The block of 100 MW is too large to run, but sets the relaxed price at its average cost of $20.
  const block = { name: "block", bus: 1, minMw: 100, maxMw: 100, marginalCost: 20 };
  const peaker = { name: "peaker", bus: 2, maxMw: 100, marginalCost: 50 };

  it.each<[string, MarketInput, number | undefined, number, number]>([
    ["demand left unserved below the cap", { demand: 60, units: [block] }, 45, 60 * 25, 60 * 25],
    [
      "a line that is priced as full and left empty",
      { demand: 60, network: twoBuses(40), units: [block, peaker] },
      undefined,
      40 * 30,
      40 * 30,
    ],
    [
      "demand served at a price above the cap",
      { demand: 10, units: [block, { name: "buyer", side: "buy", maxMw: 90, marginalCost: 50 }] },
      15,
      10 * 5,
      10 * 5,
    ],
    [
      "an empty line to a buyer",
      {
        demand: 0,
        network: twoBuses(40),
        units: [block, peaker, { name: "buyer", side: "buy", bus: 2, mustRun: true, minMw: 60, maxMw: 60 }],
      },
      undefined,
      40 * 30,
      40 * 30,
    ],
    ["a unit that runs at a loss", { demand: 60, units: [block, peaker] }, undefined, 0, 60 * 30],
  ])("counts %s as lost opportunity", async (_, input, priceCap, shortfall, lostOpportunity) => {
    const { rules } = await priced(input, { rule: "all", priceCap });
    expect(rules!.relaxed.uplift).toMatchObject(near({ shortfall, lostOpportunity }));
    expect(rules!["convex-hull"].uplift).toMatchObject(near({ shortfall, lostOpportunity }));
    const { hullValue, hullBracket, totalCost } = rules!["convex-hull"];
    expectNear(hullValue, totalCost - lostOpportunity);
    expect(hullBracket).toMatchObject(near({ low: hullValue!, high: hullValue! }));
  });

  it("has no figure for the lost opportunity of a unit without a limit", async () => {
    const unlimited = { name: "unlimited", maxMw: Infinity, marginalCost: 1, noLoadCost: 1e6 };
    const { uplift } = await priced({ demand: 60, units: [unlimited, peaker] });
    expect(uplift.lostOpportunity).toBeNull();
  });

  it("makes a unit whole before its commitment is paid for", async () => {
    const { units } = await priced({ demand: 60, units: [{ ...peaker, noLoadCost: 70 }] });
    expect(units).toMatchObject([near({ commitmentRevenue: 70, profit: 0, makeWhole: 70 })]);
  });

  it.each([
    ["branch", { angleMinDeg: -30, angleMaxDeg: 2 }, null],
    ["branch", { from: 2, to: 1, angleMinDeg: -2, angleMaxDeg: 30 }, null],
    ["dc-line", { pMinMw: -10, pMaxMw: 20 }, 100],
    ["dc-line", { from: 2, to: 1, pMinMw: -10, pMaxMw: 20 }, 100],
  ])("names a %s at the limit of %j", async (kind, limits, loading) => {
    const line = { from: 1, to: 2, ...limits };
    const lines = kind === "branch" ? { branches: [{ ...line, reactance: 0.1 }] } : { dcLines: [line] };
    const network = createNetwork({ buses: congested.network.buses, ...lines });
    const { explanations, flows, settlement } = await priced({ ...congested, network });
    expect(explanations[0].lineLimits).toMatchObject([{ kind, row: 1 }]);
    expectNear(flows[0].loadingPercent, loading);
    expectNear(settlement.congestionRent, 40 * Math.abs(flows[0].pFromMw));
  });

  it("counts reserve that is priced and held beyond its requirement", async () => {
    // Relaxed, the unit of both zones holds 10 MW, and the western unit the rest: the prices are $1 and $1. In
    // fact the first holds all 30 MW alone.
    const { reservePrices, uplift } = await priced(
      {
        demand: 10,
        reserves: [
          { name: "east", requirementMw: 10, units: ["both"] },
          { name: "west", requirementMw: 30, units: ["both", "west"] },
        ],
        units: [
          { name: "energy", maxMw: 50, marginalCost: 1 },
          { name: "both", maxMw: 50, marginalCost: 9, noLoadCost: 100 },
          { name: "west", maxMw: 50, marginalCost: 9, noLoadCost: 50 },
        ],
      },
      { rule: "relaxed" },
    );
    expect(reservePrices).toMatchObject([near({ price: 1, heldMw: 30 }), near({ price: 1, heldMw: 30 })]);
    expect(uplift).toMatchObject(near({ shortfall: 20, lostOpportunity: 60 }));
  });
});

describe("a settlement that is wrong says so", () => {
  it.each([1.001, 0.999, NaN])("where the rent of a line is off by a factor of %f", async (factor) => {
    const correct = split.splitPrices;
    vi.spyOn(split, "splitPrices").mockImplementation((...args) => {
      const parts = correct(...args);
      return { ...parts, congestion: parts.congestion.map((part) => factor * part) };
    });
    const { settlement, warnings } = await priced(congested);
    expect(settlement.balanced).toBe(false);
    expect(settlement.imbalance.toFixed(4)).toBe((2400 * (1 - factor)).toFixed(4));
    expect(warnings.join()).toContain("miss their balance");
  });

  const losers = {
    demand: 25,
    units: [
      { name: "small loss", minMw: 10, maxMw: 10, marginalCost: 10.001 },
      { name: "large loss", minMw: 10, maxMw: 10, marginalCost: 10.002 },
      { name: "no loss", maxMw: 8, marginalCost: 10 },
    ],
  };

  it("where commitment prices fail to hold the units to their schedules", async () => {
    expect((await priced(losers)).equilibrium).toEqual({ holds: true, ...near({ maxRegret: 0 }) });
    vi.spyOn(commitment, "commitmentPrices").mockResolvedValue([{ on: [0] }, { on: [0] }, { on: [0] }]);
    expect((await priced(losers)).equilibrium).toEqual({
      holds: false,
      unit: "large loss",
      ...near({ maxRegret: 0.02 }),
    });
  });

  it("where uniform prices alone support no schedule", async () => {
    expect((await priced(losers, { rule: "relaxed" })).equilibrium).toMatchObject({
      holds: false,
      unit: "no loss",
      ...near({ maxRegret: 0.006 }),
    });
  });
});

/** Recomputes each sum of a result from its own prices and quantities. */
function audit(input: MarketInput, result: PricedMarket) {
  const market = createMarket(input);
  const priceAt = (bus: number | null, t: number) =>
    result.prices.find((price) => price.period === t + 1 && (price.bus === null || price.bus === bus))!;
  const worth = (bus: number | null, t: number, mw: number, mvar = 0) =>
    priceAt(bus, t).lmp * mw + (priceAt(bus, t).lmpReactive ?? 0) * mvar;
  result.units.forEach((unit, k) => {
    const { weight, reserveZones } = market.units[k];
    const zones = reserveZones.map((zone) => market.reserves[zone].name);
    const energy = sum(unit.outputMw, (mw, t) => worth(unit.bus, t, weight * mw, unit.outputMvar?.[t]));
    const reserve = sum(result.reservePrices, ({ zone, price, period }) =>
      zones.includes(zone) ? price * unit.reserveMw[period - 1] : 0,
    );
    const committed = sum(unit.on, (on, t) => on * unit.commitmentPrice[t]);
    const cost = unit.productionCost + unit.startupCost + unit.shutdownCost + unit.rampCost;
    expect(unit).toMatchObject(
      near({
        energyRevenue: energy,
        reserveRevenue: reserve,
        revenue: energy + reserve,
        commitmentRevenue: committed,
        cost,
        profit: energy + reserve + committed - cost,
        makeWhole: Math.max(0, cost - energy - reserve),
      }),
    );
  });
  const total = (key: string) => sum(result.units, (unit) => unit[key]);
  const { settlement, uplift } = result;
  const rent = -sum(
    result.flows,
    ({ from, to, period, pFromMw, pToMw, qFromMvar, qToMvar }) =>
      worth(from, period - 1, pFromMw, qFromMvar) + worth(to, period - 1, pToMw, qToMvar),
  );
  expect(settlement).toMatchObject({
    ...near({
      energyRevenue: total("energyRevenue"),
      reserveRevenue: total("reserveRevenue"),
      reservePayment: total("reserveRevenue"),
      commitmentRevenue: total("commitmentRevenue"),
    }),
    balanced: true,
  });
  expectNear(settlement.congestionRent + settlement.lossRent, rent);
  expectNear(settlement.demandPayment, total("revenue") + rent);
  expectNear(uplift.makeWhole, total("makeWhole"));
  expectNear(uplift.lostOpportunity, total("lostOpportunity") + uplift.shortfall!);
  expectNear(result.rampCost, total("rampCost"));
  expectNear(result.totalCost, total("cost") + CAP * sum(result.prices, ({ unservedMw }) => unservedMw));
  for (const { lmp, energy, congestion, loss } of result.prices) expectNear(energy + congestion + loss, lmp);
}

const CAP = 80;

describe("the sums of a settlement follow from its prices and quantities", () => {
  it.each([
    ["copper", "restricted"],
    ["dc", "relaxed"],
    ["soc", "restricted"],
  ] as const)("under %s and %s", async (model, rule) => {
    for (const seed of [1, 2, 3]) {
      const input = randomMarket(seed, { units: 2, periods: 2, network: true });
      audit(input, await priced(input, { model, rule, priceCap: CAP }));
    }
  });

  it("with a buyer, a DC line and a price for reactive power", async () => {
    const converter = { qMinMvar: 1, qMaxMvar: 1 };
    const input = {
      network: createNetwork({
        buses: [
          { id: 1, type: "reference" },
          { id: 2, loadMw: 80, loadMvar: 30 },
        ],
        branches: [{ from: 2, to: 1, resistance: 0.02, reactance: 0.1, ratingMva: 60 }],
        dcLines: [{ from: 2, to: 1, pMinMw: -5, pMaxMw: 5, fromEnd: converter, toEnd: converter }],
      }),
      units: [
        { ...congested.units[0], maxMvar: 99 },
        { ...congested.units[1], maxMvar: 5 },
        { name: "buyer", side: "buy" as const, bus: 2, weight: 1.25, maxMw: 8, marginalCost: 90 },
      ],
    };
    const result = await priced(input, { model: "soc" });
    audit(input, result);
    expect(result.prices[1].lmpReactive).toBeGreaterThan(1);
    expectNear(result.units[2].revenue, -10 * 50, 1e-5);
    expectNear(result.flows[0].loadingPercent, 100, 1e-5);
  });
});
