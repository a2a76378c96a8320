import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMarket } from "../../../src/market/input/create.js";
import type { UnitInput } from "../../../src/market/model/input.js";
import type { Unit } from "../../../src/market/model/market.js";
import { selfSchedule } from "../../../src/market/resources/thermal/self-schedule/self-schedule.js";
import { unitCost } from "../../../src/market/resources/thermal/unit/costs.js";
import { hourly } from "../../support/priced.js";

const whole = (min: number, max: number) => fc.integer({ min, max });
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 3 });

function problems(squares: boolean) {
  return whole(1, 6).chain((periods) => {
    const series = <T>(value: fc.Arbitrary<T>) => fc.array(value, { minLength: periods, maxLength: periods });
    const square = squares ? fc.constantFrom(0, 0.1, 0.7, 2) : fc.constant(0);
    const unit = fc.record({
      minMw: fc.oneof(whole(0, 3), series(whole(-1, 3))),
      maxMw: fc.oneof(whole(3, 12), series(whole(3, 12))),
      costCurve: fc.tuple(whole(1, 9), whole(0, 9)).map(([kink, rise]) => [
        { mw: 0, cost: 0 },
        { mw: kink, cost: 10 * kink },
        { mw: kink + 1, cost: 10 * kink + 10 + rise },
      ]),
      noLoadCost: whole(0, 20),
      quadraticCost: square,
      rampCost: square,
      startupCost: fc.tuple(whole(0, 20), whole(0, 30)).map(([hot, more]) => [
        { lag: 1, cost: hot },
        { lag: 3, cost: hot + more },
      ]),
      shutdownCost: whole(0, 5),
      rampUpMw: maybe(whole(0, 6)),
      rampDownMw: maybe(whole(0, 6)),
      startupMw: maybe(whole(2, 8)),
      shutdownMw: maybe(whole(2, 8)),
      maxReserveMw: maybe(whole(0, 4)),
      minUp: whole(1, 3),
      minDown: whole(1, 3),
      initiallyOn: fc.boolean(),
      initialPeriods: whole(1, 4),
      previousMw: whole(0, 8),
    });
    const state = series(fc.constantFrom(null, null, null, null, null, null, null, true, false));
    const prices = fc.record({
      energy: series(whole(-5, 40)),
      reserve: series(fc.oneof(fc.constant(0), whole(0, 25))),
    });
    return fc.tuple(unit, state, prices, series(whole(-10, 10))).map(([input, forced, prices, bonus]) => {
      const limits = { mustRun: forced.map((f) => f === true), available: forced.map((f) => f !== false) };
      return { unit: unitOf({ ...input, ...limits }, periods), prices, bonus };
    });
  });
}

function unitOf(input: Omit<UnitInput, "name">, periods = 1): Unit {
  return createMarket({ periods, reserves: 0, units: [{ name: "unit", ...input }] }).units[0];
}

function bestResponse(unit: Unit, prices: { energy: number[]; reserve: number[] }, on: number[] = []) {
  const { profit, schedule } = selfSchedule(hourly(unit), {
    outputMw: prices.energy,
    reserveMw: prices.reserve,
    on,
  });
  return { profit, schedule: schedule() };
}

function keepsTimes(unit: Unit, on: readonly boolean[]): boolean {
  let { on: was, periods: held } = unit.initial;
  return on.every((is, t) => {
    const isRecentlyOut = unit.outage?.some((isOut, s) => isOut && s < t && t - s < unit.minDown);
    const isWaived = unit.outage?.[t] || (unit.forced[t] && isRecentlyOut);
    const isTooSoon = is !== was && held < (was ? unit.minUp : unit.minDown) && !isWaived;
    if (unit.forced[t] === !is || isTooSoon) return false;
    [was, held] = [is, is === was ? held + 1 : 1];
    return true;
  });
}

/** The reserve that output x after y leaves room for, straight from the definition. Negative if x is not allowed. */
function room(unit: Unit, on: readonly boolean[], t: number, y: number, x: number): number {
  const was = t === 0 ? unit.initial.on : on[t - 1];
  if (!on[t]) {
    const limit = Math.min(unit.shutdownMw, unit.minMw[Math.max(t - 1, 0)] + unit.rampDownMw);
    return x !== 0 || (was && y > limit + 1e-8 && !unit.outage?.[t]) ? -1 : 0;
  }
  if (x < unit.minMw[t] - 1e-8 || (was && y - x > unit.rampDownMw + 1e-8)) return -1;
  const ramp = was ? y + unit.rampUpMw : Math.min(unit.startupMw, unit.minMw[t] + unit.rampUpMw);
  const limit = Math.min(
    unit.maxMw[t],
    ramp,
    on[t + 1] === false && !unit.outage?.[t + 1] ? unit.shutdownMw : Infinity,
  );
  return Math.min(limit - x, unit.maxReserveMw);
}

