import { afterEach, describe, expect, it, vi } from "vitest";
import { clearMarket, createMarket, createNetwork, type MarketInput } from "../../src/index.js";
import * as unitArithmetic from "../../src/market/resources/thermal/unit/costs.js";
import * as grids from "../../src/network/grid.js";
import * as exact from "../../src/solver/duals/solve-and-polish.js";
import { priced, tied } from "../support/priced.js";

afterEach(() => void vi.restoreAllMocks());

async function expectWithheld(input: MarketInput, message: string | RegExp, options = {}) {
  const result = await clearMarket(createMarket(input), options);
  expect(result.status).toBe("failed");
  expect(result.message).toMatch(message);
  expect(result.message).toContain("withheld");
  expect(result).not.toHaveProperty("prices");
}

/** Changes every dispatch that the solver returns. */
function spoilDispatch(change: (solution: exact.PolishedSolution) => Partial<exact.PolishedSolution>) {
  const solve = exact.solveAndPolish;
  vi.spyOn(exact, "solveAndPolish").mockImplementation(async (...args) => {
    const solution = await solve(...args);
    return { ...solution, ...change(solution) };
  });
}

describe("a schedule that the solver got wrong is withheld", () => {
  const market = tied({
    demand: [40, 60],
    units: [{ name: "a", mustRun: true, maxMw: 100, marginalCost: 10 }],
  });

  it.each([
    ["optimal", 1e-4],
    ["feasible", 0.1],
    ["optimal", NaN],
    ["optimal", Infinity],
  ] as const)("where an %s dispatch is out of balance by %f MW", async (status, mw) => {
    spoilDispatch(({ x }) => ({ status, x: x.map((value) => value + mw) }));
    await expectWithheld(market, /breaks the .* period \d/);
  });

  it.each([
    ["optimal", 0.01],
    ["optimal", -0.01],
    ["feasible", 1],
  ] as const)("where an %s dispatch misstates its cost by %f", async (status, error) => {
    spoilDispatch(({ objective }) => ({ status, objective: objective + error }));
    await expectWithheld(market, /costs 1000, not/);
  });

  it("but one of reduced accuracy, within its looser limits, is given and marked", async () => {
    spoilDispatch(({ x }) => ({ status: "feasible", x: x.map((value) => value + 1e-3) }));
    expect(await clearMarket(createMarket(market))).toMatchObject({
      status: "feasible",
      message: expect.stringContaining("reduced accuracy"),
    });
  });

  it("where the formulation takes a cold start for a warm one", async () => {
    const startupCost = [
      { lag: 1, cost: 100 },
      { lag: 3, cost: 900 },
    ];
    const units = [{ name: "a", minMw: 10, maxMw: 50, marginalCost: 10, startupCost, initialPeriods: 3 }];
    const input = { demand: [10, 10], units };
    expect((await priced(input)).totalCost).toBeCloseTo(1100, 6);
    const correct = unitArithmetic.startupCost;
    vi.spyOn(unitArithmetic, "startupCost").mockImplementation((unit, off) => correct(unit, off - 1));
    await expectWithheld(input, /costs 1100, not 300/);
  });
});

