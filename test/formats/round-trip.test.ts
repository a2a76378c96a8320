import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { parseCsvFolder } from "../../src/formats/csv/read.js";
import { formatCsvFolder } from "../../src/formats/csv/write.js";
import { formatNetworkJson } from "../../src/formats/json/network.js";
import { formatMarketJson } from "../../src/formats/json/write-market.js";
import { formatMatpower } from "../../src/formats/matpower/write.js";
import {
  type Market,
  type Network,
  createMarket,
  createNetwork,
  parseMarket,
  parseNetwork,
} from "../../src/index.js";
import { productionCost } from "../../src/market/resources/thermal/unit/costs.js";
import { arbitraryNetwork } from "../support/arbitrary-network.js";
import { operatorMarket } from "../support/operator-market.js";
import { refusal } from "../support/refusal.js";

const schema = JSON.parse(readFileSync("docs/schema.json", "utf8"));
const bySchema = z.fromJSONSchema(schema);

function throughCsv(network: Network) {
  const files = Object.entries(formatCsvFolder(network)).map(([file, content]) => [
    file.slice(0, -4),
    { file, content },
  ]);
  return parseCsvFolder(Object.fromEntries(files), "folder");
}

describe("a network that is written and read back", () => {
  it.each([
    ["MATPOWER", (network: Network) => parseNetwork(formatMatpower(network))],
    ["CSV", throughCsv],
    ["JSON", (network: Network) => parseNetwork(formatNetworkJson(network))],
    ["plain objects", (network: Network) => createNetwork(network)],
  ])("is the same in %s", (_, through) => {
    fc.assert(
      fc.property(arbitraryNetwork, (network) => void expect(through(network)).toEqual(network)),
      { numRuns: 150 },
    );
  });

  it("meets the schema", () => {
    fc.assert(
      fc.property(arbitraryNetwork, (network) => void bySchema.parse(JSON.parse(formatNetworkJson(network)))),
      { numRuns: 40 },
    );
  });

  it("keeps a name from becoming a formula or a statement", () => {
    const network = createNetwork({
      name: "a\nsystem('x')",
      buses: [{ id: 1, name: "=1+1;@b" }],
      warnings: ["b\nsystem('y')"],
    });
    expect(formatCsvFolder(network)["bus.csv"]).toContain(`"'=1+1;'@b"`);
    expect(parseNetwork(formatMatpower(network)).name).toBe("a system('x')");
  });

  it("is refused where MATPOWER would read it otherwise", () => {
    const buses = [{ id: 1 }, { id: 2 }];
    const locked = createNetwork({
      buses,
      branches: [{ from: 1, to: 2, reactance: 1, angleMinDeg: 0, angleMaxDeg: 0 }],
    });
    const halfPriced = createNetwork({
      buses,
      generators: [
        { bus: 1, pMaxMw: 1, cost: 5 },
        { bus: 2, pMaxMw: 1 },
      ],
    });
    expect(() => formatMatpower(locked)).toThrow(/no limit/);
    expect(() => formatMatpower(halfPriced)).toThrow(/generators\[1\]: has no cost/);
  });
});