type Case = ReturnType<typeof problems> extends fc.Arbitrary<infer T> ? T : never;

/** The best profit over every commitment and every output on a grid. */
function enumerate({ unit, prices, bonus }: Case, step: number): number {
  const grid = Array.from({ length: 13 / step + 1 }, (_, k) => k * step - 1);
  let best = -Infinity;
  for (let bits = 0; bits < 2 ** bonus.length; bits++) {
    const on = bonus.map((_, t) => ((bits >> t) & 1) === 1);
    if (!keepsTimes(unit, on)) continue;
    const { startup, shutdown } = unitCost(hourly(unit), { on: on.map(Number), outputMw: on.map(() => 0) });
    let states = [{ y: unit.initial.outputMw, profit: -startup - shutdown }];
    on.forEach((is, t) => {
      states = (is ? grid : [0]).map((x) => {
        let profit = -Infinity;
        for (const { y, profit: before } of states) {
          const reserve = room(unit, on, t, y, x);
          const gain = prices.reserve[t] * reserve - unit.rampCost * (x - y) ** 2;
          if (reserve >= 0) profit = Math.max(profit, before + gain);
        }
        const line = Math.max(...unit.costLines.map(({ slope, intercept }) => intercept + slope * x));
        return {
          y: x,
          profit: profit + (is ? prices.energy[t] * x + bonus[t] - line - unit.quadraticCost * x * x : 0),
        };
      });
    });
    best = Math.max(best, ...states.map(({ profit }) => profit));
  }
  return best;
}

/** The response's profit, once its schedule is shown to be allowed and to earn that. */
function provenProfit({ unit, prices, bonus }: Case): number {
  const { profit, schedule } = bestResponse(unit, prices, bonus);
  if (profit === -Infinity) return profit;
  const { outputMw, reserveMw } = schedule;
  const on = schedule.on.map(Boolean);
  expect(keepsTimes(unit, on)).toBe(true);
  let earned = -unitCost(hourly(unit), schedule).total;
  outputMw.forEach((x, t) => {
    expect(room(unit, on, t, outputMw[t - 1] ?? unit.initial.outputMw, x)).toBeGreaterThan(
      reserveMw[t] - 1e-8,
    );
    earned += prices.energy[t] * x + prices.reserve[t] * reserveMw[t] + (on[t] ? bonus[t] : 0);
  });
  expect(earned).toBeCloseTo(profit, 7);
  return profit;
}

describe("a unit's own problem", () => {
  it("equals enumeration where costs are linear, so that whole numbers are best", () => {
    const agrees = (problem: Case) => {
      expect(provenProfit(problem)).toBeCloseTo(enumerate(problem, 1), 7);
    };
    fc.assert(fc.property(problems(false), agrees), { numRuns: 1500 });
  });

  it("is beaten by no schedule on a fine grid, with quadratic and ramp costs", () => {
    const unbeaten = (problem: Case) => {
      expect(provenProfit(problem)).toBeGreaterThanOrEqual(enumerate(problem, 0.25) - 1e-7);
    };
    fc.assert(fc.property(problems(true), unbeaten), { numRuns: 400 });
  });

  it("lets a general bidder produce while it is off", () => {
    const unit = unitOf({ restriction: { g: -1, h: 6, b: -4 }, marginalCost: 2, startupCost: 30 });
    expect(bestResponse(unit, { energy: [5], reserve: [0] })).toMatchObject({
      profit: 12,
      schedule: { on: [0], outputMw: [4] },
    });
    expect(bestResponse(unit, { energy: [12], reserve: [0] }).profit).toBe(70);
  });

  it("has no limit for an unlimited unit above its offer, but rounding does not set that off", () => {
    const unit = unitOf({ maxMw: Infinity, marginalCost: 0.3 });
    expect(bestResponse(unit, { energy: [0.31], reserve: [0] }).profit).toBe(Infinity);
    expect(bestResponse(unit, { energy: [0.1 + 0.2], reserve: [0] }).profit).toBe(0);
  });
});
