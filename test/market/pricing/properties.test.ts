import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/market/clear.js";
import { createMarket } from "../../../src/market/input/create.js";
import type { MarketInput } from "../../../src/market/model/input.js";
import type { MarketOptions } from "../../../src/market/input/options.js";
import { MAIN_RULES, type PricedMarket } from "../../../src/market/model/result.js";
import { arbitraryMarket, expectNear, priced } from "../../support/priced.js";

const runs = (count: number) => ({ numRuns: count });

/** All three rules with ranges. An infeasible market is passed over. */
async function allRules(input: MarketInput, options: MarketOptions = {}) {
  const result = await clearMarket(createMarket(input), { rule: "all", ranges: true, ...options });
  fc.pre(result.status !== "infeasible");
  expect([
    result.status,
    result.message,
    ...result.warnings.filter((text) => !/(is|are) not unique/.test(text)),
  ]).toEqual(["optimal", undefined]);
  return (result as PricedMarket).rules!;
}

function allPrices({ prices, reservePrices }: PricedMarket) {
  const byPlace = prices.toSorted((a, b) => a.period - b.period || a.bus! - b.bus!);
  return [...byPlace.map((price) => ({ ...price, price: price.lmp })), ...reservePrices];
}

function expectSamePrices(first: PricedMarket, second: PricedMarket): void {
  const others = allPrices(second);
  allPrices(first).forEach((price, k) => {
    for (const key of ["price", "low", "high"] as const) expectNear(others[k][key], price[key]!);
  });
}

describe("pricing rules", () => {
  it("leave least lost opportunity under convex-hull, where it is the duality gap; and the money adds up", async () => {
    const cap = fc.constantFrom(undefined, undefined, 50, 500);
    const property = fc.asyncProperty(arbitraryMarket(), cap, async (input, priceCap) => {
      const rules = await allRules(input, { priceCap });
      const { totalCost, uplift, hullValue, hullBracket } = rules["convex-hull"];
      // The high end is the cost of a mix of schedules, so it owes nothing to the settlement.
      expectNear(totalCost - uplift.lostOpportunity!, hullBracket!.high);
      expectNear(hullValue, hullBracket!.high);
      expect(rules.restricted.equilibrium.holds).toBe(true);
      for (const result of Object.values(rules)) {
        expect(result.uplift.lostOpportunity).toBeGreaterThan(uplift.lostOpportunity! - 1e-6);
        const { demandPayment, congestionRent, lossRent, balanced } = result.settlement;
        const paid = result.units.reduce((sum, { revenue }) => sum + revenue, 0);
        expectNear(paid + congestionRent + lossRent, demandPayment);
        expect(balanced).toBe(true);
        for (const { price, low, high, unique } of allPrices(result)) {
          expect(unique).toBe((high ?? Infinity) - (low ?? -Infinity) <= 1e-7);
          expect(price).toBeGreaterThanOrEqual(low ?? -Infinity);
          expect(price).toBeLessThanOrEqual(high ?? Infinity);
        }
      }
    });
    await fc.assert(property, runs(40));
  });

  it("agree in a convex market, with no uplift", async () => {
    const property = fc.asyncProperty(arbitraryMarket({ convex: true }), async (input) => {
      const rules = await allRules(input);
      for (const rule of MAIN_RULES) {
        expectSamePrices(rules.restricted, rules[rule]);
        expectNear(rules[rule].uplift.lostOpportunity, 0, 1e-5);
        expect(rules[rule].equilibrium.holds).toBe(true);
      }
    });
    await fc.assert(property, runs(30));
  });

  it("give the same prices whatever the order of units, buses and lines", async () => {
    const property = fc.asyncProperty(arbitraryMarket(), async (input) => {
      const network = input.network && {
        ...input.network,
        buses: input.network.buses.toReversed(),
        branches: input.network.branches.toReversed(),
      };
      const first = await allRules(input);
      const second = await allRules({ ...input, network, units: input.units.toReversed() });
      const commitment = ({ units }: PricedMarket) =>
        units
          .map(({ name, on }) => name + on)
          .sort()
          .join();
      const isSame = commitment(first.restricted) === commitment(second.restricted);
      for (const rule of MAIN_RULES)
        if (isSame || rule !== "restricted") expectSamePrices(first[rule], second[rule]);
    });
    await fc.assert(property, runs(25));
  });

  it("give ranges whose ends are the slopes of the cost, and of the hull value, in the demand", async () => {
    const step = 1e-3;
    const property = fc.asyncProperty(arbitraryMarket({ linear: true }), fc.nat(), async (market, pick) => {
      const rules = await allRules(market);
      const at = pick % rules.restricted.prices.length;
      const { period, bus } = rules.restricted.prices[at];
      const shifted = (mw: number): MarketInput => {
        const extra = (market.demand as number[]).map((_, t) => (t + 1 === period ? -mw : 0));
        const load = { name: "load", bus: bus ?? undefined, renewable: true, minMw: extra, maxMw: extra };
        return { ...market, units: [...market.units, load] };
      };
      for (const [end, mw] of [
        ["low", -step],
        ["high", step],
      ] as const) {
        const { units, ...rest } = shifted(mw);
        const fixed = units.map((unit, k) => {
          const on = rules.restricted.units[k]?.on.map(Boolean);
          return { ...unit, mustRun: on, available: on };
        });
        const dispatch = await clearMarket(createMarket({ ...rest, units: fixed }));
        const slope = "totalCost" in dispatch ? (dispatch.totalCost - rules.restricted.totalCost) / mw : null;
        expectNear(rules.restricted.prices[at][end], slope, 1e-4);
        if (slope === null) continue;
        const { hullValue } = await priced(shifted(mw), { rule: "convex-hull" });
        expectNear(
          rules["convex-hull"].prices[at][end],
          (hullValue! - rules["convex-hull"].hullValue!) / mw,
          1e-4,
        );
      }
    });
    await fc.assert(property, runs(25));
  });
});
