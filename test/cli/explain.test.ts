import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { gridconeInProcess } from "../support/in-process.js";
import { examplePath } from "../support/shared.js";

const ramps = examplePath("ramp-explanation.json");
const nodal = examplePath("literature/li-bo-5-bus.json");

describe("price --explain", () => {
  it("prints the account alone, in sentences", async () => {
    const { stdout, code } = await gridconeInProcess("price", ramps, "--explain", "1");
    expect(code).toBe(0);
    expect(stdout).toMatch(/^The price in period 1 is \$70.00\/MWh. One more MWh comes from slow.\n/);
    expect(stdout.match(/^ +\$\S+/gm)!.map((amount) => amount.trim())).toEqual([
      "$30.00",
      "$20.00",
      "$20.00",
      "$70.00",
    ]);
    expect(stdout).not.toContain("Units");
  });

  it("takes a period by the label that the tables show", async () => {
    const evening = ["price", "cases/evening-offers.csv", "--profile", "cases/evening-demand.csv", "--json"];
    const onNetwork = await gridconeInProcess(
      ...evening,
      "--network",
      "cases/mesh5.m",
      "--explain",
      "3:18:00",
    );
    expect(onNetwork.json().explained).toMatchObject({ bus: 3, period: 3 });
    expect((await gridconeInProcess(...evening, "--explain", "17:00")).json().explained.period).toBe(2);
  });

  it("holds it in the result, for each rule", async () => {
    const { rules } = (
      await gridconeInProcess("price", nodal, "--explain", "3:1", "--rule", "all", "--json")
    ).json();
    for (const { explained, prices } of Object.values(rules))
      expect(explained).toMatchObject({ bus: 3, period: 1, price: prices[2].lmp });
  });

  it("writes the parts of every price, and the temporal prices", async () => {
    const folder = scratchFolder();
    await gridconeInProcess("price", nodal, "--out", folder);
    const column = (file: string, name: string) => {
      const [header, ...rows] = readFileSync(join(folder, file), "utf8")
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(","));
      return rows.map((row) => Number(row[header.indexOf(name)]));
    };
    const sums = [0, 0, 0, 0, 0];
    const buses = column("price-parts.csv", "bus");
    column("price-parts.csv", "amount_usd_per_mwh").forEach((amount, k) => (sums[buses[k] - 1] += amount));
    expect(sums).toEqual(column("prices.csv", "lmp_usd_per_mwh").map((price) => expect.closeTo(price, 6)));
    expect(column("schedule.csv", "temporal_price_usd_per_mwh")[0]).toBeCloseTo(sums[0]);
  });

  it.each([
    [[ramps, "--explain", "4"], /periods are 1 to 3/],
    [[ramps, "--explain", "1:1"], /give PERIOD alone/],
    [[ramps, "--explain", "noon"], /"noon" is not the number of a period/],
    [[nodal, "--explain", "77:1"], /no bus "77"/],
    [[nodal, "--explain", "1", "--demand", "1:5:1"], /not a sweep/],
  ])("refuses %j", async (args, message) => {
    const { code, stderr } = await gridconeInProcess("price", ...args);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).toContain("--explain");
  });
});
