import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  clearMarket,
  compareResults,
  createMarket,
  createNetwork,
  InputError,
  solveOpf,
} from "../../src/index.js";
import { root, scratchFolder } from "../support/cli.js";
import { gridconeInProcess } from "../support/in-process.js";

const releasedPath = (name: string) => join(root, "test/released/0.1.0/results", `${name}.json`);
const released = (name: string) => JSON.parse(readFileSync(releasedPath(name), "utf8"));
const near = (value: number) => expect.closeTo(value, 4);
const changed = (a: number, b: number) => ({ a: near(a), b: near(b), change: near(b - a) });

/** Power at $10 in the north and at $50 in the south, where 100 MW are wanted. */
function twoBuses(ratingMva: number) {
  return createNetwork({
    buses: [{ id: 1 }, { id: 2, loadMw: 100 }],
    generators: [
      { bus: 1, pMaxMw: 200, cost: 10 },
      { bus: 2, pMaxMw: 200, cost: 50 },
    ],
    branches: [{ from: 1, to: 2, reactance: 0.1, ratingMva }],
  });
}

const units = [
  { name: "north", bus: 1, maxMw: 200, marginalCost: 10 },
  { name: "south", bus: 2, maxMw: 200, marginalCost: 50, startupCost: 300 },
];
const market = (ratingMva: number, options = {}) =>
  clearMarket(createMarket({ network: twoBuses(ratingMva), units, demand: [40, 100] }), options);

describe("a line derated from 150 to 60 MW", () => {
  it("in a market costs 40 MWh at $40 more, and a start", async () => {
    const found = compareResults(await market(150), await market(60));
    expect(found.cost).toMatchObject({ ...changed(1400, 3300), withinGaps: false });
    expect(found.prices.map(({ change }) => change)).toEqual([0, 0, 0, 40].map(near));
    expect(found.schedules).toMatchObject([
      { name: "north", event: "moves", energyMwh: changed(140, 100), largestMoveMw: near(-40) },
      { name: "south", event: "starts", onOnlyInA: [], onOnlyInB: expect.arrayContaining([2]) },
    ]);
    expect(found.limits).toMatchObject([{ period: 2, kind: "network", event: "begins" }]);
    expect(found.parties).toMatchObject([
      { kind: "demand", revenue: changed(-1400, -5400) },
      { kind: "network", revenue: changed(0, 2400) },
      { name: "north", revenue: changed(1400, 1000) },
      { name: "south", revenue: changed(0, 2000), cost: changed(0, 2300), makeWhole: changed(0, 300) },
    ]);
  });

  it("in an optimal power flow does the same for an hour", async () => {
    const [a, b] = await Promise.all([150, 60].map((rating) => solveOpf(twoBuses(rating), { model: "dc" })));
    const found = compareResults(a, b);
    expect(found.cost).toMatchObject({ ...changed(1000, 2600), withinGaps: false });
    expect(found.demandMwh).toEqual(changed(100, 100));
    expect(found.limits).toMatchObject([
      { name: "minimum output of generator at bus 2", event: "ceases", ...changed(40, 0) },
      { name: "rating of branch 1 (bus 1 to 2)", event: "begins", ...changed(0, 40) },
    ]);
    expect(found.parties.map(({ revenue }) => revenue.b)).toEqual([-5000, 2400, 600, 2000].map(near));
  });

  it("shows the contingency that begins to bind", async () => {
    const line = twoBuses(80).branches[0];
    const network = createNetwork({
      ...twoBuses(80),
      branches: [
        { ...line, name: "A" },
        { ...line, name: "B" },
      ],
    });
    const plain = await solveOpf(network, { model: "dc" });
    const { limits } = compareResults(plain, await solveOpf(network, { model: "dc", contingencies: ["A"] }));
    expect(limits.at(-1)).toMatchObject({
      name: "rating of B after the loss of A",
      event: "begins",
      ...changed(0, 40),
    });
  });

  it("sets the one price of a copper plate against each bus", async () => {
    const { prices, warnings } = compareResults(await market(60, { model: "copper" }), await market(60));
    expect(prices.at(-1)).toMatchObject({ period: 2, bus: 2, ...changed(10, 50) });
    expect([prices.length, warnings]).toEqual([4, []]);
  });
});

