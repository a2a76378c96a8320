// Whatever a file holds, it proves no more than the cost of a dispatch that is known.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { boundOpf, createNetwork } from "../../src/index.js";
import { fitMultipliers } from "../../src/opf/bound/certificate/fit.js";
import { Unproven } from "../../src/verifier/certificate.js";
import { Circuit } from "../../src/verifier/circuit.js";
import { angleFloor, boxFloor, ratingFloor } from "../../src/verifier/cuts.js";
import { lagrangianFloor, provenBound } from "../../src/verifier/lagrangian.js";
import { Limits } from "../../src/verifier/limits.js";
import { operatedNetwork } from "../support/operated-network.js";
import { randomStream } from "../support/random.js";
import { solvableNetwork } from "../support/solvable-network.js";

const limitsOf = (network) => new Limits(new Circuit(network, false));
const forSeeds = (numRuns: number, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), async (seed) => void (await check(seed, randomStream(seed)))),
    { numRuns },
  );
const steps = (from: number, to: number, count: number) =>
  Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);

describe("the floor of a cut is the least value that a search finds", () => {
  const buses = [
    { id: 1, vmMin: 0.9, vmMax: 1.1, loadMw: 30, loadMvar: 10 },
    { id: 2, vmMin: 0.95, vmMax: 1.02 },
  ];
  const line = { from: 1, to: 2, reactance: 0.1, ratingMva: 150 };
  const network = (branches) =>
    createNetwork({
      buses,
      generators: [{ bus: 1, pMinMw: 20, pMaxMw: 90, qMinMvar: -40, qMaxMvar: 25 }],
      branches,
      dcLines: [
        { from: 2, to: 1, pMinMw: 10, pMaxMw: 20, lossMw: 1, lossFraction: 0.1, toEnd: { qMaxMvar: 5 } },
      ],
    });
  const expectLeast = (floor, values: number[]) => {
    const slack = Math.min(...values) - floor.toNumberBelow();
    expect(slack > -1e-12 && slack < 2e-3, `${slack}`).toBe(true);
  };

  it("within a rating, and within the limits of a bus", () =>
    forSeeds(20, (_, random) => {
      const [p, q, w, current] = [
        random() - 0.5,
        random() - 0.5,
        4 * random() - 3,
        random() < 0.3 ? 0 : random(),
      ];
      const values = (powers: number[][]) =>
        steps(0.81, 1.21, 4).flatMap((u) =>
          powers.map(([a, b]) => p * a + q * b + w * u - (current * (a * a + b * b)) / u),
        );
      const limits = limitsOf(network([line]));
      const circle = steps(0, 2 * Math.PI, 200).map((angle) => [
        1.5 * Math.cos(angle),
        1.5 * Math.sin(angle),
      ]);
      expectLeast(ratingFloor(limits, ["from", 1, p, q, w, current]), values(circle));
      const box = steps(-0.02, 0.77, 3).flatMap((a) => steps(-0.5, 0.2, 3).map((b) => [a, b]));
      expectLeast(boxFloor(limits, ["bus", 1, p, q, w, current]), values(box));
    }));

  it("within the angle limits of parallel branches", () =>
    forSeeds(40, (_, random) => {
      const [lower, upper] = [-Math.round(1 + 89 * random()), Math.round(1 + 89 * random())];
      const opposed = { ...line, from: 2, to: 1, angleMinDeg: -upper, angleMaxDeg: 170 };
      const limits = limitsOf(network([{ ...line, angleMinDeg: lower, angleMaxDeg: 170 }, opposed]));
      const [re, im, from, to] = [random() - 0.5, random() - 0.5, random(), random()];
      const values = steps(lower, upper, 100).flatMap((degrees) => {
        const along = re * Math.cos((degrees * Math.PI) / 180) + im * Math.sin((degrees * Math.PI) / 180);
        return steps(0.9, 1.1, 2).flatMap((a) =>
          steps(0.95, 1.02, 2).map((b) => along * a * b - from * a * a - to * b * b),
        );
      });
      expectLeast(angleFloor(limits, [1, re, im, from, to]), values);
    }));

  it("beyond half a turn, where both ends may slope away from a trough", () => {
    const limits = limitsOf(network([{ ...line, angleMinDeg: -200, angleMaxDeg: 100 }]));
    expectLeast(angleFloor(limits, [1, -1, 0, 0, 0]), [-1.1 * 1.02]);
  });
});

/** Moves every number that is not whole, and so no id or row. */
function spoil(value, random: () => number, size: number) {
  if (typeof value === "number") {
    return Number.isInteger(value) ? value : value * (1 + size * (random() - 0.5));
  }
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((part) => spoil(part, random, size));
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, spoil(part, random, size)]));
}

