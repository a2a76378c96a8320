import { Expression } from "../../../solver/expression.js";
import { type MixedIntegerOptions, solveMixedInteger } from "../../../solver/highs/mixed-integer.js";
import { withinBox } from "../../../solver/scaled.js";
import { formulate, type Formulation } from "../../formulation/formulate.js";
import { watchBroken } from "../../formulation/lazy-limits.js";
import { commitmentOf } from "../../model/problem.js";
import type { Commitment } from "../../model/schedule.js";
import { CHECK } from "../../model/tolerances.js";
import { NODE_MW } from "./nodes.js";
import type { Search } from "./state.js";

/**
 * HiGHS's branch and cut on the whole market, from the best schedule so far. Tangents stand in for the quadratic
 * costs and lie below them, so its bound holds. Each round's commitment is dispatched exactly and adds its own
 * tangents; one that comes up again is excluded, so the rounds end.
 */
export async function branchAndCut(search: Search): Promise<void> {
  search.stage = "branch and cut";
  const excluded: Commitment[] = [];
  /** No bound may pass that of a commitment which was excluded without being solved. */
  let ceiling = Infinity;
  while (!search.isOver) {
    const before = search.openGap;
    const formulation = search.run.building(() => approximate(search, excluded));
    const { bound, ending, solution } = await solveMixedInteger(withinBox(formulation.model.compile()), {
      run: search.run,
      // Where tangents are still missing, a rough round finds them for less.
      gap: search.isLinear ? 0.98 * search.gap : Math.max(search.gap / 2, Math.min(before / 2, 0.01)),
      start:
        search.best && excluded.length === 0
          ? startAt(formulation, commitmentOf(search.problem, search.best.schedule))
          : undefined,
      target: search.isLinear ? search.target : undefined,
      onChange: (now) => {
        // A bound above a schedule that HiGHS was free to take is a numerical failure, not a proof.
        const isCredible =
          excluded.length > 0 || now.bound <= search.cost + CHECK.polished.cost * Math.abs(search.cost);
        // Its bound holds only for the commitments that are not excluded.
        if (isCredible) search.raiseBound(Math.min(now.bound, ceiling, search.cost));
        search.report(now.solution?.objective);
      },
    });
    if (solution === undefined) return;
    search.learn(formulation, solution.x);
    const commitment = formulation.binaries.map((own) => own.map((flag) => flag.valueAt(solution.x) > 0.5));
    // A commitment that broke a limit which its program lacked is not yet settled.
    const added = await watchBroken(
      search.problem,
      () => formulation.network?.flowsMwAt(solution.x),
      search.run,
      NODE_MW,
    );
    const isRepeat = search.verdictOn(commitment) !== undefined;
    // A schedule that was found in time is still dispatched once the time is up.
    const verdict = await search.consider(
      commitment,
      search.run.withGrace(LAST_DISPATCH_SECONDS + 0.03 * search.run.elapsedSeconds),
    );
    if (ending !== "optimal" && ending !== "target") return;
    if (added) continue;
    if (verdict === "dispatched" && (!isRepeat || search.openGap < 0.9 * before)) continue;
    if (verdict === "unknown" || verdict === "unbounded") ceiling = Math.min(ceiling, bound);
    if (ceiling < Infinity && search.best && excluded.length >= MAX_UNSOLVED) return;
    excluded.push(commitment);
  }
}

/** With 3% of the time so far, this is a third of what a run may pass its limit by. */
const LAST_DISPATCH_SECONDS = 1;

/** After so many exclusions, a search whose bound can no longer rise gives up. */
const MAX_UNSOLVED = 5;

function approximate(search: Search, excluded: readonly Commitment[]): Formulation {
  const formulation = formulate(search.problem, {
    addSquare: (model, square) => search.tangents.addSquare(model, square),
  });
  for (const commitment of excluded) {
    const changes = new Expression();
    formulation.binaries.forEach((own, k) =>
      own.forEach((flag, t) => (commitment[k][t] ? changes.addConstant(1).add(flag, -1) : changes.add(flag))),
    );
    formulation.model.addNonnegative(changes.addConstant(-1), { kind: "excluded commitment" });
  }
  return formulation;
}

function startAt({ binaries }: Formulation, commitment: Commitment): MixedIntegerOptions["start"] {
  const start = { indices: [] as number[], values: [] as number[] };
  binaries.forEach((own, k) =>
    own.forEach(({ variables }, t) => {
      if (variables.length === 0) return;
      start.indices.push(variables[0]);
      start.values.push(Number(commitment[k][t]));
    }),
  );
  return start;
}
