import { expect } from "vitest";
import { clearMarket, createMarket, type PricedMarket } from "../../src/index.js";
import {
  type Choices,
  costUnder,
  enumerateCost,
  operatorMarket,
  type OperatorMarket,
} from "./operator-market.js";
import { expectNear } from "./priced.js";

const STEP_MW = 1e-3;

/** The cost is convex with the choices fixed, so a valid price lies between the difference quotients. */
async function expectDifferences(market: OperatorMarket, result: PricedMarket) {
  const hours = market.periodMinutes! / 60;
  const [{ chargeMw, dischargeMw }] = result.storage;
  const choices: Choices = {
    on: result.units.map(({ on }) => on.map(Boolean)),
    regulating: (result.units[0].regulating ?? []).map(Boolean),
    // An idle store is tried as charging, unless that is the way that it was kept from.
    charging: chargeMw.map((mw, t) => (market.storage[0].simultaneous ? undefined : mw >= dischargeMw[t])),
  };
  const isAmbiguous = chargeMw.some((mw, t) => mw + dischargeMw[t] < 1e-7 && result.prices[t].lmp < 1e-9);
  const expectSlope = async (changed: OperatorMarket, price: number, step: number) => {
    const { cost } = await costUnder(changed, choices);
    expect(cost - result.totalCost).toBeGreaterThanOrEqual(hours * price * step - 1e-6);
  };
  if (!isAmbiguous) expectNear((await costUnder(market, choices)).cost, result.totalCost);
  for (const step of isAmbiguous ? [] : [STEP_MW, -STEP_MW]) {
    for (const { period, lmp } of result.prices) {
      const demand = market.demand.with(period - 1, market.demand[period - 1] + step);
      // More demand also lifts the limit on what may go unserved.
      await expectSlope({ ...market, demand }, Math.min(lmp, market.priceCap!), step);
    }
    for (const [k, zone] of market.reserves.entries()) {
      const own = result.reservePrices.filter(
        (each) => each.zone === zone.name && each.product === (zone.product ?? "reserve"),
      );
      for (const { period, price, requirementMw } of own.filter((each) => each.requirementMw > 0)) {
        const changed = { ...zone, requirementMw: zone.requirementMw.with(period - 1, requirementMw + step) };
        await expectSlope(
          { ...market, reserves: market.reserves.with(k, changed) },
          Math.min(price, zone.penalty),
          step,
        );
      }
    }
  }
}

/** Cost against enumeration, prices against differences, the hull value against the uplift, and the books. */
export async function expectOperatorProperties(seed: number) {
  const market = operatorMarket(seed);
  const result = (await clearMarket(createMarket(market), { rule: "all" })) as PricedMarket;
  const least = await enumerateCost(market);
  if (least === Infinity) return expect(result.status).toBe("infeasible");
  expect([result.status, result.message]).toEqual(["optimal", undefined]);
  expectNear(result.totalCost, least);
  const rules = result.rules!;
  await expectDifferences(market, rules.restricted);
  expect(rules.restricted.equilibrium).toMatchObject({ holds: true });
  const { uplift, hullBracket } = rules["convex-hull"];
  // The high end is the cost of a mix of schedules, so it owes nothing to the settlement.
  expectNear(least - uplift.lostOpportunity!, hullBracket!.high);
  for (const { settlement, units, storage, uplift: own } of Object.values(rules)) {
    expectNear(
      [...units, ...storage].reduce((sum, { revenue }) => sum + revenue, 0),
      settlement.demandPayment,
    );
    expect(own.lostOpportunity).toBeGreaterThan(uplift.lostOpportunity! - 1e-5);
    expect(units[4].makeWhole).toBe(0);
  }
}
