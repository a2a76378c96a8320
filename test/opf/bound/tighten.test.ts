import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Run } from "../../../src/core/run.js";
import { createNetwork, solveOpf, verifyCertificate } from "../../../src/index.js";
import { toGrid } from "../../../src/network/grid.js";
import { findPairs } from "../../../src/network/pairs.js";
import { readNetwork, writeNetwork } from "../../../src/node.js";
import { shortened } from "../../../src/opf/bound/certificate/shorten.js";
import { relax } from "../../../src/opf/bound/jobs/relax.js";
import { tighten } from "../../../src/opf/bound/jobs/tighten.js";
import { keyOf, Ranges } from "../../../src/opf/bound/jobs/tightened.js";
import { findBlame } from "../../../src/opf/bound/search/blame.js";
import { findCandidates } from "../../../src/opf/bound/search/candidates.js";
import { BoundHistory } from "../../../src/opf/bound/search/history.js";
import { keptBy, Tightening } from "../../../src/opf/bound/search/tightening.js";
import { netInjections } from "../../../src/opf/solution/operating-point.js";
import { Circuit } from "../../../src/verifier/circuit.js";
import { provenBound } from "../../../src/verifier/lagrangian.js";
import { Limits } from "../../../src/verifier/limits.js";
import { chainNetwork } from "../../support/chain.js";
import { gridcone, scratchFolder } from "../../support/cli.js";
import { operatedNetwork } from "../../support/operated-network.js";

const mesh5 = await readNetwork("cases/mesh5.m");
const SIDES = ["below", "above"] as const;
const bothSides = (quantity) => SIDES.map((side) => ({ ...quantity, side }));
const relaxed = (grid, recipe = {}, accuracy = {}) =>
  relax(
    {
      grid,
      choice: { method: "sdp", level: 1, dense: false },
      recipe: { capped: [], raised: [], conditions: [], ...recipe },
      certificate: false,
      ...accuracy,
    },
    new Run(),
    () => undefined,
  );

