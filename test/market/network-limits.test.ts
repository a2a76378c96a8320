import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { formatMarketJson } from "../../src/formats/json/write-market.js";
import {
  clearMarket,
  createMarket,
  createNetwork,
  openMarket,
  parseMarket,
  type PricedMarket,
} from "../../src/index.js";
import { clearProblem } from "../../src/market/clear.js";
import { Run } from "../../src/core/run.js";
import { relax } from "../../src/market/commitment/search/relax.js";
import { Search } from "../../src/market/commitment/search/state.js";
import { readOptions } from "../../src/market/input/options.js";
import { problemOf } from "../../src/market/input/problem.js";
import { outputLimits } from "../../src/market/requirements/output-limits.js";
import { FlowMonitor } from "../../src/network/dc/monitor.js";
import { refusal } from "../support/refusal.js";
import { explicitCost, secureMarket, secureMarketInput } from "../support/secure-market.js";

const scale = Number(process.env.GRIDCONE_RUNS ?? 1);
const forSeeds = (numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.noShrink(fc.integer()), check), { numRuns: scale * numRuns });

async function clearIn(form, market, options) {
  const settings = readOptions(market, options);
  const problem = problemOf(market, settings);
  return (await clearProblem({ ...problem, network: { ...problem.network!, form } }, settings))
    .result as PricedMarket;
}
const clear = async (input, options = {}) =>
  (await clearMarket(createMarket(input), options)) as PricedMarket;
const signed = ({ side, flowMw }) => (side === "upper" ? flowMw : -flowMw);

describe("markets with every kind of limit", { timeout: 60_000 * scale }, () => {
  it("cost what an explicit program does, and their price ranges are its slopes", () =>
    forSeeds(2, async (seed) => {
      const input = secureMarketInput(seed);
      const result = await clear(input, { rule: "all", ranges: true });
      expect(result.status, result.message).toBe("optimal");
      expect(result.totalCost).toBeCloseTo(await explicitCost(input), 4);
      const { restricted, relaxed, "convex-hull": hull } = result.rules!;
      // Without ramps or starts, the relaxation is the convex hull.
      const relaxedCost = await explicitCost(input, "relaxed");
      expect(hull.hullValue).toBeCloseTo(relaxedCost, 4);
      expect(result.totalCost - relaxed.uplift.lostOpportunity!).toBeCloseTo(relaxedCost, 4);
      for (const [{ prices }, on, cost] of [
        [restricted, result.units.map(({ on }) => on), result.totalCost],
        [hull, "relaxed", relaxedCost],
      ] as const) {
        const open = prices.filter(({ unique }) => !unique).slice(0, 2);
        for (const { period, bus, low, high } of [...open, prices.at(seed % prices.length)!]) {
          const slope = async (mw) =>
            ((await explicitCost(input, on, { t: period - 1, bus: bus!, mw })) - cost) / mw;
          expect(low ?? -Infinity).toBeCloseTo(await slope(-0.002), 2);
          expect(high ?? Infinity).toBeCloseTo(await slope(0.002), 2);
        }
      }
      for (const { settlement } of [restricted, relaxed, hull]) expect(settlement.balanced).toBe(true);
      expect(restricted.equilibrium.holds).toBe(true);
    }));

  it("have the same prices by bus angles and by shift factors", () =>
    forSeeds(2, async (seed) => {
      const [angles, factors] = [
        await clearIn("angles", secureMarket(seed), { rule: "all" }),
        await clearIn("factors", secureMarket(seed), { rule: "all" }),
      ];
      expect(factors.totalCost).toBeCloseTo(angles.totalCost, 5);
      const isOneCommitment =
        String(angles.units.map(({ on }) => on)) === String(factors.units.map(({ on }) => on));
      for (const rule of ["relaxed", "convex-hull", ...(isOneCommitment ? ["restricted"] : [])]) {
        const lmps = angles.rules![rule].prices.map(({ lmp }) => expect.closeTo(lmp, 4));
        expect(
          factors.rules![rule].prices.map(({ lmp }) => lmp),
          rule,
        ).toEqual(lmps);
      }
    }));

  it("have a congestion rent that is the sum of shadow price times flow", () =>
    forSeeds(2, async (seed) => {
      const input = secureMarketInput(seed);
      const { branches, dcLines } = input.network;
      const network = {
        ...input.network,
        branches: branches.map((branch) => ({ ...branch, shiftDeg: 0 })),
        buses: input.network.buses.map((bus) => ({ ...bus, shuntMw: 0 })),
        dcLines: [{ ...dcLines[0], lossFraction: 0 }],
      };
      for (const { limitPrices, settlement } of Object.values(
        (await clear({ ...input, network }, { rule: "all" })).rules!,
      )) {
        const rent = limitPrices.reduce((sum, limit) => sum + limit.shadowPrice * signed(limit), 0);
        expect(rent).toBeCloseTo(settlement.congestionRent, 3);
      }
    }));

  it("have, with losses, prices that are the slopes of the cost", () =>
    forSeeds(1, async (seed) => {
      const input = secureMarketInput(seed);
      const result = await clear(input, { losses: true, rule: "all" });
      expect(result.status, result.message).toBe("optimal");
      for (const { settlement } of Object.values(result.rules!)) expect(settlement.balanced).toBe(true);
      const units = input.units.map((unit, k) => {
        const on = result.units[k].on.map(Boolean);
        return { ...unit, mustRun: on, available: on };
      });
      const session = openMarket(createMarket({ ...input, units }), { losses: true });
      for (const bus of [4, 9]) {
        const slope = async (step) => {
          const loads = input.loads.map((load) =>
            load.bus === bus ? { bus, mw: [load.mw[0] + step, load.mw[1]] } : load,
          );
          return (((await session.clear({ loads })) as PricedMarket).totalCost - result.totalCost) / step;
        };
        expect(result.prices[bus - 1].lmp).toBeGreaterThan((await slope(-0.01)) - 1e-3);
        expect(result.prices[bus - 1].lmp).toBeLessThan((await slope(0.01)) + 1e-3);
      }
    }));

  it("are written and read again", () => {
    for (const market of [1, 2, 3].map(secureMarket))
      expect(parseMarket(formatMarketJson(market))).toEqual(market);
  });
});

