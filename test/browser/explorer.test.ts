import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { executable } from "../support/cli.js";
import { hasChromium, launch, visit } from "./chromium.js";

const HOSTILE = "</script><img src=x onerror=f()>";

/**
 * A triangle of equal lines. In period 2 the line from 1 to 3 is full, so one more MW at bus 3 takes two more from
 * bus 2 at $30 and one less from bus 1 at $10: $50.
 */
const market = {
  format: "gridcone-market",
  version: 1,
  demand: [60, 180, 90],
  network: {
    buses: [
      { id: 1, type: "reference", latitude: 52, longitude: 4 },
      { id: 2, name: HOSTILE, latitude: 52, longitude: 8 },
      { id: 3, loadMw: 1, latitude: 50, longitude: 6 },
    ],
    branches: [
      { from: 1, to: 2, reactance: 0.1 },
      { from: 2, to: 3, reactance: 0.1 },
      { from: 1, to: 3, reactance: 0.1, ratingMva: 100 },
    ],
  },
  units: [
    { name: "coal", bus: 1, maxMw: 300, marginalCost: 10, fuel: "lignite", mustRun: true },
    { name: HOSTILE, bus: 2, maxMw: 300, marginalCost: 30, fuel: "<b>gas</b>", mustRun: true },
    ...[90, 200, 1000, 80].map((cost) => ({ name: `spare ${cost}`, bus: 3, maxMw: 10, marginalCost: cost })),
  ],
};

async function accountIn(page: Page) {
  const amounts = (await page.locator(".account td.number").allTextContents()).map(Number);
  const price = amounts.pop();
  const sum = amounts.reduce((a, b) => a + b, 0);
  return { title: await page.locator(".account h2").textContent(), price, sum };
}

describe.skipIf(!hasChromium)("the report's script", () => {
  let browser: Browser;
  const folder = mkdtempSync(join(tmpdir(), "gridcone-"));
  const report = join(folder, "report.html");
  beforeAll(async () => {
    writeFileSync(join(folder, "market.json"), JSON.stringify(market));
    execFileSync(process.execPath, [
      executable,
      "price",
      join(folder, "market.json"),
      "--rule",
      "all",
      "--html",
      report,
    ]);
    browser = await launch();
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });
  const open = (options?: BrowserContextOptions, file = report) =>
    visit(browser, pathToFileURL(file).href, options);

  it.each([1280, 390])("follows the choice of a period and a bus at a width of %d", async (width) => {
    const { page, errors, requests } = await open({ viewport: { width, height: 800 } });
    const dot = (bus: number) => page.locator(`.explorer circle[data-bus="${bus}"]`);
    const fullLines = () => page.locator(".explorer .full").getAttribute("d");
    expect(await accountIn(page)).toEqual({
      title: "The price at bus 3 in period 2, restricted rule",
      price: 50,
      sum: 50,
    });
    expect(await page.locator(".account").textContent()).toMatch(/offer.*shadow price of \$60\.00/s);
    expect(await fullLines()).toMatch(/^M[\d. ]+L[\d. ]+$/);
    expect(await dot(0).getAttribute("fill")).not.toBe(await dot(2).getAttribute("fill"));

    await dot(1).click({ position: { x: -15, y: 30 }, force: true });
    expect(await accountIn(page)).toEqual({
      title: expect.stringContaining(`bus 2 ${HOSTILE} in period 2`),
      price: 30,
      sum: 30,
    });
    await page.getByLabel("Period", { exact: true }).selectOption("1");
    await page.getByLabel("Bus", { exact: true }).selectOption("3");
    await page.getByLabel("Rule", { exact: true }).selectOption("relaxed");
    expect(await accountIn(page)).toEqual({
      title: "The price at bus 3 in period 1, relaxed rule",
      price: 10,
      sum: 10,
    });
    expect([await fullLines(), await dot(2).textContent()]).toEqual(["", "Bus 3: 10.00 $/MWh"]);
    expect(await dot(0).getAttribute("fill")).toBe(await dot(2).getAttribute("fill"));

    await page.locator('rect[data-bus="1"][data-period="2"]').click();
    expect((await accountIn(page)).price).toBe(30);
    await page.getByLabel("Later").click();
    expect([(await accountIn(page)).price, await page.getByLabel("Later").isDisabled()]).toEqual([10, true]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
    expect([errors, requests.length, await page.locator("img, b").count()]).toEqual([[], 1, 0]);
  });

  it("sorts and filters a table", async () => {
    const { page } = await open();
    const table = page.locator("section.table", { has: page.getByLabel("Filter Settlement") });
    const column = (index: number) => table.locator(`td:nth-child(${index})`).allTextContents();
    const written = await column(1);
    const revenue = table.getByRole("button", { name: "Energy revenue" });
    await revenue.click();
    await revenue.click();
    expect([...new Set(await column(2))]).toEqual(["2,700.00", "1,800.00", "0.00"]);
    await table.getByRole("searchbox").fill("SPARE relaxed");
    expect(await column(1)).toEqual(["spare 90", "spare 200", "spare 1000", "spare 80"]);
    await table.getByRole("button", { name: "Unit", exact: true }).click();
    expect(await column(1)).toEqual(["spare 80", "spare 90", "spare 200", "spare 1000"]);
    expect(await table.getByRole("status").textContent()).toMatch(/^4 of 18 rows match/);
    await table.getByRole("searchbox").fill("");
    for (let click = 0; click < 2; click++)
      await table.getByRole("button", { name: "Unit", exact: true }).click();
    expect(await column(1)).toEqual(written);
  });

  it("is not needed to read the page, its map, its fuels or rules that coincide", async () => {
    const { page } = await open({ javaScriptEnabled: false });
    expect(await accountIn(page)).toMatchObject({ price: 50, sum: 50 });
    expect(await page.locator("select, input, button").count()).toBe(0);
    const [west, east, south] = await Promise.all(
      (await page.locator("circle[data-bus]").all()).map((dot) => dot.boundingBox()),
    );
    // Four degrees of longitude at 51° north are 2.5 of latitude.
    expect((east!.x - west!.x) / (south!.y - west!.y)).toBeCloseTo(1.25, 1);
    expect(await page.locator(".legend span").allTextContents()).toEqual(
      expect.arrayContaining(["lignite", "<b>gas</b>", "relaxed (same as restricted)"]),
    );
  });

  it("is the only script that the page's policy lets run", async () => {
    const file = join(folder, "tampered.html");
    const intruders = '<script>document.title = "run"</script><p id="x" style="color: red">x</p></body>';
    writeFileSync(file, readFileSync(report, "utf8").replace("</body>", intruders));
    const { page, errors } = await open({}, file);
    expect([await page.title(), errors.length]).toEqual(["gridcone price market.json", 2]);
    await expect(page.evaluate("document.body.innerHTML = '<b>'")).rejects.toThrow("TrustedHTML");
  });
});