describe("a job of tightening", () => {
  it("proves limits that keep a point which is below the cutoff, and so does the relaxation under them", () =>
    fc.assert(
      fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
        const { network, vm, pg, qg, flows, cost } = operatedNetwork(seed, 5);
        const grid = toGrid(network);
        const fed = netInjections(grid, { pg, qg });
        const known = new Map([
          ...findPairs(grid)
            .flatMap(({ from, branches: [k] }) => [
              [{ quantity: "vm", terminal: "bus", place: from }, vm[from]],
              [{ quantity: "p", terminal: "from", place: k + 1 }, flows.pFrom[k]],
              [{ quantity: "q", terminal: "from", place: k + 1 }, flows.qFrom[k]],
            ])
            .slice(0, 6),
          [{ quantity: "p", terminal: "bus", place: 0 }, fed.p[0]],
          [{ quantity: "q", terminal: "bus", place: 0 }, fed.q[0]],
        ]);
        const values = new Map([...known].map(([quantity, value]) => [keyOf(quantity), value]));
        const targets = [...new Map([...known.keys()].map((q) => [keyOf(q), q])).values()].flatMap(bothSides);
        const [conditions, limits] = [[], new Limits(new Circuit(network, false))];
        const [cutoff, capped] = [cost + 1e-6 * Math.abs(cost), [0, 1, 2]];
        for (let round = 0; round < 2; round++) {
          const recipe = { capped, raised: [], conditions: [...conditions] };
          const { splits } = await tighten({ grid, recipe, targets, cutoff }, new Run());
          for (const { proof, ...condition } of splits) {
            const beyond = values.get(keyOf(condition)) - condition.value;
            expect(condition.side === "below" ? beyond : -beyond).toBeGreaterThan(0);
            const undo = limits.assume(condition);
            expect(provenBound(limits, proof)).toBeGreaterThanOrEqual(cutoff);
            undo();
            conditions.push({ ...condition, side: condition.side === "below" ? "above" : "below" });
            limits.assume(conditions.at(-1));
          }
        }
        fc.pre(conditions.length > 0);
        expect((await relaxed(grid, { capped, conditions })).bound).toBeLessThan(cutoff);
      }),
      { numRuns: 6 },
    ));

  it("loses little to the proof across a tiny impedance", async () => {
    const chain = chainNetwork(await readNetwork("cases/mesh30.m"), 2);
    const branches = chain.branches.map((branch, k) =>
      k % 10 === 3 ? { ...branch, resistance: 0, reactance: 1e-6 } : branch,
    );
    const network = { ...chain, branches };
    const { cost, branches: flows } = await solveOpf(network);
    const targets = bothSides({ quantity: "p", terminal: "from", place: 1 });
    const recipe = { capped: [], raised: [], conditions: [] };
    const { splits } = await tighten({ grid: toGrid(network), recipe, targets, cutoff: cost }, new Run());
    const [lower, upper] = splits.map(({ value }) => 100 * value - flows[0].pFromMw);
    expect([lower < 0, upper > 0, upper - lower < 0.3]).toEqual([true, true, true]);
  });

  it("keeps more digits of a cut across a smaller impedance", () => {
    const branches = [0.1, 1e-5].map((reactance) => ({ from: 1, to: 2, reactance }));
    const network = createNetwork({ buses: [{ id: 1 }, { id: 2 }], branches });
    const ratings = [1, 2].map((row) => ["from", row, Math.PI, 0, Math.PI, 0]);
    expect(shortened(network, { ratings }, 0.05).ratings).toEqual([
      ["from", 1, 3.142, 0, 3.14, 0],
      ["from", 2, 3.1415927, 0, 3.14, 0],
    ]);
  });

  it("finds a relaxation empty below a cutoff that is too low", async () => {
    const recipe = { capped: [], raised: [], conditions: [] };
    const targets = bothSides({ quantity: "vm", terminal: "bus", place: 1 });
    expect(await tighten({ grid: toGrid(mesh5), recipe, targets, cutoff: 1 }, new Run())).toMatchObject({
      splits: [],
      isEmpty: true,
    });
  });
});

describe("a limit on what a bus feeds in", () => {
  it.each([
    ["p", "above", 0.8, 50 * 20 + 30 * (20 - 5)],
    ["p", "below", 0.2, 20 * 20 + 30 * 30],
  ])("holds in the relaxation: %s %s %d", async (quantity, side, value, cost) => {
    const network = createNetwork({
      buses: [1, 2].map((id) => ({ id, vmMin: 0.9, vmMax: 1.1, loadMw: id === 2 ? 50 : 0 })),
      generators: [
        { bus: 1, pMaxMw: 100, cost: 20 },
        { bus: 2, pMaxMw: 100, cost: 30 },
        { bus: 2, pMinMw: -100, pMaxMw: 0, cost: 5 },
      ],
      branches: [{ from: 1, to: 2, reactance: 0.1 }],
    });
    const conditions = [{ quantity, terminal: "bus", place: 1, side, value }];
    expect((await relaxed(toGrid(network), { capped: [0], conditions })).bound).toBeCloseTo(cost, 2);
  });
});

