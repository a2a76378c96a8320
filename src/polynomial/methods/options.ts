import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { limits } from "../../core/limits.js";
import type { RunOptions } from "../../core/run.js";
import { METHOD_NAMES, METHODS, type PolynomialMethod } from "./relaxation/catalogue.js";
import type { MethodChoice } from "./relaxation/plan.js";
import type { PolynomialProblem } from "./problem/problem.js";

export interface PolynomialOptions extends RunOptions {
  /** Default `qm-sos`. `all` compares every method that applies. */
  method?: PolynomialMethod | "all";
  /** The largest degree in the relaxation. By default the least that the method and the problem allow. */
  degree?: number;
  /** The power of Pólya's multiplier, for the `po-` methods. Default 0. */
  polya?: number;
}

export type PolynomialRequest = Omit<MethodChoice, "method"> & { readonly method: PolynomialMethod | "all" };

export const METHOD_CHOICES: readonly (PolynomialMethod | "all")[] = [...METHOD_NAMES, "all"];

export function readPolynomialOptions(options: PolynomialOptions): PolynomialRequest {
  const fields = new Fields(options, "", ["method", "degree", "polya", "timeLimit", "signal", "onProgress"]);
  const degree =
    options.degree === undefined ? undefined : fields.number("degree", undefined, { least: 1, whole: true });
  const polya = fields.number("polya", 0, { least: 0, whole: true });
  for (const field of ["degree", "polya"] as const) {
    if ((options[field] ?? 0) > limits.degree) fields.fail(field, `must be at most ${limits.degree}`);
  }
  return { method: fields.choice("method", METHOD_CHOICES, "qm-sos"), degree, polya };
}

/** Under `all`, each method gets the settings that it has, and by default all share the least even degree. */
export function methodChoices(
  { method, degree, polya }: PolynomialRequest,
  problemDegree: number,
): MethodChoice[] {
  if (method !== "all") return [{ method, degree, polya }];
  const common = degree ?? Math.max(2, problemDegree + (problemDegree % 2));
  return METHOD_NAMES.map((name) => {
    const { family } = METHODS[name];
    if (family === "po" && polya > 0) return { method: name, degree, polya };
    return { method: name, degree: family === "qp" ? 2 : common, polya: 0 };
  });
}

/** Refuses an object that does not have the shape which the reader gives. */
export function checkProblem(problem: PolynomialProblem): void {
  const { variables, sense, objective, inequalities, equalities } = problem ?? {};
  const isPolynomial = (terms: PolynomialProblem["objective"]): boolean =>
    Array.isArray(terms) &&
    terms.every(
      (term) =>
        Number.isFinite(term?.coefficient) &&
        Array.isArray(term.factors) &&
        term.factors.length <= limits.degree &&
        term.factors.every((k: number) => Number.isInteger(k) && k >= 0 && k < variables.length),
    );
  const valid =
    [variables, inequalities, equalities].every(Array.isArray) &&
    variables.length > 0 &&
    (sense === "minimize" || sense === "maximize") &&
    [objective, ...inequalities, ...equalities].every(isPolynomial);
  if (!valid)
    throw new InputError("must be a problem from parsePolynomialProblem or readPolynomialProblem", {
      field: "problem",
    });
}