describe("a market that is written and read back", () => {
  const small = fc.nat({ max: 40 });
  const series = <T>(value: fc.Arbitrary<T>) =>
    fc.oneof(value, fc.array(value, { minLength: 3, maxLength: 3 }));
  const curve = fc
    .uniqueArray(fc.integer({ min: 1, max: 90 }), { minLength: 2, maxLength: 4 })
    .map((outputs) => outputs.toSorted((a, b) => a - b).map((mw) => ({ mw, cost: mw ** 2 / 7 })));
  const common = Object.fromEntries(
    "rampCost shutdownCost rampUpMw rampDownMw startupMw shutdownMw minUp minDown initialPeriods previousMw maxReserveMw maxMvar"
      .split(" ")
      .map((field) => [field, small]),
  );
  const unit = fc.tuple(
    fc.record(
      {
        ...common,
        bus: fc.constantFrom(1, 2),
        count: fc.integer({ min: 1, max: 2 }),
        minMw: series(small),
        maxMw: series(small.map((mw) => mw + 40)),
        initiallyOn: fc.boolean(),
        startupCost: fc.oneof(
          small,
          fc.constant([
            { lag: 2, cost: 5 },
            { lag: 4, cost: 9 },
          ]),
        ),
        minMvar: fc.constantFrom(-5, -Infinity),
        noLoadCost: series(small),
        quadraticCost: series(small),
        outage: series(fc.boolean()),
        fastStart: fc.boolean(),
        fuel: fc.constant("gas"),
      },
      { requiredKeys: ["bus", "maxMw"] },
    ),
    fc.oneof(
      fc.record({
        costCurve: series(
          fc.oneof(
            curve,
            curve.map((points) => points.slice(0, 1)),
          ),
        ),
      }),
      fc.record({
        side: fc.constantFrom("sell", "buy"),
        weight: fc.constantFrom(1, 0.5),
        marginalCost: series(small.map((cost) => cost + 1)),
      }),
    ),
    fc.oneof(
      fc.record({ mustRun: series(fc.boolean()) }),
      fc.record({ available: series(fc.boolean()) }),
      fc.record({ commitment: series(fc.constantFrom(true, false, null)) }),
      fc.record({ virtual: fc.constant(true), available: series(fc.boolean()) }),
      fc.constant({ renewable: true, maxMw: Infinity }),
    ),
  );
  const network = createNetwork({
    buses: [{ id: 1 }, { id: 2, loadMw: 8, loadMvar: 2 }],
    branches: [{ from: 1, to: 2, reactance: 0.1 }],
  });
  const market = fc
    .record(
      {
        demand: series(small),
        reserves: series(small),
        network: fc.constant(network),
        periodMinutes: fc.constantFrom(5, 30, 120),
        periodLabels: fc.constant(["06:00", "", "noon"]),
        currency: fc.constant("€"),
        units: fc.array(unit, { minLength: 1, maxLength: 3 }),
      },
      { requiredKeys: ["units"] },
    )
    .map((input) =>
      createMarket({
        ...input,
        periods: 3,
        units: input.units.map((parts, k) => Object.assign({ name: `u${k}` }, ...parts)),
      }),
    );
  /** Cost lines are written as points, which can change their last digits. */
  const comparable = ({ units, ...rest }: Market) => ({
    ...rest,
    units: units.map((unit) => {
      const costs = (unit.offersByPeriod ?? [unit, unit, unit]).map((offer) =>
        [0, 13, 47, 200].map((mw) => Math.round(7e5 * productionCost(offer, true, mw)) + 0),
      );
      return { ...unit, costLines: undefined, offersByPeriod: costs };
    }),
  });
  function expectKept(original: Market) {
    const text = formatMarketJson(original);
    bySchema.parse(JSON.parse(text));
    expect(comparable(parseMarket(text))).toEqual(comparable(original));
  }

  it("is the same, and meets the schema", () => fc.assert(fc.property(market, expectKept)));

  it("keeps its storage and reserve products", () => {
    const demandCurve = [
      { mw: [5, 6, 7], price: 90 },
      { mw: 4, price: 20 },
    ];
    const cell = {
      ...{ name: "cell", maxChargeMw: [4, 5, 6], maxDischargeMw: 7, minChargeMw: 1, minDischargeMw: 2 },
      ...{ maxLevelMwh: 9, maxEndLevelMwh: 8, chargeCost: -1, outage: [false, true, false] },
      reserveOffers: { slow: { maxMw: [1, Infinity, 2] } },
    };
    const peaker = {
      ...{ name: "peaker", count: 2, maxMw: 30, rampUpMw: 60, regulation: { maxMw: [25, Infinity, 25] } },
      reserveOffers: { non_spinning_reserve: {}, slow: { offlineMw: Infinity }, regulation_up: {} },
    };
    const slow = { name: "slow", state: "either", sustainMinutes: 90 } as const;
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const { units, storage, reserves, reserveProducts = [], ...rest } = operatorMarket(seed);
        const original = createMarket({
          ...rest,
          units: [...units, peaker],
          storage: [...storage, cell],
          reserves: [
            ...reserves,
            { name: "south", product: "slow", demandCurve, units: ["peaker#2", "cell"] },
          ],
          reserveProducts: [...reserveProducts, slow],
        });
        expectKept(original);
      }),
      { numRuns: 30 },
    );
  });

  it("keeps the limits of its network", () => {
    const original = createMarket({
      periods: 3,
      network: createNetwork({ ...network, dcLines: [{ from: 1, to: 2, pMaxMw: 5 }] }),
      units: [{ name: "u", bus: 1, maxMw: 9 }],
      contingencies: { outages: [{ name: "storm", branch: 1 }], charge: "worst" },
      branchLimits: [{ branch: 1, ratingMw: [5, Infinity, 6], emergencyMw: Infinity, available: true }],
      dcLineLimits: [{ dcLine: 1, minMw: [-Infinity, -1, 0] }],
      interfaces: [{ name: "cut", branches: [{ branch: 1, weight: -1 }], maxMw: 4, penalty: [1, 2, 3] }],
      outputLimits: [{ name: "cap", units: [{ unit: "u" }], minMw: 1 }],
    });
    expectKept(original);
  });

  it("keeps the restriction of a general bidder", () => {
    for (const g of [-2, 0, 2])
      for (const h of [-6, 0, 6])
        for (const b of [-4, 0]) {
          const original = createMarket({
            demand: 1,
            units: [{ name: "u", marginalCost: 1, restriction: { g, h, b } }],
          });
          expect(parseMarket(formatMarketJson(original))).toEqual(original);
        }
  });
});

