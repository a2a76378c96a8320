import { finding } from "../../../core/wording.js";
import { impliedBounds, unlimited } from "./implied-bounds.js";
import { degreeOf, toMinimization, type PolynomialProblem } from "./problem.js";

/** What a polynomial problem holds. */
export interface PolynomialInfo {
  kind: "polynomial";
  name: string;
  sense: PolynomialProblem["sense"];
  variables: number;
  degree: number;
  inequalities: number;
  equalities: number;
  /** What looks wrong, a sentence for each kind. */
  problems: string[];
  warnings: string[];
}

export function inspectPolynomialProblem(problem: PolynomialProblem): PolynomialInfo {
  const { name, sense, variables, inequalities, equalities } = problem;
  const minimization = toMinimization(problem);
  const box = impliedBounds(minimization);
  return {
    kind: "polynomial",
    name,
    sense,
    variables: variables.length,
    degree: degreeOf(minimization),
    inequalities: inequalities.length,
    equalities: equalities.length,
    problems: box
      ? finding("No bound can be certified without finite limits on", unlimited(variables, box), String)
      : ["The constraints contradict each other."],
    warnings: [],
  };
}
