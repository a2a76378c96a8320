import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createNetwork, solveOpf, solvePowerFlow } from "../../src/index.js";
import { solvableNetwork } from "../support/solvable-network.js";

function feeder(loadMw, tables = {}) {
  return createNetwork({
    buses: [
      { id: 1, type: "reference", vaDeg: 30 },
      { id: 2, loadMw },
    ],
    generators: [{ bus: 1, pMaxMw: 1000 }],
    branches: [{ from: 1, to: 2, reactance: 0.2 }],
    ...tables,
  });
}

describe("solvePowerFlow", () => {
  it("gives the closed form of a lossless line, up to its limit of 1/(2x)", async () => {
    for (const loadMw of [0, 100, 249]) {
      const angle = Math.asin((2 * 0.2 * loadMw) / 100) / 2;
      const { buses } = await solvePowerFlow(feeder(loadMw));
      expect(buses[1].vm).toBeCloseTo(Math.cos(angle), 8);
      expect(buses[1].vaDeg).toBeCloseTo(30 - (angle * 180) / Math.PI, 6);
    }
    const { status, message } = await solvePowerFlow(feeder(260));
    expect(status).toBe("failed");
    expect(message).toMatch(/did not converge.*give 0 MW for a load of 260 MW.*at bus 2/);
  });

  it("leaves the collapsed solution that the file's voltages lead to", async () => {
    const buses = [
      { id: 1, type: "reference" },
      { id: 2, loadMw: 100, vm: 0.2, vaDeg: -78 },
    ];
    expect((await solvePowerFlow(feeder(0, { buses }))).buses[1].vm).toBeCloseTo(
      Math.cos(Math.asin(0.4) / 2),
      8,
    );
  });

  it("returns to an optimal dispatch from its set points", () =>
    fc.assert(
      fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
        const network = solvableNetwork(seed);
        const optimum = await solveOpf(network);
        const vmOf = (id) => optimum.buses.find((bus) => bus.id === id).vm;
        const flow = await solvePowerFlow({
          ...network,
          generators: network.generators.map((generator, k) => ({
            ...generator,
            pMw: optimum.generators[k].pMw,
            vmSetpoint: vmOf(generator.bus),
          })),
          dcLines: network.dcLines.map((line, k) => ({ ...line, pMw: optimum.dcLines[k].pFromMw })),
        });
        flow.branches.forEach(({ pToMw, qFromMvar }, k) => {
          expect(pToMw).toBeCloseTo(optimum.branches[k].pToMw, 4);
          expect(qFromMvar).toBeCloseTo(optimum.branches[k].qFromMvar, 4);
        });
      }),
      { numRuns: 20 },
    ));

  it("shares reactive output by range, and gives up a voltage at the limit", async () => {
    const regulating = [10, 30].map((most) => ({
      bus: 2,
      pMaxMw: 0,
      qMinMvar: -most,
      qMaxMvar: most,
      vmSetpoint: 1.1,
    }));
    const network = feeder(50, { generators: [{ bus: 1, pMaxMw: 100 }, ...regulating] });
    const free = await solvePowerFlow(network);
    expect(free.buses[1].vm).toBe(1.1);
    expect(free.generators[2].qMvar).toBeCloseTo(3 * free.generators[1].qMvar, 9);
    const limited = await solvePowerFlow(network, { qLimits: true });
    expect(limited.limitedBuses).toEqual([2]);
    expect(limited.generators[2].qMvar).toBeCloseTo(30, 9);
    expect(limited.buses[1].vm).toBeLessThan(1.09);
  });

  it("balances each island by itself", async () => {
    const buses = [{ id: 1, type: "reference" }, { id: 2, loadMw: 20 }, { id: 3 }, { id: 4, loadMw: 7 }];
    const branches = [1, 3].map((from) => ({ from, to: from + 1, reactance: 0.1 }));
    const generators = [1, 3].map((bus) => ({ bus, pMaxMw: 100 }));
    const result = await solvePowerFlow(feeder(0, { buses, branches, generators }));
    expect(result.generators.map(({ pMw }) => pMw)).toEqual([expect.closeTo(20, 7), expect.closeTo(7, 7)]);
    expect(result.warnings).toEqual([expect.stringContaining("Bus 3 balances its island")]);
    const cut = await solvePowerFlow(feeder(0, { buses, branches }));
    expect(cut).toMatchObject({
      status: "infeasible",
      message: expect.stringContaining("7 MW at buses 3, 4"),
    });
  });
});

it("warns where generators ask for different voltages at one bus, and holds the last", async () => {
  const generators = [1, 1.05].map((vmSetpoint) => ({ bus: 1, pMaxMw: 100, vmSetpoint }));
  const { buses, warnings } = await solvePowerFlow(feeder(50, { generators }));
  expect(buses[0].vm).toBe(1.05);
  expect(warnings).toEqual([expect.stringMatching(/different voltages.*bus 1 \(1, 1.05 pu\)/)]);
});

it("says so where a generator cannot reach the voltage that it regulates", async () => {
  // Bus 3 hangs on the reference alone, so nothing at bus 2 can move it.
  const network = feeder(0, {
    buses: [{ id: 1, type: "reference" }, { id: 2 }, { id: 3, loadMw: 50 }],
    generators: [
      { bus: 1, pMaxMw: 100 },
      { bus: 2, pMaxMw: 0, vmSetpoint: 1.03, regulatedBus: 3 },
    ],
    branches: [2, 3].map((to) => ({ from: 1, to, reactance: 0.1 })),
  });
  const { buses, warnings } = await solvePowerFlow(network);
  expect([buses[1].vm, warnings]).toEqual([1.03, [expect.stringContaining("each holds its own bus")]]);
});

it("returns to a solution with its generators regulating a neighbour", () =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
      const random = solvableNetwork(seed);
      const isPv = (id) => random.buses.find((bus) => bus.id === id).type === "pv";
      const link = random.branches.find(({ from, to }) => isPv(from) && isPv(to));
      fc.pre(link !== undefined);
      const typed = random.buses.map((bus) => (bus.id === link.to ? { ...bus, type: "pq" as const } : bus));
      const network = { ...random, buses: typed, dcLines: [] };
      const local = await solvePowerFlow(network);
      const remote = { regulatedBus: link.to, vmSetpoint: local.buses.find(({ id }) => id === link.to).vm };
      const { buses, warnings } = await solvePowerFlow({
        ...network,
        generators: network.generators.map((each) =>
          each.bus === link.from ? { ...each, ...remote } : each,
        ),
      });
      expect(warnings.join()).not.toContain("remote");
      buses.forEach(({ vm }, k) => expect(vm).toBeCloseTo(local.buses[k].vm, 7));
    }),
    { numRuns: 20 },
  ));
