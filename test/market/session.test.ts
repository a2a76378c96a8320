import { describe, expect, it } from "vitest";
import { clearMarket } from "../../src/market/clear.js";
import { createMarket } from "../../src/market/input/create.js";
import type { UnitInput } from "../../src/market/model/input.js";
import { openMarket } from "../../src/market/session.js";
import type { MarketResult, PricedMarket } from "../../src/market/model/result.js";
import { expectNear, scarfUnits } from "../support/priced.js";

const units: UnitInput[] = [
  { name: "coal", minMw: 20, maxMw: 100, marginalCost: 20, startupCost: 500, rampCost: 0.05, minDown: 2 },
  { name: "gas", minMw: 10, maxMw: 80, marginalCost: 45, startupCost: 100, minUp: 3 },
  { name: "wind", renewable: true, maxMw: 0 },
];
const market = createMarket({ units });
const unit = (result: MarketResult, k: number) => (result as PricedMarket).units[k];

describe("openMarket", () => {
  it("ramps from a metered output in place of the market's own", async () => {
    const slow = { name: "slow", maxMw: 90, marginalCost: 10, rampUpMw: 20, initiallyOn: true };
    const session = openMarket(
      createMarket({ demand: 80, units: [slow, { name: "dear", maxMw: 90, marginalCost: 50 }] }),
    );
    const outputAfter = async (previousMw?: number) =>
      ((await session.clear({ units: { slow: { previousMw } } })) as PricedMarket).units[0].outputMw[0];
    expectNear(await outputAfter(45), 65);
    expectNear(await outputAfter(), 20);
  });

  it("gives what a fresh market gives that is built by hand from the last result", async () => {
    const session = openMarket(market, { carry: true, priceCap: 500 });
    let inputs = units;
    for (let hour = 0; hour < 60; hour++) {
      const [demand, wind] = [100 + 65 * Math.sin(hour / 2), 40 + 40 * Math.cos(hour)];
      const rolled = await session.clear({ demand, units: { wind: { maxMw: wind } } });
      const fresh = await clearMarket(
        createMarket({ demand, units: inputs.with(2, { ...inputs[2], maxMw: wind }) }),
        { priceCap: 500 },
      );
      expect({ ...rolled, seconds: 0 }).toEqual({ ...fresh, seconds: 0 });
      inputs = inputs.map((input, k) => {
        const initiallyOn = unit(fresh, k).on[0] === 1;
        const initialPeriods =
          initiallyOn === (input.initiallyOn ?? k === 2) ? (input.initialPeriods ?? Infinity) + 1 : 1;
        return { ...input, initiallyOn, initialPeriods, previousMw: unit(fresh, k).outputMw[0] };
      });
    }
  });

  it("breaks ties between identical units as a fresh market does", async () => {
    const session = openMarket(createMarket({ reserves: 3, units: scarfUnits }));
    for (let hour = 0; hour < 30; hour++) {
      const demand = 20 + Math.round(60 * Math.abs(Math.sin(hour / 5)));
      const fresh = await clearMarket(session.current({ demand }));
      expect({ ...(await session.clear({ demand })), seconds: 0 }).toEqual({ ...fresh, seconds: 0 });
    }
  });

  it("rolls a minimum time forward, in the order of the calls, and lets an outage cut it short", async () => {
    const session = openMarket(market, { carry: true });
    const results = await Promise.all([150, 60, 60, 60, 150].map((demand) => session.clear({ demand })));
    expect(results.map((result) => unit(result, 1).on[0])).toEqual([1, 1, 1, 0, 1]);
    expect(unit(await session.clear({ demand: 60, units: { gas: { available: false } } }), 1).on).toEqual([
      0,
    ]);
  });

  it("carries only the periods that were run, and nothing from a failure", async () => {
    const session = openMarket(createMarket({ periods: 2, units }), { carry: 1 });
    await session.clear({ demand: [60, 150] });
    expect((await session.clear({ demand: [900, 900] })).status).toBe("infeasible");
    const [coal, gas] = session.current().units.map(({ initial }) => initial);
    expect([coal.on, coal.periods, gas.on]).toEqual([true, 1, false]);
    expectNear(coal.outputMw, 60);
  });

  it("keeps a change for one call, and no state unless asked", async () => {
    const session = openMarket(market);
    expect(unit(await session.clear({ demand: 50, units: { gas: { marginalCost: 1 } } }), 1).on).toEqual([1]);
    expect(unit(await session.clear({ demand: 50 }), 1).on).toEqual([0]);
    expect(session.current()).toEqual(market);
  });

  it("refuses bad changes, and works afterwards", async () => {
    const session = openMarket(market);
    await expect(session.clear({ units: { caol: {} } })).rejects.toThrow(/did you mean "coal"/);
    await expect(session.clear({ demand: NaN })).rejects.toThrow(/demand: must be a number/);
    await expect(session.clear({ units: { coal: { maxMw: 5 } } })).rejects.toThrow(/below the minimum/);
    expect(() => openMarket(market, { carry: 2 })).toThrow(/carry/);
    expect((await session.clear({ demand: 50, signal: AbortSignal.abort() })).status).toBe("stopped");
    expect((await session.clear({ demand: 50 })).status).toBe("optimal");
  });
});
