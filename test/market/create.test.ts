import { describe, expect, it } from "vitest";
import { clearMarket, createMarket, createNetwork, type MarketInput } from "../../src/index.js";
import { refusal } from "../support/refusal.js";
import { operatorMarket } from "../support/operator-market.js";

const unit = { name: "a", maxMw: 10 };
const network = createNetwork({
  buses: [
    { id: 1, loadMw: 10, loadMvar: 2 },
    { id: 2, loadMw: 30 },
    { id: 3, type: "isolated", loadMw: 5 },
  ],
  branches: [{ from: 1, to: 2, reactance: 0.1 }],
});
const curve = (...costs: number[]) => costs.map((cost, k) => ({ mw: 10 * k, cost }));

describe("createMarket", () => {
  it("names copies, and turns a buyer's bid into a negative cost", () => {
    const { units } = createMarket({
      units: [
        { ...unit, count: 2 },
        { name: "b", side: "buy", maxMw: 5, marginalCost: 40 },
      ],
    });
    expect(units.map(({ name, weight, costLines }) => [name, weight, costLines[0].slope])).toEqual([
      ["a#1", 1, 0],
      ["a#2", 1, 0],
      ["b", -1, -40],
    ]);
  });

  it("spreads a demand over the loads of the buses in service", () => {
    const { loads } = createMarket({ network, demand: [20, 80], units: [{ ...unit, bus: 1 }] });
    expect(loads).toEqual([
      { bus: 1, mw: [5, 20], mvar: [1, 4] },
      { bus: 2, mw: [15, 60], mvar: [0, 0] },
    ]);
  });

  it("irons out a dent that rounding made in a cost curve", () => {
    const [{ costLines }] = createMarket({ units: [{ ...unit, costCurve: curve(0, 1000.001, 2000) }] }).units;
    expect(costLines).toEqual([{ slope: 100, intercept: 0 }]);
  });

  it.each<[object, object, string]>([
    [{ units: [] }, {}, "units: a market needs at least one unit"],
    [{ demand: [] }, {}, "demand: has no periods"],
    [{ demand: NaN }, {}, "demand: must be a number"],
    [{ periods: 1e9 }, {}, "periods"],
    [{ units: [unit, unit] }, {}, 'units[1].name: another unit is named "a"'],
    [
      { reserves: [{ name: "z", requirementMw: 1, units: ["b"] }] },
      {},
      'reserves[0].units: no unit is named "b"',
    ],
    [{ network }, {}, "units[0].bus: is required"],
    [{ network }, { bus: 3 }, "bus 3 is out of service"],
    [{ demand: [1, 2] }, { maxMw: [1, 2, 3] }, "units[0].maxMw: has 3 values for 2 periods"],
    [{ demand: [1, 2] }, { maxMw: Infinity }, "units[0].maxMw: may be unlimited only"],
    [
      { demand: [1, 2] },
      { maxMw: undefined, restriction: { g: -1, h: 5, b: -2 } },
      "units[0].restriction: may leave output",
    ],
    [{}, { maxMW: 3 }, 'did you mean "maxMw"'],
    [{}, { minMw: 11 }, "the minimum of 11 MW is above the maximum of 10 MW"],
    [{}, { rampCost: -1 }, "units[0].rampCost: must be 0 or more"],
    [{}, { weight: 0 }, "units[0].weight"],
    [{}, { count: 1e9 }, "units[0].count"],
    [{}, { costCurve: curve(0, 100, 150) }, "is not convex: the marginal cost falls after 10 MW"],
    [
      {},
      {
        startupCost: [
          { lag: 1, cost: 5 },
          { lag: 2, cost: 4 },
        ],
      },
      "units[0].startupCost[1].cost",
    ],
  ])("refuses %j with a unit of %j", (market, own, message) => {
    const input = { units: [{ ...unit, ...own }], ...market } as MarketInput;
    expect(refusal(() => createMarket(input)).message).toContain(message);
  });

  it.each([
    { gapPercent: -1 },
    { gap: 1 },
    { model: "dc" },
    { rule: "lmp" },
    { priceCap: "9" },
    { timeLimit: NaN },
  ])("has its options checked: %j", async (options) => {
    const refused = { name: "InputError", field: Object.keys(options)[0] };
    await expect(clearMarket(createMarket({ units: [unit] }), options as object)).rejects.toMatchObject(
      refused,
    );
  });
});

describe("createMarket takes", () => {
  const network = {
    buses: [
      { id: 1, type: "reference" as const },
      { id: 2, loadMw: 30 },
    ],
    branches: [{ from: 1, to: 2, reactance: 0.1 }],
  };
  const units = [{ name: "a", bus: 1, maxMw: 50, marginalCost: 7 }];

  it("a plain network, and names a fault in it", () => {
    expect(createMarket({ network, units })).toEqual(
      createMarket({ network: createNetwork(network), units }),
    );
    const broken = { ...network, branches: [{ from: 1, to: 3, reactance: 0.1 }] };
    expect(() => createMarket({ network: broken, units })).toThrow(/^network\.branches\[0\]/);
  });

  it.each([1, 2, 3, 4])("a market, as it is: %i", (seed) => {
    const market = createMarket(operatorMarket(seed));
    expect(JSON.parse(JSON.stringify(createMarket(market)))).toEqual(JSON.parse(JSON.stringify(market)));
  });

  it("a market with changes, which it validates", () => {
    const market = createMarket({ network, units });
    expect(createMarket({ ...market, demand: 40 } as never).loads[0].mw).toEqual([40]);
    expect(createMarket({ ...market, demandMw: [20] }).loads[0].mw).toEqual([20]);
    expect(() => createMarket({ ...market, units: [{ ...market.units[0], minMw: [60] }] })).toThrow(
      /above the maximum/,
    );
    expect(() => createMarket({ ...market, demnd: 1 } as never)).toThrow(/did you mean/);
  });
});
