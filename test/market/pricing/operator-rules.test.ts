import { describe, expect, it } from "vitest";
import {
  clearMarket,
  createMarket,
  type Market,
  type MarketOptions,
  type PricedMarket,
} from "../../../src/index.js";
import { RULES } from "../../../src/market/model/result.js";
import { readMarket } from "../../../src/node.js";
import { gridconeInProcess } from "../../support/in-process.js";
import { operatorMarket } from "../../support/operator-market.js";
import { expectNear, priced, triangle } from "../../support/priced.js";
import { randomMarket } from "../../support/random-market.js";
import { examplePath, expectedJson } from "../../support/shared.js";

const { existingRules, newRules } = expectedJson("literature.json");
const published = (rule: string) => newRules.find((entry) => entry.rule === rule);
const read = ({ file }, demand?: number) => readMarket(examplePath(`literature/${file}`), { demand });

async function pricesOf(market: Market, options: MarketOptions) {
  const result = (await clearMarket(market, options)) as PricedMarket;
  expect(result.status, result.message).toBe("optimal");
  return result.prices.map(({ lmp }) => lmp);
}

/** To the digits that a figure is published with. */
function expectPrinted(actual: number | number[], printed: number | number[]) {
  const digits = Math.max(...[printed].flat().map((figure) => String(figure).split(".")[1]?.length ?? 0));
  const tolerance = digits === 0 ? 1e-5 : 0.5 * 10 ** -digits + 1e-9;
  expect([actual].flat()).toHaveLength([printed].flat().length);
  [printed]
    .flat()
    .forEach((figure, k) =>
      expect(Math.abs([actual].flat()[k] - figure), `${actual} for ${printed}`).toBeLessThanOrEqual(
        tolerance,
      ),
    );
}

const eligible = (market: Market, ...names: string[]): Market => ({
  ...market,
  units: market.units.map((unit) => ({ ...unit, fastStart: names.includes(unit.name) })),
});

describe("the published examples", () => {
  const cases = existingRules.flatMap(({ rows, ...entry }) =>
    (rows ?? [{}]).map((row) => ({ ...entry, ...row })),
  );
  it.each(cases)("of the first three rules: $file at $demand MW", async (entry) => {
    const { rules, totalCost, units } = (await clearMarket(await read(entry, entry.demand), {
      rule: "all",
    })) as PricedMarket;
    const { restricted, relaxed, "convex-hull": hull } = rules!;
    const lmps = ({ prices }: PricedMarket) => prices.map(({ lmp }) => lmp);
    const lost = (result: PricedMarket) => result.units.map(({ lostOpportunity }) => lostOpportunity!);
    const found = {
      totalCost,
      restricted: lmps(restricted),
      relaxed: lmps(relaxed),
      convexHull: lmps(hull),
      convexHullByScipyNotPublished: lmps(hull),
      commitmentPayments: restricted.settlement.commitmentRevenue,
      makeWhole: restricted.uplift.makeWhole,
      hullUplift: hull.uplift.lostOpportunity!,
      restrictedLostOpportunity: lost(restricted),
      hullLostOpportunity: lost(hull),
      outputMw: units.flatMap(({ outputMw }) => outputMw),
    };
    for (const key of Object.keys(entry).filter(
      (each) => !["file", "source", "read", "demand"].includes(each),
    ))
      expectPrinted(found[key], [entry[key]].flat(2));
  });

  it("of fast-start pricing", async () => {
    const entry = published("fast-start");
    expectPrinted(
      await pricesOf(eligible(await read(entry, entry.demand), "turbine"), { rule: "fast-start" }),
      entry.price,
    );
  });

  it("of the online-only relaxation", async () => {
    const entry = published("online-only relaxation (CHPq)");
    const market = eligible(await read(entry, entry.demand), "unit1", "unit2");
    expectPrinted(await pricesOf(market, { rule: "fast-start", onlineOnly: true }), entry.price);
    expectPrinted(await pricesOf(market, { rule: "fast-start" }), 12);
  });

  it("of the dispatchable model", async () => {
    const [miso, gribik] = [published("approximate ELMP"), published("dispatchable")];
    expectPrinted(await pricesOf(await read(miso), { rule: "dispatchable" }), miso.allUnits);
    expectPrinted(
      await pricesOf(await read(miso), { rule: "dispatchable", onlineOnly: true }),
      miso.onlineOnly,
    );
    for (const [k, demand] of gribik.demand.entries())
      expectPrinted(await pricesOf(await read(gribik, demand), { rule: "dispatchable" }), gribik.price[k]);
  });

  it("of average incremental cost", async () => {
    const entry = published("average incremental cost");
    expectPrinted(await pricesOf(await read(entry), { rule: "average-incremental" }), entry.price);
  });
});

