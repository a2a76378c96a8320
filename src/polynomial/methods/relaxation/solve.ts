import { interruptibly } from "../../../core/interruption.js";
import { powerOfTwo } from "../../../core/power-of-two.js";
import { hasAnswer, type Status } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import { maxNorm } from "../../../linalg/vector.js";
import { certifyBound, certifyInfeasible } from "../../../solver/certificate.js";
import type { ConicSolution } from "../../../solver/conic/solution.js";
import { solveConic } from "../../../solver/conic/solve.js";
import { programSize, type ConicProgram, type ProgramSize } from "../../../solver/program.js";
import type { Monomial } from "../../monomial.js";
import type { MomentPlan } from "./plan.js";
import { statedBounds } from "../problem/problem.js";
import { buildMomentProgram } from "./build.js";
import { BOUND_ACCURACY, ESTIMATE_ACCURACY, RUNAWAY_MOMENT, SOLVER_TOLERANCE } from "../../tolerances.js";

/** What a relaxation has shown of the minimum. */
export interface RelaxationOutcome {
  readonly status: Status;
  /** −Infinity where there is none. */
  readonly bound: number;
  /** Of the bound, or of infeasibility. */
  readonly certified: boolean;
  /** Null if the run stopped while the program was built. */
  readonly size: ProgramSize | null;
  readonly iterations: number;
  readonly origin: readonly number[];
  /** Of x − `origin`. */
  moment(monomial: Monomial): number | undefined;
}

/** Each variable's range, or 1 where it has none. */
export function rangeScales({ box }: MomentPlan): number[] {
  return box.map(([lower, upper]) => powerOfTwo(Math.max(-lower, upper)));
}

export async function solveRelaxation(
  plan: MomentPlan,
  scales: readonly number[],
  run: Run,
  stage: string,
): Promise<RelaxationOutcome> {
  const built = run.building(() => interruptibly(run, () => buildMomentProgram(plan, scales)));
  if (!built) {
    const nothing = { bound: -Infinity, certified: false, size: null, iterations: 0 };
    return { ...nothing, status: "stopped", origin: plan.origin, moment: () => undefined };
  }
  const { program, moment } = built;
  const solution = await solveConic(program, { run, stage, tolerance: SOLVER_TOLERANCE });
  const isRay = solution.status === "unbounded" || solution.status === "infeasible";
  return {
    ...judge(program, solution, plan),
    origin: plan.origin,
    size: programSize(program),
    iterations: solution.iterations,
    moment: (monomial) => (isRay ? undefined : moment(monomial, solution.x)),
  };
}

/** What a solution shows, by its duals and not by the solver's word. */
export function judge(
  program: ConicProgram,
  solution: ConicSolution,
  { method, problem, rounding }: MomentPlan,
): Pick<RelaxationOutcome, "status" | "bound" | "certified"> {
  const { status, x, duals, objective } = solution;
  const none = { bound: -Infinity, certified: false };
  if (status === "infeasible") return { ...none, status, certified: certifyInfeasible(program, duals) };
  // The products of the variables' limits hold every moment, whatever the solver may think.
  const hasFloor = method.family === "po" && statedBounds(problem).every(([, upper]) => upper < Infinity);
  if (status === "unbounded" && !hasFloor) return { ...none, status };
  const size = 1 + Math.abs(objective);
  const reach = x.map((value) => 10 * (1 + Math.abs(value)));
  const nearby = certifyBound({ ...program, boxLower: reach.map((most) => -most), boxUpper: reach }, duals);
  const trusted = hasAnswer(status) && objective - nearby <= ESTIMATE_ACCURACY * size;
  // A relaxation can fall without end along a curve, and then no ray shows it.
  if (!trusted && !hasFloor && status !== "stopped" && maxNorm(x) > RUNAWAY_MOMENT)
    return { ...none, status: "unbounded" };

  const bound = certifyBound(program, duals) - rounding;
  if (bound > -Infinity) {
    return {
      status: hasAnswer(status) && objective - bound <= BOUND_ACCURACY * size ? "optimal" : "feasible",
      bound,
      certified: true,
    };
  }
  if (!trusted) return { ...none, status: status === "stopped" ? status : "failed" };
  return {
    status: solution.error <= BOUND_ACCURACY / 10 ? "optimal" : "feasible",
    bound: solution.dualObjective,
    certified: false,
  };
}
