import { describe, expect, it } from "vitest";
import { toGrid } from "../../../src/network/grid.js";
import { findNeighbourhoods } from "../../../src/opf/hierarchy/circuit/neighbourhood.js";
import { buildRelaxation, estimateSize } from "../../../src/opf/hierarchy/plan.js";
import { realProblem } from "../../../src/opf/hierarchy/real/problem.js";
import { denseSize } from "../../../src/opf/hierarchy/real/dense-size.js";
import { complexIndex } from "../../../src/polynomial/monomial.js";
import { programSize } from "../../../src/solver/program.js";
import { chainNetwork } from "../../support/chain.js";
import { operatedNetwork } from "../../support/operated-network.js";
import { solvableNetwork } from "../../support/solvable-network.js";

const plan = (network, method, level, dense = false) =>
  buildRelaxation(toGrid(network), { method, level, dense });
const sizeOf = (...choice: Parameters<typeof plan>) => programSize(plan(...choice).model.compile());

describe("each emitted monomial is branch-coupled", () => {
  const { network } = operatedNetwork(7, 16);
  const joined = (a, b) =>
    a === b || network.branches.some(({ from, to }) => (from === a && to === b) || (from === b && to === a));
  const coupled = (buses: number[]) =>
    buses.length <= 2
      ? joined(buses[0], buses.at(-1))
      : network.buses.some(({ id }) => buses.every((bus) => joined(id, bus)));
  const emitted = (method, level) =>
    plan(network, method, level)
      .moments.list()
      .map(({ monomial }) => monomial);

  it("in soc at level 2", () => {
    const monomials = emitted("soc", 2);
    expect(monomials.some((monomial) => new Set(monomial.map(complexIndex)).size === 4)).toBe(true);
    expect(monomials.filter((monomial) => !coupled(monomial.map(complexIndex)))).toEqual([]);
  });

  it.each([
    ["dsos", 1],
    ["sdsos", 1],
    ["sdsos", 2],
  ])("in %s at level %i, where a power is paired with nothing else", (method, level) => {
    const grid = toGrid(network);
    const { firstVoltage } = realProblem(grid, findNeighbourhoods(grid));
    const monomials = emitted(method, level);
    const allowed = (monomial) =>
      monomial[0] < firstVoltage
        ? monomial[0] === monomial.at(-1)
        : coupled(monomial.map((variable) => (variable - firstVoltage) >> 1));
    expect(Math.max(...monomials.map(({ length }) => length))).toBe(2 * level);
    expect(monomials.filter((monomial) => !allowed(monomial))).toEqual([]);
  });
});

describe("the size of a program", () => {
  it.each([
    ["soc", 1],
    ["soc", 2],
    ["sdp", 1],
    ["sdp", 2],
    ["dsos", 1],
    ["sdsos", 2],
    ["sos", 1],
  ])("grows linearly on chained copies, for %s at level %i", (method, level) => {
    const [four, six, ten] = [4, 6, 10].map((copies) =>
      sizeOf(chainNetwork(solvableNetwork(3), copies), method, level),
    );
    for (const count of ["variables", "constraints", "cones"]) {
      expect(Math.abs(ten[count] - 3 * six[count] + 2 * four[count])).toBeLessThanOrEqual(0.01 * ten[count]);
    }
  });

  it.each(["dsos", "sdsos", "sos"] as const)("is counted without building for dense %s", (method) => {
    for (const network of [solvableNetwork(1), solvableNetwork(2), operatedNetwork(3, 5).network]) {
      const built = sizeOf(network, method, 1, true);
      const counted = denseSize(toGrid(network), 1, method);
      expect([counted.variables, counted.cones]).toEqual([built.variables, built.cones]);
      expect(Math.abs(counted.constraints - built.constraints)).toBeLessThanOrEqual(1);
    }
  });

  it.each([
    ["soc", 2],
    ["sdp", 1],
    ["sdp", 2],
    ["sdsos", 2],
    ["sos", 1],
  ])("is estimated within a factor of 4 for %s at level %i", (method, level) => {
    const { network } = operatedNetwork(5, 12);
    const ratio =
      estimateSize(toGrid(network), { method, level, dense: false })!.constraints /
      sizeOf(network, method, level).constraints;
    expect(ratio).toBeGreaterThan(0.5);
    expect(ratio).toBeLessThan(4);
  });
});
