// Each check of src/opf, given exactly the fault that it is there to catch.
import { afterEach, describe, expect, it, vi } from "vitest";
import { boundOpf, createNetwork, solveOpf } from "../../src/index.js";
import { toGrid } from "../../src/network/grid.js";
import { socPhysics } from "../../src/opf/physics/soc.js";
import { buildDispatch } from "../../src/opf/dispatch/dispatch.js";
import { acViolation } from "../../src/opf/solution/check.js";
import { acFlows } from "../../src/opf/solution/operating-point.js";
import * as conic from "../../src/solver/conic/solve.js";
import { Model } from "../../src/solver/model.js";
import * as nonlinear from "../../src/solver/nonlinear/solve.js";

const line = { from: 1, to: 2, resistance: 0.05, reactance: 0.1 };
const network = createNetwork({
  buses: [{ id: 1 }, { id: 2, loadMw: 50 }],
  generators: [{ bus: 1, pMaxMw: 200, cost: 20 }],
  branches: [line],
});

describe("the check of an AC dispatch", () => {
  /** Power flows from the bus of the higher voltage, so each end of the line is in turn the more loaded. */
  function operated(vm: number[]) {
    const free = { pMinMw: null, pMaxMw: null };
    const terminal = { qMinMvar: null, qMaxMvar: null };
    const grid = toGrid(
      createNetwork({
        buses: [{ id: 1 }, { id: 2 }],
        generators: [1, 2].map((bus) => ({ bus, ...free })),
        branches: [line],
        dcLines: [{ from: 1, to: 2, ...free, fromEnd: terminal, toEnd: terminal }],
      }),
    );
    const voltages = { vm: Float64Array.from(vm), va: Float64Array.of(0, -0.02) };
    const { pFrom, qFrom, pTo, qTo } = acFlows(grid, voltages);
    const [pg, qg] = [Float64Array.of(pFrom[0], pTo[0]), Float64Array.of(qFrom[0], qTo[0])];
    const zero = new Float64Array(1);
    const point = { ...voltages, pg, qg, dcP: zero, dcQFrom: zero, dcQTo: zero };
    const violation = (table: string, change: object) =>
      acViolation({ ...grid, [table]: grid[table].with(0, { ...grid[table][0], ...change }) }, point);
    return { point, violation, loading: Math.max(...[0, 1].map((k) => Math.hypot(pg[k], qg[k]))) };
  }

  const { point, violation } = operated([1.05, 1]);
  const limits = [
    ["buses", "vm", 1.05],
    ["generators", "p", point.pg[0]],
    ["generators", "q", point.qg[0]],
    ["branches", "angle", 0.02],
    ["dcLines", "p", 0],
    ["dcLines", "qFrom", 0],
    ["dcLines", "qTo", 0],
  ] as const;

  it.each(limits)("measures both limits of %s on %s", (table, name, value) => {
    expect(violation(table, { [`${name}Min`]: value, [`${name}Max`]: value })).toBeLessThan(1e-12);
    expect(violation(table, { [`${name}Min`]: value + 0.001 })).toBeCloseTo(0.001, 12);
    expect(violation(table, { [`${name}Max`]: value - 0.001 })).toBeCloseTo(0.001, 12);
  });

  it.each([[[1.05, 1]], [[1, 1.05]]])("measures a rating at the more loaded end, at voltages %j", (vm) => {
    const { violation, loading } = operated(vm);
    expect(violation("branches", { rating: loading - 0.001 })).toBeCloseTo(0.001, 12);
  });

  it("measures each balance, and a tied power factor", () => {
    expect(violation("buses", { pLoad: 0.001 })).toBeCloseTo(0.001, 12);
    expect(violation("buses", { qLoad: -0.001 })).toBeCloseTo(0.001, 12);
    expect(violation("generators", { qPerP: (point.qg[0] + 0.001) / point.pg[0] })).toBeCloseTo(0.001, 12);
  });
});