describe("on random markets", () => {
  const secured = (seed: number) => {
    const market = operatorMarket(seed);
    const onBus = <Part>(part: Part, k: number) => ({ ...part, bus: 1 + ((seed + k) % 3) });
    const contingencies = { outages: "all" as const, emergencyFactor: 1.5, penalty: 150 };
    return {
      ...market,
      units: market.units.map(onBus),
      storage: market.storage.map(onBus),
      network: triangle(25),
      contingencies,
    };
  };
  const markets = [1, 2, 3, 4, 5, 6].flatMap((seed) => [
    [`operator ${seed}`, seed % 2 ? operatorMarket(seed) : secured(seed)],
    [
      `ramping ${seed}`,
      { ...randomMarket(seed, { units: 3, periods: 4, network: seed % 2 === 0 }), priceCap: 500 },
    ],
  ]);

  it.each(markets)(
    "every rule balances, and average-incremental makes whole what was started: %s",
    async (_, input) => {
      const market = createMarket({
        ...input,
        units: input.units.map((unit, k) => ({ ...unit, fastStart: k === 0 })),
      });
      const rule = ["fast-start", "dispatchable", "average-incremental"] as const;
      const result = (await clearMarket(market, {
        rule,
        onlineOnly: input.demand[0] % 2 === 0,
      })) as PricedMarket;
      if (!result.rules) return expect(result.message).toMatch(/exceeds|no schedule|reserve/);
      expect([result.status, result.message]).toEqual(["optimal", undefined]);
      for (const name of rule) expect(result.rules[name]!.settlement.balanced).toBe(true);
      result.rules["average-incremental"]!.units.forEach(({ makeWhole, cost }, k) => {
        if (!market.units[k].initial.on && !market.units[k].forced.includes(true))
          expect(makeWhole).toBeLessThan(1e-5 * (1 + Math.abs(cost)));
      });
    },
  );

  it.each([1, 2, 3, 4])("all rules agree without fixed costs or minimum outputs: %i", async (seed) => {
    const input = seed % 2 ? operatorMarket(seed) : secured(seed);
    const convex = {
      minMw: 0,
      noLoadCost: 0,
      startupCost: 0,
      minUp: 0,
      minDown: 0,
      regulation: undefined,
      outage: false,
      fastStart: true,
    };
    const online = ({ regulation_up, spinning_reserve }) => ({ regulation_up, spinning_reserve });
    const units = input.units.map((unit, k) =>
      k < 2 ? { ...unit, ...convex, reserveOffers: online(unit.reserveOffers) } : unit,
    );
    const storage = input.storage.map((store) => ({ ...store, simultaneous: true }));
    const { rules } = await priced({ ...input, units, storage }, { rule: RULES });
    for (const rule of RULES)
      rules![rule]!.prices.forEach(({ lmp }, k) => expectNear(lmp, rules!.restricted.prices[k].lmp));
  });
});

describe("a list of rules", () => {
  it("stands side by side, the first in front", async () => {
    const args = [
      "price",
      examplePath("literature/fast-start.csv"),
      "--demand",
      "230",
      "--fast-start",
      "turbine",
    ];
    const { rules, prices } = (
      await gridconeInProcess(...args, "--rule", "fast-start,restricted", "--json")
    ).json();
    expect(Object.keys(rules)).toEqual(["fast-start", "restricted"]);
    expectPrinted([prices[0].lmp, rules.restricted.prices[0].lmp], [50, 20]);
    const { stdout } = await gridconeInProcess(...args, "--rule", "dispatchable,fast-start");
    expect(stdout).toMatch(/\$60.00\/MWh dispatchable and \$50.00\/MWh fast-start/);
  });

  it("warns where no unit is eligible, and refuses what makes no sense", async () => {
    const market = await read(published("fast-start"), 230);
    expect((await clearMarket(market, { rule: "fast-start" })).warnings.join()).toContain(
      "No unit is marked",
    );
    await expect(clearMarket(market, { rule: [] })).rejects.toThrow(/rule/);
    await expect(clearMarket(market, { rule: ["restricted", "fast-strat" as never] })).rejects.toThrow(
      /did you mean/,
    );
    await expect(clearMarket(market, { onlineOnly: true })).rejects.toThrow(/onlineOnly/);
  });

  it("says so where an offer has no program", async () => {
    const market = createMarket({
      demand: 5,
      units: [{ name: "a", maxMw: Infinity, marginalCost: 2, startupCost: 9 }],
    });
    expect(await clearMarket(market, { rule: "dispatchable" })).toMatchObject({
      status: "feasible",
      message: expect.stringContaining("maximum"),
    });
  });
});
