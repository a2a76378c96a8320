import { expect, it } from "vitest";
import { clearMarket, createMarket } from "../../src/index.js";
import { csvFiles } from "../../src/report/csv.js";
import { marketFigures } from "../../src/report/figures/market.js";
import { viewPrice } from "../../src/report/views/price/view.js";

async function outputsIn(currency: string, name = "wind") {
  const units = [{ name, maxMw: 10, marginalCost: -5 }];
  const periodLabels = ["2031-03-04 07:00", "2031-03-04 07:30"];
  const market = createMarket({ name, currency, periodLabels, periodMinutes: 30, demand: [4, 6], units });
  const result = await clearMarket(market);
  const view = viewPrice(result, market);
  const figures = marketFigures(result, market)
    .map(({ text }) => text)
    .join();
  return { result, view, figures, files: csvFiles(view) };
}

it("every output is in the market's currency, and labels its periods", async () => {
  const outputs = await outputsIn("€");
  expect(JSON.stringify(outputs)).not.toMatch(/\$|_usd/);
  expect(outputs.view.headline).toContain("-€5.00/MWh");
  expect(outputs.view.tables![0].rows.map(([period]) => period)).toEqual(["07:00", "07:30"]);
  expect(outputs.figures).toContain(">07:30<");
  expect(outputs.files["prices.csv"]).toMatch(
    /^period,bus,lmp_eur_per_mwh,.*,period_label\r?\n1,.*,2031-03-04 07:00\r?\n/,
  );
});

it("a sign is written once, stays text, and is kept out of names", async () => {
  const { view } = await outputsIn("A$", "plan $5");
  expect(JSON.stringify([view.facts, view.notes])).toMatch(/"plan \$5: .*-A\$5\.00/);
  expect(JSON.stringify(view.notes)).not.toContain("AA$");
  expect((await outputsIn("<b>")).figures).not.toContain("<b>");
});
