import { describe, expect, it } from "vitest";
import { readMarket } from "../../src/files/read-market.js";
import { clearMarket } from "../../src/market/clear.js";
import { createMarket } from "../../src/market/input/create.js";
import type { Market } from "../../src/market/model/market.js";
import { createProblem } from "../../src/market/input/problem.js";
import { commitmentPrices } from "../../src/market/pricing/commitment-prices.js";
import type { PricedMarket, UnitResult } from "../../src/market/model/result.js";
import { selfSchedule } from "../../src/market/resources/thermal/self-schedule/self-schedule.js";
import { expectNear, hourly } from "../support/priced.js";
import { examplePath, expectedJson, expectedRows } from "../support/shared.js";

/** The tables write an infinite end as "inf". */
const end = (text: string | number) => (/inf/.test(String(text)) ? null : Number(text));

async function allRules(market: Market) {
  const result = await clearMarket(market, { rule: "all", ranges: true });
  expect(result.status).toBe("optimal");
  return (result as PricedMarket).rules!;
}

function scarf(row: Record<string, string>): Market {
  const smokestack = { maxMw: 16, marginalCost: 3, startupCost: 53, rampCost: Number(row.r1) };
  const hightech = { maxMw: 7, marginalCost: 2, startupCost: 30, rampCost: Number(row.r2) };
  const plain = [
    { name: "smokestack", count: 5, ...smokestack },
    { name: "hightech", count: 10, ...hightech },
  ];
  const ramped = [
    { name: "smokestack_running", count: 3, ...smokestack, previousMw: 16 },
    { name: "smokestack_idle", count: 2, ...smokestack },
    { name: "hightech_running", ...hightech, previousMw: 7 },
    { name: "hightech_idle", count: 9, ...hightech },
  ];
  return createMarket({ demand: Number(row.demand), units: row.r1 === "0" ? plain : ramped });
}

function group({ units }: PricedMarket, name: string, on: number): UnitResult[] {
  return units.filter((unit) => unit.name.split("#")[0] === name && unit.on[0] === on);
}

describe("Scarf's market", () => {
  it.each(expectedRows("scarf.csv"))("r = ($r1, $r2), demand $demand", async (row) => {
    const { restricted, "convex-hull": hull } = await allRules(scarf(row));
    const running = (kind: string) =>
      restricted.units.filter(({ name, on }) => name.startsWith(kind) && on[0]).length;
    expectNear(restricted.totalCost, Number(row.total_cost));
    expectNear(restricted.totalCost, Number(row.printed_total_cost));
    expectNear(restricted.rampCost, Number(row.ramp_cost));
    expect([running("smokestack"), running("hightech")]).toEqual([
      Number(row.smokestacks_on),
      Number(row.hightech_on),
    ]);
    for (const [{ prices }, prefix] of [
      [restricted, "price"],
      [hull, "hull_price"],
    ] as const) {
      expectNear(prices[0].lmp, end(row[`${prefix}_low`]));
      expectNear(prices[0].low, end(row[`${prefix}_low`]));
      expectNear(prices[0].high, end(row[`${prefix}_high`]));
    }
    expect(restricted.equilibrium.holds).toBe(true);
    expectNear(hull.hullValue, Number(row.hull_value));
    expectNear(hull.uplift.lostOpportunity, Number(/min uplift ([\d.]+)/.exec(row.note)![1]));
  });

  it.each(expectedRows("scarf-startup.csv"))(
    "r = ($r1, $r2), demand $demand: $group, on = $on",
    async (row) => {
      const market = scarf(row);
      const { restricted, "convex-hull": hull } = await allRules(market);
      const units = group(restricted, row.group, Number(row.on));
      expect(units).toHaveLength(Number(row.count));
      const k = restricted.units.indexOf(units[0]);
      const { outputMw, cost, on } = units[0];
      expectNear(outputMw[0], Number(row.mw_each));
      expectNear(hull.units[k].lostOpportunity, Number(row.hull_uplift_each));

      // In two cells the printed price is another valid one, and the start-up prices move with it.
      const price = Number(row.price);
      const resources = restricted.units.map(({ on, outputMw, reserveMw }) => ({ on, outputMw, reserveMw }));
      const schedule = { resources, shortfallMw: [[0]] };
      const [payment] = (await commitmentPrices(createProblem(market, "copper"), schedule, [[price]]))[k].on;
      expectNear(payment, Number(row.startup_price_high));
      if (Math.abs(restricted.prices[0].lmp - price) < 1e-9) {
        expectNear(units[0].commitmentPrice[0], payment);
        expectNear(units[0].profit, Number(row.profit_each));
      } else expect([row.r1, restricted.prices[0].lmp]).toEqual(["0", 2]);

      const regret = (paid: number) =>
        selfSchedule(hourly(market.units[k]), { outputMw: [price], on: [paid] }).profit -
        (price * outputMw[0] + paid * on[0] - cost);
      const edge = Number(on[0] ? row.equilibrium_low : row.equilibrium_high);
      expectNear(regret(edge), 0);
      expectNear(regret(edge + (on[0] ? -0.01 : 0.01)), 0.01);
    },
  );
});

