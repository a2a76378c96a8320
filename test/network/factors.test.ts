import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { Run } from "../../src/core/run.js";
import { parseOutages } from "../../src/formats/csv/outages.js";
import { createNetwork, outageFactors, shiftFactors } from "../../src/index.js";
import { BRIDGE, findBlocks } from "../../src/network/blocks.js";
import { checkFlowLimits } from "../../src/network/dc/check.js";
import { DcFlows } from "../../src/network/dc/flows.js";
import { FlowMonitor } from "../../src/network/dc/monitor.js";
import { toGrid } from "../../src/network/grid.js";
import { flowRules } from "../../src/opf/convex/secure.js";
import { awkwardNetwork, denseFlows, islandsBuses, liveRows } from "../support/dc-oracle.js";
import { refusal } from "../support/refusal.js";

const forNetworks = (numRuns, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), (seed) => check(awkwardNetwork(seed))),
    { numRuns },
  );
const expectClose = (values, expected) =>
  expect([...values]).toEqual(expected.map((x) => expect.closeTo(x, 8)));
const loadsOf = (network) => network.buses.map(({ loadMw }) => -loadMw);
const securedBy = (penalty) => ({
  contingencies: { outages: "all", penalty, charge: "each" },
  ratingPenalty: 0,
  losses: false,
});

describe("factors", () => {
  it("find the bridges that removing each link finds", () => {
    const link = fc.tuple(fc.nat(7), fc.nat(7)).filter(([from, to]) => from !== to);
    const isExact = (pairs) => {
      const branches = pairs.map(([from, to]) => ({ from, to, inService: true }));
      const network = { buses: Array.from({ length: 8 }, (_, id) => ({ id })), branches };
      const bridges = Array.from(findBlocks(8, branches), (block) => block === BRIDGE);
      expect(bridges).toEqual(branches.map((_, k) => islandsBuses(network, k)));
    };
    fc.assert(fc.property(fc.array(link, { maxLength: 12 }), isExact));
  });

  it("of shift are the changes of a dense power flow", () =>
    forNetworks(3, async (network) => {
      const { matrix, branches, referenceBuses } = await shiftFactors(network);
      const flowsAt = (bus) =>
        denseFlows(
          network,
          liveRows(network),
          network.buses.map((_, i) => Number(i === bus)),
          referenceBuses,
        );
      const idle = flowsAt(-1);
      network.buses.forEach((_, bus) =>
        expectClose(
          matrix.getColumn(bus),
          branches.map((row) => flowsAt(bus)[row - 1] - idle[row - 1]),
        ),
      );
    }));

  it("of outages give the flows of the network without each branch", () =>
    forNetworks(6, async (network) => {
      const { matrix, branches, outages, islanding } = await outageFactors(network);
      const { referenceBuses } = await shiftFactors(network, { branches: [] });
      const rows = liveRows(network);
      expect(islanding).toEqual(rows.filter((k) => islandsBuses(network, k)).map((k) => k + 1));
      const before = denseFlows(network, rows, loadsOf(network), referenceBuses);
      outages.forEach((lost, column) => {
        const after = denseFlows(
          network,
          rows.filter((k) => k !== lost - 1),
          loadsOf(network),
          referenceBuses,
        );
        const predicted = branches.map(
          (row, k) => before[row - 1] + matrix.get(k, column) * before[lost - 1],
        );
        expectClose(
          predicted,
          branches.map((row) => after[row - 1]),
        );
      });
    }));

  it("are refused where the injections determine no flows, and for unknown branches", async () => {
    const pair = (...reactances) =>
      createNetwork({
        buses: [{ id: 1 }, { id: 2 }],
        branches: reactances.map((reactance) => ({ from: 1, to: 2, reactance, resistance: 0.01 })),
      });
    await expect(shiftFactors(pair(0, 0))).rejects.toThrow("without reactance form a loop: branch 1");
    await expect(shiftFactors(pair(0.1, 0.3, -0.075))).rejects.toThrow("negative reactances cancel");
    await expect(outageFactors(pair(0.1, -0.1, 0.2))).rejects.toThrow("after the loss of branch 3");
    await expect(shiftFactors(pair(0.1), { branches: [2] })).rejects.toThrow(
      "branches[0]: there is no branch 2",
    );
  });
});

