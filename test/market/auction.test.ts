import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clearMarket, createMarket, type MarketInput, type UnitInput } from "../../src/index.js";
import type { PricedMarket } from "../../src/market/model/result.js";
import { product } from "../support/market-oracle.js";
import { dice } from "../support/random-market.js";

const scale = Number(process.env.GRIDCONE_RUNS ?? 1);

/** Equation 4.1, with one range of x for each z. */
interface Bidder {
  a: number;
  c: number;
  d: number;
  r: number;
  x0: number;
  ranges: ([number, number] | undefined)[];
  input: UnitInput;
}

function randomBidder({ roll, pick }: ReturnType<typeof dice>, name: string): Bidder {
  const [a, c, d, r, x0] = [
    pick(1, 1, 1, 2, -1, -0.5),
    roll(1, 12),
    pick(0, roll(-5, 60)),
    pick(0, 0, 0.1, 1),
    pick(0, roll(0, 16)),
  ];
  const side = a > 0 ? "sell" : "buy";
  const common = {
    name,
    side,
    weight: Math.abs(a),
    marginalCost: c,
    startupCost: d,
    rampCost: r,
    previousMw: x0,
  } as const;
  const terms = { a, c: Math.sign(a) * c, d, r, x0 };
  if (roll(0, 3) > 0) {
    const minMw = pick(0, roll(1, 10));
    const maxMw = minMw + pick(0, roll(1, 16), 7);
    return {
      ...terms,
      ranges: [
        [0, 0],
        [minMw, maxMw],
      ],
      input: { ...common, minMw, maxMw },
    };
  }
  const [g, h, b] = a > 0 && roll(0, 2) === 0 ? [2, pick(-6, 4), 4] : [-2, roll(4, 30), pick(0, -8, 2)];
  const range = (z: number): [number, number] | undefined => {
    const edge = (b - h * z) / g;
    return g > 0 ? [Math.max(0, edge), 1000] : edge < 0 ? undefined : [0, edge];
  };
  return { ...terms, ranges: [range(0), range(1)], input: { ...common, restriction: { g, h, b } } };
}

/** The greatest value of the dual function, by golden-section search on the price. */
function fixedCost(bidders: Bidder[], z: number[], demand: number) {
  const ranges = bidders.map((bidder, k) => bidder.ranges[z[k]]!);
  const extreme = (pickEnd: typeof Math.min) =>
    bidders.reduce((sum, { a }, k) => sum + pickEnd(a * ranges[k][0], a * ranges[k][1]), 0);
  const miss = Math.max(0, extreme(Math.min) - demand, demand - extreme(Math.max));
  if (miss > 0) return { miss, cost: Infinity };
  const dual = (price: number) =>
    bidders.reduce((sum, { a, c, d, r, x0 }, k) => {
      const wish = r > 0 ? x0 + (a * price - c) / (2 * r) : a * price > c ? Infinity : -Infinity;
      const x = Math.min(ranges[k][1], Math.max(ranges[k][0], wish));
      return sum + (c - a * price) * x + d * z[k] + r * (x - x0) ** 2;
    }, price * demand);
  let [low, high] = [-1000, 1000];
  while (high - low > 1e-10) {
    const step = 0.382 * (high - low);
    if (dual(low + step) < dual(high - step)) low += step;
    else high -= step;
  }
  return { miss, cost: dual(low) };
}

async function priced(input: MarketInput, options = {}) {
  const result = await clearMarket(createMarket(input), options);
  expect(result.status, result.message).toBe("optimal");
  return result as PricedMarket;
}

describe("an auction", () => {
  it("agrees with enumeration for up to 10 bidders, and names the least miss where there is no schedule", async () => {
    const property = fc.asyncProperty(
      fc.noBias(fc.nat()),
      fc.integer({ min: 1, max: 10 }),
      async (seed, count) => {
        const throws = dice(seed);
        const bidders: Bidder[] = [];
        for (let k = 0; k < count; k++) {
          const twin = k > 0 && throws.roll(0, 3) === 0 ? bidders[k - 1] : undefined;
          bidders.push(
            twin ? { ...twin, input: { ...twin.input, name: `u${k}` } } : randomBidder(throws, `u${k}`),
          );
        }
        const demand = throws.roll(0, 6 * count);
        const all = product(bidders.map(({ ranges }) => [0, 1].filter((z) => ranges[z]))).map((z) =>
          fixedCost(bidders, z, demand),
        );
        const least = Math.min(...all.map(({ cost }) => cost));
        const input = { demand, units: bidders.map(({ input }) => input) };
        if (least === Infinity) {
          const { status, message } = await clearMarket(createMarket(input));
          expect(status).toBe("infeasible");
          expect(message).toContain(` by ${Math.min(...all.map(({ miss }) => miss))} MW`);
          return;
        }
        const result = await priced(input);
        expect(result.totalCost).toBeCloseTo(least, 6);
        expect(result.gapPercent).toBe(0);
        expect(result.equilibrium.holds).toBe(true);
        const z = result.units.map(({ on }) => on[0]);
        const quotient = (step: number) =>
          (fixedCost(bidders, z, demand + step).cost - result.totalCost) / step;
        const { low, high } = result.prices[0];
        for (const [end, step] of [
          [low, -0.001],
          [high, 0.001],
        ] as const) {
          if (end === null) expect(Math.abs(quotient(step))).toBe(Infinity);
          else expect(Math.abs(quotient(step) - end!)).toBeLessThan(0.005);
        }
      },
    );
    await fc.assert(property, { numRuns: 150 * scale });
  });

  it("meets a demand that the limits add up to only within rounding", async () => {
    const units = [0.1, 0.2].map((maxMw, k) => ({ name: `u${k}`, minMw: maxMw, maxMw, marginalCost: 10 }));
    expect((await priced({ demand: 0.3, units })).totalCost).toBeCloseTo(3, 12);
  });

  it("shares the load between offers at one price in proportion, and serves demand before shedding it", async () => {
    const units = [10, 30].map((maxMw, k) => ({ name: `u${k}`, maxMw, marginalCost: 50 }));
    const result = await priced({ demand: 20, units }, { priceCap: 50 });
    expect(result.units.map(({ outputMw }) => outputMw[0])).toEqual([5, 15]);
  });

  it("is unbounded where a seller and a buyer without limits gain from trade", async () => {
    const market = (bid: number, quadraticCost: number): MarketInput => ({
      units: [
        { name: "seller", maxMw: Infinity, marginalCost: 10, quadraticCost, startupCost: 5 },
        { name: "buyer", side: "buy", maxMw: Infinity, marginalCost: bid },
      ],
    });
    expect((await clearMarket(createMarket(market(11, 0)))).status).toBe("unbounded");
    expect((await priced(market(9, 0))).totalCost).toBe(0);
    expect((await priced(market(30, 0.001))).units[0].outputMw[0]).toBeCloseTo(10_000, 6);
  });

  it("closes the gap on many units that are almost alike", async () => {
    const units = Array.from({ length: 60 }, (_, k) => ({
      name: `u${k}`,
      maxMw: 16,
      marginalCost: 3,
      startupCost: 53 + k / 1000,
    }));
    const result = await priced({ demand: 16 * 30 + 5, units });
    expect(result.totalCost).toBeCloseTo(3 * 485 + 53 * 31 + (30 * 31) / 2000, 9);
    expect(result.gapPercent).toBe(0);
  });
});