const { markets } = expectedJson("markets.json");

describe("the example markets", () => {
  const auctions = Object.keys(markets).flatMap((file) =>
    (markets[file].cases ?? []).map((each: object) => ({ file, ...each })),
  );

  it.each(auctions)("$file at $demand MW", async (expected) => {
    const market = await readMarket(examplePath(expected.file), { demand: expected.demand });
    const { restricted, "convex-hull": hull } = await allRules(market);
    expectNear(restricted.totalCost, expected.total_cost);
    expectNear(restricted.rampCost, expected.ramp_cost);
    expectNear(restricted.prices[0].lmp, expected.startup_prices_at);
    for (const side of ["low", "high"] as const) {
      expectNear(restricted.prices[0][side], end(expected[`price_${side}`]));
      expectNear(hull.prices[0][side], end(expected[`hull_price_${side}`]));
    }
    for (const name of Object.keys(expected.units)) {
      const offer = expected.units[name];
      const [open, closed] = [group(restricted, name, 1), group(restricted, name, 0)];
      expect([open.length, closed.length]).toEqual([offer.on, offer.off]);
      for (const unit of open) expectNear(unit.outputMw[0], offer.mw_each);
      for (const unit of open) expectNear(unit.commitmentPrice[0], offer.startup_price_on);
      for (const unit of closed) expectNear(unit.commitmentPrice[0], offer.startup_price_off_max);
    }
    expect(restricted.equilibrium.holds).toBe(true);
    expectNear(hull.hullValue, expected.hull_value);
    expectNear(hull.uplift.lostOpportunity, expected.min_uplift);
  });

  it.each(Object.keys(markets).filter((file) => file.endsWith(".json")))("%s", async (file) => {
    const expected = markets[file];
    const { restricted, "convex-hull": hull } = await allRules(await readMarket(examplePath(file)));
    expectNear(restricted.totalCost, expected.total_cost);
    expectNear(restricted.rampCost, expected.ramp_cost);
    for (const { name, on, outputMw } of restricted.units) {
      expect(on).toEqual(expected.commitment[name]);
      outputMw.forEach((mw, t) => expectNear(mw, expected.dispatch[name][t]));
    }
    for (const [result, prefix] of [
      [restricted, ""],
      [hull, "hull_"],
    ] as const) {
      for (const side of ["low", "high"] as const) {
        result.prices.forEach((price, t) => {
          expectNear(price[side], expected[`${prefix}price_${side}`][t]);
          expectNear(price.lmp, expected[`${prefix}price_${side}`][t]);
        });
        result.reservePrices.forEach((reserve, t) => {
          expectNear(reserve[side], expected[`${prefix}reserve_price_${side}`]?.[t] ?? 0);
          expectNear(reserve.price, expected[`${prefix}reserve_price_${side}`]?.[t] ?? 0);
        });
      }
    }
    expect(restricted.equilibrium.holds).toBe(true);
    expectNear(hull.hullValue, expected.hull_value);
    expectNear(hull.uplift.lostOpportunity, expected.min_uplift);
  });
});
