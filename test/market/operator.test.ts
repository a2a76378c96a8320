import { describe, expect, it } from "vitest";
import {
  clearMarket,
  createMarket,
  type MarketInputByPeriod,
  openMarket,
  type PricedMarket,
} from "../../src/index.js";
import { viewPrice } from "../../src/report/views/price/view.js";
import { operatorMarket } from "../support/operator-market.js";
import { expectOperatorProperties } from "../support/operator-properties.js";
import { expectNear, priced } from "../support/priced.js";
import { refusal } from "../support/refusal.js";

const rounded = (values: readonly number[]) => values.map((value) => Number(value.toFixed(6)) + 0);
const lmps = ({ prices }: PricedMarket) => rounded(prices.map(({ lmp }) => lmp));
const cheap = { name: "cheap", maxMw: 100, marginalCost: 10 };
const dear = { name: "dear", maxMw: 200, marginalCost: 50 };
const battery = { name: "battery", maxChargeMw: 20, maxDischargeMw: 20, maxLevelMwh: 30 };

it.each([1, 2, 3, 4, 5, 6])(
  "an operator's random market %i has the right cost, prices and books",
  expectOperatorProperties,
);

describe("short periods", () => {
  it.each([1, 2, 3, 4, 5])(
    "keep the prices and the cost of hour %i, cut into quarters, where no ramp binds",
    async (seed) => {
      const hour = { ...operatorMarket(seed, 1), periodMinutes: 60, reserveProducts: undefined };
      const first = (value) => (Array.isArray(value) && value.length === 1 ? value[0] : value);
      const flat = (part) =>
        Object.fromEntries(Object.entries(part).map(([key, value]) => [key, first(value)]));
      const steady = { rampUpMw: 6000, rampDownMw: 6000, startupMw: undefined, shutdownMw: undefined };
      // A minimum up time holds the commitment through the hour, and a store without losses has no use for quarters.
      const units = hour.units.map((unit, k) => ({
        ...flat(unit),
        ...(k < 2 && { ...steady, regulation: undefined, commitment: true, minDown: 0, startupCost: 50 }),
      }));
      const input = {
        ...hour,
        units,
        storage: [],
        demand: hour.demand[0],
        reserves: hour.reserves.map((zone) => ({ ...flat(zone), units: undefined })),
      };
      const [whole, cut] = await Promise.all(
        [60, 15].map((periodMinutes) =>
          priced({ ...input, periodMinutes, periods: 60 / periodMinutes } as MarketInputByPeriod),
        ),
      );
      expectNear(cut.totalCost, whole.totalCost);
      expectNear(cut.settlement.demandPayment, whole.settlement.demandPayment);
      expect(lmps(cut)).toEqual([1, 2, 3, 4].flatMap(() => lmps(whole)));
      const reserves = ({ reservePrices }: PricedMarket) => rounded(reservePrices.map(({ price }) => price));
      expect(reserves(cut)).toEqual([1, 2, 3, 4].flatMap(() => reserves(whole)));
    },
  );

  it("charge a steady ramp the same however the hour is cut", async () => {
    const units = [{ ...cheap, rampCost: 0.5, initiallyOn: true, previousMw: 20 }];
    expectNear((await priced({ demand: [60], units })).rampCost, 800);
    expectNear((await priced({ demand: [30, 40, 50, 60], periodMinutes: 15, units })).rampCost, 800);
  });

  it("scale ramps and hourly costs but not starts, and round minimum times up", async () => {
    const slow = { ...cheap, rampUpMw: 120, initiallyOn: true, previousMw: 50 };
    const peaker = { ...dear, minMw: 5, startupCost: 70, noLoadCost: 120, minUp: 0.2 };
    const result = await priced({ demand: [70, 60, 60, 60], periodMinutes: 5, units: [slow, peaker] });
    expect(result.units[1].on).toEqual([1, 1, 1, 0]);
    expectNear(result.totalCost, 70 + (3 * 120 + 50 * 20 + 10 * 230) / 12);
    expect(lmps(result)).toEqual([50, 10, 10, 10]);
  });
});

