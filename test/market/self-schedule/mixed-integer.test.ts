import { describe, expect, it } from "vitest";
import { Run } from "../../../src/core/run.js";
import { createMarket } from "../../../src/index.js";
import type { Unit } from "../../../src/market/model/market.js";
import { selfSchedule } from "../../../src/market/resources/thermal/self-schedule/self-schedule.js";
import { solveSelfSchedule } from "../../../src/market/formulation/self-schedule.js";
import { createProblem } from "../../../src/market/input/problem.js";
import { revenueAt } from "../../../src/market/model/resource.js";
import { constant, type Expression, term } from "../../../src/solver/expression.js";
import { solveMixedInteger } from "../../../src/solver/highs/mixed-integer.js";
import { Model } from "../../../src/solver/model.js";
import { expectNear, priced, hourly } from "../../support/priced.js";
import { dice, randomMarket } from "../../support/random-market.js";

/** Above any output in these tests. */
const BIG_MW = 500;

/** A unit's best profit with linear costs, by a plain big-M program that shares nothing with the market's. */
async function profitByHighs(unit: Unit, energy: number[], reserve: number[], bonus: number[]) {
  const model = new Model();
  const sum = (...parts: Expression[]) => parts.reduce((total, part) => total.add(part), constant(0));
  const not = (flag: Expression) => constant(1).add(flag, -1);
  const atMost = (left: Expression, right: Expression) => model.addNonnegative(sum(right).add(left, -1));
  /** left ≤ limit, unless one of the flags is 1. */
  const unless = (flags: Expression[], left: Expression, limit: number) =>
    limit < Infinity &&
    atMost(
      left,
      sum(...flags)
        .times(BIG_MW)
        .addConstant(limit),
    );
  const payAtLeast = (amounts: Expression[]) => {
    const paid = term(model.addVariable(-1e6));
    for (const amount of amounts) atMost(amount, paid);
    model.addCost(paid);
  };
  const states = energy.map(() => term(model.addInteger(0, 1)));
  const outputs = energy.map(() => term(model.addVariable(0, BIG_MW)));
  const reserves = energy.map(() => term(model.addVariable(0, unit.maxReserveMw)));
  const { initial } = unit;
  const on = (t: number) => states[t] ?? constant(Number(initial.on === t >= -initial.periods));
  energy.forEach((_, t) => {
    const [mw, topMw] = [outputs[t], sum(outputs[t], reserves[t])];
    const previousMw = outputs[t - 1] ?? constant(initial.outputMw);
    const [now, before] = [on(t), on(t - 1)];
    atMost(now.times(unit.minMw[t]), mw);
    atMost(topMw, now.times(unit.maxMw[t]));
    if (unit.forced[t] !== null) model.addZero(sum(now).addConstant(-Number(unit.forced[t])));
    unless([not(now), not(before)], sum(topMw).add(previousMw, -1), unit.rampUpMw);
    unless([not(now), not(before)], sum(previousMw).add(mw, -1), unit.rampDownMw);
    unless([not(now), before], topMw, Math.min(unit.startupMw, unit.minMw[t] + unit.rampUpMw));
    unless([now, not(before)], previousMw, unit.minMw[Math.max(0, t - 1)] + unit.rampDownMw);
    unless([now, not(before)], sum(previousMw, reserves[t - 1] ?? constant(0)), unit.shutdownMw);
    const stop = sum(before).add(now, -1);
    for (let k = 1; k <= unit.minUp; k++) atMost(stop, on(t - k));
    for (let k = 1; k <= unit.minDown; k++) atMost(stop.times(-1), not(on(t - k)));

    const offFor = (lag: number) =>
      sum(now).add(sum(...Array.from({ length: lag }, (_, k) => on(t - 1 - k))), -1);
    payAtLeast([
      constant(0),
      ...unit.startupCosts.map(({ lag, cost }, k) => offFor(k ? lag : 1).times(cost)),
    ]);
    payAtLeast([constant(0), stop.times(unit.shutdownCost)]);
    payAtLeast(unit.costLines.map(({ slope, intercept }) => mw.times(slope).add(now, intercept)));
    model.addCost(mw.times(-energy[t]).add(reserves[t], -reserve[t]).add(now, -bonus[t]));
  });
  const { ending, bound } = await solveMixedInteger(model.compile(), { run: new Run(), gap: 0 });
  expect(["optimal", "infeasible"]).toContain(ending);
  return -bound;
}

function randomCase(seed: number, periods: number) {
  const { roll, pick } = dice(1000 + seed);
  const series = <T>(draw: () => T) => Array.from({ length: periods }, draw);
  return {
    input: randomMarket(seed, { units: 1, periods }).units[0],
    energy: series(() => pick(roll(-300, 200), roll(200, 800)) / 10),
    reserve: series(() => pick(0, roll(0, 150) / 10)),
    bonus: series(() => pick(0, 0, roll(-300, 300))),
    available: series(() => roll(0, 15) > 0),
  };
}

describe("a unit's best profit by dynamic programming", () => {
  it("equals that of a mixed-integer program over 12 periods, with reserve and commitment prices", async () => {
    for (let seed = 1; seed <= 16; seed++) {
      const { input, energy, reserve, bonus, available } = randomCase(seed, 12);
      const units = [{ ...input, available, quadraticCost: 0, rampCost: 0 }];
      const [unit] = createMarket({ periods: 12, reserves: 1, units }).units;
      const expected = await profitByHighs(unit, energy, reserve, bonus);
      expect(
        selfSchedule(hourly(unit), { outputMw: energy, reserveMw: reserve, on: bonus }).profit,
        `seed ${seed}`,
      ).toBeCloseTo(expected, 2);
    }
  });

  it("equals the general best response, which solves the unit's own rows", async () => {
    for (let seed = 1; seed <= 24; seed++) {
      const { input, energy, reserve, bonus, available } = randomCase(seed, 6);
      // After an outage it must run for a period, whatever its minimum down time.
      const outage = available.map((_, t) => seed % 2 === 0 && t === seed % 5);
      const mustRun = outage.map((_, t) => seed % 4 === 0 && outage[t - 1] === true && available[t]);
      const market = createMarket({
        periods: 6,
        reserves: 1,
        units: [{ ...input, available, outage, mustRun }],
      });
      const [resource] = createProblem(market, "copper").resources;
      const prices = { outputMw: energy, reserveMw: reserve, on: bonus };
      const { profit } = resource.bestResponse!(prices)!;
      if (resource.fault!()) continue;
      const general = await solveSelfSchedule(resource, prices);
      expect(general.profit, `seed ${seed}`).toBeCloseTo(profit, 5);
      if (profit === -Infinity) continue;
      const schedule = general.schedule();
      expectNear(revenueAt(prices, schedule) - resource.costOf(schedule).total, profit);
    }
  });

  it("equals what the commitment search makes of the same prices, with quadratic and ramp costs", async () => {
    for (let seed = 1; seed <= 8; seed++) {
      const { input, energy } = randomCase(seed, 6);
      const seller = { ...input, quadraticCost: 0.05, rampCost: 0.02 * seed };
      // Each period has a buyer of any amount at its price.
      const buyers = energy.map((marginalCost, period) => ({
        name: `buyer ${period}`,
        side: "buy" as const,
        mustRun: true,
        maxMw: energy.map((_, t) => (t === period ? BIG_MW : 0)),
        marginalCost,
      }));
      const market = { periods: 6, units: [seller, ...buyers] };
      const { profit } = selfSchedule(hourly(createMarket(market).units[0]), { outputMw: energy });
      expectNear(profit, -(await priced(market)).totalCost);
    }
  });
});
