import { describe, expect, it } from "vitest";
import { readMarket } from "../../src/files/read-market.js";
import { readNetwork } from "../../src/files/read-network.js";
import { productionCost } from "../../src/market/resources/thermal/unit/costs.js";
import { hasShared, sharedPath } from "../support/shared.js";

describe.skipIf(!hasShared)("the RTS-GMLC folder", () => {
  const folder = sharedPath("data", "rts-gmlc", "SourceData");

  it("gives the units that PGLib-UC made from it, on the network of its MATPOWER case", async () => {
    const market = await readMarket(folder, { day: "2020-07-06" });
    const converted = await readMarket(sharedPath("data", "pglib-uc", "rts_gmlc", "2020-07-06.json"));
    const own = new Map(market.units.map((unit) => [unit.name, unit]));
    for (const theirs of converted.units.filter(({ name }) => !/CSP|NUCLEAR/.test(name))) {
      const unit = own.get(theirs.name)!;
      expect([unit.minUp, unit.minDown], unit.name).toEqual([theirs.minUp, theirs.minDown]);
      expect(unit.minMw, unit.name).toEqual(theirs.minMw.slice(0, 24));
      expect(unit.maxMw, unit.name).toEqual(theirs.maxMw.slice(0, 24));
      if (theirs.forced.includes(null))
        expect([unit.startupMw, unit.shutdownMw], unit.name).toEqual([theirs.startupMw, theirs.shutdownMw]);
      expect(unit.startupCosts.at(-1)!.cost).toBeCloseTo(theirs.startupCosts.at(-1)!.cost, 1);
    }
    market.demandMw.forEach((mw, t) => expect(mw).toBeCloseTo(converted.demandMw[t], 0));
    const costs = [8, 12, 16, 20].map((mw) => productionCost(own.get("101_CT_1")!, true, mw).toFixed(3));
    expect(costs).toEqual(["1085.776", "1477.232", "1869.516", "2298.064"]);
    expect(market.reserves.map(({ name }) => name).join(" ")).toBe(
      "Spin_Up_R1 Spin_Up_R2 Spin_Up_R3 Flex_Up Flex_Down Reg_Up Reg_Down",
    );
    expect(own.get("213_CT_2")).toMatchObject({
      reserveZones: [1, 3, 4, 5, 6],
      maxReserveMw: 37,
      fuel: "NG",
    });
    expect(market.storage).toMatchObject([{ name: "313_STORAGE_1", bus: 313, initialLevelMwh: 75 }]);

    const stock = await readNetwork(sharedPath("data", "matpower", "case_RTS_GMLC.m"));
    const lines = ({ branches }: typeof stock) =>
      branches.map((b) => [b.from, b.to, b.reactance, b.tap, b.ratingMva]);
    expect(lines(market.network!)).toEqual(lines(stock));
    expect(market.network!.dcLines).toMatchObject([{ from: 113, to: 316, pMinMw: -100, pMaxMw: 100 }]);
  });

  it("needs a day that it has", async () => {
    await expect(readMarket(folder)).rejects.toThrow(/needs --day/);
    await expect(readMarket(folder, { day: "2020-02-30" })).rejects.toThrow(
      /runs from 2020-01-01 to 2020-12-31/,
    );
  });
});
