// Problem 2.7 of Kuang (2017) at degree 2: whole calls with their peak memory, and our conic solver beside Clarabel.
import { boundPolynomial, parsePolynomialProblem } from "../../dist/index.js";
import { impliedBounds } from "../../dist/polynomial/methods/problem/implied-bounds.js";
import { planMomentProgram } from "../../dist/polynomial/methods/relaxation/plan.js";
import { toMinimization } from "../../dist/polynomial/methods/problem/problem.js";
import { buildMomentProgram } from "../../dist/polynomial/methods/relaxation/build.js";
import { rangeScales } from "../../dist/polynomial/methods/relaxation/solve.js";
import { solveConic } from "../../dist/solver/conic/solve.js";
import { shellProblem } from "../support/shell-problem.js";
import { clarabelSolver } from "./clarabel.js";
import { alternate, inChild, printTable } from "./measure.js";

export function boundOnce(count, method) {
  return boundPolynomial(parsePolynomialProblem(shellProblem(count)), { method, degree: 2 });
}

function sdsosProgram(count) {
  const problem = parsePolynomialProblem(shellProblem(count));
  const minimization = toMinimization(problem);
  const choice = { method: "po-sdsos", degree: 2, polya: 0 };
  const plan = planMomentProgram(minimization, problem.variables, impliedBounds(minimization), choice);
  return buildMomentProgram(plan, rangeScales(plan)).program;
}

export async function run() {
  const calls = [];
  for (const [count, method] of [
    [150, "po-sdsos"],
    [50, "po-sos"],
  ]) {
    const { result, peakMb } = await inChild(import.meta.url, "boundOnce", count, method);
    const { status, lowerBound, upperBound, methods, seconds } = result;
    calls.push([count, method, status, lowerBound, upperBound, methods[0].seconds, seconds.total, peakMb]);
  }
  printTable(
    ["variables", "method", "status", "bound", "best point", "relaxation s", "total s", "peak MB"],
    calls,
  );

  const races = [];
  for (const count of [150, 50]) {
    const program = sdsosProgram(count);
    const [ours, theirs] = await alternate([() => solveConic(program), clarabelSolver(program)], 10);
    const cells = ({ seconds, result }) => [1000 * seconds, result.iterations, result.objective];
    races.push([count, ...cells(ours), ...cells(theirs), ours.seconds / theirs.seconds]);
  }
  printTable(
    ["po-sdsos variables", "ms", "iterations", "value", "Clarabel ms", "iterations", "value", "ratio"],
    races,
  );
}