describe("the flows after outages", () => {
  it("are screened and checked alike, as flows change under kept factors", () =>
    forNetworks(4, async (network) => {
      const grid = toGrid(network);
      const rules = flowRules(grid, securedBy(1));
      const monitor = new FlowMonitor([rules]);
      const references = grid.islands.map(({ reference }) => grid.buses[reference].id);
      const rows = liveRows(network);
      for (const scale of [0.1, 0.6, 0.7, 2]) {
        const injections = loadsOf(network).map((mw) => scale * mw);
        let overloadMw = 0;
        for (const lost of rows.filter((k) => !islandsBuses(network, k))) {
          const after = denseFlows(
            network,
            rows.filter((k) => k !== lost),
            injections,
            references,
          );
          rows.forEach((row, k) => (overloadMw += Math.max(0, Math.abs(after[row]) - rules.emergencyMw[k])));
        }
        const { flows } = monitor.flowsOf(0)!.at(injections);
        const breaches = (await monitor.breaches(0, flows, new Run()))!.filter(
          ({ limit }) => limit.kind === "contingency",
        );
        expect(breaches.reduce((sum, { excessMw }) => sum + excessMw, 0)).toBeCloseTo(overloadMw, 7);
        expect((await checkFlowLimits([rules], [flows], new Run()))!.penaltyCosts[0]).toBeCloseTo(
          overloadMw,
          7,
        );
      }
    }));

  it("fail the check past a hard rating, and where a solve is wrong", async () => {
    const grid = toGrid(awkwardNetwork(1));
    let rules = flowRules(grid, securedBy(Infinity));
    const worstAt = async (mw) =>
      (await checkFlowLimits([rules], [rules.ratingsMw.map(() => mw)], new Run()))!.worst;
    expect((await worstAt(1)).excessMw).toBe(0);
    expect((await worstAt(200)).description).toMatch(/^the emergency rating of branch .* after the loss of/);
    rules = { ...rules, grid: { ...grid } };
    const { circulation } = DcFlows.prototype;
    const spy = vi.spyOn(DcFlows.prototype, "circulation").mockImplementation(function (branch) {
      const state = circulation.call(this, branch);
      state.flows[4] *= 1.001;
      return state;
    });
    expect(await worstAt(1)).toMatchObject({
      excessMw: Infinity,
      description: expect.stringContaining("Kirchhoff"),
    });
    spy.mockRestore();
    expect(await checkFlowLimits([rules], [rules.ratingsMw], new Run({ timeLimit: 0 }))).toBeUndefined();
  });
});

describe("a table of outages", () => {
  const plain = awkwardNetwork(1);
  const network = { ...plain, branches: plain.branches.with(7, { ...plain.branches[7], name: "Spur" }) };

  it("names branches by row, name or ends", () => {
    const { outages } = parseOutages(
      "name,branch,from,to,circuit\na,3,,,\n,Spur,,,\nc,,2,1,2\n,,9,7,\n",
      network,
    );
    expect(outages).toEqual([
      { branch: 3, name: "a" },
      { branch: 8 },
      { branch: 2, name: "c" },
      { branch: 11 },
    ]);
  });

  it.each([
    ["3\n4\n", "line 1: the first line must name the columns"],
    ["branch\nSpurr\n", 'line 2: branch: no branch is named "Spurr" (did you mean "Spur"?)'],
    ["branch\n12\n", "there is no branch 12"],
    ["branch\n8\nSpur\n", "line 3: line 2 has already listed Spur"],
    ["from,to\n1,2\n", "circuit: must be from 1 to 2"],
    ["from,to\n1,9\n", "no branch joins buses 1 and 9"],
    ["branch,from,to\n1,7,8\n", "does not join the buses"],
  ])("refuses %j", (text, message) =>
    expect(refusal(() => parseOutages(text, network)).message).toContain(message),
  );
});
