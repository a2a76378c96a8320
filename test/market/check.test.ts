import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { createMarket, createNetwork, type UnitInput } from "../../src/index.js";
import { checkSchedule } from "../../src/market/verify/schedule.js";
import type { Clearing } from "../../src/market/model/outcome.js";
import { createProblem } from "../../src/market/input/problem.js";
import type { NetworkState } from "../../src/market/model/schedule.js";
import { solveMarket } from "../../src/market/commitment/solve.js";
import { randomMarket } from "../support/random-market.js";

const outputMw = [0, 30, 60, 45, 0];
const schedule = {
  resources: [{ on: outputMw.map(Math.sign), outputMw, reserveMw: [0, 5, 5, 5, 0] }],
  shortfallMw: [outputMw.map(() => 0), outputMw.map(() => 0)],
};

function check(unit: Partial<UnitInput>, market = {}) {
  const units = [{ name: "a", minMw: 20, maxMw: 70, marginalCost: 10, ...unit }];
  return checkSchedule(
    createProblem(createMarket({ demand: outputMw, reserves: 0, units, ...market }), "copper"),
    schedule,
  );
}

describe("the schedule checker", () => {
  it("adds up every kind of cost", async () => {
    const startupCost = [
      { lag: 1, cost: 100 },
      { lag: 3, cost: 200 },
      { lag: 4, cost: 400 },
    ];
    const found = await check({
      noLoadCost: 7,
      quadraticCost: 0.1,
      rampCost: 2,
      startupCost,
      shutdownCost: 9,
      initialPeriods: 2,
    });
    const ramp = 2 * (900 + 900 + 225 + 2025);
    expect(found).toMatchObject({
      rampCost: ramp,
      totalCost: 1350 + 21 + 652.5 + ramp + 200 + 9,
      worst: { amount: 0 },
    });
  });

  it.each<[Partial<UnitInput>, object, string, number]>([
    [{ minMw: 32 }, {}, "minimum output of a in period 2", 2],
    [{ maxMw: 62 }, {}, "maximum output of a in period 3", 3],
    [{ maxReserveMw: 4 }, {}, "reserve limit of a in period 2", 1],
    [{ rampUpMw: 31 }, {}, "ramp-up limit of a in period 3", 4],
    [{ rampDownMw: 20 }, {}, "ramp-down limit of a in period 5", 5],
    [{ startupMw: 29 }, {}, "start-up limit of a in period 2", 6],
    [{ shutdownMw: 43 }, {}, "shut-down limit of a in period 5", 7],
    [{ minUp: 4 }, {}, "minimum up or down time of a in period 5", Infinity],
    [{ minDown: 3, initialPeriods: 1 }, {}, "minimum up or down time of a in period 2", Infinity],
    [{ available: false }, {}, "forced state of a in period 2", Infinity],
    [{ minMw: 0, rampUpMw: 31 }, {}, "ramp-up limit of a in period 2", 4],
    [{ minMw: [0, 0, 0, 45, 0], rampDownMw: 12 }, {}, "ramp-down limit of a in period 4", 3],
    [{ mustRun: true }, {}, "forced state of a in period 1", Infinity],
    [{}, { reserves: [0, 0, 13, 0, 0] }, "reserve system in period 3", 8],
    [{}, { demand: [0, 30, 60, 54, 0] }, "balance of period 4", 9],
  ])("finds a breach of %j %j", async (unit, market, description, amount) => {
    expect((await check(unit, market)).worst).toMatchObject({
      amount,
      description: expect.stringContaining(description),
    });
  });

  it.each([
    [{ initialPeriods: 1 }, 100],
    [{ initialPeriods: 3 }, 400],
    [{ initiallyOn: true, initialPeriods: 9 }, 100],
  ])("counts the periods off before a start, after %j", async (initial, cost) => {
    const startupCost = [2, 3, 4].map((lag, k) => ({ lag, cost: 100 * 2 ** k }));
    expect((await check({ startupCost, ...initial })).totalCost).toBe(1350 + cost);
  });

  it("lets no unit hold reserve while it is off", async () => {
    const units = [{ name: "a", restriction: { g: -1, h: 5, b: -10 } }];
    const { worst } = await checkSchedule(
      createProblem(createMarket({ demand: 0, reserves: 0, units }), "copper"),
      {
        resources: [{ on: [0], outputMw: [0], reserveMw: [1] }],
        shortfallMw: [[0], [0]],
      },
    );
    expect(worst.description).toContain("reserve limit");
  });

  it.each([1, -1])("finds %i MW at a bus that the network does not have", async (mw) => {
    const network = createNetwork({ buses: [{ id: 1, type: "reference" }] });
    const market = createMarket({ network, units: [{ name: "a", bus: 1, minMw: -1, maxMw: 1 }] });
    const { worst } = await checkSchedule(
      createProblem({ ...market, units: [{ ...market.units[0], bus: 2 }] }, "dc"),
      {
        resources: [{ on: [1], outputMw: [mw], reserveMw: [0] }],
        shortfallMw: [[0]],
        network: [{ branches: [], dcLines: [], vm: [1], vaDeg: [0] }],
      },
    );
    expect(worst).toMatchObject({ amount: 1, description: "the outage of bus 2 in period 1" });
  });

  it("charges a general bidder for what it produces while off", async () => {
    const units = [{ name: "a", restriction: { g: -1, h: 5, b: -10 }, marginalCost: 3, noLoadCost: 100 }];
    const found = await checkSchedule(createProblem(createMarket({ demand: 8, units }), "copper"), {
      resources: [{ on: [0], outputMw: [8], reserveMw: [0] }],
      shortfallMw: [[0]],
    });
    expect(found).toMatchObject({ totalCost: 24, worst: { amount: 0 } });
  });

  it("counts the periods off from the last stop", async () => {
    const startupCost = [1, 2, 3].map((lag) => ({ lag, cost: 10 ** lag }));
    const demand = [1, 0, 1, 0, 0, 1];
    const market = createMarket({ demand, units: [{ name: "a", maxMw: 1, startupCost }] });
    const own = { on: demand, outputMw: demand, reserveMw: demand.map(() => 0) };
    const found = await checkSchedule(createProblem(market, "copper"), {
      resources: [own],
      shortfallMw: [demand.map(() => 0)],
    });
    expect(found.totalCost).toBe(1000 + 10 + 100);
  });

  it.each<[string, object, number?, number?]>([
    ["maximum output", { on: [0] }],
    ["reserve limit", { reserveMw: [-1] }],
    ["reserve limit", { reserveMw: [1] }],
    ["reactive limit", { outputMvar: [6] }],
    ["reactive limit", { outputMvar: [-6] }],
    ["reactive limit", { on: [0], outputMw: [0], outputMvar: [1] }, 10, 99],
    ["reactive limit", { on: [0], outputMw: [0], outputMvar: [-1] }, 10, 99],
    ["state", { on: [0.5], outputMw: [0] }, 10, 99],
    ["horizon", { on: [] }],
    ["balance", { outputMw: [11] }],
    ["demand", { outputMw: [9] }, 1],
    ["demand", { outputMw: [11] }, -1, 99],
    ["demand", { outputMw: [-1] }, 11, 99],
  ])("finds a breach of the %s in %j", async (limit, changes, unservedMw = 0, priceCap = Infinity) => {
    const units = [{ name: "a", minMw: -20, maxMw: 20, minMvar: -5, maxMvar: 5 }];
    const { worst } = await checkSchedule(
      createProblem(createMarket({ demand: 10, units }), "copper", priceCap),
      {
        resources: [{ on: [1], outputMw: [10], reserveMw: [0], ...changes }],
        shortfallMw: [[unservedMw]],
      },
    );
    expect(worst.description).toContain(limit);
  });

  it.each([
    // Without resistance or reactive power, the two ends agree on a voltage product of 1 + 0.1j.
    ["soc", "a voltage product outside the cone", 100, "flow on branch 1", 100 * (Math.hypot(1, 0.1) - 1)],
    ["dc", "a branch that makes power", 101, "flow on branch 1", 1],
    ["dc", "a branch that loses power", 99, "flow on branch 1", 1],
    ["dc", "no flows at all", undefined, "list of flows", Infinity],
  ] as const)("finds, under %s, %s", async (model, _, arrivingMw, description, amount) => {
    const network = createNetwork({
      buses: [
        { id: 1, type: "reference" },
        { id: 2, loadMw: arrivingMw },
      ],
      branches: [{ from: 1, to: 2, reactance: 0.1 }],
    });
    const market = createMarket({ network, units: [{ name: "a", bus: 1, maxMw: 100 }] });
    const branches = [{ fromMw: 100, toMw: -arrivingMw!, fromMvar: 0, toMvar: 0 }];
    const { worst } = await checkSchedule(createProblem(market, model), {
      resources: [{ on: [1], outputMw: [100], reserveMw: [0], outputMvar: [0] }],
      shortfallMw: [[0], [0]],
      network: arrivingMw ? [{ branches, dcLines: [], vm: [1, 1], vaDeg: [18 / Math.PI, 0] }] : [],
    });
    expect(worst.description).toContain(description);
    expect(worst.amount).toBeCloseTo(amount, 9);
  });

  it.each(["dc", "soc"] as const)("finds flows that balance but break the %s physics", async (model) => {
    const problem = createProblem(
      createMarket(randomMarket(2, { units: 2, periods: 1, network: true })),
      model,
    );
    const { schedule: solved } = (await solveMarket(problem, {}, new Run())) as Clearing;
    const [state] = solved.network!;
    const worstOf = async (changed: NetworkState) =>
      (await checkSchedule(problem, { ...solved, network: [changed] })).worst;
    expect((await worstOf(state)).amount).toBeLessThan(1e-5);
    // 2 MW more around the triangle.
    const branches = state.branches.map((flow, k) => {
      const mw = k === 0 ? 2 : -2;
      return { ...flow, fromMw: flow.fromMw + mw, toMw: flow.toMw - mw };
    });
    expect(await worstOf({ ...state, branches })).toMatchObject({
      description: expect.stringContaining("branch"),
    });
    expect((await worstOf({ ...state, branches })).amount).toBeGreaterThan(0.05);
    expect((await worstOf({ ...state, vm: state.vm.with(1, NaN) })).amount).toBe(Infinity);
  });
});
