import { describe, expect, it } from "vitest";
import { readMarket } from "../../src/files/read-market.js";
import { clearMarket, openMarket, type PricedMarket } from "../../src/index.js";
import { expectNear } from "../support/priced.js";
import { hasData, sharedPath } from "../support/shared.js";

const SOUND = { status: "optimal", equilibrium: { holds: true }, settlement: { balanced: true } };

describe.skipIf(!hasData("rts-gmlc"))("a whole day of RTS-GMLC", () => {
  it("clears by the hour, and then in five-minute periods under that commitment", async () => {
    const [folder, day] = [sharedPath("data/rts-gmlc/SourceData"), "2020-07-06"];
    const hourly = await readMarket(folder, { day });
    const dayAhead = (await clearMarket(hourly, { gapPercent: 1, timeLimit: Infinity })) as PricedMarket;
    expect(dayAhead).toMatchObject(SOUND);

    const market = await readMarket(folder, { day, periodMinutes: 5 });
    const starts = dayAhead.units.map(({ name, outputMw }) => [name, { previousMw: outputMw[0] }]);
    const session = openMarket(market, { commitment: dayAhead, timeLimit: Infinity });
    const realTime = (await session.clear({ units: Object.fromEntries(starts) })) as PricedMarket;
    expect(realTime).toMatchObject({ ...SOUND, periods: 288 });
    expect(realTime.units.map(({ on }) => on)).toEqual(
      dayAhead.units.map(({ on }) => on.flatMap((state) => new Array(12).fill(state))),
    );
    // The same energy from the same units, under tighter ramps.
    expectNear(realTime.totalCost, dayAhead.totalCost, 0.02);
  }, 1_800_000);
});