describe("the candidates for tightening", () => {
  const grid = toGrid(
    createNetwork({
      buses: [1, 2].map((id) => ({ id, vmMin: 0.9, vmMax: 1.1 })),
      generators: [{ bus: 1, pMaxMw: 100, qMinMvar: -50, qMaxMvar: 50 }],
      branches: [{ from: 1, to: 2, reactance: 0.1, ratingMva: 100 }],
    }),
  );
  const blamed = (p: number, vm: number[], boxes = []) => {
    const point = { vm, pFrom: [p], qFrom: [0], pg: [p], qg: [0] };
    const step = { point, errors: [{ invented: 1 }], draft: { multipliers: { boxes } } };
    const found = findCandidates(grid, findPairs(grid), step, { pairs: [6] }, new Ranges(grid, []));
    return Object.fromEntries(
      found
        .filter(({ blame }) => blame > 0)
        .map(({ target, blame }) => [`${keyOf(target)} ${target.side}`, blame]),
    );
  };

  it("are the voltages where a flow is at its rating, but not one that is at its limit", () => {
    expect(blamed(1, [1.1, 1])).toEqual({
      "vm bus 2 below": expect.closeTo(6),
      "vm bus 2 above": expect.closeTo(6),
    });
  });

  it("share a branch's blame by their slack, and a bus's by the dual of its cap", () => {
    const found = blamed(0.6, [1.1, 1.1], [["bus", 1, 0, 0, 0, 10]]);
    expect(found["p from 1 below"] + found["q from 1 above"]).toBeCloseTo(6, 9);
    expect(found["p from 1 below"] / found["q from 1 above"]).toBeCloseTo(1.6 * 0.4, 9);
    expect([found["p bus 1 above"], found["q bus 1 below"]]).toEqual([
      expect.closeTo(2.4),
      expect.closeTo(2.5),
    ]);
  });
});

describe("a round of tightening", () => {
  const grid = toGrid(mesh5);
  const round = async (more) => {
    const history = new BoundHistory(new Run());
    const [pairs, step] = [findPairs(grid), await relaxed(grid)];
    const { cost: cutoff } = await solveOpf(mesh5);
    const asked = {
      capped: [],
      cutoff,
      work: Infinity,
      run: new Run(),
      threads: 1,
      certificate: false,
      ...more,
    };
    await new Tightening(grid, pairs, history).tighten(step, findBlame(grid, pairs, step, undefined), asked);
    return keptBy(history);
  };

  it("starts nothing once its time is up", async () => {
    expect((await round({})).length).toBeGreaterThan(0);
    expect(await round({ run: new Run({ timeLimit: 0 }) })).toEqual([]);
  });

  it("drops a limit that is past the opposite one", async () => {
    const voltage = { quantity: "vm", terminal: "bus", place: 1 };
    const splits = [
      { ...voltage, side: "below", value: 1.02, proof: {} },
      { ...voltage, side: "above", value: 1.01, proof: {} },
    ];
    const workers = { tighten: async () => ({ splits, isEmpty: true, work: 1 }) };
    const [lower, upper] = new Ranges(grid, await round({ threads: 2, workers })).of(voltage);
    expect([lower >= 1.02, upper > lower]).toEqual([true, true]);
  });

  it("gives a bound that verifies when it runs on two threads", async () => {
    const [file, proof] = ["case.json", "proof.json"].map((name) => join(scratchFolder(), name));
    const { network } = operatedNetwork(66, 5);
    await writeNetwork(file, network);
    const flags = ["--target-gap", "0.001", "--threads", "2", "--certificate", proof, "--json"];
    const { status, lowerBound } = (await gridcone("bound", file, ...flags)).json();
    const certificate = JSON.parse(readFileSync(proof, "utf8"));
    expect([status, certificate.proof.splits.length > 0]).toEqual(["optimal", true]);
    expect(verifyCertificate(network, certificate)).toMatchObject({ valid: true, claim: lowerBound });
  });
});

describe("a relaxation with a goal", () => {
  it("ends early where it cannot reach it, and only there", async () => {
    const grid = toGrid(await readNetwork("cases/mesh30.m"));
    const exact = await relaxed(grid);
    const short = await relaxed(grid, {}, { goal: 1.01 * exact.bound });
    const beyond = await relaxed(grid, {}, { goal: 0.99 * exact.bound });
    expect(short.iterations).toBeLessThan(exact.iterations);
    expect(short.bound / exact.bound).toBeCloseTo(1, 3);
    expect([beyond.iterations, beyond.bound]).toEqual([exact.iterations, exact.bound]);
  });
});
