import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clearMarket, createMarket } from "../../src/index.js";
import type { Unit } from "../../src/market/model/market.js";
import { createProblem } from "../../src/market/input/problem.js";
import type { NetworkModel, Problem } from "../../src/market/model/problem.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { Model } from "../../src/solver/model.js";
import { addFixedUnit, dispatchCost, leastCost, minimum, statesOf } from "../support/market-oracle.js";
import { randomMarket } from "../support/random-market.js";

const scale = Number(process.env.GRIDCONE_RUNS ?? 1);
const STEP_MW = 0.01;

/** The cost is convex in the demand, so a valid price lies between the difference quotients on either side. */
async function expectDifferences(problem: Problem, result: PricedMarket) {
  const commitment = result.units.map(({ on }) => on.map(Boolean));
  const slack = (problem.model === "soc" ? 1e-5 : 1e-7) * (1 + Math.abs(result.totalCost));
  for (const step of [STEP_MW, -STEP_MW]) {
    for (const { period, bus, lmp, unservedMw } of result.prices) {
      // More demand also lifts the limit on what may go unserved.
      if (unservedMw > 0 || lmp > problem.priceCap) continue;
      const cost = await dispatchCost(problem, commitment, { t: period - 1, bus, mw: step });
      expect(cost - result.totalCost).toBeGreaterThanOrEqual(lmp * step - slack / 10);
    }
    for (const { period, price, requirementMw } of result.reservePrices.filter(
      (entry) => entry.requirementMw > 0,
    )) {
      const [zone] = problem.market.reserves;
      const reserves = [
        { ...zone, requirementMw: zone.requirementMw.with(period - 1, requirementMw + step) },
      ];
      const cost = await dispatchCost({ ...problem, market: { ...problem.market, reserves } }, commitment);
      expect(cost - result.totalCost).toBeGreaterThanOrEqual(price * step - slack / 10);
    }
  }
}

async function bestProfit(unit: Unit, result: PricedMarket, position: number) {
  const prices = result.prices.filter(({ bus }) => bus === null || bus === unit.bus);
  let best = -Infinity;
  for (const on of statesOf(unit)) {
    const model = new Model();
    const terms = addFixedUnit(model, unit, on);
    terms?.mw.forEach((mw, t) => {
      model.addCost(mw.times(-unit.weight * prices[t].lmp));
      model.addCost(terms.reserve[t].times(-(result.reservePrices[t]?.price ?? 0)));
      model.addCost(terms.mvar[t].times(-(prices[t].lmpReactive ?? 0)));
    });
    const paid = result.units[position].commitmentPrice.reduce(
      (sum, price, t) => sum + (on[t] ? price : 0),
      0,
    );
    if (terms) best = Math.max(best, paid - (await minimum(model)));
  }
  return best;
}

async function expectAgreement(
  seed: number,
  model: NetworkModel,
  units: number,
  periods: number,
  copies: number,
) {
  const input = randomMarket(seed, { units: units * copies, periods, network: model !== "copper" });
  const kept = input.units.flatMap((unit, k) =>
    k < units ? { ...unit, count: copies } : k < units * copies ? [] : unit,
  );
  const market = createMarket({ ...input, units: kept });
  const priceCap = seed % 4 === 0 ? 70 : Infinity;
  const problem = createProblem(market, model, priceCap);
  const least = await leastCost(problem);
  const result = await clearMarket(market, { model, priceCap });
  if (least === Infinity) {
    expect(result).toMatchObject({
      status: "infeasible",
      message: expect.stringMatching(/ by [\d.e-]+ M|no schedule within/),
    });
    return false;
  }
  expect(result.status, result.message).toBe("optimal");
  const priced = result as PricedMarket;
  const tolerance = 1e-6 * (1 + Math.abs(least));
  expect(Math.abs(priced.totalCost - least)).toBeLessThan(tolerance);
  expect(Math.abs(priced.lowerBound! - least)).toBeLessThan(tolerance);
  await expectDifferences(problem, priced);
  for (const [k, unit] of market.units.entries()) {
    expect(await bestProfit(unit, priced, k)).toBeLessThan(priced.units[k].profit + 10 * tolerance);
  }
  expect(priced.equilibrium.holds).toBe(true);
  return true;
}

describe("small markets agree with enumeration, and their prices with finite differences", () => {
  it.each([
    ["copper", 3, 1, 3, 25],
    ["copper", 2, 1, 5, 10],
    ["copper", 5, 1, 1, 25],
    ["dc", 2, 1, 3, 20],
    ["soc", 2, 1, 2, 15],
    ["copper", 1, 3, 3, 12],
    ["dc", 2, 2, 2, 12],
  ] as const)("%s, %i × %i units, %i periods", async (model, units, copies, periods, runs) => {
    let feasible = 0;
    const property = fc.asyncProperty(fc.noBias(fc.noShrink(fc.nat())), async (seed) => {
      feasible += Number(await expectAgreement(seed, model, units, periods, copies));
    });
    await fc.assert(property, { numRuns: runs * scale });
    expect(feasible).toBeGreaterThan(runs / 3);
  });
});