describe("a solver that is wrong", () => {
  const [{ solveConic }, { solveNonlinear }] = [conic, nonlinear];
  afterEach(() => vi.restoreAllMocks());
  const spoilConic = (spoil) =>
    vi.spyOn(conic, "solveConic").mockImplementation(async (...args) => {
      const solution = await solveConic(...args);
      return { ...solution, ...spoil(solution) };
    });
  const shifted = ({ x }) => ({ x: x.map((value) => value + 1e-4) });

  it("gives no AC dispatch from a point that misses the equations", async () => {
    vi.spyOn(nonlinear, "solveNonlinear").mockImplementation(async (...args) => {
      const solution = await solveNonlinear(...args);
      return { ...solution, ...shifted(solution) };
    });
    expect(await solveOpf(network)).toMatchObject({ status: "failed", cost: null });
  });

  it.each(["dc", "soc"] as const)("gives no optimal %s dispatch from such a point", async (model) => {
    spoilConic(({ x }) => ({ x: x.map((value, k) => (k === 0 ? value + 1e-4 : value)) }));
    expect((await solveOpf(network, { model })).status).not.toBe("optimal");
  });

  it("is not believed when it calls a network infeasible", async () => {
    spoilConic(() => ({ status: "infeasible" }));
    const { steps, status } = await boundOpf(network, { local: false });
    expect([steps[0].status, status]).toEqual(["failed", "feasible"]);
    expect((await solveOpf(network, { model: "soc" })).status).toBe("failed");
  });

  it("proves no shortfall by its objective alone", async () => {
    spoilConic(() => ({ status: "feasible", dualObjective: 5 })).mockResolvedValueOnce({ status: "failed" });
    expect(await solveOpf(network, { model: "soc" })).toMatchObject({ diagnosis: { proven: false } });
  });

  it("cannot raise a bound by its objective, nor call a weak bound optimal", async () => {
    const { lowerBound } = await boundOpf(network, { local: false });
    spoilConic(({ objective }) => ({ objective: 1.01 * objective, dualObjective: 1.01 * objective }));
    expect(await boundOpf(network, { local: false })).toMatchObject({ status: "feasible", lowerBound });
  });
});

describe("a lifted nonlinear cut", () => {
  const [from, to] = [
    { id: 1, vmMin: 0.92, vmMax: 1.08 },
    { id: 2, vmMin: 0.95, vmMax: 1.03 },
  ];
  const branch = { ...line, tap: 1.04, shiftDeg: 3, angleMinDeg: -10, angleMaxDeg: 25 };
  const grid = toGrid(createNetwork({ buses: [from, to], branches: [branch] }));
  const model = new Model();
  const [series] = buildDispatch(model, grid, socPhysics).flows.series;

  // Each cut is a plane through the corners of the limits, save those opposite its own.
  it.each([
    ["lifted-high", "vmMin"],
    ["lifted-low", "vmMax"],
  ])("%s touches every corner but the one where both voltages are at %s", (kind, opposite) => {
    const cut = model.expressionOf(model.namedRows.find(({ name }) => name.kind === kind)!.row);
    for (const near of ["vmMin", "vmMax"]) {
      for (const far of ["vmMin", "vmMax"]) {
        for (const angle of [grid.branches[0].angleMin, grid.branches[0].angleMax]) {
          const vm = Float64Array.of(from[near], to[far]);
          const { pFrom, qFrom } = acFlows(grid, { vm, va: Float64Array.of(angle, 0) });
          const x = new Float64Array(model.variableCount);
          [x[series.wFrom], x[series.wTo], x[series.p], x[series.q]] = [
            vm[0] ** 2,
            vm[1] ** 2,
            pFrom[0],
            qFrom[0],
          ];
          if (near === opposite && far === opposite) expect(cut.valueAt(x)).toBeGreaterThan(1e-3);
          else expect(cut.valueAt(x)).toBeCloseTo(0, 12);
        }
      }
    }
  });
});
