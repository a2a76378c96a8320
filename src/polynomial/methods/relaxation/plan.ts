import { InputError } from "../../../core/input-error.js";
import { limits } from "../../../core/limits.js";
import { sumOf } from "../../../core/sum.js";
import { listed } from "../../../core/wording.js";
import { monomialRange, type Interval } from "../../interval.js";
import { countMonomials, monomialsUpTo } from "../../monomial.js";
import { MonomialMap } from "../../monomial-map.js";
import { Polynomial } from "../../polynomial.js";
import { generatorsOf, METHODS, type Method, type PolynomialMethod } from "./catalogue.js";
import {
  degreeOf,
  variablesOf,
  mapPolynomials,
  shifted,
  statedBounds,
  type Minimization,
} from "../problem/problem.js";
import { requireFit } from "./size.js";

export interface MethodChoice {
  readonly method: PolynomialMethod;
  readonly degree: number | undefined;
  readonly polya: number;
}

/** A relaxation that is known to apply and to fit in memory. */
export interface MomentPlan {
  readonly method: Method;
  readonly degree: number;
  readonly polya: number;
  /** In the variables x − `origin`, followed by any that a quadratic method adds. */
  readonly problem: Minimization;
  readonly origin: readonly number[];
  readonly box: readonly Interval[];
  /** A limit on what rounding in the shift has changed the objective by. */
  readonly rounding: number;
}

/** `names` and `box` are those of the problem's variables. A method that no shift changes is shifted to `centre`. */
export function planMomentProgram(
  given: Minimization,
  names: readonly string[],
  box: readonly Interval[],
  choice: MethodChoice,
  centre?: readonly number[],
): MomentPlan {
  const method = METHODS[choice.method];
  const { polya } = choice;
  if (polya > 0 && method.family !== "po")
    throw new InputError("applies only to the po- methods", { field: "polya" });
  const invariant = method.cone === "sos" && (method.family === "qm" || method.family === "lagrangian");
  const origin = method.nonnegative
    ? lowerLimits(given, names, choice.method)
    : box.map((_, k) => (invariant && centre ? centre[k] : 0));
  let plan: Pick<MomentPlan, "problem" | "box"> = {
    problem: shifted(given, origin),
    box: box.map((range, k) => shiftedRange(range, origin[k])),
  };
  const degree = chooseDegree(plan.problem, choice);
  const request = `${choice.method} at degree ${degree}`;
  if (method.family === "qp" && degreeOf(given) > 2) {
    requireFit(method, { ...plan.problem, count: countMonomials(given.count, 2) - 1 }, degree, [], request);
    plan = lifted(plan.problem, plan.box);
  }
  requireFit(method, plan.problem, degree, method.blocks(plan.problem, degree), request);
  return { method, degree, polya, origin, rounding: shiftRounding(given.objective, origin, box), ...plan };
}

/** Pólya's multiplier: 1 and the sum of the generators. An equality and its negative cancel. */
export function polyaFactor(problem: Minimization): Polynomial {
  return Polynomial.sum([Polynomial.ONE, ...generatorsOf(problem)]);
}

function lowerLimits(problem: Minimization, names: readonly string[], method: string): number[] {
  const lower = statedBounds(problem).map(([least]) => least);
  const open = names.filter((_, k) => lower[k] === -Infinity);
  if (open.length === 0) return lower;
  throw new InputError(
    `${method} needs a lower limit on every variable, and there is none on ${listed(open)}: add a line such as "${open[0]} >= 0", or use a qm- method`,
  );
}

function shiftRounding(
  { terms, degree }: Polynomial,
  origin: readonly number[],
  box: readonly Interval[],
): number {
  const reach = box.map(
    ([lower, upper], k) => Math.abs(origin[k]) + Math.max(upper - origin[k], origin[k] - lower),
  );
  const moved = terms.filter(({ monomial }) => monomial.some((variable) => origin[variable] !== 0));
  const size = sumOf(moved, ({ monomial, re }) =>
    monomial.reduce((value, variable) => value * reach[variable], Math.abs(re)),
  );
  return (degree + moved.length) * Number.EPSILON * size;
}

function shiftedRange([lower, upper]: Interval, origin: number): Interval {
  return [lower - origin, upper - origin];
}

function chooseDegree(problem: Minimization, { method, degree, polya }: MethodChoice): number {
  const { family } = METHODS[method];
  const own = degreeOf(problem);
  if (family === "qp") {
    if (own > 4)
      throw new InputError(`${method} takes a problem of degree 4 at most, and this one has degree ${own}`);
    if (degree !== undefined && degree !== 2)
      throw new InputError(`${method} always has degree 2`, { field: "degree" });
    return 2;
  }
  const least = Math.max(
    own,
    family === "po" ? 1 : 2,
    polya > 0 ? problem.objective.degree + polya * polyaFactor(problem).degree : 0,
  );
  if (least > limits.degree)
    throw new InputError(`needs degree ${least}, and the limit is ${limits.degree}`, { field: "polya" });
  if (degree === undefined)
    return family === "po" ? Math.max(2, least) : Math.max(family === "tensor" ? 4 : 2, least + (least % 2));
  if (degree >= least) return degree;
  throw new InputError(`must be at least ${least} for this problem${polya > 0 ? " and Pólya power" : ""}`, {
    field: "degree",
  });
}

/** The quadratic problem with a variable for each x_a·x_b. A long monomial is paired off from its front. */
function lifted(problem: Minimization, box: readonly Interval[]): Pick<MomentPlan, "problem" | "box"> {
  const pairs = monomialsUpTo(variablesOf(problem), 2).filter(({ length }) => length === 2);
  const standIns = new MonomialMap<number>();
  pairs.forEach((pair, k) => standIns.set(pair, problem.count + k));
  const standIn = (part: readonly number[]): number => standIns.get(part) ?? part[0];
  const { objective, inequalities, equalities } = mapPolynomials(problem, ({ terms }) =>
    Polynomial.of(
      terms.map((term) => {
        const { monomial } = term;
        if (monomial.length <= 2) return term;
        return {
          ...term,
          monomial: [standIn(monomial.slice(0, 2)), standIn(monomial.slice(2))].sort((a, b) => a - b),
        };
      }),
    ),
  );
  const definitions = pairs.map((pair) =>
    Polynomial.variable(standIn(pair)).minus(Polynomial.monomial(pair)),
  );
  return {
    problem: {
      count: problem.count + pairs.length,
      objective,
      inequalities,
      equalities: [...equalities, ...definitions],
    },
    box: [...box, ...pairs.map((pair) => monomialRange(pair, { real: box }))],
  };
}
