import { expect, it } from "vitest";
import { clearMarket, parseMarket } from "../../src/index.js";
import { viewPrice } from "../../src/report/views/price/view.js";
import { cleared } from "../support/tables.js";

const AUCTION = "name,side,mw,price\na,sell,50,10\nb,sell,50,30\nc,sell,50,70\nx,buy,60,90\ny,buy,40,20\n";

it("a two-sided auction gives its volume and what buyers pay, with the fixed demand that is served", async () => {
  expect((await cleared(AUCTION)).cleared).toEqual({ volumeMw: [60], volumeMwh: 60, buyersPay: 1800 });
  expect((await cleared(AUCTION, { demand: [10, 50] })).cleared).toEqual({
    volumeMw: [70, 110],
    volumeMwh: 180,
    buyersPay: 70 * 30 + 110 * 70,
  });
  expect(await cleared("name,mw,price\na,5,1", { demand: 2 })).not.toHaveProperty("cleared");
});

it("its summary counts only the steps that clear", async () => {
  const market = parseMarket(AUCTION);
  const facts = Object.fromEntries(viewPrice(await clearMarket(market), market).facts!);
  expect(facts).toMatchObject({
    Schedule: "3 units on, proven cheapest",
    Cleared: "60.0 MW; accepted are 2 of 3 offers and 1 of 2 bids",
    "Buyers pay": "$1,800.00 = $1,800.00 to sellers",
  });
  expect(Object.keys(facts)).not.toContain("Demand pays");
});
