import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { buildAdmittance } from "../../src/index.js";
import { toGrid } from "../../src/network/grid.js";
import { solveEased, solvePlain } from "../../src/opf/ac/local.js";
import { acPhysics } from "../../src/opf/ac/physics.js";
import { compileAc } from "../../src/opf/ac/program.js";
import { acViolation } from "../../src/opf/solution/check.js";
import { addOperation, buildDispatch, dispatchCosts } from "../../src/opf/dispatch/dispatch.js";
import { netInjections } from "../../src/opf/solution/operating-point.js";
import { dcPhysics } from "../../src/opf/physics/dc.js";
import { flowValues } from "../../src/opf/physics/physics.js";
import { socPhysics } from "../../src/opf/physics/soc.js";
import { certifyBound } from "../../src/solver/certificate.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { Model } from "../../src/solver/model.js";
import { NonlinearForm } from "../../src/solver/nonlinear/standard-form.js";
import { randomStream } from "../support/random.js";
import { solvableNetwork } from "../support/solvable-network.js";

const forGrids = (numRuns, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), (seed) =>
      check(toGrid(solvableNetwork(seed)), randomStream(seed)),
    ),
    { numRuns },
  );

function expectInBox({ boxLower, boxUpper }, x, slack) {
  x.forEach((value, j) => {
    expect(boxUpper[j] - boxLower[j]).toBeLessThan(Infinity);
    if (!Number.isNaN(value)) expect(Math.max(boxLower[j] - value, value - boxUpper[j])).toBeLessThan(slack);
  });
}

describe("the SOC model", () => {
  it("holds each AC solution in its box with the same flows, and bounds its cost", () =>
    forGrids(25, async (grid) => {
      const { point, flows, cost } = await solvePlain(grid, new Run());
      const model = new Model();
      const dispatch = buildDispatch(model, grid, socPhysics);
      const program = model.compile();
      const x = new Float64Array(model.variableCount).fill(NaN);
      dispatch.flows.w.forEach((w, i) => (x[w] = point.vm[i] ** 2));
      dispatch.generation.p.forEach((p, k) => (x[p] = point.pg[k]));
      dispatch.generation.q.forEach((q, k) => (x[q] = point.qg[k]));
      dispatch.flows.series.forEach(({ branch, wFrom, p, q, current }) => {
        const k = grid.branches.indexOf(branch);
        const behindTap = x[wFrom] / branch.tap ** 2;
        x[p] = flows.pFrom[k];
        x[q] = flows.qFrom[k] + (branch.charging / 2) * behindTap;
        x[current] = (x[p] ** 2 + x[q] ** 2) / behindTap;
      });
      expectInBox(program, x, 1e-7);
      for (const [end, values] of Object.entries(flowValues(dispatch.flows, x))) {
        values.forEach((value, k) => expect(value).toBeCloseTo(flows[end][k], 9));
      }
      const { duals, objective } = await solveConic(program);
      expect(certifyBound(program, duals)).toBeLessThan(cost + 1e-5);
      expect(certifyBound(program, duals) / objective).toBeCloseTo(1, 4);
    }));
});

describe("the DC model", () => {
  it("encloses its optimum in a finite box", () =>
    forGrids(25, async (grid) => {
      const model = new Model();
      buildDispatch(model, grid, dcPhysics);
      const program = model.compile();
      expectInBox(program, (await solveConic(program)).x, 1e-6);
    }));
});

describe("the AC model", () => {
  it("agrees with the admittance matrix, and its check notices a wrong point", () =>
    forGrids(10, async (grid) => {
      const { point } = await solvePlain(grid, new Run());
      const { starts, columns, conductance, susceptance } = buildAdmittance(grid.network);
      netInjections(grid, point).p.forEach((injected, i) => {
        let sent = 0;
        for (let at = starts[i]; at < starts[i + 1]; at++) {
          const angle = point.va[i] - point.va[columns[at]];
          sent +=
            point.vm[i] *
            point.vm[columns[at]] *
            (conductance[at] * Math.cos(angle) + susceptance[at] * Math.sin(angle));
        }
        expect(sent).toBeCloseTo(injected, 7);
      });
      for (const field of ["vm", "va", "pg", "qg"]) {
        expect(
          acViolation(grid, { ...point, [field]: point[field].with(1, point[field][1] + 1e-5) }),
        ).toBeGreaterThan(1e-6);
        expect(acViolation(grid, { ...point, [field]: point[field].with(1, NaN) })).toBeNaN();
      }
    }));

  it("reaches the same optimum by way of eased balances, and from a start far off", () =>
    forGrids(15, async (grid, random) => {
      const { cost, point } = await solvePlain(grid, new Run());
      expect((await solveEased(grid, new Run())).cost / cost).toBeCloseTo(1, 6);
      const start = { va: point.va.map(() => random() - 0.5), pg: point.pg.map(() => 4 * random()) };
      expect((await solvePlain(grid, new Run(), { start })).cost / cost).toBeCloseTo(1, 6);
    }));

  it("has the derivatives that finite differences give", () =>
    forGrids(5, async (grid, random) => {
      const model = new Model();
      const dispatch = addOperation(model, grid, acPhysics);
      const [first, ...costs] = dispatchCosts(grid, dispatch);
      const cubic = { ...first, curve: { kind: "polynomial" as const, coefficients: [1, 2, -0.03, 1e-4] } };
      const form = new NonlinearForm(compileAc(model, grid, dispatch, [cubic, ...costs]));
      const vector = (length) => Float64Array.from({ length }, () => 0.8 + 0.4 * random());
      const [x, direction, duals] = [vector(form.size), vector(form.size), vector(form.rowCount)];
      const lagrangian = (step) => {
        const rows = new Float64Array(form.rowCount);
        const cost = form.evaluate(
          x.map((value, j) => value + step * direction[j]),
          rows,
        );
        return rows.reduce((sum, value, row) => sum - duals[row] * value, cost);
      };
      form.weight = 1e-3;
      const [before, after, here] = [lagrangian(-1e-3), lagrangian(1e-3), lagrangian(0)];
      form.differentiate();
      form.curvature(duals);
      const { starts, indices, values } = form.jacobian;
      let slope = form.gradient.reduce((sum, value, j) => sum + value * direction[j], 0);
      duals.forEach((dual, row) => {
        for (let p = starts[row]; p < starts[row + 1]; p++) slope -= dual * values[p] * direction[indices[p]];
      });
      const { rows, columns } = form.hessianPlaces;
      const bend = form.hessianTerms.reduce(
        (sum, value, k) =>
          sum + (rows[k] === columns[k] ? 1 : 2) * value * direction[rows[k]] * direction[columns[k]],
        0,
      );
      expect((after - before) / 2e-3 / slope).toBeCloseTo(1, 4);
      expect((after - 2 * here + before) / 1e-6 / bend).toBeCloseTo(1, 4);
    }));
});
