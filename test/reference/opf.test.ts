import { describe, expect, it } from "vitest";
import { solveOpf } from "../../src/index.js";
import { expectKnownOptimum, readPublicCase, withLoad } from "../support/opf-reference.js";
import { expectedRows, hasData, hasShared } from "../support/shared.js";

function largestDifference(buses, field, rows, column) {
  return Math.max(...buses.map((bus, k) => Math.abs(bus[field] - rows[k][column])));
}

describe.skipIf(!hasShared)("optimal power flow against MATPOWER", () => {
  it.each(expectedRows("matpower-opf.csv"))("$file", async ({ file, ac_cost, dc_cost }) => {
    const network = await readPublicCase(file);
    const prices = expectedRows(`lmp/${file.replace(/\.m$/, ".csv")}`);
    const ac = await solveOpf(network);
    expect(ac.status).toBe("optimal");
    expect(Math.abs(ac.cost / ac_cost - 1)).toBeLessThan(1e-6);
    expect(largestDifference(ac.buses, "lmp", prices, "ac_lmp")).toBeLessThan(0.01);
    expect(largestDifference(ac.buses, "lmpReactive", prices, "ac_lmp_q")).toBeLessThan(0.01);
    const dc = await solveOpf(network, { model: "dc" });
    expect(dc.status).toBe("optimal");
    expect(Math.abs(dc.cost / dc_cost - 1)).toBeLessThan(1e-6);
    expect(largestDifference(dc.buses, "lmp", prices, "dc_lmp")).toBeLessThan(1e-3);
  });
});

describe.skipIf(!hasData("pglib-opf"))("optimal power flow on PGLib-OPF", () => {
  const small = expectedRows("pglib-opf.csv").filter(({ buses }) => buses <= 2000);
  it.each(small)("$file", expectKnownOptimum);

  it.each(small.filter(({ buses }) => buses <= 300))("relaxes $file", async ({ file, soc_bound }) => {
    const { status, cost } = await solveOpf(await readPublicCase(file), { model: "soc" });
    expect(status).toBe("optimal");
    expect(Math.abs(cost / soc_bound - 1)).toBeLessThan(1e-5);
  });

  it.each(["case14.m", "pglib_opf_case14_ieee.m"])(
    "proves %s infeasible at ten times its load",
    async (file) => {
      const network = withLoad(await readPublicCase(file), 10);
      const { status, message, diagnosis } = await solveOpf(network);
      const capacity = network.generators.reduce((sum, { pMaxMw }) => sum + pMaxMw, 0);
      expect(status).toBe("infeasible");
      expect(message).toMatch(/^Proven infeasible.* MW short/);
      expect(diagnosis.shortfallMw).toBeGreaterThan(2590 - capacity);
      expect(diagnosis.shortfallMw).toBeLessThan(2590 - capacity + 60);
    },
  );
});
