import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/index.js";
import { csv, plant, rtsMarket, seriesFile } from "../../support/rts-folder.js";

describe("an RTS-GMLC folder", () => {
  it("has a unit start at its minimum and stop from it", async () => {
    const market = await rtsMarket({
      "gen.csv": csv([plant("base", 10, { "MW Inj": 50 }), plant("peak", 50)]),
      "load.csv": seriesFile((t) => ({ 1: t === 5 ? 160 : 90 })),
    });
    const { units } = await clearMarket(market, { gapPercent: 0 });
    expect(units[1].outputMw.slice(3, 8).map(Math.round)).toEqual([0, 20, 60, 20, 0]);
  });
});
