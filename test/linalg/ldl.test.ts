import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { locateClique } from "../../src/linalg/cliques.js";
import { eliminationTree } from "../../src/linalg/elimination-tree.js";
import { SparseLdl } from "../../src/linalg/ldl.js";
import { minimumDegreeOrder } from "../../src/linalg/ordering.js";
import { assemble, fromTriplets } from "../../src/linalg/sparse.js";
import { randomStream } from "../support/random.js";

/** Diagonally dominant with mixed signs, each pair stored in a random triangle. */
function randomSystem(seed, size, density) {
  const random = randomStream(seed);
  const dense = Matrix.zeros(size, size);
  const [lines, positions, values] = [[], [], []];
  const put = (i, j, value) => {
    dense.set(i, j, value).set(j, i, value);
    lines.push(i);
    positions.push(j);
    values.push(value);
  };
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++)
      if (random() < density) put(...(random() < 0.5 ? [i, j] : [j, i]), random() - 0.5);
  }
  const signs = Array.from({ length: size }, () => (random() < 0.6 ? 1 : -1));
  signs.forEach((sign, i) => put(i, i, sign * dense.getRow(i).reduce((sum, v) => sum + Math.abs(v), 0.1)));
  return {
    dense,
    signs,
    matrix: fromTriplets(size, lines, positions, values),
    rhs: Float64Array.from(signs, random),
  };
}

const systems = fc
  .tuple(fc.integer(), fc.integer({ min: 1, max: 170 }), fc.constantFrom(0, 0.01, 0.03, 0.1, 0.5, 1))
  .map((shape) => randomSystem(...shape));

function distance(x, { dense, rhs }) {
  const expected = solve(dense, Matrix.columnVector([...rhs])).getColumn(0);
  return Math.max(...expected.map((value, k) => Math.abs(value - x[k])));
}

describe("SparseLdl", () => {
  it("agrees with a dense LU solve", () => {
    fc.assert(
      fc.property(systems, (system) => {
        const ldl = new SparseLdl(system.matrix, system.signs);
        expect(ldl.factor(system.matrix.values).replaced).toBe(0);
        const x = system.rhs.slice();
        ldl.solve(x);
        ldl.release();
        expect(distance(x, system)).toBeLessThan(1e-11);
      }),
    );
  });

  it("factors dense blocks that are given by their members alone", async () => {
    const members = fc.uniqueArray(fc.nat(89), { minLength: 1, maxLength: 80, size: "max" });
    await fc.assert(
      fc.asyncProperty(fc.integer(), fc.array(members, { maxLength: 4 }), async (seed, blocks) => {
        const system = randomSystem(seed, 90, 0.02);
        const cliques = assemble(
          blocks.length,
          blocks.flatMap((block, k) => block.map(() => k)),
          blocks.flat(),
        );
        const ldl = new SparseLdl({ ...system.matrix, cliques }, system.signs);
        system.matrix.values.forEach((value, p) => (ldl.panels[ldl.layout.entrySlots[p]] = value));
        const random = randomStream(seed + 1);
        for (const block of blocks) {
          const pairs = block.flatMap((a, k) => block.slice(0, k + 1).map((b) => [a, b]));
          const slots = new Int32Array(pairs.length);
          locateClique(ldl.layout, Int32Array.from(block), slots);
          pairs.forEach(([a, b], k) => {
            const value = 2e-4 * random();
            const sum = system.dense.get(a, b) + value;
            ldl.panels[slots[k]] += value;
            system.dense.set(a, b, sum).set(b, a, sum);
          });
        }
        await ldl.factorInPlace({}, new Run());
        const x = system.rhs.slice();
        ldl.solve(x);
        expect(distance(x, system)).toBeLessThan(1e-11);
      }),
      { numRuns: 25 },
    );
  });

  it("undoes a static shift by refinement", () => {
    const system = randomSystem(1, 80, 0.1);
    const ldl = new SparseLdl(system.matrix, system.signs);
    ldl.factor(system.matrix.values, { shift: 1e-3 });
    const x = system.rhs.slice();
    ldl.solve(x);
    expect(distance(x, system)).toBeGreaterThan(1e-6);
    expect(ldl.solveRefined(system.matrix.values, system.rhs, x)).toBeLessThan(1e-12);
    expect(distance(x, system)).toBeLessThan(1e-10);
  });

  it("reports the inertia of the eigenvalues, whatever signs were expected", () => {
    const { dense, matrix, signs } = randomSystem(2, 40, 0.2);
    const positive = new EigenvalueDecomposition(dense).realEigenvalues.filter((value) => value > 0).length;
    const ldl = new SparseLdl(matrix, signs.fill(1));
    expect(ldl.factor(matrix.values)).toEqual({ positive, negative: 40 - positive, replaced: 0 });
    expect(ldl.factor(matrix.values, { forceSigns: true })).toMatchObject({ positive: 40, negative: 0 });
  });

  it("replaces the zero pivot of a singular matrix", () => {
    const matrix = fromTriplets(2, [0, 1, 1], [0, 0, 1], [1, 1, 1]);
    expect(new SparseLdl(matrix, [1, -1]).factor(matrix.values).replaced).toBe(1);
  });
});

describe("minimumDegreeOrder", () => {
  const fill = (pattern, order) =>
    eliminationTree(pattern, order).counts.reduce((sum, count) => sum + count, 0);

  it("gives a permutation", () => {
    fc.assert(
      fc.property(systems, ({ matrix, signs }) => {
        expect([...minimumDegreeOrder(matrix).sort()]).toEqual([...signs.keys()]);
      }),
    );
  });

  it("fills nothing in a tree", () => {
    const random = randomStream(3);
    const children = Array.from({ length: 499 }, (_, k) => k + 1);
    const pattern = assemble(
      500,
      children,
      children.map((child) => Math.floor(random() * child)),
    );
    expect(fill(pattern, minimumDegreeOrder(pattern))).toBe(500 + 499);
  });

  it("fills a square mesh far less than its band does", () => {
    const side = 60;
    const nodes = Array.from({ length: side * side }, (_, k) => k);
    const edges = nodes.flatMap((k) => [
      ...(k % side ? [[k, k - 1]] : []),
      ...(k >= side ? [[k, k - side]] : []),
    ]);
    const pattern = assemble(
      nodes.length,
      edges.map(([k]) => k),
      edges.map(([, k]) => k),
    );
    expect(fill(pattern, minimumDegreeOrder(pattern))).toBeLessThan(
      0.3 * fill(pattern, Int32Array.from(nodes)),
    );
  });
});
