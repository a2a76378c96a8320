import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/index.js";
import { csv, LOAD_POINTER, plant, pointer, rtsMarket, seriesFile } from "../../support/rts-folder.js";

describe("an RTS-GMLC folder", () => {
  it("has a unit start at its minimum and stop from it", async () => {
    const market = await rtsMarket({
      "gen.csv": csv([plant("base", 10, { "MW Inj": 50 }), plant("peak", 50)]),
      "load.csv": seriesFile((t) => ({ 1: t === 5 ? 160 : 90 })),
    });
    const { units } = await clearMarket(market, { gapPercent: 0 });
    expect(units[1].outputMw.slice(3, 8).map(Math.round)).toEqual([0, 20, 60, 20, 0]);
  });

  const product = (name: string, seconds: number, mw: number, categories: string) => ({
    ...{ "Reserve Product": name, "Timeframe (sec)": seconds, "Requirement (MW)": mw },
    ...{ "Eligible Regions": "(1,2)", "Eligible Device SubCategories": categories },
  });
  const hours = Object.fromEntries(Array.from({ length: 24 }, (_, t) => [t + 1, t < 12 ? 4 : 8]));
  const cell = { "Unit Type": "STORAGE", Category: "Storage", "PMax MW": 10, "Pump Load MW": 5 };
  const pointers = [
    LOAD_POINTER,
    pointer("Reserve", "Reg_Up", "Requirement", "reg.csv"),
    pointer("Generator", "tank", "Natural_Inflow", "sun.csv"),
  ];
  const whole = {
    "gen.csv": csv([
      plant("base", 10, { "MW Inj": 50 }),
      plant("peak", 50, { "MW Inj": 50, Category: "Oil CT", Fuel: "Oil" }),
      plant("cell", 0, { ...cell, "Storage Roundtrip Efficiency": 81 }),
      plant("tower", 0, { "Unit Type": "CSP", Category: "CSP", Fuel: "Solar", "PMax MW": 3 }),
    ]),
    "storage.csv": csv([
      { "GEN UID": "cell", Storage: "low", "Max Volume GWh": 9, position: "tail" },
      { "GEN UID": "cell", Storage: "high", "Max Volume GWh": 0.02, "Initial Volume GWh": 0.01 },
      { "GEN UID": "tower", Storage: "tank", "Max Volume GWh": 1 },
    ]),
    "reserves.csv": csv([
      product("Reg_Up", 300, 1, "(Coal)"),
      product("Flex_Down", 1200, 6, "(Coal,Storage)"),
      product("Black_Start", 60, 6, "(Coal)"),
    ]),
    "timeseries_pointers.csv": csv(pointers),
    "load.csv": seriesFile((t) => ({ 1: t < 12 ? 72 : 144 })),
    "sun.csv": seriesFile((t) => ({ tower: t === 12 ? 7 : 0 })),
    "reg.csv": csv([{ Year: 2020, Month: 3, Day: 1, ...hours }]),
  };

  it("has its battery, its products, its fuels and its buses' names", async () => {
    const market = await rtsMarket(whole);
    expect(market.units.map(({ fuel }) => fuel)).toEqual(["Coal", "Oil", "Solar"]);
    expect(market.units[2].maxMw.slice(11, 14)).toEqual([0, 3, 0]);
    expect(market.units[0].reserveOffers!.regulation_up.maxMw[0]).toBe(10);
    expect(market.network!.buses[1]).toMatchObject({ name: "Birch", latitude: 34, longitude: -114 });
    expect(market.storage![0].reserveZones).toEqual([1]);
    expect(market.warnings.join()).toMatch(/left out: "Black_Start"/);

    const { storage, reservePrices } = await clearMarket(market, { gapPercent: 0 });
    // It fills from 10 to 20 MWh in the cheap half of the day, and gives that back in the dear one.
    expect(storage[0].chargeMw.reduce((a, b) => a + b)).toBeCloseTo(10 / 0.9);
    expect(storage[0].dischargeMw.reduce((a, b) => a + b)).toBeCloseTo(10 * 0.9);
    // Only the cheap unit may regulate, and the dear one makes up for it.
    const regulation = reservePrices.find(({ zone, period }) => zone === "Reg_Up" && period === 18);
    expect(regulation).toMatchObject({
      product: "regulation_up",
      requirementMw: 8,
      price: expect.closeTo(40),
    });
  });

  it("names the plants that it leaves out for lack of storage.csv", async () => {
    const { units, warnings } = await rtsMarket({ ...whole, "storage.csv": undefined as never });
    expect(units).toHaveLength(2);
    expect(warnings.join()).toMatch(/no reservoir for them: "cell", "tower"/);
  });

  it("interpolates the hours for short periods, unless it has real-time series", async () => {
    const market = await rtsMarket(whole, 5);
    expect(market).toMatchObject({ periods: 288, periodMinutes: 5 });
    expect([0, 137, 138, 149, 150, 287].map((t) => Math.round(market.demandMw[t]))).toEqual([
      72, 72, 75, 141, 144, 144,
    ]);
    expect(market.demandMw.reduce((a, b) => a + b) / 12).toBeCloseTo(12 * (72 + 144));
    expect(market.warnings.at(-1)).toMatch(/hours of 3 day-ahead files are interpolated/);

    const realTime = { ...LOAD_POINTER, Simulation: "REAL_TIME", "Data File": "actual.csv" };
    const files = { ...whole, "timeseries_pointers.csv": csv([...pointers, realTime]) };
    expect((await rtsMarket(files, 5)).demandMw).toEqual(market.demandMw);
    const actual = { ...files, "actual.csv": seriesFile((t) => ({ 1: 60 + t }), 288) };
    expect((await rtsMarket(actual, 15)).demandMw.slice(0, 2).map(Math.round)).toEqual([61, 64]);
    expect((await rtsMarket(actual)).demandMw[0]).toBeCloseTo(72);
    await expect(rtsMarket(whole, 7)).rejects.toThrow(/periodMinutes: must be one of 5, 10/);
  });
});
