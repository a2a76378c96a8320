import { powerOfTwo } from "../../core/power-of-two.js";
import { fromTriplets } from "../../linalg/sparse.js";
import type { ConicOptions, ConicSolution } from "./solution.js";
import { solveConic } from "./solve.js";
import type { ConicProgram } from "../program.js";

/**
 * Solves a program with each variable measured against its box, and each linear row against its largest term.
 * Equilibration looks only at the matrix, and cannot tell that a 1 MW unit and a 1,000 MW one differ in size.
 */
export async function solveScaled(program: ConicProgram, options: ConicOptions): Promise<ConicSolution> {
  const { rows, quadratic, boxLower, boxUpper } = program;
  const sizes = boxUpper.map((most, j) => (boxLower[j] === 0 ? scaleFor(most) : 1));
  const values = rows.values.map((value, p) => value * sizes[rows.indices[p]]);
  const rowSizes = program.constants.map(() => 1);
  for (const { kind, start, size } of program.cones) {
    for (let row = start; row < start + size && (kind === "zero" || kind === "nonnegative"); row++) {
      let largest = 0;
      for (let p = rows.starts[row]; p < rows.starts[row + 1]; p++)
        largest = Math.max(largest, Math.abs(values[p]));
      rowSizes[row] = scaleFor(largest);
      for (let p = rows.starts[row]; p < rows.starts[row + 1]; p++) values[p] /= rowSizes[row];
    }
  }
  const curvatures = quadratic.values.slice();
  sizes.forEach((size, j) => {
    for (let p = quadratic.starts[j]; p < quadratic.starts[j + 1]; p++)
      curvatures[p] *= size * sizes[quadratic.indices[p]];
  });
  const perSize = (vector: Float64Array): Float64Array => vector.map((value, j) => value / sizes[j]);
  const scaled: ConicProgram = {
    ...program,
    quadratic: { ...quadratic, values: curvatures },
    cost: program.cost.map((cost, j) => cost * sizes[j]),
    rows: { ...rows, values },
    constants: program.constants.map((constant, row) => constant / rowSizes[row]),
    lower: perSize(program.lower),
    upper: perSize(program.upper),
    boxLower: perSize(boxLower),
    boxUpper: perSize(boxUpper),
  };
  const solution = await solveConic(scaled, options);
  return {
    ...solution,
    x: solution.x.map((value, j) => value * sizes[j]),
    duals: solution.duals.map((dual, row) => dual / rowSizes[row]),
    reducedCosts: perSize(solution.reducedCosts),
  };
}

/** With its box for bounds. The dual simplex method is at its best where every variable has them. */
export function withinBox(program: ConicProgram): ConicProgram {
  return { ...program, lower: program.boxLower, upper: program.boxUpper };
}

export function withoutCost(program: ConicProgram): ConicProgram {
  return {
    ...program,
    quadratic: fromTriplets(program.cost.length, [], [], []),
    cost: program.cost.map(() => 0),
  };
}

/** Scaling by it makes no rounding error. A size that says nothing gives 1. */
function scaleFor(size: number): number {
  return size > 1e-3 && size < 1e5 ? powerOfTwo(size) : 1;
}
