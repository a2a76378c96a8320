import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { clearMarket, createMarket, createNetwork, explainPrice, solveOpf } from "../../src/index.js";
import { readMarket, readNetwork } from "../../src/node.js";
import { accountOf } from "../../src/report/explorer/data.js";
import { pack } from "../../src/report/explorer/pack.js";
import { marketFigures } from "../../src/report/figures/market.js";
import { networkFigures } from "../../src/report/figures/network.js";
import { dispatchLayers } from "../../src/report/figures/dispatch-stack.js";
import { mapPoints, spreadTwins } from "../../src/report/figures/map.js";

describe("the accounts in a page", () => {
  let market, result;
  beforeAll(async () => {
    market = await readMarket("cases/day-ahead.json", { network: "cases/mesh30.m" });
    result = await clearMarket(market, { explain: true, gapPercent: 5 });
  });
  const dataIn = ([{ text }]) => JSON.parse(/json">(.*?)<\/script>/.exec(text)![1]);
  const amounts = ({ rows }) => rows.map(({ amount }) => Number(amount.replaceAll(",", "")));

  it("are those of explainPrice, at every bus in every period", () => {
    const data = dataIn(marketFigures(result, market));
    result.prices.forEach(({ bus, period }, k) => {
      const { parts, price, summary } = explainPrice(result, { bus, period });
      const shown = accountOf(data, { bus: k % 30, period: period - 1, rule: 0 });
      const [found, wanted] = [shown.rows.slice(0, -1), parts].map((rows) =>
        rows.filter(({ amount }) => Math.abs(Number(amount)) > 0.5).map(({ label }) => label),
      );
      expect([shown.summary, found]).toEqual([summary, wanted]);
      const [sum, ...each] = amounts(shown).reverse();
      expect(sum).toBeCloseTo(price, 2);
      expect(Math.abs(each.reduce((a, b) => a + b, 0) - price)).toBeLessThan(0.0052 * (parts.length + 1));
    });
  });

  it("of an AC dispatch are its energy, congestion and loss parts", async () => {
    const network = await readNetwork("cases/mesh5.m");
    const result = await solveOpf(network);
    const data = dataIn(networkFigures(result, network));
    result.buses.forEach(({ energy, congestion, loss, lmp }, bus) => {
      const wanted = [energy, congestion, loss, lmp]
        .filter((part) => Math.abs(part) > 0.005)
        .sort((a, b) => a - b);
      const found = amounts(accountOf(data, { bus, period: 0, rule: 0 })).sort((a, b) => a - b);
      expect(found).toEqual(wanted.map((part) => expect.closeTo(part, 1)));
    });
  });

  it("keep to any room, and say what they leave out", () => {
    const frames = Array.from({ length: 24 }, (_, t) => ({ number: t + 1, label: "", fullLinks: [] }));
    const prices = frames.map(({ number }) => result.prices.filter(({ period }) => period === number));
    fc.assert(
      fc.property(fc.integer({ min: 1000, max: 90_000 }), (room) => {
        const { periods, factors, omissions, first } = pack(
          [{ name: "", prices, accounts: result.priceAccounts }],
          frames,
          room,
        );
        const explained = periods.filter(({ byRule }) => byRule[0].account);
        expect(JSON.stringify([periods, factors]).length).toBeLessThan(1.05 * room);
        expect(omissions).toEqual([
          ...(periods.length < 24 ? [`the prices of ${periods.length} of 24 periods`] : []),
          ...(explained.length < 24 ? [`the accounts of ${explained.length} of 24 periods`] : []),
        ]);
        if (explained.length > 0) expect(explained).toContain(periods[first.period]);
        for (const { byRule } of explained)
          for (const term of byRule[0].account!.network) expect(factors[term.factors]).toHaveLength(30);
      }),
      { numRuns: 25 },
    );
  });
});

describe("the map", () => {
  const busesAt = (...places: number[][]) =>
    createNetwork({ buses: places.map(([longitude, latitude], id) => ({ id, longitude, latitude })) }).buses;

  it("crosses the date line, and puts a bus without coordinates beside its neighbour", () => {
    const points = mapPoints(busesAt([179, 0], [-179, 0], [178, 0], []), [[1, 3]])!;
    expect(points.map(([x]) => x)).toEqual([0, 2, -1, 2]);
    expect(new Set(spreadTwins(points, 1).map(String)).size).toBe(4);
  });

  it("is not drawn where coordinates are few, all alike, or out of a bus's reach", () => {
    expect(
      mapPoints(busesAt([1, 1], [2, 2], [], []), [
        [0, 2],
        [1, 3],
      ]),
    ).toBeUndefined();
    expect(mapPoints(busesAt([0, 0], [0, 0]), [])).toBeUndefined();
    expect(mapPoints(busesAt([1, 1], [2, 2], [3, 1], []), [])).toBeUndefined();
  });
});

describe("the dispatch stack", () => {
  const layersOf = async (input) => {
    const market = createMarket(input);
    return dispatchLayers(await clearMarket(market), market);
  };
  const units = Array.from({ length: 12 }, (_, k) => ({
    name: `u${k}`,
    maxMw: 20 - k,
    marginalCost: 10 + k,
  }));

  it("adds up to demand, by fuel and with stores", async () => {
    const layers = await layersOf({
      demand: [30, 170],
      units: units.map((unit, k) => ({ ...unit, fuel: k < 2 ? "coal" : `fuel ${k}` })),
      storage: [{ name: "battery", maxChargeMw: 5, maxDischargeMw: 5, maxLevelMwh: 5 }],
    });
    expect(layers[0]).toMatchObject({ name: "coal", mw: [expect.closeTo(35), expect.closeTo(39)] });
    expect(layers.slice(-2).map(({ name }) => name)).toEqual(["2 other fuels", "storage"]);
    expect([0, 1].map((t) => layers.reduce((sum, { mw }) => sum + mw[t], 0))).toEqual([
      expect.closeTo(30),
      expect.closeTo(170),
    ]);
  });

  it("names its bands by cost per MWh, whatever the period", async () => {
    const layers = await layersOf({ demand: [170, 170], periodMinutes: 15, units });
    expect(layers[0].name).toBe("2 units at 10–11 $/MWh");
  });
});
