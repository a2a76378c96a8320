// A kind of resource that src/ knows nothing of.
import { describe, expect, it } from "vitest";
import { clearProblem } from "../../src/market/clear.js";
import { createMarket } from "../../src/market/input/create.js";
import { readOptions } from "../../src/market/input/options.js";
import { createProblem } from "../../src/market/input/problem.js";
import type { Setting } from "../../src/market/model/problem.js";
import type { Resource } from "../../src/market/model/resource.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { RESOURCE_KINDS } from "../../src/market/resources/kinds.js";
import { ResourceRows } from "../../src/market/resources/shared/rows.js";
import { constant } from "../../src/solver/expression.js";
import { expectNear } from "../support/priced.js";

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** An import of up to 50 MW at a price, with a fee for each period in use and an energy budget. */
function budgetedImport(setting: Setting, price: number, fee: number, budgetMwh: number): Resource {
  const { timeline } = setting;
  return {
    name: "import",
    supplies: [{ kind: "energy", place: 0, quantity: "importMw", weight: 1 }],
    choices: ["inUse"],
    fixings: timeline.series(() => null),
    isQuadratic: false,
    addTo(model, fixings, place) {
      const rows = new ResourceRows(model, place);
      const inUse = fixings.map((fixing) => rows.addBinary(fixing));
      const importMw = inUse.map(() => rows.addAmount(50));
      const left = constant(budgetMwh);
      importMw.forEach((mw, t) => {
        rows.require("capacity", t, inUse[t].times(50).add(mw, -1));
        model.addCost(mw.times(price).add(inUse[t], fee));
        left.add(mw, -1);
      });
      rows.require("budget", 0, left);
      return { quantities: { inUse, importMw }, squares: [] };
    },
    costOf({ inUse, importMw }) {
      const total = price * sum(importMw) + fee * sum(inUse);
      return { production: total, startup: 0, shutdown: 0, ramp: 0, total };
    },
    audit({ inUse, importMw }, findings) {
      findings.atMost(sum(importMw), budgetMwh, () => "the import's budget");
      importMw.forEach((mw, t) => findings.within(mw, 0, 50 * inUse[t], () => "the import's capacity"));
      const cost = sum(importMw.map((mw, t) => price * mw + fee * inUse[t]));
      return { cost, rampCost: 0, bus: null, injectionMw: importMw, reserves: [] };
    },
    report({ inUse, importMw }, account, payments, lists) {
      const series = { on: [...inUse], outputMw: [...importMw], reserveMw: inUse.map(() => 0) };
      lists.units.push({
        name: "import",
        bus: null,
        ...series,
        commitmentPrice: [...(payments.inUse ?? [])],
        ...account,
      });
    },
    injectionRange: () => ({ minMw: 0, maxMw: 50 }),
    offerPrices: () => [price],
    identity: () => `import ${[price, fee, budgetMwh]}`,
    withoutCosts: () => budgetedImport(setting, 0, 0, budgetMwh),
  };
}

async function clear(demand: number[], budgetMwh: number) {
  const units = [
    { name: "base", maxMw: 100, marginalCost: 20 },
    { name: "peak", maxMw: 100, marginalCost: 60 },
  ];
  const market = createMarket({ demand, units });
  const kind = {
    resourcesOf: (setting: Setting) => [budgetedImport(setting, 10, 100, budgetMwh)],
    carry: () => ({}),
  };
  const problem = createProblem(market, "copper", Infinity, [...RESOURCE_KINDS, kind]);
  return (await clearProblem(problem, readOptions(market, { rule: "all" }))).result as PricedMarket;
}

describe("a new kind of resource", () => {
  it("clears, is priced under all three rules and is settled", async () => {
    // The 60 MWh displace all 50 MWh of the peaker, and the other 10 displace the base unit, for no further fee.
    const result = await clear([80, 130, 120], 60);
    expect(result.status, result.message).toBe("optimal");
    expectNear(result.totalCost, 270 * 20 + 60 * 10 + 2 * 100);
    const { restricted, relaxed, "convex-hull": hull } = result.rules!;
    const imported = restricted.units[2];
    expect(imported.on).toEqual([0, 1, 1]);
    for (const { lmp } of restricted.prices) expectNear(lmp, 20);
    expectNear(imported.revenue, 1200);
    expectNear(imported.cost, 800);
    expect(restricted.equilibrium.holds).toBe(true);
    // Relaxed, the fee is 2 $/MWh, which the budget's dual absorbs.
    for (const { lmp } of relaxed.prices) expectNear(lmp, 20);
    // At 20 $/MWh it would earn 400 with either one fee or two, so nobody has a regret, and the hull is the cost.
    expectNear(hull.hullValue, result.totalCost);
    for (const { settlement } of [restricted, relaxed, hull]) expect(settlement.balanced).toBe(true);
  });

  it("has its regret found, and left least by convex hull prices", async () => {
    const { rules, totalCost } = await clear([105, 104], 40);
    const { restricted, "convex-hull": hull } = rules!;
    // It pays both fees to displace the peaker, where at 20 $/MWh it would rather sell all in one period.
    expectNear(totalCost, 169 * 20 + 40 * 10 + 200);
    expectNear(restricted.units[2].lostOpportunity, 100);
    expect(restricted.equilibrium.holds).toBe(true);
    expectNear(hull.hullValue, totalCost - 100);
    expectNear(hull.hullBracket!.high, totalCost - 100);
  });

  it("counts in the message of an infeasible market", async () => {
    expect((await clear([240, 240], 60)).message).toContain("supply falls short");
  });
});
