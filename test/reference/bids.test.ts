import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { clearMarket, parseMarket } from "../../src/index.js";
import { readMarket } from "../../src/node.js";
import { hasData, sharedPath } from "../support/shared.js";

describe.skipIf(!hasData("omie"))("OMIE's file", () => {
  it.each([
    [undefined, 53.69],
    ["omie-offered", 49.94],
  ])("under the layout %s clears at %d", async (layout, lmp) => {
    const market = await readMarket(sharedPath("data/omie/OfferAndDemandCurve_1_20090102.TXT"), { layout });
    expect(await clearMarket(market)).toMatchObject({ currency: "€", prices: [{ lmp }] });
  });
});

describe.skipIf(!hasData("aemo"))("AEMO's bids", () => {
  const textOf = (name: string) => readFileSync(sharedPath("data/aemo", name), "utf8");

  it("load with four intervals and five regions", async () => {
    const { periods, periodMinutes, network } = await readMarket(sharedPath("data/aemo/bids-wide.csv"));
    expect([periods, periodMinutes, network!.buses.length]).toEqual([4, 5, 5]);
  });

  it.each(["06", "12", "18", "21"])(
    "of %s:00 give the prices of an independent LP on its network",
    async (hour) => {
      const isOwn = (line: string, k: number) => k === 0 || line.includes(` ${hour}:00:00,`);
      const { network } = parseMarket(textOf(`nem-20190516-${hour}00.json`));
      const result = await clearMarket(
        parseMarket(textOf("bids-wide.csv").split("\n").filter(isOwn).join("\n"), { network }),
      );
      const expected = textOf("prices.csv").split("\n").filter(isOwn).slice(1);
      // The reference rounds each price to the cent after its loss factor.
      expect(result).toMatchObject({
        prices: expected.map((line) => ({ lmp: expect.closeTo(Number(line.split(",")[4]), 2) })),
      });
    },
  );
});
