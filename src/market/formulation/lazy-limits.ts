import { hasAnswer, type Status } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import type { FlowLimit } from "../../network/dc/limits.js";
import { BROKEN_MW, excessOf } from "../../network/dc/monitor.js";
import type { ConicProgram } from "../../solver/program.js";
import type { SolvedDispatch } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import { formulate, type Formulation, type FormulationOptions } from "./formulate.js";
import { solveSifted } from "./sifting.js";

/** A flow this near its limit is at it. Such a limit may have a price, even if the solve never needed its row. */
export const AT_LIMIT_MW: number = -BROKEN_MW;

/**
 * A period gains so many limits in a round, or as many as it has. The flows without limits break many that never
 * bind, and each would stay as a dense row.
 */
const FIRST_LIMITS = 12;

/**
 * Adds to the pool the limits that these flows pass by more than `toleranceMw`. Returns how many, or nothing if the
 * run ends first. `flowsMw` is called only where there is a DC network.
 */
export async function watchBroken(
  { network, model }: Problem,
  flowsMw: () => readonly Float64Array[] | undefined,
  run: Run,
  toleranceMw: number = BROKEN_MW,
): Promise<number | undefined> {
  if (!network || model !== "dc") return 0;
  const { monitor } = network;
  let count = 0;
  for (const [t, flows] of (flowsMw() ?? []).entries()) {
    const worst = await monitor.worstBroken(t, flows, run, toleranceMw);
    if (!worst) return undefined;
    if (monitor.watched[t].length >= FIRST_LIMITS) monitor.releaseSlack(t, flows);
    const added = worst.slice(0, Math.max(FIRST_LIMITS, monitor.watched[t].length));
    for (const limit of added) monitor.watch(limit);
    count += added.length;
  }
  return count;
}

/** For a program that is unbounded, which a limit that it lacks might mend. Returns whether any was new. */
export function watchAllIntact({ network, model, timeline }: Problem): boolean {
  return model === "dc" && timeline.series((t) => network?.monitor.watchAllIntact(t)).includes(true);
}

export interface SolvedFormulation<Solution> {
  readonly formulation: Formulation;
  readonly program: ConicProgram;
  readonly solution: Solution;
}

/** Solves a market's program again and again, each time with the limits that the last solution broke. */
export async function solveWithinLimits<
  Solution extends { status: Status; x: Float64Array; reducedCosts: Float64Array },
>(
  problem: Problem,
  options: FormulationOptions,
  solve: (program: ConicProgram) => Promise<Solution>,
  run: Run,
): Promise<SolvedFormulation<Solution>> {
  for (;;) {
    const formulation = run.building(() => formulate(problem, options));
    const program = run.building(() => formulation.model.compile());
    const { solution, isComplete } = await solveSifted(problem, formulation.shedding, program, solve);
    if (solution.status === "unbounded" && watchAllIntact(problem)) continue;
    if (!hasAnswer(solution.status)) return { formulation, program, solution };
    const added = await watchBroken(problem, () => formulation.network?.flowsMwAt(solution.x), run);
    if (added === 0 && isComplete) return { formulation, program, solution };
    if (added === undefined || run.stopReason)
      return { formulation, program, solution: { ...solution, status: "stopped" } };
  }
}

/** A solved program as the choice of prices needs it. */
export function solvedDispatch(
  problem: Problem,
  {
    formulation,
    program,
    solution,
  }: SolvedFormulation<{ x: Float64Array; duals: Float64Array; hasUniqueDuals?: boolean }>,
): SolvedDispatch {
  const { model, rows, network: terms } = formulation;
  const { x, duals, hasUniqueDuals } = solution;
  const solved = { program, rows, x, duals, hasUniqueDuals };
  const monitor = problem.network?.monitor;
  if (!terms || !monitor || problem.model !== "dc") return solved;
  const withLimitsReached = async (run: Run): Promise<SolvedDispatch | undefined> => {
    const reached: FlowLimit[] = [];
    for (const [t, flowsMw] of terms.flowsMwAt(x).entries()) {
      const breaches = await monitor.breaches(t, flowsMw, run, AT_LIMIT_MW);
      if (!breaches) return undefined;
      for (const { limit } of breaches) reached.push(limit);
      for (const limit of monitor.watched[t]) if (excessOf(limit, flowsMw) > AT_LIMIT_MW) reached.push(limit);
    }
    terms.addLimits(reached);
    if (model.rowCount === duals.length) return solved;
    return {
      program: model.compile(),
      rows,
      x: padded(x, model.variableCount),
      duals: padded(duals, model.rowCount),
    };
  };
  return { ...solved, withLimitsReached };
}

function padded(values: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}