describe("two circuits", () => {
  const twin = (more = {}) => ({
    network: createNetwork({
      buses: [{ id: 1 }, { id: 2, type: "reference", loadMw: 100 }],
      branches: [
        { name: "old", ratingMva: 70 },
        { name: "new", ratingMva: 200 },
      ].map((branch) => ({ from: 1, to: 2, reactance: 0.1, ...branch })),
    }),
    units: [{ name: "plant", bus: 1, maxMw: 200, marginalCost: 20 }],
    ...more,
  });

  it("name the outage that leaves no schedule", async () => {
    const { status, message } = await clear(twin(), { contingencies: "all" });
    expect([status, message]).toEqual([
      "infeasible",
      expect.stringMatching(/by 30 MW.*old after the loss of new/),
    ]);
  });

  it.each([
    [undefined, 100 * 50, 100 * 50],
    // On by a tenth, it has only 8 MW of the rating.
    [5, 90 * 20 + 10 * 50 + 10 * 5 + 2500, 90 * 20 + 10 * 50 + 82 * 5 + 250],
  ])("bound the cost of a unit that they cannot carry, at a penalty of %s", async (penalty, cost, bound) => {
    const units = [
      { name: "large", bus: 1, minMw: 90, maxMw: 900, marginalCost: 20, noLoadCost: 2500 },
      { name: "local", bus: 2, minMw: 10, maxMw: 100, marginalCost: 50, mustRun: true },
    ];
    const market = createMarket(
      twin({
        units,
        branchLimits: [
          { branch: "new", available: false },
          { branch: "old", ratingMw: 80, penalty },
        ],
      }),
    );
    const search = new Search(problemOf(market, readOptions(market, {})), new Run());
    expect((await relax(search)).bound).toBeCloseTo(bound, 1);
    expect(((await clearMarket(market)) as PricedMarket).totalCost).toBeCloseTo(cost, 5);
  });

  it("price an overload for the length of a period", async () => {
    const result = await clear(twin({ periodMinutes: 15 }), { contingencies: ["new"], overloadPenalty: 100 });
    expect([result.penaltyCost, result.prices[1].lmp]).toEqual(
      [750, 120].map((figure) => expect.closeTo(figure, 6)),
    );
    expect(result.limitPrices).toMatchObject([
      {
        kind: "contingency",
        name: "old",
        outage: "new",
        overloadMw: expect.closeTo(30, 6),
        shadowPrice: expect.closeTo(100, 6),
      },
    ]);
  });

  it.each([
    [{ contingencies: "all" }, "the emergency rating of old after the loss of new"],
    [{ contingencies: { outages: "all", penalty: 5 } }, "costs 2150"],
    [{ branchLimits: [{ branch: "old", ratingMw: 40 }] }, "the rating of old"],
    [
      { interfaces: [{ name: "both", branches: [{ branch: 1 }, { branch: 2 }], maxMw: 90 }] },
      "the interface both",
    ],
    [{ outputLimits: [{ name: "cap", units: [{ unit: "plant" }], maxMw: 90 }] }, "the limit cap"],
  ])("are withheld where the solve overlooks %j", async (limits, finding) => {
    const spies = [
      vi.spyOn(FlowMonitor.prototype, "breaches").mockResolvedValue([]),
      vi.spyOn(outputLimits, "addTo").mockReturnValue(),
    ];
    const { status, message } = await clear(twin(limits));
    for (const spy of spies) spy.mockRestore();
    expect([status, message]).toEqual(["failed", expect.stringContaining(finding)]);
  });

  it("are bounded by their ratings alone, and without reactance take the angle form", async () => {
    const units = [
      { name: "plant", bus: 1, renewable: true, maxMw: Infinity },
      { name: "smelter", bus: 2, side: "buy", renewable: true, maxMw: Infinity, marginalCost: 1 },
    ];
    expect((await clear(twin({ units }))).totalCost).toBeCloseTo(-40, 6);
    const { network } = twin();
    const ties = { ...network, branches: network.branches.map((branch) => ({ ...branch, reactance: 0 })) };
    expect((await clear({ network: ties, units })).totalCost).toBeCloseTo(-170, 6);
    await expect(clear({ network: ties, units }, { contingencies: "all" })).rejects.toThrow("form a loop");
  });
});

