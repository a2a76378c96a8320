import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clearMarket, createMarket, explainPrice } from "../../src/index.js";
import { MAIN_RULES, type PricedMarket, RULES } from "../../src/market/model/result.js";
import { allAccounts, faultyAccounts, generalAuction, securedOperatorMarket } from "./accounts.js";
import { operatorMarket } from "./operator-market.js";
import { arbitraryMarket, expectNear } from "./priced.js";
import { randomMarket } from "./random-market.js";
import { secureMarketInput } from "./secure-market.js";

const first = Number(process.env.GRIDCONE_SEED ?? 0) % 1e6;
const seeds = (count: number) => Array.from({ length: count }, (_, k) => first + k);
const quadraticMarket = (seed: number) => fc.sample(arbitraryMarket(), { seed, numRuns: 1 })[0];

/** By rule. Empty where the market has no schedule. */
async function clear(input, options): Promise<PricedMarket[]> {
  const units = input.units.map((unit, k) => ({ ...unit, fastStart: k < 2 }));
  const result = await clearMarket(createMarket({ ...input, units }), { ...options, explain: true });
  expect(["optimal", "infeasible"], result.message).toContain(result.status);
  return "prices" in result ? Object.values(result.rules ?? [result]) : [];
}

/** A market without ties: every offer and demand is moved by a little of its own. */
function generic(seed: number) {
  const market = operatorMarket(seed);
  let count = 0;
  const moved = (value: number) => value + 0.3 * Math.sin(++count * count + seed);
  const units = market.units.map((unit, k) => ({
    ...unit,
    marginalCost: market.demand.map((_, t) => moved(unit.marginalCost?.[t] ?? unit.marginalCost)),
    ...(k < 2 && {
      mustRun: true,
      initiallyOn: true,
      previousMw: unit.minMw,
      outage: false,
      regulation: undefined,
    }),
  }));
  return {
    ...market,
    demand: market.demand.map(moved),
    units,
    storage: [{ ...market.storage[0], simultaneous: true }],
  };
}

/** `count` scales the number of markets. */
export function describeAccountProperties(count: number) {
  describe("accounts on random markets", () => {
    it("add up with ramps, storage, reserves and contingencies, and name what they say", async () => {
      const kinds = new Set<string>();
      for (const seed of seeds(12 * count)) {
        const input = securedOperatorMarket(seed);
        for (const result of await clear(input, {})) {
          expect(faultyAccounts(result), `seed ${seed}`).toEqual([]);
          for (const { period, parts } of allAccounts(result)) {
            for (const { kind, name, amount, shadowPrice } of parts) {
              kinds.add(kind);
              const offer =
                kind === "offer" ? input.units.find((unit) => unit.name === name)?.marginalCost : undefined;
              if (offer !== undefined) expectNear(amount, offer[period - 1] ?? offer);
              if (shadowPrice !== undefined)
                expect(result.limitPrices).toContainEqual(
                  expect.objectContaining({ period, kind, name, shadowPrice }),
                );
            }
          }
        }
      }
      expect([...kinds]).toEqual(
        expect.arrayContaining(["offer", "reserve", "scarcity", "contingency", "stored-energy"]),
      );
    });

    it.each([145, 167])("add up where reserve prices have no upper limit: market %d", async (seed) => {
      const [result] = await clear(securedOperatorMarket(seed), {});
      expect(faultyAccounts(result)).toEqual([]);
      expect(result.warnings.join()).not.toMatch(/failed/);
    });

    it.each([
      ["reserve products and a store", operatorMarket, {}, 1],
      [
        "piecewise offers and limits on starts",
        (seed) => randomMarket(seed, { units: 3, periods: 4 }),
        {},
        2,
      ],
      ["general bidders", generalAuction, { rule: MAIN_RULES }, 30],
      ["quadratic costs and ramps", quadraticMarket, {}, 3],
      ["every kind of limit, and losses", secureMarketInput, { losses: true }, 1],
    ])("add up under every rule, with %s", async (_, make, options, markets) => {
      for (const seed of seeds(markets * count)) {
        for (const result of await clear(make(seed), { rule: RULES, ...options }))
          expect(faultyAccounts(result), `seed ${seed}`).toEqual([]);
      }
    });

    it("name the resource that moves when demand does", async () => {
      let moves = 0;
      for (const seed of seeds(4 * count)) {
        const input = generic(seed);
        const [before] = await clear(input, {});
        for (const t of input.demand.keys()) {
          const { summary, parts } = explainPrice(before, { period: t + 1 });
          const name = parts[0]?.name;
          if (name === undefined || !before.prices[t].unique) continue;
          const step = summary.startsWith("The last") ? -1e-3 : 1e-3;
          const [after] = await clear({ ...input, demand: input.demand.with(t, input.demand[t] + step) }, {});
          const netMw = ({ units, storage: [store] }: PricedMarket) =>
            name === store.name
              ? store.dischargeMw[t] - store.chargeMw[t]
              : units.find((unit) => unit.name === name)!.outputMw[t] * (name === "bid" ? -1 : 1);
          expect((netMw(after) - netMw(before)) / step, `seed ${seed}, period ${t + 1}`).toBeGreaterThan(
            0.01,
          );
          moves++;
        }
      }
      expect(moves).toBeGreaterThan(4 * count);
    });

    it("give temporal prices at which no unit would leave its output, were its ramps gone", async () => {
      let differing = 0;
      for (const seed of seeds(12 * count)) {
        const { demand, units } = fc.sample(arbitraryMarket({ convex: true, linear: true }), {
          seed,
          numRuns: 1,
        })[0];
        const running = units.map((unit) => ({ ...unit, mustRun: true, initiallyOn: true, previousMw: 10 }));
        for (const result of await clear({ demand, units: running }, {})) {
          result.units.forEach(({ temporalPrice, outputMw }, k) => {
            const { marginalCost, maxMw, side } = units[k];
            temporalPrice!.forEach((price, t) => {
              const margin = (side === "buy" ? -1 : 1) * (price - marginalCost!);
              if (Math.abs(margin) > 1e-6) expectNear(outputMw[t], margin > 0 ? (maxMw as number) : 0);
              if (Math.abs(price - result.prices[t].lmp) > 1e-6) differing++;
            });
          });
        }
      }
      expect(differing).toBeGreaterThan(count);
    });
  });
}
