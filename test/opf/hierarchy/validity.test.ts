import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { multiply, multiplySymmetric } from "../../../src/linalg/sparse.js";
import { minus, polar, times } from "../../../src/network/complex.js";
import { toGrid } from "../../../src/network/grid.js";
import { findNeighbourhoods } from "../../../src/opf/hierarchy/circuit/neighbourhood.js";
import { buildReal, densePattern, structuredPattern } from "../../../src/opf/hierarchy/real/patterns.js";
import { realProblem } from "../../../src/opf/hierarchy/real/problem.js";
import { buildSdp } from "../../../src/opf/hierarchy/hermitian/sdp.js";
import { buildSocLevelTwo } from "../../../src/opf/hierarchy/hermitian/soc-level-two.js";
import { intoDualCone } from "../../../src/solver/dual-cone.js";
import { momentPoint } from "../../support/moments.js";
import { operatedNetwork } from "../../support/operated-network.js";

function forPoints(numRuns: number, most: number, check) {
  const cases = fc.noShrink(fc.tuple(fc.integer(), fc.integer({ min: 3, max: most })));
  const property = fc.property(cases, ([seed, count]) => {
    const operated = operatedNetwork(seed, count);
    const grid = toGrid(operated.network);
    check(grid, findNeighbourhoods(grid), operated);
  });
  fc.assert(property, { numRuns });
}

/** x is feasible, lies in the finite box that certificates rest on, and has the given cost. */
function expectFeasible(model, x: Float64Array, cost: number) {
  const program = model.compile();
  expect(
    x.findIndex((value, k) => !(program.boxLower[k] - 1e-9 <= value && value <= program.boxUpper[k] + 1e-9)),
  ).toBe(-1);
  expect([...program.boxLower, ...program.boxUpper].every(Number.isFinite)).toBe(true);
  const slack = new Float64Array(program.constants.length);
  multiply(program.rows, x, slack);
  program.constants.forEach((value, row) => (slack[row] += value));
  // Each of these cones is its own dual, but for that of the equalities.
  const inside = intoDualCone(program.cones, slack);
  for (const { kind, start, size } of program.cones) if (kind === "zero") inside.fill(0, start, start + size);
  expect(slack.reduce((most, value, row) => Math.max(most, Math.abs(value - inside[row])), 0)).toBeLessThan(
    1e-7,
  );
  const curved = new Float64Array(x.length);
  multiplySymmetric(program.quadratic, x, curved);
  const value = x.reduce(
    (sum, entry, k) => sum + entry * (program.cost[k] + curved[k] / 2),
    program.costConstant,
  );
  expect(value).toBeCloseTo(cost, 4);
}

function expectHermitianPoint(grid, { model, dispatch, phasors, moments }, { vm, va, pg, qg, flows, cost }) {
  const x = new Float64Array(model.variableCount).fill(NaN);
  dispatch.generation.p.forEach((p, k) => (x[p] = pg[k]));
  dispatch.generation.q.forEach((q, k) => (x[q] = qg[k]));
  for (const { branch, p, q, current } of dispatch.flows.series) {
    const behindTap = (vm[branch.from] / branch.tap) ** 2;
    x[p] = flows.pFrom[branch.row];
    x[q] = flows.qFrom[branch.row] + (branch.charging / 2) * behindTap;
    x[current] = (x[p] ** 2 + x[q] ** 2) / behindTap;
  }
  const voltage = (bus) => polar(vm[bus], va[bus]);
  const complex = phasors.modulus.map((_, variable) => {
    const link = phasors.linkOf(variable);
    if (!link) return voltage(variable);
    return times(minus(times(link.ratio, voltage(link.from)), voltage(link.to)), polar(1 / link.scale, 0));
  });
  momentPoint(moments, { complex }, x);
  // What is left is the squares of the outputs, in the order of their buses.
  const squares = pg.filter((_, k) => grid.generators[k].cost.coefficients[2] > 0).map((p) => p * p);
  x.forEach((value, k) => Number.isNaN(value) && (x[k] = squares.shift()));
  expectFeasible(model, x, cost);
}

function expectRealPoint(problem, { model, moments }, { vm, va, pg, qg, flows, cost }) {
  const ends = problem.ends.flatMap(({ branch: { from, row }, bus }) =>
    bus === from ? [flows.pFrom[row], flows.qFrom[row]] : [flows.pTo[row], flows.qTo[row]],
  );
  const voltages = [...vm].flatMap((magnitude, bus) => Object.values(polar(magnitude, va[bus])));
  expectFeasible(model, momentPoint(moments, { real: [...pg, ...qg, ...ends, ...voltages] }), cost);
}

describe("the moments of a true operating point satisfy every constraint of", () => {
  it("soc at level 2", () =>
    forPoints(25, 8, (grid, _, point) => expectHermitianPoint(grid, buildSocLevelTwo(grid), point)));

  it("sdp at level 1, with and without current limits", () =>
    forPoints(40, 25, (grid, around, point) => {
      for (const strengthening of [
        undefined,
        { capped: around, raised: [] },
        { capped: around.slice(2, 6), raised: [] },
        { capped: around.slice(2, 6), raised: [], cliqueLimit: 2 },
      ]) {
        expectHermitianPoint(grid, buildSdp(grid, strengthening), point);
      }
    }));

  it("sdp at level 2", () =>
    forPoints(20, 6, (grid, around, point) =>
      expectHermitianPoint(grid, buildSdp(grid, { capped: around, raised: around }), point),
    ));

  it.each([
    ["dsos", 2, 5],
    ["sdsos", 1, 10],
    ["sdsos", 2, 5],
    ["sdsos", 3, 3],
    ["sos", 1, 10],
    ["sos", 2, 4],
  ] as const)("%s at level %i", (cone, level, most) =>
    forPoints(level === 3 ? 1 : 5, most, (grid, around, point) => {
      const problem = realProblem(grid, around);
      const patterns = [structuredPattern(grid, around, problem, level, cone)];
      if (level === 1) patterns.push(densePattern(problem, level));
      for (const pattern of patterns) expectRealPoint(problem, buildReal(problem, pattern, cone), point);
    }),
  );
});
