import { multiplySymmetric } from "../../linalg/sparse.js";
import { addScaled } from "../../linalg/vector.js";
import type { ConicProgram } from "../program.js";
import type { Scaling } from "./equilibrate.js";
import type { ConicSolution } from "./solution.js";
import { DROPPED, type StandardForm } from "./standard-form.js";

/** A point of the scaled problem, with τ divided out, or a ray of it. */
export interface ScaledAnswer {
  readonly x: Float64Array;
  readonly z: Float64Array;
  readonly isRay: boolean;
}

/** The answer in the program's own variables, rows and units. */
export function restore(
  program: ConicProgram,
  { columnOf, rowOf }: StandardForm,
  scaling: Scaling,
  answer: ScaledAnswer,
): Pick<ConicSolution, "x" | "duals" | "reducedCosts"> {
  const x = new Float64Array(columnOf.length);
  for (let j = 0; j < x.length; j++) {
    if (columnOf[j] !== DROPPED) x[j] = answer.x[columnOf[j]] * scaling.columns[columnOf[j]];
    else if (!answer.isRay) x[j] = program.lower[j];
  }
  const reducedCosts = new Float64Array(x.length);
  if (!answer.isRay) {
    multiplySymmetric(program.quadratic, x, reducedCosts);
    addScaled(reducedCosts, 1, program.cost);
  }
  const { starts, indices, values } = program.rows;
  const duals = new Float64Array(rowOf.length);
  for (let i = 0; i < duals.length; i++) {
    if (rowOf[i] === DROPPED) continue;
    duals[i] = (answer.z[rowOf[i]] * scaling.rows[rowOf[i]]) / scaling.cost;
    for (let p = starts[i]; p < starts[i + 1]; p++) reducedCosts[indices[p]] -= values[p] * duals[i];
  }
  return { x, duals, reducedCosts };
}
