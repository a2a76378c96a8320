// Each limit on stores and reserve products, broken by a schedule that the solvers never saw.
import { describe, expect, it } from "vitest";
import { createMarket, type MarketInputByPeriod } from "../../src/index.js";
import { createProblem } from "../../src/market/input/problem.js";
import { checkSchedule } from "../../src/market/verify/schedule.js";

const backstop = { name: "backstop", renewable: true, minMw: -500, maxMw: 500 };
const zone = (product: string, requirementMw = 0, more = {}) => ({
  name: "z",
  product,
  requirementMw,
  penalty: 7,
  ...more,
});
const awards = (held: Record<string, number>) =>
  Object.fromEntries(Object.entries(held).map(([product, mw]) => [`award of ${product}`, [mw]]));

/** Half an hour, in which the backstop takes whatever the resource gives. */
function check(
  input: Partial<MarketInputByPeriod>,
  own: Record<string, number[]>,
  shortfallMw: number[] = [],
) {
  const market = createMarket({ periodMinutes: 30, ...input, units: [backstop, ...(input.units ?? [])] });
  const netMw = own.outputMw?.[0] ?? own.dischargeMw[0] - own.chargeMw[0];
  return checkSchedule(createProblem(market, "copper"), {
    resources: [{ on: [1], outputMw: [-netMw], reserveMw: [0] }, own],
    shortfallMw: [...market.reserves.map((_, k) => [shortfallMw[k] ?? 0]), [0]],
  });
}

describe("the checker of a store", () => {
  const store = {
    name: "s",
    maxChargeMw: 20,
    maxDischargeMw: 20,
    maxLevelMwh: 20,
    initialLevelMwh: 10,
    chargeEfficiency: 0.8,
    dischargeEfficiency: 0.5,
    reserveOffers: { spinning_reserve: { price: 2 }, regulation_down: {} },
  };
  const run = (
    changes: object,
    chargeMw: number,
    dischargeMw: number,
    held = {},
    levelMwh = 10 + 0.4 * chargeMw - dischargeMw,
  ) =>
    check(
      { storage: [{ ...store, ...changes }] },
      { chargeMw: [chargeMw], dischargeMw: [dischargeMw], levelMwh: [levelMwh], ...awards(held) },
    );

  it("adds up its costs", async () => {
    expect(await run({ dischargeCost: 3 }, 0, 4, { spinning_reserve: 5 })).toMatchObject({
      totalCost: 11,
      worst: { amount: 0 },
    });
    expect((await run({ chargeCost: 3 }, 4, 0)).totalCost).toBe(6);
  });

  it.each<[string, ...Parameters<typeof run>]>([
    ["charge limit", {}, -1, 0],
    ["discharge limit", { outage: true }, 0, 1],
    ["least charge", { minChargeMw: 5 }, 2, 0],
    ["least discharge", { minDischargeMw: 5 }, 0, 2],
    ["direction", {}, 1, 1],
    ["the level", {}, 5, 0, {}, 13],
    ["the level", { retention: 0.81 }, 0, 0],
    ["least level", { minLevelMwh: 8 }, 0, 3],
    ["least level", {}, 0, 0, { spinning_reserve: 11 }],
    ["greatest level", { maxLevelMwh: 12 }, 0, 0, { regulation_down: 6 }],
    ["headroom", { maxDischargeMw: 5 }, 0, 2, { spinning_reserve: 4 }],
    ["footroom", {}, 15, 0, { regulation_down: 6 }],
    [
      "offer of spinning_reserve",
      { reserveOffers: { spinning_reserve: { maxMw: 1 } } },
      0,
      0,
      { spinning_reserve: 2 },
    ],
    ["end target", { minEndLevelMwh: 11 }, 0, 0],
    ["end target", { maxEndLevelMwh: 9 }, 0, 0],
  ])("finds a breach of the %s", async (limit, ...args) => {
    expect((await run(...args)).worst.description).toContain(limit);
  });
});

