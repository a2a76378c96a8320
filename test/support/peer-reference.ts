import { describe, expect, it } from "vitest";
import { readMarket } from "../../src/files/read-market.js";
import { clearMarket, type PricedMarket } from "../../src/index.js";
import { expectNear } from "./priced.js";
import { expectedRows, hasData, sharedPath } from "./shared.js";

type Row = Record<"file" | "cost" | "tolerance" | "prices", string>;

/** Those that take a fraction of a second. */
const QUICK = /uc_9|tc_(4|11)|simple|case14(-sub-hourly|-profiled|-2017-02-01)?\.json/;

/** Clears the quick rows of peer-markets.csv that have a single cost, or else the others. */
export function describePeerMarkets(areQuick: boolean) {
  const rows = (expectedRows("peer-markets.csv") as Row[]).filter(
    ({ file, tolerance }) => tolerance !== "" && QUICK.test(file) === areQuick,
  );
  describe.skipIf(!hasData("egret", "unitcommitment-jl"))(
    "the markets of Egret and UnitCommitment.jl",
    () => {
      it.each(rows)(
        "$file has its reference cost",
        async ({ file, cost, tolerance, prices }) => {
          const market = await readMarket(sharedPath("data", file));
          // The reference's own gap takes up the other half of the tolerance.
          const gapPercent = areQuick ? 0 : (100 * Number(tolerance)) / 2;
          const result = (await clearMarket(market, { gapPercent, timeLimit: Infinity })) as PricedMarket;
          expect(result.status, result.message).toBe("optimal");
          expectNear(result.totalCost, Number(cost), Number(tolerance));
          // Theirs are per MW and period, and stand as "A=50; B=60, 61".
          for (const [, bus, list] of prices.matchAll(/(?:^|; )(\w+)=([\d., ]+)/g)) {
            const own = result.prices.filter(({ busName }) => busName === bus);
            expect(own.map(({ lmp }) => (lmp * result.periodMinutes) / 60)).toEqual(
              list.split(",").map((price) => expect.closeTo(Number(price), 3)),
            );
          }
        },
        3_600_000,
      );
    },
  );
}