describe("an outage", () => {
  const slow = {
    ...cheap,
    minMw: 20,
    rampDownMw: 10,
    shutdownMw: 20,
    minUp: 5,
    minDown: 3,
    initiallyOn: true,
    initialPeriods: 1,
    previousMw: 90,
  };
  const outputs = async (changes: object) =>
    rounded(
      (await priced({ demand: [90, 90, 90, 90], units: [{ ...slow, ...changes }, dear] })).units[0].outputMw,
    );

  it("overrides the ramp and the minimum up time, in any period", async () => {
    expect(await outputs({ outage: [false, false, true, false] })).toEqual([90, 90, 0, 0]);
    expect(await outputs({ available: [true, true, false, true] })).toEqual([90, 90, 0, 0]);
  });

  it("overrides the minimum down time of a unit that must run", async () => {
    expect(await outputs({ mustRun: true, outage: [false, true, false, false] })).toEqual([90, 0, 90, 90]);
  });

  it("that is only a lack of availability is planned for, where it can be", async () => {
    const quick = { rampDownMw: 40, shutdownMw: 30, minUp: 1 };
    expect(await outputs({ ...quick, available: [true, true, false, false] })).toEqual([70, 30, 0, 0]);
    expect(await outputs({ ...quick, outage: [false, false, true, true] })).toEqual([90, 90, 0, 0]);
  });

  it("keeps a unit from offline reserve, as a fixed commitment does not", async () => {
    const shortfall = async (state: object) => {
      const turbine = { ...dear, minMw: 5, reserveOffers: { non_spinning_reserve: {} }, ...state };
      const reserves = [{ name: "system", product: "non_spinning_reserve", requirementMw: 10, penalty: 99 }];
      return (await priced({ demand: 50, units: [cheap, turbine], reserves })).reservePrices[0].shortfallMw;
    };
    expect(rounded([await shortfall({ commitment: false }), await shortfall({ available: false })])).toEqual([
      0, 10,
    ]);
  });
});

describe("a store", () => {
  it("sets the price at the value of its energy, after losses", async () => {
    const storage = [{ ...battery, chargeEfficiency: 0.8 }];
    const result = await priced({ demand: [60, 110], units: [cheap, dear], storage });
    expect(lmps(result)).toEqual([10, 12.5]);
    expect(rounded(result.storage[0].levelMwh)).toEqual([10, 0]);
    expect(result.explanations[1].marginalUnits.map(({ name }) => name)).toContain("battery");
  });

  it("burns energy at a negative price only where it may go both ways", async () => {
    const units = [{ name: "wind", renewable: true, maxMw: 100, marginalCost: -10 }];
    const full = { ...battery, initialLevelMwh: 30, chargeEfficiency: 0.5 };
    expectNear((await priced({ demand: 50, units, storage: [full] })).totalCost, -500);
    expectNear(
      (await priced({ demand: 50, units, storage: [{ ...full, simultaneous: true }] })).totalCost,
      -600,
    );
  });

  it("keeps to its least rates", async () => {
    const storage = [{ ...battery, initialLevelMwh: 30, minDischargeMw: 15, dischargeCost: 12 }];
    expect(
      rounded((await priced({ demand: [105, 60], units: [cheap, dear], storage })).storage[0].dischargeMw),
    ).toEqual([15, 0]);
  });

  it("holds only the reserve that its level can back", async () => {
    const storage = [{ ...battery, initialLevelMwh: 4, reserveOffers: { spinning_reserve: {} } }];
    const reserves = [{ name: "system", product: "spinning_reserve", requirementMw: 50, penalty: 5 }];
    const reserveProducts = [{ name: "spinning_reserve", sustainMinutes: 30 }];
    const units = [{ ...cheap, maxMw: 50, marginalCost: 0 }];
    const result = await priced({ demand: 50, units, storage, reserves, reserveProducts });
    expect(rounded(result.storage[0].reserveAwards.spinning_reserve)).toEqual([8]);
    expectNear(result.storage[0].reserveRevenue, 40);
  });

  it("is made whole for an end target, and has its level carried by a session", async () => {
    const market = createMarket({ demand: 50, units: [cheap, dear], storage: [battery] });
    const session = openMarket(market, { carry: true });
    const filled = (await session.clear({ storage: { battery: { minEndLevelMwh: 15 } } })) as PricedMarket;
    expectNear(filled.storage[0].makeWhole, 150);
    const emptied = (await session.clear({ demand: 150 })) as PricedMarket;
    expectNear(emptied.storage[0].dischargeMw[0], 15);
  });
});

