import { hasAnswer, type Status } from "../../core/result.js";
import type { Variable } from "../../solver/expression.js";
import type { ConicProgram } from "../../solver/program.js";
import type { Problem } from "../model/problem.js";
import { NO_PRICE } from "../model/tolerances.js";

// With a price cap, every load of a network may be shed in every period. Those variables outnumber the units' by ten to
// one, stand in every row of shift factors, and nearly all stay at 0. So they are held there until a price asks for them.

/** With fewer buses times periods, a second solve costs more than the variables do. */
const MANY = 20_000;
/** A load whose price is within this share of the cap is left free, since the next solve may need it. */
const NEAR = 0.2;

export interface Sifted<Solution> {
  readonly solution: Solution;
  /** Whether the solution is also one of the whole program. If not, the next call frees more variables. */
  readonly isComplete: boolean;
}

export function isSifted({ nodes, timeline }: Problem): boolean {
  return nodes.length * timeline.periods >= MANY;
}

/** `shedding` has each variable of load shed or spilled, with its place. */
export async function solveSifted<Solution extends { status: Status; reducedCosts: Float64Array }>(
  problem: Problem,
  shedding: ReadonlyMap<Variable, number>,
  program: ConicProgram,
  solve: (program: ConicProgram) => Promise<Solution>,
): Promise<Sifted<Solution>> {
  const { network } = problem;
  if (!network || shedding.size === 0 || !isSifted(problem))
    return { solution: await solve(program), isComplete: true };
  const { shedPlaces } = network;
  const isHeld = (variable: Variable): boolean => !shedPlaces.has(shedding.get(variable) ?? -1);
  let held = [...shedding.keys()].filter(isHeld);
  const [upper, boxUpper] = [program.upper.slice(), program.boxUpper.slice()];
  for (const variable of held) upper[variable] = boxUpper[variable] = 0;
  // The first solve has no limits on flows yet, and so shows cheaply where the units alone fall short.
  let solution =
    network.monitor.watched.some(({ length }) => length > 0) &&
    (await solve({ ...program, upper, boxUpper }));
  if (!solution || solution.status === "infeasible" || solution.status === "failed")
    [solution, held] = [await solve(program), []];
  if (!hasAnswer(solution.status)) return { solution, isComplete: true };

  const { reducedCosts } = solution;
  const isComplete = held.every((variable) => reducedCosts[variable] >= -NO_PRICE);
  if (isComplete) shedPlaces.clear();
  for (const [variable, place] of shedding)
    if (reducedCosts[variable] <= NEAR * Math.abs(program.cost[variable])) shedPlaces.add(place);
  return { solution, isComplete };
}