describe("zones", () => {
  const zones = (lossFraction) => ({
    network: createNetwork({
      buses: [
        { id: 1, name: "North" },
        { id: 2, name: "South" },
      ],
      dcLines: [{ name: "Link", from: 1, to: 2, pMaxMw: 0, lossFraction }],
    }),
    loads: [{ bus: 2, mw: [40, 90] }],
    dcLineLimits: [{ dcLine: "Link", maxMw: [100, 50] }],
    units: [
      { name: "hydro", bus: 1, maxMw: 200, marginalCost: 20 },
      { name: "gas", bus: 2, maxMw: 200, marginalCost: 50 },
    ],
  });

  it("split a price over their link into loss and congestion, by name", async () => {
    const { prices, limitPrices, flows, units, referenceBuses } = await clear(zones(0.2));
    const parts = prices
      .filter(({ busName }) => busName === "South")
      .map(({ energy, loss, congestion }) => [energy, loss, congestion]);
    expect(parts).toEqual(
      [
        [20, 5, 0],
        [20, 5, 25],
      ].map((row) => row.map((part) => expect.closeTo(part, 6))),
    );
    expect(limitPrices).toMatchObject([
      { period: 2, kind: "dc-line", name: "Link", limitMw: 50, shadowPrice: expect.closeTo(20, 6) },
    ]);
    expect(flows[1]).toMatchObject({
      name: "Link",
      fromName: "North",
      toName: "South",
      loadingPercent: expect.closeTo(100, 6),
    });
    expect([units[1].busName, referenceBuses]).toEqual(["South", [1]]);
  });

  it("take other limits for one call of a session", async () => {
    const session = openMarket(createMarket(zones(0)));
    const costs = [];
    for (const changes of [{}, { dcLineLimits: [{ dcLine: "Link", maxMw: 10 }] }, {}])
      costs.push(((await session.clear(changes)) as PricedMarket).totalCost);
    expect(costs).toEqual([3800, 5900, 3800].map((cost) => expect.closeTo(cost, 6)));
  });

  it.each([
    [
      { dcLineLimits: [{ dcLine: "Lnik" }] },
      'dcLineLimits[0].dcLine: no DC line is named "Lnik" (did you mean "Link"?)',
    ],
    [
      { dcLineLimits: [{ dcLine: 1, minMw: [0, 9], maxMw: 5 }] },
      "minMw: 9 leaves no room below the maximum of 5 in period 2",
    ],
    [{ dcLineLimits: [{ dcLine: 1, maxMw: [5] }] }, "dcLineLimits[0].maxMw: has 1 values for 2 periods"],
    [{ dcLineLimits: [{ dcLine: 1 }, { dcLine: "Link" }] }, "Link is listed twice"],
    [{ branchLimits: [{ branch: 1 }] }, "there is no branch 1"],
    [{ interfaces: [{ name: "a", branches: [] }] }, "branches: must name at least one"],
    [{ outputLimits: [{ name: "a", units: [{ unit: "coal" }] }] }, 'no unit is named "coal"'],
    [{ outputLimits: [{ name: "a", units: [{ unit: "gas" }], penalty: -1 }] }, "penalty: must be 0 or more"],
    [{ network: undefined, loads: undefined }, "dcLineLimits: need a network"],
  ])("refuse %j", (change, message) =>
    expect(refusal(() => createMarket({ ...zones(0), ...change })).message).toContain(message),
  );
});