describe("a schedule for another network than the one given is withheld", () => {
  type Changes = { bus?: object; branch?: object; dcLine?: object };

  /** Cheap power at bus 1 serves bus 2, over two branches and a DC line. */
  const networkWith = ({ bus, branch, dcLine }: Changes) =>
    createNetwork({
      buses: [
        { id: 7, type: "isolated" },
        { id: 1, type: "reference", vmMin: 1, vmMax: 1 },
        { id: 2, loadMw: 100, loadMvar: 20, vmMin: 0.9, vmMax: 1.1, ...bus },
      ],
      branches: [
        { from: 1, to: 2, resistance: 0.02, reactance: 0.1, ...branch },
        { from: 1, to: 2, resistance: 0.02, reactance: 0.1 },
        { from: 1, to: 7, reactance: 0.1 },
      ],
      dcLines: [{ from: 1, to: 2, pMinMw: 10, pMaxMw: 10, ...dcLine }],
    });
  const marketWith = (changes: Changes) => ({
    network: networkWith(changes),
    units: [
      { name: "cheap", bus: 1, mustRun: true, maxMw: 200, marginalCost: 10, minMvar: -99, maxMvar: 99 },
      { name: "dear", bus: 2, mustRun: true, maxMw: 200, marginalCost: 50 },
    ],
  });
  const reversed = { from: 2, to: 1 };
  const curve = [0, 4, 8].map((mw) => ({ mw, cost: 5 + mw * mw }));

  const eitherModel: [Changes, string, Changes?][] = [
    [{ branch: { ratingMva: 44 } }, "rating of branch 1"],
    [{ branch: { angleMinDeg: -30, angleMaxDeg: 2 } }, "angle limit of branch 1"],
    [{ branch: { ...reversed, angleMinDeg: -2, angleMaxDeg: 30 } }, "angle limit of", { branch: reversed }],
    [{ branch: { reactance: 0.11 } }, "flow on branch 1"],
    [{ branch: { reactance: 0.09 } }, "flow on branch 1"],
    [{ branch: { tap: 1.02 } }, "flow on branch 1"],
    [{ branch: { inService: false } }, "outage of branch 1"],
    [{ bus: { shuntMw: 1 } }, "balance of bus 2"],
    [{ dcLine: { pMinMw: 0, pMaxMw: 9 } }, "limit of DC line 1"],
    [{ dcLine: { pMinMw: 11, pMaxMw: 12 } }, "limit of DC line 1"],
    [{ dcLine: { lossMw: 1 } }, "losses of DC line 1"],
    [{}, "losses of DC line 1", { dcLine: { lossMw: 1 } }],
    [{ dcLine: { lossFraction: 0.1 } }, "losses of DC line 1"],
    [{ dcLine: { inService: false } }, "outage of DC line 1"],
    [{ dcLine: { cost: { fixed: 1, linear: 2, quadratic: 0.1 } } }, "costs"],
    [{ dcLine: { cost: curve } }, "costs"],
  ];
  const dcOnly: typeof eitherModel = [[{ branch: { shiftDeg: 1 } }, "flow on branch 1"]];
  const socOnly: typeof eitherModel = [
    // 46.1 MVA arrive, and 47.1 MVA are sent.
    [{ branch: { ratingMva: 46.6 } }, "rating of branch 1"],
    [{ branch: { ...reversed, ratingMva: 46.6 } }, "rating of branch 1", { branch: reversed }],
    [{ branch: { resistance: 0.03 } }, "flow on branch 1"],
    [{ branch: { charging: 0.5 } }, "flow on branch 1"],
    [{ bus: { shuntMvar: 1 } }, "balance of bus 2"],
    [{ bus: { vmMin: 0.99 } }, "voltage of bus 2"],
    [{ bus: { vmMax: 0.97 } }, "voltage of bus 2"],
    ...["fromEnd", "toEnd"].flatMap((end) =>
      [1, -1].map((mvar): [Changes, string] => [
        { dcLine: { [end]: { qMinMvar: mvar, qMaxMvar: mvar } } },
        "reactive limit of DC line 1",
      ]),
    ),
  ];

  describe.each([
    ["dc", [...eitherModel, ...dcOnly]],
    ["soc", [...eitherModel, ...socOnly]],
  ] as const)("under %s", (model, cases) => {
    it.each(cases)("where the formulation overlooks %j", async (changes, message, seen = {}) => {
      const input = marketWith(changes);
      const grid = grids.toGrid(networkWith(seen));
      vi.spyOn(grids, "toGrid").mockReturnValue(grid);
      await expectWithheld(input, message, { model });
    });

    it.each([{ fixed: 1, linear: 2, quadratic: 0.1 }, curve])(
      "but passes with all in view: %#",
      async (cost) => {
        const converter = { qMinMvar: 1, qMaxMvar: 2 };
        const limits = { ratingMva: 40, angleMinDeg: 1, angleMaxDeg: 30 };
        const input = marketWith({
          bus: { shuntMw: 2, shuntMvar: 5 },
          branch: { tap: 1.02, shiftDeg: 2, charging: 0.1, ...limits },
          dcLine: { lossMw: 1, lossFraction: 0.1, fromEnd: converter, toEnd: converter, cost },
        });
        const { settlement, warnings, acMismatchMva = 0 } = await priced(input, { model });
        expect([settlement.balanced, warnings]).toEqual([true, []]);
        expect(acMismatchMva).toBeLessThan(1e-3);
      },
    );
  });

  it("and a relaxed dispatch that burns power is marked as no AC power flow", async () => {
    const input = marketWith({});
    const units = [{ ...input.units[0], marginalCost: -10 }];
    const { acMismatchMva, warnings } = await priced({ ...input, units }, { model: "soc" });
    expect(acMismatchMva).toBeGreaterThan(1);
    expect(warnings.join()).toContain("not an AC power flow");
  });
});