describe("the checker of a unit's reserve products", () => {
  const reserveOffers = {
    regulation_up: { price: 4, maxMw: 8 },
    regulation_down: {},
    spinning_reserve: {},
    non_spinning_reserve: { offlineMw: 10 },
    supplemental_reserve: { offlineMw: 15 },
  };
  const unit = {
    name: "u",
    minMw: 20,
    maxMw: 100,
    rampUpMw: 120,
    rampDownMw: 120,
    initiallyOn: true,
    previousMw: 50,
    reserveOffers,
  };
  const run = (
    changes: object,
    mw: number,
    held: Record<string, number>,
    own = {},
    market = {},
    shortfallMw: number[] = [],
  ) =>
    check(
      { units: [{ ...unit, ...changes }], ...market },
      { on: [Math.sign(mw)], outputMw: [mw], reserveMw: [0], ...awards(held), ...own },
      shortfallMw,
    );
  const regulation = { minMw: 40, maxMw: 60, cost: 10 };
  const sharing = (name: string) => ({ reserveProducts: [{ name, sharesRamp: "award" }] });

  it("adds up the offers, the cost of regulating and the shortfalls, cheapest step first", async () => {
    const demandCurve = [
      { mw: 10, price: 100 },
      { mw: 4, price: 20 },
    ];
    const reserves = [zone("regulation_up", 6), { name: "z", product: "spinning_reserve", demandCurve }];
    const found = await run(
      { regulation },
      50,
      { regulation_up: 5, spinning_reserve: 0 },
      { regulating: [1] },
      { reserves },
      [1, 14],
    );
    expect(found).toMatchObject({ totalCost: (20 + 10 + 7 + 80 + 1000) / 2, worst: { amount: 0 } });
  });

  it("lets a better product serve a lower one, and not the reverse", async () => {
    const market = (up: number, spinning: number) => ({
      reserves: [zone("regulation_up", up), zone("spinning_reserve", spinning)],
    });
    expect((await run({}, 50, { regulation_up: 8 }, {}, market(0, 8))).worst.amount).toBe(0);
    expect((await run({}, 50, { regulation_up: 8 }, {}, market(4, 8))).worst.amount).toBe(4);
    expect((await run({}, 50, { spinning_reserve: 8 }, {}, market(8, 0))).worst.amount).toBe(8);
  });

  it.each<[string, ...Parameters<typeof run>]>([
    ["offer of regulation_up", {}, 50, { regulation_up: 9 }],
    ["offer of regulation_up", {}, 50, { regulation_up: -1 }],
    ["offer of non_spinning_reserve", {}, 50, { non_spinning_reserve: 1 }],
    ["offer of spinning_reserve", {}, 0, { spinning_reserve: 1 }],
    ["offer of non_spinning_reserve", { available: false }, 0, { non_spinning_reserve: 1 }],
    ["offline limit of supplemental_reserve", {}, 0, { non_spinning_reserve: 10, supplemental_reserve: 6 }],
    ["offline capacity", { minMw: 0, maxMw: 12 }, 0, { supplemental_reserve: 13 }],
    ["response time of spinning_reserve", {}, 50, { regulation_up: 8, spinning_reserve: 13 }],
    ["response time of regulation_down", {}, 50, { regulation_down: 11 }],
    ["headroom", {}, 95, { spinning_reserve: 6 }],
    ["footroom", {}, 25, { regulation_down: 6 }],
    ["headroom", { regulation }, 56, { regulation_up: 5 }, { regulating: [1] }],
    ["footroom", { regulation }, 39, { regulation_up: 5 }, { regulating: [1] }],
    ["choice to regulate", { regulation }, 50, { regulation_up: 5 }, { regulating: [0] }],
    ["choice to regulate", { regulation }, 0, { regulation_up: 0 }, { regulating: [1] }],
    ["cost of regulating", { regulation }, 50, { regulation_up: 5 }],
    ["shared ramp up", {}, 80, { spinning_reserve: 11 }, {}, sharing("spinning_reserve")],
    ["shared ramp down", {}, 35, { regulation_down: 8 }, {}, sharing("regulation_down")],
    [
      "spinning_reserve z",
      {},
      50,
      { spinning_reserve: 0 },
      {},
      { reserves: [zone("spinning_reserve", 5)] },
      [6],
    ],
    [
      "spinning_reserve z",
      {},
      50,
      { spinning_reserve: 0 },
      {},
      { reserves: [zone("spinning_reserve", 5, { penalty: undefined })] },
      [5],
    ],
  ])("finds a breach of the %s", async (limit, ...args) => {
    expect((await run(...args)).worst.description).toContain(limit);
  });
});
