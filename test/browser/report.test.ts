import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { gridcone, scratchFolder } from "../support/cli.js";
import { hasChromium, launch, visit } from "./chromium.js";

const names = ["<script>f()</script>", "=1+1", "</text><img src=x>", "&lt;b&gt;"];

describe.skipIf(!hasChromium)("a report in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser.close());

  async function open(...args: string[]) {
    const file = join(scratchFolder(), "report.html");
    expect(await gridcone(...args, "--html", file)).toMatchObject({ code: 0 });
    const url = pathToFileURL(file).href;
    const { page, errors, requests } = await visit(browser, url);
    expect({ errors, requests }).toEqual({ errors: [], requests: [url] });
    expect(await page.locator("script:not([type]), img").count()).toBe(1);
    expect((await page.content()).replace(/<script>.*<\/script>/s, "")).not.toMatch(/NaN|undefined/);
    // The width of A4 inside its margins.
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 718, height: 1000 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(718);
    return { page, titles: await page.locator("figure h2").allTextContents() };
  }

  function writeOffers() {
    const file = join(scratchFolder(), "offers.csv");
    const rows = names.map((name, k) => `${name},${k + 1},300,${10 * (k + 1)},50`);
    writeFileSync(file, ["name,bus,max_mw,marginal_cost,startup_cost", ...rows].join("\n"));
    return file;
  }

  it("shows an auction, with every name as text", async () => {
    const { page, titles } = await open("price", writeOffers(), "--demand", "700");
    expect(titles).toEqual(["Supply and demand", "Dispatch", "Uplift by rule"]);
    expect(await page.locator("h1").textContent()).toContain("$30.00/MWh");
    expect(await page.locator("svg text").allTextContents()).toEqual(expect.arrayContaining(names));
    expect(await page.locator("td").allTextContents()).toEqual(expect.arrayContaining(names));
  });

  it("shows a market of several periods on a network", async () => {
    const profile = join(scratchFolder(), "profile.csv");
    writeFileSync(profile, "period,scale\n1,0.4\n2,1\n3,1.4\n");
    const { page, titles } = await open(
      "price",
      writeOffers(),
      "--network",
      "cases/mesh5.m",
      "--profile",
      profile,
      "--rule",
      "all",
    );
    expect(titles).toEqual([
      expect.stringMatching(/^Prices on the network in period \d, restricted rule$/),
      "Prices",
      "Dispatch",
      "Nodal prices",
      "Who is on when",
      "Uplift by rule",
    ]);
    expect(await page.locator("figure", { hasText: "Nodal prices" }).locator("rect").count()).toBe(15);
    expect(await page.locator(".legend span").allTextContents()).toEqual(expect.arrayContaining(names));
  });

  it("shows a sweep that runs past capacity", async () => {
    const { titles } = await open("price", "cases/scarf.csv", "--demand", "140:160:5");
    expect(titles).toEqual(["Price", "Total cost", "Make-whole payments", "Lost opportunity"]);
  });

  it("shows a bound", async () => {
    const { page, titles } = await open("bound", "cases/mesh30.m");
    expect(titles).toEqual(["Gap by step", "Prices on the network", "Voltages", "Most loaded branches"]);
    expect(await page.locator(".explorer circle[data-bus]").count()).toBe(30);
  });
});
