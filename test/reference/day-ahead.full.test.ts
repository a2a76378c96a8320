import { describe, expect, it } from "vitest";
import { clearMarket, type Progress } from "../../src/index.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { readMarket } from "../../src/node.js";
import { expectedRows, hasData, sharedPath } from "../support/shared.js";

const cases = expectedRows("pglib-uc.csv");

describe.skipIf(!hasData("pglib-uc"))("PGLib-UC", () => {
  it.each(cases)("$file comes within 0.5% of the best known cost at the default limits", async (row) => {
    const [cost, bound] = [Number(row.best_known_cost), Number(row.best_known_bound)];
    // The cost only falls, so the rest of the time limit could add nothing to this test.
    const enough = new AbortController();
    const onProgress = (now: Progress) => now.cost! <= 1.005 * cost && enough.abort();
    const market = await readMarket(sharedPath("data/pglib-uc", row.file));
    const result = (await clearMarket(market, { signal: enough.signal, onProgress })) as PricedMarket;
    expect(result.totalCost).toBeLessThanOrEqual(1.005 * cost);
    expect(result.totalCost).toBeGreaterThanOrEqual(bound - 0.01);
    expect(result.lowerBound).toBeLessThanOrEqual(cost + 0.01);
    if (row.plain_lp_bound) expect(result.lowerBound).toBeGreaterThan(Number(row.plain_lp_bound));
    expect(result.equilibrium.holds).toBe(true);
  });

  it.each(cases.filter(({ file }) => !file.startsWith("ferc")))(
    "$file with ramp costs reaches a proven 1%",
    async (row) => {
      const market = await readMarket(sharedPath("data/pglib-uc", row.file), { rampCost: 0.05 });
      const result = (await clearMarket(market, { gapPercent: 1 })) as PricedMarket;
      expect(result).toMatchObject({ status: "optimal", equilibrium: { holds: true } });
      expect(result.gapPercent).toBeLessThanOrEqual(1);
      expect(result.rampCost).toBeGreaterThan(0);
    },
  );
});

it("clears the bundled day under soc to 1%, and says how far that is from an AC power flow", async () => {
  const market = await readMarket("cases/day-ahead.json", { network: "cases/mesh30.m" });
  const result = (await clearMarket(market, { model: "soc", gapPercent: 1 })) as PricedMarket;
  expect(result).toMatchObject({ status: "optimal", equilibrium: { holds: true } });
  expect(result.prices).toHaveLength(24 * 30);
  expect(result.warnings.join()).toMatch(/AC balance of a bus by up to [\d.]+ MVA/);
});
