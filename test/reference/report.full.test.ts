import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { gridcone, scratchFolder } from "../support/cli.js";
import { hasData, sharedPath } from "../support/shared.js";

it.skipIf(!hasData("pglib-opf"))(
  "keeps the report of a 2,000-bus day under 5 MB, and says what it leaves out",
  async () => {
    const [profile, report] = ["profile.csv", "report.html"].map((name) => join(scratchFolder(), name));
    const rows = Array.from(
      { length: 24 },
      (_, t) => `${t + 1},${0.87 + 0.16 * Math.sin(((t - 9) * Math.PI) / 12)}`,
    );
    writeFileSync(profile, ["period,scale", ...rows].join("\n"));
    const network = sharedPath("data/pglib-opf/pglib_opf_case2000_goc.m");
    const options = [
      "--profile",
      profile,
      "--rule",
      "restricted,relaxed",
      "--time-limit",
      "1000",
      "--html",
      report,
    ];
    expect((await gridcone("price", network, ...options)).code).toBe(0);
    const page = readFileSync(report);
    expect(page.length).toBeLessThan(5e6);
    expect(String(page)).toMatch(/80 of 2,000 buses, evenly chosen/);
    expect(String(page)).toMatch(/The price at bus \d+ in period \d+.*shadow price/s);
  },
);