describe("results of release 0.1", () => {
  const names = fc.constantFrom(["price", "price-soc"], ["opf", "opf-dc"], ["price", "price"]);

  it("compare antisymmetrically, with revenues that add up to 0", () => {
    fc.assert(
      fc.property(names, (pair) => {
        const [a, b] = pair.map(released);
        const [forth, back] = [compareResults(a, b), compareResults(b, a)];
        expect(forth.prices.map(({ change }) => change! + 0)).toEqual(
          back.prices.map(({ change }) => 0 - change!),
        );
        expect(forth.schedules.map(({ onOnlyInA }) => onOnlyInA)).toEqual(
          back.schedules.map(({ onOnlyInB }) => onOnlyInB),
        );
        expect(forth.parties.reduce((sum, { revenue }) => sum + revenue.b!, 0)).toBeCloseTo(0, 3);
      }),
      { numRuns: 10 },
    );
  });

  it("do not differ from today's", async () => {
    const today = await gridconeInProcess("price", "test/released/0.1.0/inputs/market.json", "--json");
    const { cost, limits, parties } = compareResults(released("price"), today.json());
    expect(cost).toMatchObject({ change: expect.closeTo(0, 2), withinGaps: true });
    expect(limits.filter(({ kind }) => kind === "network").map(({ event }) => event)).toContain("stays");
    expect(parties.map(({ cost }) => cost.change ?? 0)).toEqual(parties.map(() => expect.closeTo(0, 2)));
  });

  it.each([
    [1000, 990, 1005, 995, true],
    [1000, 990, 1015, 1001, false],
    [1000, 990, 989, 980, false],
    [1000, 990, 991, 980, true],
    [1000, 990, 2000, null, true],
    [1000, null, 2000, 1500, false],
  ])(
    "with cost %d over %s and %d over %s are within the gaps: %s",
    (costA, boundA, costB, boundB, within) => {
      const a = { ...released("price"), totalCost: costA, lowerBound: boundA };
      expect(compareResults(a, { ...a, totalCost: costB, lowerBound: boundB }).cost.withinGaps).toBe(within);
    },
  );

  it("are matched by name where the order differs, and by the rule asked for", () => {
    const a = released("price");
    a.prices.forEach((price) => (price.busName = `bus ${price.bus}`));
    const b = {
      ...a,
      units: a.units.slice(1).reverse(),
      prices: a.prices.map((price) => ({ ...price, bus: 10 - price.bus })),
    };
    const found = compareResults(a, b);
    expect(found.schedules).toMatchObject([{ name: "coal", event: "removed" }]);
    expect(found.prices.map(({ change }) => change)).toEqual(a.prices.map(() => 0));
    expect(compareResults(a, a, { rule: "relaxed" }).prices.map(({ a }) => a)).toEqual(
      a.rules.relaxed.prices.map(({ lmp }) => lmp),
    );
  });

  it("are refused with a field's name, whichever value is damaged", () => {
    const whole = { ...released("price"), rules: undefined };
    const slots = (value): [object, string][] =>
      value && typeof value === "object"
        ? Object.keys(value)
            .slice(0, Array.isArray(value) ? 1 : undefined)
            .flatMap((key) => [[value, key], ...slots(value[key])])
        : [];
    for (const result of [whole, released("opf")]) {
      const intact = structuredClone(result);
      for (const [holder, key] of slots(result)) {
        const kept = holder[key];
        for (const damage of [undefined, "x", {}, -1]) {
          holder[key] = damage;
          try {
            const found = compareResults(intact, result);
            expect(JSON.parse(JSON.stringify(found))).toEqual(found);
          } catch (error) {
            expect(error, `${key}: ${error}`).toBeInstanceOf(InputError);
          }
        }
        holder[key] = kept;
      }
    }
  });
});

