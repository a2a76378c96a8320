import { describe, expect, it } from "vitest";
import { addHierarchy } from "../../src/polynomial/hierarchy.js";
import { Moments } from "../../src/polynomial/moments.js";
import { complexVariable, conjugateVariable, phase } from "../../src/polynomial/monomial.js";
import { Polynomial } from "../../src/polynomial/polynomial.js";
import { estimateDense } from "../../src/polynomial/size.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { Model } from "../../src/solver/model.js";
import { programSize } from "../../src/solver/program.js";

async function relax(objective, pattern, cone) {
  const model = new Model();
  const moments = new Moments(model, {});
  model.addCost(moments.real(objective));
  addHierarchy(moments, pattern, cone);
  const program = model.compile();
  return { size: programSize(program), bound: (await solveConic(program)).objective };
}

describe("addHierarchy", () => {
  const [x, y, z] = [0, 1, 2].map(Polynomial.variable);
  const cut = Polynomial.sum([x.times(y), y.times(z), z.times(x)]);
  const signs = (degree) => ({
    patches: [{ variables: [0, 1, 2], degree, equalities: [x, y, z].map((v) => v.power(2).minus(1)) }],
  });

  it("gives the known bounds on the cut of a triangle, whose optimum is −1", async () => {
    expect((await relax(cut, signs(2), "dsos")).bound).toBeCloseTo(-3, 6);
    expect((await relax(cut, signs(2), "sdsos")).bound).toBeCloseTo(-3, 6);
    expect((await relax(cut, signs(2), "sos")).bound).toBeCloseTo(-1.5, 6);
    expect((await relax(cut, signs(4), "sos")).bound).toBeCloseTo(-1, 6);
  });

  it("leaves out minors and odd moments without changing the bound", async () => {
    const dense = await relax(cut, signs(4), "sdsos");
    const sparse = await relax(
      cut,
      { ...signs(4), coupled: () => true, symmetry: (m) => m.length % 2 },
      "sdsos",
    );
    expect(sparse.bound).toBeCloseTo(dense.bound, 6);
    // The ten monomials fall into seven even and three odd ones.
    expect([dense.size.cones, sparse.size.cones]).toEqual([45, 21 + 3]);
  });

  it("finds the least eigenvalue of a Hermitian form", async () => {
    const variables = [0, 1].map(complexVariable);
    const [u, v] = variables.map(Polynomial.variable);
    // The matrix [2, 1 + 2j; 1 − 2j, 6] has the eigenvalues 1 and 7.
    const coupling = u.conjugate().times(v).scaled(2, 4).realPart();
    const form = Polynomial.sum([u.squaredModulus().scaled(2), v.squaredModulus().scaled(6), coupling]);
    const equalities = [u.squaredModulus().plus(v.squaredModulus()).minus(1)];
    for (const degree of [2, 4]) {
      const patches = [
        { variables: [...variables, ...variables.map(conjugateVariable)], degree, equalities },
      ];
      for (const cone of ["sdsos", "sos"]) {
        expect((await relax(form, { patches, symmetry: phase }, cone)).bound).toBeCloseTo(1, 6);
      }
    }
  });

  it("emits what the estimate counts", async () => {
    const pattern = { patches: [{ ...signs(4).patches[0], inequalities: [x.plus(2), cut.plus(5)] }] };
    const shape = {
      variables: 3,
      degree: 4,
      inequalities: [
        [1, 1],
        [2, 1],
      ],
      equalities: [[2, 3]],
    } as const;
    const { variables, constraints, cones } = estimateDense(shape, "sdsos");
    expect((await relax(cut, pattern, "sdsos")).size).toEqual({ variables, constraints, cones });
  });
});
