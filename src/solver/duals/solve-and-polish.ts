import { interruptibly } from "../../core/interruption.js";
import { hasAnswer, type Status } from "../../core/result.js";
import { Run } from "../../core/run.js";
import { multiplySymmetric } from "../../linalg/sparse.js";
import { dot } from "../../linalg/vector.js";
import { certifyInfeasible } from "../certificate.js";
import { polish, type PrimalDual } from "../polish.js";
import { type ConicProgram, programSize } from "../program.js";
import { solveScaled, withoutCost } from "../conic/scaled.js";
import { solveSeparable } from "../separable/solve.js";

/** `feasible` means that only a reduced accuracy was reached. The vectors mean something only with an answer. */
export interface PolishedSolution extends PrimalDual {
  readonly status: Status;
  readonly objective: number;
  /** Set where the solver has seen that the rows which tie variables together have no other optimal duals. */
  readonly hasUniqueDuals?: boolean;
}

/** HiGHS's quadratic solver works with dense matrices, which is too slow beyond this. */
const MAX_ACTIVE_SET_VARIABLES = 3000;
/** A point that was found in time is still polished, for so long. */
const POLISH_GRACE_SECONDS = 1;

/**
 * Solves a convex program, with its integers relaxed, accurately enough to read prices from it. Without cones
 * the interior point is polished until its optimality conditions hold to rounding error.
 */
export async function solveAndPolish(program: ConicProgram, run: Run = new Run()): Promise<PolishedSolution> {
  const settled = withoutVariables(program);
  if (settled) return settled;
  const interior = await solveScaled(program, { run: run.nested(), tolerance: 1e-9 });
  if (programSize(program).cones > 0) {
    return interior.status === "feasible" && interior.error < 1e-7
      ? { ...interior, status: "optimal" }
      : interior;
  }
  if (interior.status === "infeasible" && !certifyInfeasible(program, interior.duals)) {
    return secondOpinion(program, { ...interior, status: "failed" }, run);
  }
  if (!hasAnswer(interior.status) && interior.status !== "failed") return interior;
  const polished = interruptibly(run.withGrace(POLISH_GRACE_SECONDS), () => polish(program, interior));
  if (polished) return { ...polished, status: "optimal", objective: objectiveAt(program, polished.x) };

  const rough: PolishedSolution = hasAnswer(interior.status) ? { ...interior, status: "feasible" } : interior;
  return secondOpinion(program, rough, run);
}

/** The same for a dispatch. One of a single period mostly needs no interior point at all. */
export async function solveDispatch(program: ConicProgram, run: Run): Promise<PolishedSolution> {
  const exact = program.cost.length > 0 && !run.stopReason && solveSeparable(program);
  return exact
    ? { ...exact, status: "optimal", objective: objectiveAt(program, exact.x) }
    : solveAndPolish(program, run);
}

/** Asks HiGHS. A point that cannot be polished often belongs to a program that is infeasible by a hair. */
async function secondOpinion(
  program: ConicProgram,
  rough: PolishedSolution,
  run: Run,
): Promise<PolishedSolution> {
  const isQuadratic = program.quadratic.values.length > 0;
  const isTooLarge = isQuadratic && program.cost.length > MAX_ACTIVE_SET_VARIABLES;
  const { openLinear } = await import("../highs/linear.js");
  const solver = await openLinear(isTooLarge ? withoutCost(program) : program, {
    qp_iteration_limit: 10 * MAX_ACTIVE_SET_VARIABLES,
  });
  try {
    const vertex = solver.solve(run);
    if (vertex.status === "infeasible") return vertex;
    if (isTooLarge) return rough;
    if (vertex.status !== "optimal") return hasAnswer(rough.status) ? rough : vertex;
    const exact = isQuadratic ? polish(program, vertex) : vertex;
    return exact ? { ...exact, status: "optimal", objective: objectiveAt(program, exact.x) } : rough;
  } finally {
    solver.dispose();
  }
}

/** The answer where a linear row without variables fails, or where there are no variables at all. */
function withoutVariables({
  rows,
  constants,
  cones,
  cost,
  costConstant,
}: ConicProgram): PolishedSolution | undefined {
  const isBroken = cones.some(({ kind, start, size }) => {
    for (let row = start; row < start + size && (kind === "zero" || kind === "nonnegative"); row++) {
      const miss = kind === "zero" ? Math.abs(constants[row]) : -constants[row];
      if (rows.starts[row] === rows.starts[row + 1] && miss > 1e-7) return true;
    }
    return false;
  });
  if (!isBroken && cost.length > 0) return undefined;
  const zeros = { x: cost.map(() => 0), reducedCosts: cost.map(() => 0), duals: constants.map(() => 0) };
  return {
    ...zeros,
    status: isBroken ? "infeasible" : "optimal",
    objective: isBroken ? Infinity : costConstant,
  };
}

function objectiveAt({ quadratic, cost, costConstant }: ConicProgram, x: Float64Array): number {
  const curved = new Float64Array(x.length);
  multiplySymmetric(quadratic, x, curved);
  return costConstant + dot(cost, x) + dot(curved, x) / 2;
}
