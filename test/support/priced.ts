import fc from "fast-check";
import { expect } from "vitest";
import { clearMarket } from "../../src/market/clear.js";
import { createMarket } from "../../src/market/input/create.js";
import type { MarketInput, MarketInputByPeriod, UnitInput } from "../../src/market/model/input.js";
import type { MarketOptions } from "../../src/market/input/options.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import type { Unit } from "../../src/market/model/market.js";
import { Timeline } from "../../src/market/model/timeline.js";
import { inPeriods } from "../../src/market/resources/thermal/unit/period-unit.js";
import { createNetwork } from "../../src/network/create.js";

/** Clears a market that must have an answer. */
export async function priced(input: MarketInputByPeriod, options?: MarketOptions): Promise<PricedMarket> {
  const result = await clearMarket(createMarket(input), options);
  expect(result.status, result.message).toBe("optimal");
  return result as PricedMarket;
}

/** Within a share of the expected value's size, or of 1. `null` is an infinite end. */
export function expectNear(actual: number | null | undefined, expected: number | null, share = 1e-6): void {
  if (expected === null || typeof actual !== "number") expect(actual).toBe(expected);
  else
    expect(Math.abs(actual - expected), `${actual} for ${expected}`).toBeLessThanOrEqual(
      share * Math.max(1, Math.abs(expected)),
    );
}

/** The same market with a ramp limit that never binds. It ties the periods, which then take the general path. */
export function tied<Input extends MarketInput>(input: Input): Input {
  if (createMarket(input).periods === 1) return input;
  const [first, ...rest] = input.units;
  return { ...input, units: [{ ...first, rampUpMw: first.rampUpMw ?? 1e9 }, ...rest] };
}

export const pricedTied: typeof priced = (input, options) => priced(tied(input), options);

/** A unit of an hourly market, as the solvers see it. */
export const hourly = (unit: Unit) => inPeriods(unit, new Timeline(unit.minMw.length));

export const scarfUnits: UnitInput[] = [
  { name: "smokestack", count: 5, maxMw: 16, marginalCost: 3, noLoadCost: 53 },
  { name: "high tech", count: 10, maxMw: 7, marginalCost: 2, noLoadCost: 30 },
];

export function triangle(ratingMva: number) {
  const branches = [
    { from: 1, to: 2, reactance: 0.1, ratingMva },
    { from: 2, to: 3, reactance: 0.1 },
    { from: 1, to: 3, reactance: 0.1 },
  ];
  return createNetwork({
    buses: [
      { id: 1, type: "reference" },
      { id: 2, loadMw: 3 },
      { id: 3, loadMw: 1 },
    ],
    branches,
  });
}

const whole = (min: number, max: number) => fc.integer({ min, max });
/** Round figures put units and lines exactly at their limits, where prices are not unique. */
const tens = (min: number, max: number) => whole(min, max).map((k) => 10 * k);
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });

interface Kind {
  /** No minimum output and no fixed cost. */
  readonly convex?: boolean;
  /** No quadratic cost. */
  readonly linear?: boolean;
}

function arbitraryUnit({ convex, linear }: Kind): fc.Arbitrary<Omit<UnitInput, "name">> {
  const square = linear ? fc.constant(0) : fc.constantFrom(0, 0, 0.05, 0.2);
  const common = {
    bus: whole(1, 3),
    maxMw: tens(3, 6),
    marginalCost: whole(-5, 40),
    quadraticCost: square,
    rampCost: square,
    rampUpMw: maybe(tens(1, 3)),
    rampDownMw: maybe(tens(1, 3)),
    initiallyOn: fc.boolean(),
  };
  const fixed = {
    minMw: tens(0, 2),
    startupCost: whole(0, 300),
    noLoadCost: whole(1, 80),
    minUp: whole(1, 3),
    minDown: whole(1, 2),
  };
  return fc.record(convex ? common : { ...common, ...fixed });
}

/** Small markets of one to four periods, some with reserve, a buyer or a congested network. Most are feasible. */
export function arbitraryMarket(kind: Kind = {}): fc.Arbitrary<MarketInput> {
  return fc
    .record({
      demand: fc.array(tens(1, 10), { minLength: 1, maxLength: 4 }),
      units: fc.array(arbitraryUnit(kind), { minLength: 2, maxLength: 4 }),
      reserves: maybe(tens(1, 2)),
      bid: maybe(whole(10, 60)),
      rating: maybe(tens(1, 3)),
    })
    .map(({ demand, units, reserves, bid, rating }) => ({
      demand,
      reserves,
      network: rating === undefined ? undefined : triangle(rating),
      units: [
        ...units.map((unit, k) => ({ ...unit, name: `unit${k}` })),
        { name: "reserve plant", bus: 2, maxMw: 60, marginalCost: 70 },
        ...(bid === undefined
          ? []
          : [{ name: "buyer", side: "buy" as const, bus: 3, maxMw: 20, marginalCost: bid }]),
      ],
    }));
}
