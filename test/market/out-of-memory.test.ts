import { afterEach, expect, it, vi } from "vitest";
import { clearMarket, createMarket, type PricedMarket } from "../../src/index.js";
import { Runtime } from "../../src/solver/highs/runtime.js";
import * as threads from "../../src/solver/highs/thread.js";
import { priced, scarfUnits } from "../support/priced.js";

afterEach(() => void vi.restoreAllMocks());

it("a market for which HiGHS has no memory keeps its schedule and a valid bound, and claims no more", async () => {
  const input = { demand: [20, 11], units: scarfUnits.map((unit) => ({ ...unit, count: 2 })) };
  const { totalCost: least } = await priced(input);
  vi.spyOn(threads, "runOnThread").mockResolvedValue(false);
  vi.spyOn(Runtime.prototype, "attempt").mockReturnValue(undefined);
  const result = (await clearMarket(createMarket(input), { rule: "all" })) as PricedMarket;
  expect(result).toMatchObject({ status: "feasible", message: expect.stringContaining("memory") });
  expect(result.lowerBound).toBeLessThan(least);
  expect(result.totalCost).toBeGreaterThan(least - 1e-6);
});
