import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createNetwork, solveOpf } from "../../src/index.js";
import { constant, term } from "../../src/solver/expression.js";
import { openLinear } from "../../src/solver/highs/linear.js";
import { Model } from "../../src/solver/model.js";
import { addExplicitNetwork, awkwardNetwork, liveRows } from "../support/dc-oracle.js";
import { nudged } from "../support/solvable-network.js";

const forNetworks = (numRuns, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), (seed) => check(awkwardNetwork(seed))),
    { numRuns },
  );
const solveDc = (network, options) => solveOpf(network, { model: "dc", ...options });

async function explicitCost(network, rules) {
  const model = new Model();
  const supply = network.buses.map(({ loadMw }) => constant(-loadMw));
  for (const { bus, pMaxMw, cost } of network.generators) {
    const mw = term(model.addVariable(0, pMaxMw));
    model.addCost(mw.times(cost.coefficients[1]));
    supply[bus - 1].add(mw);
  }
  addExplicitNetwork(model, network, supply, rules);
  const solver = await openLinear(model.compile());
  const { objective } = solver.solve();
  solver.dispose();
  return objective;
}

describe("the DC dispatch", () => {
  it("costs what a program with a network for every outage does", () =>
    forNetworks(3, async (network) => {
      const { branches } = network;
      const emergency = (k) => branches[k].extras?.RATE_C ?? branches[k].ratingMva;
      const outages = liveRows(network);
      for (const [options, rules] of [
        [{ contingencies: "all" }, { outages, emergency, outagePenalty: Infinity }],
        [
          { contingencies: "all", overloadPenalty: 6 },
          { outages, emergency, outagePenalty: 6 },
        ],
        [
          { contingencies: [1, 4, 8], emergencyFactor: 0.8, overloadPenalty: 9 },
          { outages: [0, 3, 7], emergency: (k) => 0.8 * branches[k].ratingMva, outagePenalty: 9 },
        ],
        [{ overloadPenalty: 12 }, { penalty: () => 12 }],
      ]) {
        const { status, cost, limitPrices } = await solveDc(network, options);
        expect(status).toBe("optimal");
        expect(cost).toBeCloseTo(await explicitCost(network, rules), 4);
        for (const { kind, flowMw, limitMw, overloadMw } of limitPrices!)
          expect(Math.abs(flowMw), kind).toBeCloseTo(Math.abs(limitMw) + overloadMw, 3);
      }
    }));

  it.each([
    { contingencies: "all", overloadPenalty: 20 },
    { losses: true },
    { losses: true, contingencies: "all" },
  ])("has prices that are the slopes of its cost under %j", (options) =>
    forNetworks(1, async (network) => {
      const base = await solveDc(network, options);
      for (const row of [1, 3, 5, 8]) {
        const slope = async (mw) =>
          ((await solveDc(nudged(network, "buses", row, "loadMw", mw), options)).cost! - base.cost!) / mw;
        expect(base.buses[row].lmp).toBeGreaterThan((await slope(-0.02)) - 1e-3);
        expect(base.buses[row].lmp).toBeLessThan((await slope(0.02)) + 1e-3);
      }
    }),
  );

  const pair = (loadMw, cost, branches) =>
    createNetwork({
      buses: [{ id: 1 }, { id: 2, loadMw }],
      generators: [{ bus: 1, pMaxMw: 500, cost }],
      branches: branches.map((branch) => ({ from: 1, to: 2, reactance: 0.1, ...branch })),
    });

  it.each([20, -20])("loses r·f² and no more, at a price of %d", async (cost) => {
    const { branches, buses } = await solveDc(pair(99, cost, [{ resistance: 0.02 }]), { losses: true });
    expect(branches[0].pFromMw).toBeCloseTo(101, 6);
    expect(buses[1].lmp).toBeCloseTo((cost * 1.02) / 0.98, 6);
    expect(buses[1].congestion).toBeCloseTo(0, 6);
  });

  it("has no congestion part under losses where no limit binds", () =>
    forNetworks(4, async (network) => {
      const free = { ratingMva: Infinity, angleMinDeg: -Infinity, angleMaxDeg: Infinity };
      const branches = network.branches.map((branch) => ({ ...branch, ...free }));
      const { buses } = await solveDc({ ...network, branches }, { losses: true });
      for (const { congestion } of buses) expect(congestion).toBeCloseTo(0, 5);
      expect(buses.some(({ loss }) => Math.abs(loss!) > 0.05)).toBe(true);
    }));

  it("names the outage that leaves no dispatch, and the outages that it leaves out", async () => {
    const twin = await solveDc(pair(100, 20, [{ ratingMva: 70 }, { ratingMva: 200 }]), {
      contingencies: "all",
    });
    expect(twin.status).toBe("infeasible");
    expect(twin.message).toMatch(/30 MW short.*emergency rating of branch 1 .* after the loss of branch 2/);
    const spur = await solveDc(pair(100, 20, [{ name: "Spur" }, { inService: false }]), {
      contingencies: [1, 2],
    });
    expect(spur.contingencies).toEqual({ outages: 0, islanding: [{ row: 1, name: "Spur", from: 1, to: 2 }] });
    expect(spur.warnings.join()).toMatch(/islanding buses: 1 outage, of Spur.*out of service: 1 outage/);
  });

  it.each([
    [{ model: "ac", losses: true }, "losses: needs the dc model"],
    [{ emergencyFactor: 1.2 }, "emergencyFactor: has no effect without contingencies"],
    [{ contingencies: "all", emergencyFactor: 0 }, "must be above 0"],
    [{ contingencies: "all", emergencyRating: "RATE_B" }, "no branch of the network has a RATE_B"],
    [{ contingencies: "every" }, 'must be "all" or a list'],
    [{ contingencies: [1, 1] }, "contingencies[1]: branch 1 (bus 1 to 2) is listed twice"],
    [{ contingencies: [null] }, "contingencies[0]: must be an object"],
    [{ overloadPenalty: -1 }, "must be 0 or more"],
  ])("refuses %j", (options, message) => expect(solveDc(pair(1, 1, [{}]), options)).rejects.toThrow(message));
});