describe("spoiled multipliers, shifted until they are accepted, prove no more than a known cost", () => {
  async function check(network, cost: number | undefined, options, random: () => number) {
    const { certificate, lowerBound, upperBound } = await boundOpf(network, {
      ...options,
      certificate: true,
      local: cost === undefined,
    });
    const known = cost ?? upperBound!;
    expect(certificate!.bound as number).toBeGreaterThan(lowerBound! - 1e-5 * Math.abs(lowerBound!));
    const floors = [0, 1e-4, 0.3].flatMap((size) => {
      const fitted = fitMultipliers(
        limitsOf(network),
        { multipliers: spoil(certificate!.proof, random, size) },
        1e-3 + 1e3 * size,
      );
      return fitted instanceof Unproven ? [] : fitted.floor;
    });
    expect(floors.length).toBeGreaterThan(0);
    expect(Math.max(...floors)).toBeLessThan(known + 1e-6 * Math.abs(known));
  }

  it.each([
    [{}, 6, 6],
    [{ method: "sdp" }, 6, 6],
    [{ method: "sdp", level: 2 }, 3, 3],
    [{ level: 2 }, 2, 3],
  ])("under %j, with taps, shifts and passive buses", (options, runs, count) =>
    forSeeds(runs, (seed, random) => {
      const { network, cost } = operatedNetwork(seed, count);
      return check(network, cost, options, random);
    }),
  );

  it("with piecewise and reactive costs, open limits and DC lines", () =>
    forSeeds(8, (seed, random) => check(solvableNetwork(seed), undefined, { method: "sdp" }, random)));
});

describe("a proof is refused that", () => {
  const network = createNetwork({
    buses: [{ id: 1 }, { id: 2, loadMw: 50 }, { id: 3, shuntMw: 5 }],
    generators: [10, 20].map((cost) => ({ bus: 1, pMaxMw: 100, cost })),
    branches: [{ from: 1, to: 2, reactance: 0.1 }],
  });
  const product = (limit, place) => ({ shift: 1, products: [{ limit, place, forms: [[[1, 1, 0]]] }] });

  it.each([
    [
      "prices a source without a limit",
      { buses: [[1, 0, 1e-30, -1]] },
      /needs limits on the reactive output/,
    ],
    ["uses a rating that is not there", { ratings: [["to", 1, 1, 0, 0, 0]] }, /has no rating/],
    ["squares one", { levelTwo: { shift: 1, ratings: [["to", 1, 1]] } }, /has no rating/],
    ["uses the limits of a dead island", { buses: [[3, 1, 0, 0]] }, /no bus 3/],
    ["ties a generator that is not tied", { powerFactors: [[1, 1]] }, /no fixed power factor/],
    ["takes one generator for its whole bus", { levelTwo: { shift: 1, outputs: [[1, 1]] } }, /not alone/],
    ["takes a load for a passive bus", { levelTwo: product("no-current", 2) }, /may feed in a current/],
    ["multiplies a limit that is not there", { levelTwo: product("q-max", 1) }, /no limit q-max/],
    ["takes an angle without limits for a wedge", { levelTwo: product("angle-min", 1) }, /more than 180°/],
    ["leaves a negative square", { buses: [[1, 0, 0, 1e-40]] }, /in the voltages are not a sum/],
    [
      "leaves one of degree 4",
      { levelTwo: { ...product("vm-min", 1), shift: 0.99 } },
      /degree 4 are not a sum/,
    ],
    ["rules out dispatches with a bound of zero", { infeasible: true }, /do not rule out/],
  ])("%s", (_, proof, message) =>
    expect(() => provenBound(limitsOf(network), proof as object)).toThrow(message),
  );

  it("takes a cubic cost for a quadratic one", () => {
    const cost = { kind: "polynomial", coefficients: [0, 1, 0, -1] };
    const cubic = { ...network, generators: [{ ...network.generators[0], cost }] };
    expect(() => lagrangianFloor(limitsOf(cubic), {})).toThrow(/degree above 2/);
  });

  it("but splits cover every dispatch, and each side keeps its own limits", () => {
    // Each of these proves 1000·P of the branch, as far as its limits go: 10 $/MWh at bus 1, and nothing else.
    const byFlow = { buses: [[1, 10, 0, 0]], boxes: [["from", 1, 1000, 0, 0, 0]] };
    const lossless = { ...network, branches: [{ ...network.branches[0], reactance: 0.125, ratingMva: 100 }] };
    const bound = (...splits: [string, number][]) => {
      const proof = {
        ...byFlow,
        splits: splits.map(([side, value]) => ({
          quantity: "p",
          terminal: "from",
          place: 1,
          side,
          value,
          proof: inner,
        })),
      };
      return provenBound(limitsOf(lossless), slack(proof));
    };
    const slack = (proof) => ({ ...proof, buses: [...proof.buses, [1, 0, 0, -1e-9], [2, 0, 0, -1e-9]] });
    let inner = slack(byFlow);
    expect(bound(["above", 0.4])).toBeCloseTo(-1000, 5);
    expect(bound(["below", 0.4])).toBeCloseTo(-1000, 5);
    // Bus 2 needs 0.5, so less than that is ruled out.
    inner = slack({
      infeasible: true,
      buses: [
        [1, 0, 0, 0],
        [2, 0.01, 0, 0],
      ],
      boxes: [["from", 1, -1, 0, 0, 0]],
    });
    expect(bound(["below", 0.4])).toBeCloseTo(400, 5);
    expect(bound(["below", 0.4], ["below", 0.2])).toBeCloseTo(400, 5);
    expect(() => bound(["below", 0.6])).toThrow(/do not rule out/);
    expect(() => bound(["above", 0.4])).toThrow(/do not rule out/);
  });
});