it("has a schema with just the fields that the readers take", () => {
  const odd = { unheardOf: 1 } as never;
  const buses = [{ id: 1 }];
  const units = [{ name: "u", maxMw: 1, bus: 1 }];
  const readers = {
    network: () => createNetwork(odd),
    bus: () => createNetwork({ buses: [odd] }),
    generator: () => createNetwork({ buses, generators: [odd] }),
    branch: () => createNetwork({ buses, branches: [odd] }),
    dcLine: () => createNetwork({ buses, dcLines: [odd] }),
    marketFile: () => createMarket(odd),
    unit: () => createMarket({ units: [odd] }),
    reserveZone: () => createMarket({ units, reserves: [odd] }),
    store: () => createMarket({ units, storage: [odd] }),
    reserveProduct: () => createMarket({ units, reserveProducts: [odd] }),
    reserveOffer: () => createMarket({ units: [{ ...units[0], reserveOffers: { regulation_up: odd } }] }),
    load: () => createMarket({ units, network: createNetwork({ buses }), loads: [odd] }),
  };
  for (const [name, read] of Object.entries(readers)) {
    const listed = Object.keys(schema.$defs[name].properties).filter(
      (key) => !["$schema", "format", "version"].includes(key),
    );
    expect(refusal(read).reason.split("the fields are ")[1].split(", ").sort()).toEqual(listed.sort());
  }
});

it("refuses JSON of another kind or a later version, and locates a bad field", () => {
  const text = formatNetworkJson(createNetwork({ buses: [{ id: 1 }, { id: 2 }] }));
  expect(() => parseNetwork(text.replace('"version": 1', '"version": 2'))).toThrow(
    /line 3: version: 2 needs a newer/,
  );
  expect(() => parseNetwork(text.replace("-network", "-market"))).toThrow(/line 2: format/);
  expect(() => parseNetwork(text.replace('"id":2', '"id":1'))).toThrow(
    /line 8: buses\[1\].id: bus 1 is listed twice/,
  );
});
