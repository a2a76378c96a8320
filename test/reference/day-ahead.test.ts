import { describe, expect, it } from "vitest";
import { clearMarket } from "../../src/index.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { readMarket } from "../../src/node.js";
import { expectedRows, hasShared, sharedPath } from "../support/shared.js";

describe.skipIf(!hasShared)("public markets", () => {
  it.each(["case5", "case30", "pglib_opf_case5_pjm", "pglib_opf_case118_ieee"])(
    "%s gives MATPOWER's DC prices",
    async (name) => {
      const folder = name.startsWith("pglib") ? "pglib-opf" : "matpower";
      const { prices } = (await clearMarket(
        await readMarket(sharedPath("data", folder, `${name}.m`)),
      )) as PricedMarket;
      expect(prices.map(({ bus, lmp }) => [bus, lmp])).toEqual(
        expectedRows(`lmp/${name}.csv`).map((row) => [
          Number(row.bus),
          expect.closeTo(Number(row.dc_lmp), 4),
        ]),
      );
    },
  );

  it("prices a day of RTS-GMLC at each of its buses", async () => {
    const market = await readMarket(sharedPath("data/rts-gmlc/SourceData"), { day: "2020-07-06" });
    const result = (await clearMarket(market, { gapPercent: 1 })) as PricedMarket;
    expect(result).toMatchObject({
      status: "optimal",
      equilibrium: { holds: true },
      settlement: { balanced: true },
    });
    expect(result.prices).toHaveLength(24 * 73);
    expect(result.gapPercent).toBeLessThanOrEqual(1);
  });
});
