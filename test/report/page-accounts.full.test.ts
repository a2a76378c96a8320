import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { clearMarket, explainPrice, solveOpf } from "../../src/index.js";
import { readMarket, readNetwork } from "../../src/node.js";
import { accountOf } from "../../src/report/explorer/data.js";
import { pack } from "../../src/report/explorer/pack.js";
import { marketFigures } from "../../src/report/figures/market.js";
import { networkFigures } from "../../src/report/figures/network.js";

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
