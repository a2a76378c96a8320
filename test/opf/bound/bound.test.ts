import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { boundOpf, createNetwork, InputError, solveOpf } from "../../../src/index.js";
import { readNetwork } from "../../../src/node.js";
import { chainNetwork } from "../../support/chain.js";
import { operatedNetwork } from "../../support/operated-network.js";
import { withLoad } from "../../support/opf-reference.js";

const mesh30 = await readNetwork("cases/mesh30.m");
const { cost } = await solveOpf(mesh30);
const twoBuses = (bus = {}, generator = {}) =>
  createNetwork({
    buses: [
      { id: 1, ...bus },
      { id: 2, loadMw: 50, ...bus },
    ],
    generators: [{ bus: 1, pMaxMw: 200, cost: 20, ...generator }],
    branches: [{ from: 1, to: 2, resistance: 0.01, reactance: 0.1 }],
  });

describe("boundOpf", () => {
  it("gives both bounds, their gap and the dispatch, as plain JSON", async () => {
    const result = await boundOpf(mesh30);
    expect(result).toMatchObject({
      status: "optimal",
      method: "soc",
      level: 1,
      certified: true,
      upperBound: cost,
    });
    expect(result.gapPercent).toBeCloseTo(100 * (1 - result.lowerBound! / cost!), 9);
    expect(result.solution!.maxViolation).toBeLessThan(1e-6);
    expect(result.denseSize.cones).toBeGreaterThan(100 * result.size.cones);
    expect(JSON.parse(JSON.stringify(result))).toMatchObject({ steps: result.steps, size: result.size });
  });

  it("reports only proven bounds as progress", async () => {
    const bounds = new Set<number | undefined>();
    const { steps } = await boundOpf(mesh30, {
      method: "sdp",
      local: false,
      onProgress: ({ bound }) => bounds.add(bound),
    });
    expect([...bounds]).toEqual([undefined, ...steps.map(({ lowerBound }) => lowerBound)]);
  });

  it.each([{}, { method: "sdp" }, { level: 2 }, { method: "sdsos" }, { targetGap: 0 }] as const)(
    "keeps a certified bound wherever %j is aborted",
    async (options) => {
      for (const reports of [1, 4, 9]) {
        const abort = new AbortController();
        let seen = 0;
        const onProgress = () => void (++seen === reports && abort.abort());
        const result = await boundOpf(mesh30, { ...options, signal: abort.signal, onProgress });
        expect(result).toMatchObject({
          status: "feasible",
          certified: true,
          message: expect.stringMatching(/abort/),
        });
        expect(result.lowerBound).toBeLessThan(cost!);
      }
    },
  );

  it.each(["soc", "sdp", "sdsos"] as const)(
    "proves an overload infeasible under %s, with the shortfall",
    async (method) => {
      const result = await boundOpf(withLoad(mesh30, 10), { method });
      expect(result).toMatchObject({ status: "infeasible", lowerBound: null, diagnosis: { proven: true } });
      expect(result.message).toMatch(/Proven infeasible.* MW short/);
    },
  );

  it("tells a dispatch that was not found from one that cannot exist", async () => {
    // The generator must make more than the load and any true loss, but soc can invent a loss.
    const network = twoBuses({}, { pMinMw: 55 });
    const weak = await boundOpf(network);
    expect(weak).toMatchObject({ status: "optimal", upperBound: null, diagnosis: { proven: false } });
    expect(weak.warnings.join()).toMatch(/none is ruled out/);
    const strong = await boundOpf(network, { targetGap: 0.1 });
    expect(strong).toMatchObject({ status: "infeasible", diagnosis: { proven: true } });
  });

  it("says so where open limits allow no proof", async () => {
    const result = await boundOpf(twoBuses({ vmMin: 0, vmMax: null }, { pMaxMw: null }), { local: false });
    expect(result.certified).toBe(false);
    expect(result.warnings.join()).toMatch(/estimate/);
  });

  it.each(["soc", "sdp", "sdsos", "sos"] as const)(
    "bounds islands and lone buses under %s",
    async (method) => {
      const base = twoBuses();
      const network = {
        ...base,
        buses: [...base.buses, { ...base.buses[1], id: 3, loadMw: 10 }],
        generators: [...base.generators, { ...base.generators[0], bus: 3 }],
      };
      const { lowerBound, upperBound } = await boundOpf(network, { method, level: 2 });
      expect(upperBound).toBeCloseTo((await solveOpf(base)).cost! + 200, 3);
      expect(lowerBound! / upperBound!).toBeGreaterThan(0.995);
    },
  );

  it.each([
    [{ method: "spd" }, /method: must be one of .*did you mean "sdp"/],
    [{ level: 0 }, /level: must be 1 or more/],
    [{ level: 3 }, /soc has levels 1 and 2/],
    [{ method: "sos", level: 1000 }, /at most 20/],
    [{ dense: true }, /always structured/],
    [{ targetGap: 1, local: false }, /needs the local solve/],
    [{ targetGap: 1, method: "sdp" }, /by itself/],
    [{ timelimit: 1 }, /not a known field/],
    [{ method: "sos", level: 2, dense: true }, /dense sos level 2 would need about .* GB; try --method/],
    [{ method: "sdsos", level: 20 }, /would need about .* try --method sdsos --level 2/],
  ])("refuses %j", async (options, message) => {
    const refused = boundOpf(mesh30, options as object);
    await expect(refused).rejects.toThrow(InputError);
    await expect(refused).rejects.toThrow(message);
  });
});