describe("gridcone compare", () => {
  it("leads with the cost, says when that is within the gaps, and writes tables", async () => {
    const folder = scratchFolder();
    const b = join(folder, "b.json");
    const base = released("price");
    writeFileSync(b, JSON.stringify({ ...base, totalCost: base.totalCost + 5 }));
    const { code, stdout } = await gridconeInProcess(
      "compare",
      releasedPath("price"),
      b,
      "--out",
      join(folder, "out"),
    );
    expect([code, stdout.split("\n")[0]]).toEqual([
      0,
      "The cost rises by $5.00 (0.04%) to $11,643.81, which is within the two gaps.",
    ]);
    expect(readdirSync(join(folder, "out"))).toEqual(
      ["limits", "money", "prices", "reserves", "schedule", "totals"].map((name) => `${name}.csv`),
    );
    expect((await gridconeInProcess("compare", b, b, "--html", b)).code).toBe(2);
  });

  it("takes a batch's result", async () => {
    const stored = join(root, "test/released/0.1.0/batch/network.json");
    expect(
      (await gridconeInProcess("compare", stored, releasedPath("opf-dc"), "--json")).json().schedules,
    ).toEqual([]);
  });

  it.each([
    ["opf", /cannot compare a result of price with a result of opf/],
    ["bound", /bound.json.*is not a result of price or opf/],
    ["price-sweep", /is a sweep/],
    ["price-infeasible", /has no answer to compare: its status is "infeasible"/],
  ])("refuses %s beside a market, and writes nothing", async (name, message) => {
    const out = join(scratchFolder(), "out");
    const { code, stderr } = await gridconeInProcess(
      "compare",
      releasedPath("price"),
      releasedPath(name),
      "--out",
      out,
    );
    expect([code, stderr, existsSync(out)]).toEqual([2, expect.stringMatching(message), false]);
  });

  it("gives the line of a damaged value", async () => {
    const file = join(scratchFolder(), "b.json");
    writeFileSync(file, '{\n"status": "optimal",\n"rule": "restricted",\n"periods": "24"\n}');
    expect((await gridconeInProcess("compare", file, file)).stderr).toMatch(
      /b\.json:4: periods: must be a number/,
    );
  });
});

it("covers stores, reserve products, short periods, labels and a currency", async () => {
  const input = {
    periodMinutes: 30,
    periodLabels: ["noon", "dusk"],
    currency: "€",
    demand: [50, 120],
    units: [
      { name: "base", maxMw: 100, marginalCost: 10, mustRun: true },
      {
        name: "peak",
        maxMw: 100,
        marginalCost: 60,
        mustRun: true,
        reserveOffers: { spinning_reserve: { price: 4 } },
      },
    ],
    reserves: [{ name: "all", product: "spinning_reserve", requirementMw: 5 }],
  };
  const storage = [{ name: "battery", maxChargeMw: 10, maxDischargeMw: 10, maxLevelMwh: 20 }];
  const folder = scratchFolder();
  const files = [join(folder, "a.json"), join(folder, "b.json")];
  writeFileSync(files[0], JSON.stringify(await clearMarket(createMarket(input))));
  writeFileSync(files[1], JSON.stringify(await clearMarket(createMarket({ ...input, storage }))));

  // The store moves 5 MWh from €10 to €60.
  const found = (await gridconeInProcess("compare", ...files, "--json")).json();
  expect(found.cost.change).toBeCloseTo(-250, 4);
  expect(found.schedules.at(-1)).toMatchObject({
    kind: "storage",
    event: "added",
    outputMw: { b: [near(-10), near(10)] },
  });
  expect(found.schedules[0].energyMwh.change).toBeCloseTo(5, 4);
  expect(found.parties.at(-1)).toMatchObject({ name: "battery", profit: changed(0, 250) });
  expect(found.reservePrices).toContainEqual({
    period: 1,
    zone: "all",
    product: "spinning_reserve",
    ...changed(4, 4),
  });
  const { stdout } = await gridconeInProcess("compare", ...files, "--out", folder);
  expect([stdout.includes("falls by €250.00"), stdout.includes("$")]).toEqual([true, false]);
  expect(readFileSync(join(folder, "prices.csv"), "utf8")).toMatch(
    /^period,bus,a_eur_per_mwh.*\n1,.*,noon\n/,
  );
});
