import { expect, it } from "vitest";
import { type NetworkInput, createNetwork } from "../../src/index.js";
import { inspectNetwork } from "../../src/opf/inspect.js";

const sound = {
  buses: [{ id: 1 }, { id: 2, loadMw: 50, loadMvar: 5 }],
  generators: [{ bus: 1, pMaxMw: 80, cost: 10 }],
  branches: [{ from: 1, to: 2, reactance: 0.1 }],
};
const problems = (change: Partial<NetworkInput>) =>
  inspectNetwork(createNetwork({ ...sound, ...change })).problems;
const withGenerator = (change: object) => problems({ generators: [{ ...sound.generators[0], ...change }] });

it("counts every row, and finds nothing wrong in a sound network", () => {
  const generators = [...sound.generators, { bus: 2, pMinMw: 9, pMaxMw: 5, inService: false }];
  expect(inspectNetwork(createNetwork({ ...sound, generators }))).toMatchObject({
    generators: 2,
    inService: { generators: 1 },
    islands: 1,
    loadMw: 50,
    loadMvar: 5,
    capacityMw: 80,
    problems: [],
  });
});

it("names an island that has load and no supply, unless a DC line feeds it", () => {
  expect(problems({ branches: [] }).join(" ")).toMatch(
    /2 islands.*no reference.*50 MW against 0 MW in the island of bus 2/,
  );
  expect(problems({ branches: [], dcLines: [{ from: 1, to: 2, pMaxMw: 60 }] }).join(" ")).not.toMatch(
    /capacity/,
  );
});

it.each([
  [{ pMaxMw: 40 }, /Demand is above capacity: 50 MW against 40 MW/],
  [{ pMinMw: 60 }, /below the generators' minimum/],
  [{ qMinMvar: 2, qMaxMvar: 1 }, /minimum reactive output is above the maximum for generator 1 at bus 1/],
  [{ cost: undefined }, /no costs/],
  [{ cost: { quadratic: -1 } }, /not convex/],
  [
    { cost: [0, 500, 600].map((cost, k) => ({ mw: 10 * k, cost })) },
    /piecewise cost is not convex for generator 1/,
  ],
])("finds a generator's fault: %#", (change, problem) => {
  expect(withGenerator(change)).toEqual([expect.stringMatching(problem)]);
});

it("counts the branches in service that have no rating", () => {
  const [line] = sound.branches;
  const warnings = (...branches: (typeof line)[]) =>
    inspectNetwork(createNetwork({ ...sound, branches })).warnings;
  const others = [
    { ...line, ratingMva: 90 },
    { ...line, inService: false },
  ];
  expect(warnings(...others)).toEqual([]);
  expect(warnings(line, line, ...others)).toEqual([expect.stringMatching(/no rating.*2 branches of the 3/)]);
});
