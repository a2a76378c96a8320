import { hasAnswer, type Status } from "../../../core/result.js";
import { sumOf } from "../../../core/sum.js";
import type { Run } from "../../../core/run.js";
import { certifyBound, certifyInfeasible } from "../../../solver/certificate.js";
import { type EarlyEnd, solveConic } from "../../../solver/conic/solve.js";
import type { ConicProgram } from "../../../solver/program.js";

/** A bound this near the solver's objective, relatively, counts as the relaxation's optimum. */
const OPTIMAL_WITHIN = 1e-4;

/** A solve that cannot reach its goal ends at an error of this share of what it lacks, and no more than this. */
const SHORTFALL_SHARE = 0.01;
const LARGEST_ERROR = 5e-5;

export interface Accuracy {
  readonly tolerance?: number | undefined;
  /** The bound that is wanted. A relaxation that stays far below it is not worth its last digits. */
  readonly goal?: number | undefined;
}

/** What solving a relaxation has shown. */
export interface RelaxationBound {
  /** `infeasible` only with a certificate. `stopped` and `failed` may still carry a bound. */
  readonly status: Status;
  /** −Infinity where there is none. */
  readonly bound: number;
  readonly certified: boolean;
  readonly x: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly iterations: number;
}

/** Solves a relaxation and certifies whatever duals the solver ends with. */
export async function prove(
  program: ConicProgram,
  run: Run,
  { tolerance, goal = Infinity }: Accuracy = {},
): Promise<RelaxationBound> {
  const fallsShort: EarlyEnd = ({ primal, error }) =>
    goal < Infinity && error <= Math.min(LARGEST_ERROR, (SHORTFALL_SHARE * (goal - primal)) / Math.abs(goal));
  const solution = await solveConic(program, { run, tolerance }, fallsShort);
  const { status, x, duals, reducedCosts, iterations, objective, dualObjective } = solution;
  const found = { x, duals, reducedCosts, iterations };
  if (status === "infeasible" && certifyInfeasible(program, duals)) {
    return { ...found, status, bound: Infinity, certified: true };
  }
  let bound = certifyBound(program, duals, x);
  if (!hasAnswer(status)) {
    // Duals of zero give the least cost over the box, which beats those of a solve that has barely begun.
    bound = Math.max(bound, certifyBound(program, new Float64Array(duals.length)));
    return {
      ...found,
      status: status === "infeasible" ? "failed" : status,
      bound,
      certified: bound > -Infinity,
    };
  }
  if (bound === -Infinity) return { ...found, status, bound: dualObjective, certified: false };
  const exact = objective - bound <= OPTIMAL_WITHIN * Math.max(1, Math.abs(objective));
  return { ...found, status: exact ? "optimal" : "feasible", bound, certified: true };
}

/** A block of n rows takes about as long as n³/4000 plain rows, as timed on PGLib-OPF cases of 118 to 1,888 buses. */
const BLOCK_WORK = 1 / 4000;

/** A measure of a solve's time that is the same on every machine, so that choices based on it are too. */
export function workOf({ constants, cones }: ConicProgram, iterations: number): number {
  const blocks = cones.filter(({ kind }) => kind === "hermitian" || kind === "semidefinite");
  return (iterations + 1) * (constants.length + BLOCK_WORK * sumOf(blocks, ({ size }) => size ** 3));
}
