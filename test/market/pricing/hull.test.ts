import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/market/clear.js";
import { createMarket } from "../../../src/market/input/create.js";
import type { MarketInput } from "../../../src/market/model/input.js";
import type { MarketOptions } from "../../../src/market/input/options.js";
import type { PricedMarket } from "../../../src/market/model/result.js";
import { arbitraryMarket } from "../../support/priced.js";

/** An abort ends the search as the time limit does, but at a step that the machine's speed cannot change. */
async function cutShort(input: MarketInput, lastStep: number, options: MarketOptions) {
  const controller = new AbortController();
  const gaps: number[] = [];
  const result = await clearMarket(createMarket(input), {
    ...options,
    signal: controller.signal,
    onProgress: ({ stage, gapPercent }) => {
      if (stage === "convex hull prices" && gaps.push(gapPercent ?? Infinity) >= lastStep) controller.abort();
    },
  });
  return { result: result as PricedMarket, gaps };
}

function expectNoWorse(hull: PricedMarket, relaxed: PricedMarket) {
  const rounding = 1e-9 * (1 + Math.abs(relaxed.totalCost));
  expect(hull.uplift.lostOpportunity).toBeLessThanOrEqual(relaxed.uplift.lostOpportunity! + rounding);
}

/** Slow units with close offers, so that each has a great many schedules that are nearly its best. */
const slowRamps: MarketInput = {
  demand: Array.from({ length: 24 }, (_, t) =>
    Math.round(700 + 250 * Math.sin(t / 4) + 20 * Math.sin(2 * t)),
  ),
  units: Array.from({ length: 12 }, (_, k) => ({
    name: `unit${k}`,
    minMw: 30 + 2 * k,
    maxMw: 130 - 3 * k,
    marginalCost: 40 + 1.3 * k,
    noLoadCost: 40 * (k % 4),
    startupCost: 300 * (k % 3),
    rampUpMw: 6 + (k % 5),
    rampDownMw: 6 + (k % 5),
    minUp: 2 + (k % 4),
    minDown: 2,
    ...(k < 7 && { initiallyOn: true, previousMw: 100 }),
  })),
};
const anySchedule = { priceCap: 3000, gapPercent: 50 };

describe("convex hull prices", () => {
  it("are no worse than the relaxed ones, wherever they are cut short", async () => {
    const property = fc.asyncProperty(
      arbitraryMarket(),
      fc.integer({ min: 1, max: 4 }),
      async (input, step) => {
        const { rules } = (await cutShort(input, step, { rule: "all", priceCap: 500 })).result;
        fc.pre(rules !== undefined);
        expectNoWorse(rules!["convex-hull"], rules!.relaxed);
      },
    );
    await fc.assert(property, { numRuns: 25, seed: 7 });
  });

  it("start from the relaxed ones when they alone are asked for, and say that they were cut short", async () => {
    const relaxed = await cutShort(slowRamps, Infinity, { ...anySchedule, rule: "relaxed" });
    const { result } = await cutShort(slowRamps, 1, { ...anySchedule, rule: "convex-hull" });
    expect(result.status).toBe("feasible");
    expect(result.message).toContain("bracket still open");
    expectNoWorse(result, relaxed.result);
  });

  it("narrow their bracket to 0.01% in few steps, where ramps are slow", async () => {
    const { result, gaps } = await cutShort(slowRamps, Infinity, { ...anySchedule, rule: "convex-hull" });
    // It takes 16 steps.
    expect(Math.min(...gaps.slice(0, 22))).toBeLessThanOrEqual(0.01);
    expect(result.hullBracket!.gapPercent).toBeLessThan(1e-6);
  });
});

it("finds the prices of every rule before it spends time on explaining any", async () => {
  const controller = new AbortController();
  const result = (await clearMarket(createMarket({ ...slowRamps, demand: [700, 780, 850, 870, 930, 900] }), {
    rule: "all",
    ...anySchedule,
    signal: controller.signal,
    onProgress: ({ stage }) => stage === "explanations" && controller.abort(),
  })) as PricedMarket;
  expect(controller.signal.aborted).toBe(true);
  expect(result.rules!["convex-hull"]!.hullBracket!.gapPercent).toBeLessThan(1e-6);
  expect(result.warnings.join()).toContain("what sets each price was cut short");
});
