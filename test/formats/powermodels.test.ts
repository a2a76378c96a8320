import { expect, it } from "vitest";
import { buildAdmittance, parseMarket, parseNetwork } from "../../src/index.js";
import { MATPOWER_TWIN, POWERMODELS } from "../support/powermodels.js";
import { refusal } from "../support/refusal.js";

const textOf = (change: object) => JSON.stringify({ ...POWERMODELS, ...change }, null, 1);
const read = (change: object) => parseNetwork(textOf(change), { file: "case.json" });

it("reads the network of the same MATPOWER case, also as a market", () => {
  expect(read({})).toEqual(parseNetwork(MATPOWER_TWIN));
  expect(parseMarket(textOf({})).units).toEqual(parseMarket(MATPOWER_TWIN).units);
});

it("takes mixed units as MW and degrees", () => {
  const { buses, generators, branches } = read({ per_unit: false });
  expect([buses[2].loadMw, branches[1].shiftDeg]).toEqual([1.8, expect.closeTo(Math.PI / 40, 12)]);
  expect(generators[0].cost).toMatchObject({ coefficients: [7, 1000, 25] });
});

it("gives unequal shunts at a branch's ends the admittance that PowerModels gives them", () => {
  const branch = {
    1: { f_bus: 1, t_bus: 2, br_r: 0, br_x: 0.5, tap: 2, g_fr: 0.4, b_fr: 0.3, g_to: 0.2, b_to: 0.1 },
  };
  const network = read({ branch, shunt: {} });
  const { conductance, susceptance } = buildAdmittance(network);
  // The entries are (y + y_fr)/tap², twice −y/tap, and y + y_to, with y = −2j.
  const entries = (values: Float64Array) => [...values].filter(Boolean).sort((a, b) => a - b);
  expect(entries(conductance)).toEqual([0.1, 0.2].map((value) => expect.closeTo(value, 12)));
  expect(entries(susceptance)).toEqual([-1.9, -0.425, 1, 1].map((value) => expect.closeTo(value, 12)));
  expect(network.warnings).toEqual([expect.stringContaining("unequal or lossy shunts")]);
});

it("keeps switches as they stand, and names what it leaves out", () => {
  const { branches, warnings } = read({
    switch: { 1: { f_bus: 1, t_bus: 2, state: 1, thermal_rating: 2 }, 2: { f_bus: 1, t_bus: 2, state: 0 } },
    storage: { 1: {}, 2: {} },
  });
  expect(branches.slice(3)).toMatchObject([{ inService: true, ratingMva: 100 }, { inService: false }]);
  expect(warnings).toEqual([expect.stringMatching(/^Switches/), expect.stringContaining("storage (2 rows)")]);
});

it.each([
  [{ per_unit: undefined }, /per_unit: must be true or false/],
  [{ nw: { 1: {} }, bus: undefined }, /several networks/],
  [{ conductors: 3 }, /PowerModelsDistribution/],
  [{ load: { 4: { load_bus: 5, pd: 1, qd: 0 } } }, /load.4.load_bus: there is no bus 5/],
  [{ gen: { 1: { gen_bus: 1, pmin: 0, qmin: 0, qmax: 0 } } }, /gen.1.pmax: is missing/],
  [{ branch: { 1: { f_bus: 1, t_bus: 2, br_r: 0, br_x: 0 } } }, /branch.1.br_x: .*needs an impedance/],
])("refuses a faulty file with its line: %#", (change, message) => {
  expect(refusal(() => read(change))).toMatchObject({
    line: expect.any(Number),
    message: expect.stringMatching(message),
  });
});
