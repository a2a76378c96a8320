// The runs here stop by a signal, so that nothing depends on the machine's speed.
import { describe, expect, it } from "vitest";
import { checkpoint, interruptibly } from "../../src/core/interruption.js";
import { Run } from "../../src/core/run.js";
import { SparseLdl } from "../../src/linalg/ldl.js";
import { minimumDegreeOrder } from "../../src/linalg/ordering.js";
import { assemble } from "../../src/linalg/sparse.js";
import { boundPolynomial } from "../../src/polynomial/methods/bound.js";
import { certifyBound } from "../../src/solver/certificate.js";
import { solveConic } from "../../src/solver/conic/solve.js";
import { constant, term } from "../../src/solver/expression.js";
import { Model } from "../../src/solver/model.js";
import { solveNonlinear } from "../../src/solver/nonlinear/solve.js";
import { knapsackProblem } from "../support/polynomial-problem.js";
import { randomStream } from "../support/random.js";

const stopped = () => new Run({ signal: AbortSignal.abort() });

/** A run that is told to stop once it has been asked that many times. */
function stoppingAfter(checks) {
  return new Run({
    signal: {
      get aborted() {
        return checks-- <= 0;
      },
    },
  });
}

/** Random pairs, whose elimination fills in a large dense matrix. */
function tangle(size) {
  const random = randomStream(size);
  const ends = () => Array.from({ length: 10 * size }, () => Math.floor(random() * size));
  return [ends(), ends()];
}

describe("a run that must stop", () => {
  it("abandons long work, but not short work, nor work outside its reach", () => {
    const work = (amount) => () => (checkpoint(amount), "done");
    expect([1e3, 1e9].map((amount) => interruptibly(stopped(), work(amount)))).toEqual(["done", undefined]);
    expect([interruptibly(new Run(), work(1e9)), work(1e9)()]).toEqual(["done", "done"]);
    expect(() => interruptibly(stopped(), () => JSON.parse("{"))).toThrow(SyntaxError);
  });

  it("ends an ordering", () => {
    const pattern = assemble(8000, ...tangle(8000));
    expect(interruptibly(stopped(), () => minimumDegreeOrder(pattern))).toBeUndefined();
  });

  it("ends a factorization of the conic solver, which keeps a bound", async () => {
    const model = new Model();
    const entry = (i, j) => (i === j ? constant(1) : term(model.addVariable(-1, 1)));
    model.addSemidefinite(45, entry);
    model.addCost(term(0));
    const program = model.compile();
    const solution = await solveConic(program, { run: stoppingAfter(2) });
    expect(solution).toMatchObject({ status: "stopped", iterations: 0 });
    expect(certifyBound(program, solution.duals)).toBeGreaterThan(-Infinity);
  });

  it("ends a factorization of the nonlinear solver", async () => {
    const model = new Model();
    const [first, second] = tangle(1500);
    for (let k = 0; k < 1500; k++) model.addVariable(0, 1);
    first.forEach((j, k) => model.addNonnegative(term(j).addTerm(second[k])));
    const options = { start: new Float64Array(1500), run: stoppingAfter(1) };
    const solution = await solveNonlinear({ base: model.compile(), terms: [] }, options);
    expect(solution).toMatchObject({ status: "stopped", iterations: 0 });
  });

  it("ends the analysis of a matrix", () => {
    const order = Int32Array.from({ length: 8000 }, (_, k) => k);
    const pattern = assemble(8000, ...tangle(8000));
    expect(interruptibly(stopped(), () => new SparseLdl(pattern, order, order))).toBeUndefined();
  });

  it("ends the building of a polynomial relaxation", async () => {
    const result = await boundPolynomial(knapsackProblem(10), { method: "po-sos", degree: 4, timeLimit: 0 });
    expect(result).toMatchObject({ status: "stopped", lowerBound: null, size: null });
  });
});
