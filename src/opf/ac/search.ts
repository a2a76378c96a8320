import type { Run } from "../../core/run.js";
import type { Grid } from "../../network/grid.js";
import { solveConvex } from "../convex/solve.js";
import { describeShortfall, diagnose, readRelief, type Verdict } from "../convex/diagnosis.js";
import { isConic } from "../dispatch/cost.js";
import { operatingPoint } from "../solution/operating-point.js";
import { socPhysics } from "../physics/soc.js";
import { isSolved, type DispatchSolution, type NoDispatch } from "../solution/solution.js";
import { solveAc, solveEased, solvePlain } from "./local.js";

/** No dispatch, and the reason where one is known. */
export interface Unsolved extends NoDispatch {
  readonly verdict?: Verdict | undefined;
}

/**
 * Everything that is tried for an AC dispatch, cheapest first: the plain solve; a proof that none exists; eased
 * balances; the relaxation's point as a start; and the point that is closest to balance, which is the diagnosis
 * if no dispatch comes of it.
 */
export async function searchAc(grid: Grid, run: Run): Promise<DispatchSolution | Unsolved> {
  let iterations = 0;
  const count = <T extends { iterations: number }>(outcome: T): T => ({
    ...outcome,
    iterations: (iterations += outcome.iterations),
  });
  const isFinal = (outcome: DispatchSolution | NoDispatch): boolean =>
    isSolved(outcome) || outcome.status === "stopped";

  const plain = count(await solvePlain(grid, run));
  if (isFinal(plain)) return plain;
  const verdict = await diagnose(grid, socPhysics, run);
  if (verdict?.diagnosis.proven) return { status: "infeasible", iterations, verdict };
  const eased = count(await solveEased(grid, run));
  if (isFinal(eased)) return eased;

  const curves = [
    ...grid.generators.flatMap(({ cost, reactiveCost }) => [cost, reactiveCost]),
    ...grid.dcLines.map(({ cost }) => cost),
  ];
  if (curves.every((curve) => !curve || isConic(curve))) {
    const relaxed = await solveConvex(grid, socPhysics, run);
    if (relaxed.status === "unbounded") return { status: "unbounded", iterations };
    const guided = isSolved(relaxed)
      ? count(await solvePlain(grid, run, { start: relaxed.point }))
      : undefined;
    if (guided && isFinal(guided)) return guided;
  }

  const { dispatch, relief, solution } = await solveAc(grid, run, { relief: "alone" });
  if (count(solution).status === "stopped") return { status: "stopped", iterations };
  if (!relief || (solution.status !== "optimal" && solution.status !== "feasible"))
    return { status: "failed", iterations };
  const last = count(
    await solvePlain(grid, run, { start: operatingPoint(dispatch, solution.x), warm: true }),
  );
  if (isFinal(last)) return last;
  const diagnosis = readRelief(grid, dispatch, relief, solution, false);
  const message = `No AC dispatch was found, but none is ruled out. At the closest point found the network ${describeShortfall(diagnosis)}`;
  return {
    status: plain.status === "unbounded" ? "unbounded" : "failed",
    iterations,
    verdict: plain.status === "unbounded" ? undefined : { message, diagnosis },
  };
}
