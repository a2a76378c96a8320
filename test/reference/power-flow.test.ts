import { describe, expect, it } from "vitest";
import { buildAdmittance, solvePowerFlow } from "../../src/index.js";
import { readNetwork } from "../../src/node.js";
import { expectedRows, hasShared, sharedPath } from "../support/shared.js";

const read = (file) => readNetwork(sharedPath("data/matpower", file));
const lowestVoltage = ({ buses }) =>
  buses.reduce((least, { vm }) => Math.min(least, vm ?? Infinity), Infinity);

describe.skipIf(!hasShared)("power flow against MATPOWER", () => {
  it.each(expectedRows("matpower-read.csv"))("$file", async (row) => {
    const network = await read(row.file);
    const { conductance, susceptance } = buildAdmittance(network);
    const sum = conductance.reduce((total, g, k) => total + Math.hypot(g, susceptance[k]), 0);
    expect(conductance.length).toBe(Number(row.ybus_nonzeros));
    expect(sum / row.ybus_abs_sum).toBeCloseTo(1, 8);

    // The one case that MATPOWER gives up on has an impedance of 1e-9, and rounding above its tolerance.
    const result = await solvePowerFlow(network);
    expect(result.status).toBe("optimal");
    if (row.pf_converged === "0") return;
    expect(Math.abs(result.lossMw / row.pf_loss_mw - 1)).toBeLessThan(1e-6);
    expect(lowestVoltage(result)).toBeCloseTo(Number(row.pf_min_vm), 6);
  });

  it.each(expectedRows("psse-read.csv").filter((row) => row.pf_loss_mw))("$file", async (row) => {
    const { lossMw } = await solvePowerFlow(await readNetwork(sharedPath("data/psse", row.file)));
    expect(Math.abs(lossMw / row.pf_loss_mw - 1)).toBeLessThan(1e-3);
  });

  // The first was solved by PSS/E itself, with DC lines of all three kinds, FACTS devices and correction tables.
  it.each(["t_psse_case3.raw", "t_psse_case2.raw", "case30.raw", "case73.raw"])(
    "gives the voltages that %s holds",
    async (file) => {
      const network = await readNetwork(sharedPath("data/psse", file));
      for (const qLimits of [false, true]) {
        const { buses } = await solvePowerFlow(network, { qLimits });
        network.buses.forEach(({ vm, vaDeg }, k) => {
          expect(buses[k].vm).toBeCloseTo(vm, 3);
          expect(buses[k].vaDeg).toBeCloseTo(vaDeg, 1);
        });
      }
    },
  );

  it.each(["case1888rte.m", "case3375wp.m"])(
    "finds the same solution of %s without its voltages",
    async (file) => {
      const network = await read(file);
      const flat = await solvePowerFlow({
        ...network,
        buses: network.buses.map((bus) => ({ ...bus, vm: 1, vaDeg: 0 })),
      });
      expect(flat.lossMw).toBeCloseTo((await solvePowerFlow(network)).lossMw, 5);
    },
  );

  it.each(["case118.m", "case300.m", "case2383wp.m", "case_ACTIVSg2000.m"])(
    "keeps the reactive limits of %s",
    async (file) => {
      const network = await read(file);
      const { status, generators, limitedBuses } = await solvePowerFlow(network, { qLimits: true });
      expect(status).toBe("optimal");
      expect(limitedBuses.length).toBeGreaterThan(0);
      const excess = network.generators.map(({ inService, qMinMvar, qMaxMvar }, k) =>
        inService ? Math.max(qMinMvar - generators[k].qMvar, generators[k].qMvar - qMaxMvar) : 0,
      );
      expect(Math.max(...excess)).toBeLessThan(1e-5);
    },
  );
});