describe("a reserve demand curve", () => {
  it("prices the step that falls short, in energy too", async () => {
    const demandCurve = [
      { mw: 20, price: 300 },
      { mw: 30, price: 40 },
    ];
    const result = await priced({
      demand: [40, 70, 90],
      units: [cheap],
      reserves: [{ name: "system", demandCurve }],
    });
    expect(lmps(result)).toEqual([10, 50, 310]);
    expect(rounded(result.reservePrices.map(({ shortfallMw }) => shortfallMw))).toEqual([0, 20, 40]);
  });

  it("or a penalty follows a session's new requirement, by product", async () => {
    const units = [{ ...cheap, reserveOffers: { regulation_up: { price: 3, maxMw: 10 } } }];
    const reserves = [{ name: "system", product: "regulation_up", requirementMw: 5, penalty: 70 }];
    const session = openMarket(createMarket({ demand: 50, units, reserves }));
    const result = (await session.clear({ reserves: { system: { regulation_up: 25 } } })) as PricedMarket;
    expect(result.reservePrices).toMatchObject([
      { price: expect.closeTo(70), shortfallMw: expect.closeTo(15) },
    ]);
    await expect(session.clear({ reserves: { system: 5 } })).rejects.toThrow(/none is named "reserve"/);
  });
});

describe("a fault in the input is named", () => {
  const spinning = { name: "north", product: "spinning_reserve", requirementMw: 5 };
  it.each<[object, string, RegExp]>([
    [
      { storage: [{ ...battery, chargeEfficiency: 1.1 }] },
      "storage[0].chargeEfficiency",
      /at most 1 for "battery"/,
    ],
    [
      { storage: [{ ...battery, minEndLevelMwh: 31 }] },
      "storage[0].minEndLevelMwh",
      /end target of "battery"/,
    ],
    [{ storage: [{ ...battery, name: "cheap" }] }, "storage[0].name", /another unit/],
    [{ reserves: [spinning] }, "reserves[0]", /no unit or store in "north" offers spinning_reserve/],
    [{ reserves: [{ ...spinning, product: "spining_reserve" }] }, "reserves[0].product", /did you mean/],
    [
      { reserveProducts: [{ name: "supplemental_reserve", cascadesTo: "regulation_up" }] },
      "reserveProducts[0].cascadesTo",
      /circle/,
    ],
    [
      { reserveProducts: [{ name: "x", cascadesTo: "regulation_down" }] },
      "reserveProducts[0].direction",
      /same cascade/,
    ],
    [{ periodMinutes: 1 }, "periodMinutes", /5 or more/],
    [{ units: [{ ...cheap, marginalCost: [1, 2] }] }, "units[0].marginalCost", /2 values for 1 periods/],
  ])("%j", (changes, field, reason) => {
    expect(refusal(() => createMarket({ demand: 50, units: [cheap], ...changes }))).toMatchObject({
      field,
      reason: expect.stringMatching(reason),
    });
  });

  it("where a store cannot reach its end target in time", async () => {
    const market = createMarket({
      demand: 50,
      units: [cheap],
      storage: [{ ...battery, minEndLevelMwh: 25 }],
    });
    expect(await clearMarket(market)).toMatchObject({
      status: "infeasible",
      message: expect.stringMatching(/battery cannot meet its end target of 25 MWh.*at most 20 MWh/),
    });
  });

  it("where a zone that may fall short has no providers", () => {
    const { warnings } = createMarket({
      demand: 50,
      units: [cheap],
      reserves: [{ ...spinning, penalty: 9 }],
    });
    expect(warnings).toEqual([expect.stringContaining('"north"')]);
  });
});

it("shows stores, products and the length of a period in the tables", async () => {
  const market = createMarket({ ...operatorMarket(3), periodMinutes: 30 });
  const result = (await clearMarket(market)) as PricedMarket;
  const { tables, facts } = viewPrice(result, market);
  expect(tables!.filter(({ rows }) => rows.length > 0).flatMap(({ file }) => file ?? [])).toEqual(
    expect.arrayContaining(["storage", "awards", "reserves"]),
  );
  expect(tables!.find(({ file }) => file === "settlement")!.rows).toHaveLength(6);
  expect(facts![0][1]).toContain("3 periods of 30 minutes");
  expect(facts![0][1]).toContain(`${market.demandMw.reduce((a, b) => a + b) / 2}`);
});
