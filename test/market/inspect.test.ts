import { expect, it } from "vitest";
import { type MarketInput, createMarket } from "../../src/index.js";
import { inspectMarket } from "../../src/market/inspect.js";
import { setFaultsAside } from "../../src/market/resources/thermal/inspect.js";

const base = { name: "base", maxMw: 100 };
const problems = (input: Partial<MarketInput>) =>
  inspectMarket(createMarket({ demand: [50, 90], units: [base], ...input })).problems;

it.each([
  [{ demand: [50, 120] }, /above capacity: 120 MW against 100 MW in period 2\./],
  [{ reserves: 20 }, /reserve together .* 110 MW against 100 MW in period 2\./],
  [{ units: [{ ...base, minMw: 60, mustRun: true }] }, /must run: 50 MW against 60 MW in period 1\./],
  [
    { units: [base, { name: "slow", minMw: 20, maxMw: 30, startupMw: 10 }] },
    /never start.*start-up limit.*"slow"/,
  ],
  [
    { units: [base, { name: "cold", maxMw: 30, minDown: 5, initialPeriods: 1 }] },
    /never start.*down time.*"cold"/,
  ],
  [{ units: [base, { name: "hot", minMw: 20, maxMw: 30, shutdownMw: 10 }] }, /never stop.*"hot"/],
  [
    { units: [base, { name: "torn", maxMw: 30, mustRun: [true, false], minDown: 2, initialPeriods: 1 }] },
    /no schedule for "torn"/,
  ],
])("finds what is wrong with a market: %#", (input, problem) => {
  expect(problems(input)).toEqual([expect.stringMatching(problem)]);
});

it("finds nothing wrong with a sound market", () => expect(problems({})).toEqual([]));

it("lists all the faults that would stop a market from being read", () => {
  const dent = [0, 500, 600].map((cost, k) => ({ mw: 10 * k, cost }));
  const { input, problems } = setFaultsAside({
    demand: [1, 2],
    units: [
      base,
      { name: "a", minMw: 9, maxMw: 5 },
      { name: "b", minMw: [1, 9], maxMw: 5 },
      { name: "c", maxMw: 20, costCurve: dent },
    ],
  });
  expect(problems).toEqual([
    'The minimum output is above the maximum for "a", "b".',
    'The cost is not convex for "c".',
  ]);
  expect(createMarket(input).units).toHaveLength(4);
});
