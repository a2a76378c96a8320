import { describe, expect, it } from "vitest";
import { readMarket } from "../../src/files/read-market.js";
import { clearMarket } from "../../src/market/clear.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { expectedRows, hasData, sharedPath } from "../support/shared.js";

describe.skipIf(!hasData("pglib-uc"))("convex hull prices of the RTS-GMLC days", () => {
  const days = expectedRows("pglib-uc.csv").filter(({ file }) => file.startsWith("rts_gmlc"));

  it.each(days)("$file", { timeout: 300_000 }, async (known) => {
    const market = await readMarket(sharedPath("data", "pglib-uc", known.file));
    // The hull value does not depend on the schedule, so any fair one will do.
    const result = (await clearMarket(market, { rule: "convex-hull", gapPercent: 10 })) as PricedMarket;
    expect(result.status).toBe("optimal");
    expect(result.hullBracket!.gapPercent).toBeLessThanOrEqual(0.01);
    expect(result.hullValue).toBeGreaterThanOrEqual(Number(known.plain_lp_bound));
    expect(result.hullValue).toBeLessThanOrEqual(Number(known.best_known_cost));
    expect(result.settlement.balanced).toBe(true);
  });
});

describe.skipIf(!hasData("belgian"))("convex hull prices of the Belgian day", () => {
  it("close their bracket to 0.01% within 40 steps", { timeout: 900_000 }, async () => {
    const market = await readMarket(sharedPath("data", "belgian", "autumn-weekday.json"));
    const controller = new AbortController();
    const { rules } = (await clearMarket(market, {
      rule: "all",
      priceCap: 3000,
      gapPercent: 10,
      timeLimit: Infinity,
      signal: controller.signal,
      onProgress: ({ stage, iteration = 0, gapPercent = Infinity }) => {
        if (stage === "convex hull prices" && (iteration >= 40 || gapPercent <= 0.01)) controller.abort();
      },
    })) as PricedMarket;
    const { hullBracket, uplift } = rules!["convex-hull"];
    expect(hullBracket!.gapPercent).toBeLessThanOrEqual(0.01);
    expect(uplift.lostOpportunity).toBeLessThan(rules!.relaxed.uplift.lostOpportunity!);
  });
});
