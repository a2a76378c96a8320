import { describe, expect, it } from "vitest";
import { readMarket } from "../../src/files/read-market.js";
import { clearMarket, type PricedMarket } from "../../src/index.js";
import { expectNear } from "../support/priced.js";
import { examplePath, expectedJson } from "../support/shared.js";

/** A figure, or the interval of those that are optimal. */
type Figure = number | { low: number; high: number };
type ByName<T> = Record<string, T>;

/** The reference has four decimals. */
const TOLERANCE = 1e-3;

function expectSeries(actual: readonly number[] | undefined, expected: readonly Figure[], what: string) {
  const within = expected.map((figure, t) => {
    const { low, high } = typeof figure === "number" ? { low: figure, high: figure } : figure;
    return actual && actual[t] >= low - TOLERANCE && actual[t] <= high + TOLERANCE ? figure : actual?.[t];
  });
  expect(within, what).toEqual(expected);
}

function expectEach(
  expected: ByName<Figure[]> = {},
  what: string,
  of: (name: string) => number[] | undefined,
) {
  for (const [name, series] of Object.entries(expected)) expectSeries(of(name), series, `${what} of ${name}`);
}

const pricesAt =
  ({ prices }: PricedMarket) =>
  (bus: string) =>
    prices.filter(({ busName }) => busName === bus).map(({ lmp }) => lmp);

const EXPECTED = expectedJson("operator-markets.json");

describe.each(Object.keys(EXPECTED))("%s", (file) => {
  const expected = EXPECTED[file];

  it("gives the schedule, the prices and the hull value of an independent program", async () => {
    const market = await readMarket(examplePath("operator", file));
    expect(market.warnings).toEqual([]);
    const result = (await clearMarket(market, { rule: "all", gapPercent: 0 })) as PricedMarket;
    expect(result.status, result.message).toBe("optimal");
    expectNear(result.totalCost, expected.cost);
    expectEach(expected.energyPrices, "the price", pricesAt(result));

    const unit = (name: string) => result.units.find((each) => each.name === name);
    expectEach(expected.on, "the state", (name) => unit(name)?.on);
    expectEach({ ...expected.outputMw, ...expected.servedMw }, "the output", (name) => unit(name)?.outputMw);
    for (const [product, awards] of Object.entries<ByName<Figure[]>>(expected.reserveMw ?? {}))
      expectEach(awards, product, (name) => unit(name)?.reserveAwards?.[product]);
    for (const [name, store] of Object.entries<ByName<Figure[]>>(expected.storage ?? {}))
      expectEach(
        store,
        name,
        (field) => result.storage.find((each) => each.name === name)?.[field as "levelMwh"],
      );

    for (const field of ["price", "shortfallMw"] as const) {
      const zones = expected[field === "price" ? "reservePrices" : field] ?? {};
      for (const [zone, products] of Object.entries<ByName<Figure[]>>(zones)) {
        const entries = result.reservePrices.filter((entry) => entry.zone === zone.replace("area:", ""));
        expectEach(products, `the ${field} in ${zone}`, (product) =>
          entries.filter((entry) => entry.product === product).map((entry) => entry[field]),
        );
      }
    }
    const { branches } = market.network!;
    expectEach(expected.flowMw, "the flow", (name) =>
      result.flows.filter(({ row }) => branches[row - 1].name === name).map(({ pFromMw }) => pFromMw),
    );
    for (const { period, outage, line, limitMw } of expected.bindingContingencies ?? []) {
      const limit = result.limitPrices?.find((each) => each.period === period && each.name === line);
      expect(limit).toMatchObject({ outage: expect.stringContaining(outage), limitMw });
    }

    const hull = result.rules!["convex-hull"];
    expectNear(hull.hullValue, expected.hullValue);
    expectEach(expected.hullEnergyPrices, "the hull price", pricesAt(hull));
    for (const { settlement } of Object.values(result.rules!)) expect(settlement.balanced).toBe(true);
  });
});
