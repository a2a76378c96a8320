import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Run } from "../../src/core/run.js";
import { Workspace } from "../../src/linalg/workspace.js";
import { certifyBound, certifyInfeasible } from "../../src/solver/certificate.js";
import { SemidefiniteCones } from "../../src/solver/conic/cones/semidefinite.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { clarabelSolver } from "../bench/clarabel.js";
import { randomStream } from "../support/random.js";
import { costAt, randomProgram } from "./random-program.js";

/** Two suppliers, at 10·x and at 4·y + y², meet a demand. */
function twoSuppliers(demand) {
  const model = new Model();
  const [x, y] = [model.addVariable(0, 5), model.addVariable(0, 20)];
  model.addCost(term(x, 10).addTerm(y, 4));
  model.addSquaredCost(1, term(y));
  const balance = model.addZero(term(x).addTerm(y).addConstant(-demand));
  return { program: model.compile(), balance, x, y };
}

describe("solveConic", () => {
  it("gives the price of demand and of a binding bound", async () => {
    const { program, balance, x, y } = twoSuppliers(12);
    const solution = await solveConic(program);
    expect(solution.status).toBe("optimal");
    expect(solution.x[y]).toBeCloseTo(7, 6);
    expect(solution.duals[balance]).toBeCloseTo(18, 5);
    expect(solution.reducedCosts[x]).toBeCloseTo(-8, 5);
  });

  it("agrees with Clarabel", async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer(), async (seed) => {
        const { program } = randomProgram(seed);
        const [ours, theirs] = [await solveConic(program), clarabelSolver(program)()];
        expect(ours.status).toBe("optimal");
        expect(costAt(program, ours.x)).toBeCloseTo(ours.objective, 8);
        fc.pre(theirs.status === "optimal");
        expect(ours.objective).toBeCloseTo(theirs.objective, 4);
      }),
      { numRuns: 300 },
    );
  });

  it("meets its own certified bound with matrix cones", async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer(), async (seed) => {
        const { program, point } = randomProgram(seed, { matrices: true });
        const { status, objective, duals, x } = await solveConic(program);
        expect(status).toBe("optimal");
        const bound = certifyBound(program, duals, x);
        expect(bound).toBeCloseTo(objective, 4);
        expect(bound).toBeLessThanOrEqual(costAt(program, point));
      }),
      { numRuns: 200 },
    );
  });

  it.each([1, 2, 7, 20])(
    "finds the least eigenvalue of a real and a Hermitian matrix of order %i",
    async (order) => {
      const random = randomStream(order);
      const [a, b] = [Matrix.rand(order, order, { random }), Matrix.rand(order, order, { random })];
      const [re, im] = [a.clone().add(a.transpose()), b.clone().sub(b.transpose())];
      const embedded = Matrix.zeros(2 * order, 2 * order)
        .setSubMatrix(re, 0, 0)
        .setSubMatrix(re, order, order);
      embedded.setSubMatrix(im, order, 0).setSubMatrix(im.transpose(), 0, order);
      for (const complex of [false, true]) {
        const model = new Model();
        const shift = model.addVariable();
        const entry = (i, j) => term(shift, i === j ? -1 : 0).addConstant(re.get(i, j));
        if (complex) model.addHermitian(order, (i, j) => ({ re: entry(i, j), im: constant(im.get(i, j)) }));
        else model.addSemidefinite(order, entry);
        model.addCost(term(shift, -1));
        const least = Math.min(...new EigenvalueDecomposition(complex ? embedded : re).realEigenvalues);
        expect((await solveConic(model.compile())).x[shift]).toBeCloseTo(least, 6);
      }
    },
  );

  it("recentres a matrix block by lifting just its small eigenvalues", () => {
    const space = new Workspace(10_000);
    const rows = { starts: new Int32Array(4), indices: new Int32Array(0), values: new Float64Array(0) };
    const cone = new SemidefiniteCones(space, rows, [{ kind: "semidefinite", start: 0, size: 3 }], 0);
    // S = [1, 1; 1, 1] and Z = I, whose product has the eigenvalue 0 along (1, −1). A tenth of the target is 2.
    const step = { scaledS: Float64Array.of(0, Math.SQRT2, 0), scaledZ: new Float64Array(3) };
    const out = new Float64Array(3);
    cone.recentre(Float64Array.of(1, 0, 1), step, 1, 20, out);
    expect([...out]).toEqual([1, -Math.SQRT2, 1].map((value) => expect.closeTo(value, 10)));
  });

  it("returns a ray that proves infeasibility", async () => {
    await fc.assert(
      fc.asyncProperty(fc.double({ min: 25.01, max: 1e5, noNaN: true }), async (demand) => {
        const { program } = twoSuppliers(demand);
        const { status, duals } = await solveConic(program);
        expect(status).toBe("infeasible");
        expect(certifyInfeasible(program, duals)).toBe(true);
      }),
    );
  });

  it("returns a ray along which the cost falls", async () => {
    const model = new Model();
    const [x, y] = [model.addVariable(), model.addVariable()];
    model.addNormLimit([term(y), constant(1)], term(x));
    model.addCost(term(x).addTerm(y, -2));
    const ray = await solveConic(model.compile());
    expect(ray.status).toBe("unbounded");
    expect(ray.x[x]).toBeGreaterThanOrEqual(Math.abs(ray.x[y]));
    expect(ray.x[x] - 2 * ray.x[y]).toBeLessThan(0);
  });

  it("handles programs with nothing left to choose", async () => {
    const model = new Model();
    expect(await solveConic(model.compile())).toMatchObject({ status: "optimal", objective: 0 });
    const fixed = model.addVariable(2, 2);
    model.addCost(term(fixed, 3));
    model.addZero(term(fixed).addConstant(-2));
    expect(await solveConic(model.compile())).toMatchObject({ status: "optimal", objective: 6 });
    model.addZero(term(fixed).addConstant(-3));
    expect((await solveConic(model.compile())).status).toBe("infeasible");
  });

  it("stops on an abort or at the time limit, and says so", async () => {
    const { program } = twoSuppliers(12);
    const controller = new AbortController();
    const onProgress = ({ iteration }) => iteration === 2 && controller.abort();
    const aborted = await solveConic(program, { run: new Run({ signal: controller.signal, onProgress }) });
    expect(aborted).toMatchObject({ status: "stopped", iterations: 2 });
    expect((await solveConic(program, { run: new Run({ timeLimit: 0 }) })).status).toBe("stopped");
    expect((await solveConic(program, { maxIterations: 1 })).status).toBe("failed");
  });
});

describe("certificates", () => {
  it("hold for any dual vector", async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer(), fc.constantFrom(1e-9, 1e-4, 1, 1e6, NaN), async (seed, noise) => {
        const { program } = randomProgram(seed, { matrices: true });
        const { objective, duals, x } = await solveConic(program);
        const random = randomStream(seed);
        const spoilt = duals.map((value) => value + noise * (random() - 0.5));
        expect(certifyBound(program, spoilt, x)).toBeLessThanOrEqual(objective + 1e-6);
        expect(certifyInfeasible(program, spoilt)).toBe(false);
      }),
    );
  });

  it("give no bound where the box is open in a direction that the dual leaves sloped", () => {
    const model = new Model();
    const x = model.addVariable();
    model.addNonnegative(term(x).addConstant(-1));
    model.addCost(term(x));
    expect(certifyBound(model.compile(), Float64Array.of(0.999))).toBe(-Infinity);
    model.addImpliedBounds(x, 0, Infinity);
    expect(certifyBound(model.compile(), Float64Array.of(0.999))).toBeCloseTo(0.999, 12);
  });
});