describe("a target gap", () => {
  it("is met step by step, and costs no step once it is", async () => {
    const result = await boundOpf(chainNetwork(mesh30, 2), { targetGap: 0.01 });
    expect(result).toMatchObject({ status: "optimal", certified: true, method: "sdp" });
    expect(result.steps.filter(({ gapPercent }) => gapPercent! <= 0.01)).toEqual([result.steps.at(-1)]);
    expect(result.lowerBound).toBe(result.steps.at(-1)!.lowerBound);
    expect((await boundOpf(mesh30, { targetGap: 50 })).steps).toHaveLength(1);
  });

  it("takes the dispatch of an exact relaxation, where the first local optimum is dearer", async () => {
    const { network, cost } = operatedNetwork(1558, 7);
    expect((await boundOpf(network)).upperBound).toBeGreaterThan(1.001 * cost);
    const { status, upperBound } = await boundOpf(network, { targetGap: 0.01 });
    expect([status, upperBound! / cost]).toEqual(["optimal", expect.closeTo(1, 7)]);
  });

  it("never passes the cost of a known operating point", () =>
    fc.assert(
      fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => {
        const known = operatedNetwork(seed, 5);
        const { lowerBound } = await boundOpf(known.network, { targetGap: 0.01 });
        expect(lowerBound).toBeLessThan(known.cost + 1e-9 * Math.abs(known.cost));
      }),
      { numRuns: 10 },
    ));
});

describe("the distance from rank one", () => {
  it("is zero where the relaxation is exact, and absent from soc", async () => {
    expect((await boundOpf(twoBuses())).rankOne).toBeNull();
    const { rankOne, steps } = await boundOpf(twoBuses(), { method: "sdp" });
    expect([rankOne!.distance < 1e-7, rankOne!.buses]).toEqual([true, []]);
    expect(steps.map(({ rankOneDistance }) => rankOneDistance)).toEqual([null, rankOne!.distance]);
  });

  it.each(["sdp", "sos"] as const)("measures under %s the loss that a surplus forces", async (method) => {
    // The line must lose 5 MW, which fixes its current, and equal voltages then fix Q.
    const network = twoBuses({ vmMin: 1, vmMax: 1 }, { pMinMw: 55, pMaxMw: 55 });
    const absorbing = { ...network.generators[0], bus: 2, pMinMw: 0, pMaxMw: 0 };
    const { rankOne } = await boundOpf(
      { ...network, generators: [...network.generators, absorbing] },
      { method, local: false },
    );
    const [current, impedance] = [0.05 / 0.01, Math.hypot(0.01, 0.1)];
    const q = (impedance ** 2 * current - 2 * 0.01 * 0.55) / (2 * 0.1);
    const excess = current - 0.55 ** 2 - q ** 2;
    const modulus = Math.sqrt(1 - impedance ** 2 * excess);
    expect(rankOne!.inventedMva).toBeCloseTo(100 * impedance * excess, 3);
    expect(rankOne!.distance).toBeCloseTo((1 - modulus) / (1 + modulus), 6);
    expect(rankOne!.buses.map(({ id }) => id)).toEqual([1, 2]);
  });
});
