import { Expression } from "../../../solver/expression.js";
import {
  type MixedIntegerOptions,
  type MixedIntegerState,
  solveMixedInteger,
} from "../../../solver/highs/mixed-integer.js";
import type { ConicProgram } from "../../../solver/program.js";
import { withinBox } from "../../../solver/conic/scaled.js";
import type { Formulation } from "../../formulation/formulate.js";
import { watchBroken } from "../../formulation/lazy-limits.js";
import { commitmentOf } from "../../model/problem.js";
import type { Commitment } from "../../model/schedule.js";
import { CHECK } from "../../model/tolerances.js";
import type { Counts } from "./counts.js";
import { NODE_MW } from "./nodes.js";
import type { Search } from "./state.js";
import { considerCounts, formulateLinear, startAt } from "./sub-mip.js";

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
    const formulation = withExclusions(search, excluded);
    const start =
      search.best && excluded.length === 0
        ? startAt(formulation, commitmentOf(search.problem, search.best.schedule))
        : undefined;
    // Its bound holds only for the commitments that are not excluded.
    const limit = excluded.length > 0 ? Math.min(ceiling, search.cost) : undefined;
    const { bound, ending, solution } = await solveRound(search, formulation.model.compile(), {
      start,
      limit,
    });
    if (solution === undefined) return;
    // A commitment that broke a limit which its program lacked is not yet settled.
    const added = await learnFrom(search, formulation, solution.x);
    const commitment = formulation.binaries.map((own) => own.map((flag) => flag.valueAt(solution.x) > 0.5));
    const isRepeat = search.verdictOn(commitment) !== undefined;
    const verdict = await search.consider(commitment, search.withGrace());
    if (ending !== "optimal" && ending !== "target") return;
    if (added) continue;
    if (verdict === "dispatched" && (!isRepeat || search.openGap < 0.9 * before)) continue;
    if (verdict === "unknown" || verdict === "unbounded") ceiling = Math.min(ceiling, bound);
    if (ceiling < Infinity && search.best && excluded.length >= MAX_UNSOLVED) return;
    excluded.push(commitment);
  }
}

/** After so many exclusions, a search whose bound can no longer rise gives up. */
const MAX_UNSOLVED = 5;

/**
 * The same with identical units merged, so that HiGHS sees one integer for each fleet and period, and no symmetry. That
 * is a relaxation, so its bound holds. Where a fleet's mean hides a limit or a cost of its units, no schedule meets that
 * bound, and it returns with the gap open.
 */
export async function mergedBranchAndCut(
  search: Search,
  counts: Counts,
  settings?: MixedIntegerOptions["settings"],
): Promise<void> {
  search.stage = "branch and cut";
  while (!search.isOver) {
    const before = search.openGap;
    const formulation = formulateLinear(search, counts.neighbourhood, counts.fleets);
    const integers = counts.addTo(formulation);
    const best = search.best && commitmentOf(search.problem, search.best.schedule);
    const values = best && counts.valuesAt(best.map((own) => own.map(Number)));
    const { ending, solution } = await solveRound(
      search,
      { ...formulation.model.compile(), integers },
      {
        isMerged: true,
        start: values && { indices: integers, values: [...values] },
        settings,
      },
    );
    if (solution === undefined) return;
    const added = await learnFrom(search, formulation, solution.x);
    const found = integers.map((variable) => solution.x[variable]);
    if (solution.objective < search.cost) await considerCounts(search, counts, found, search.withGrace());
    if (ending !== "optimal" && ending !== "target") return;
    if (!added && !(search.openGap < 0.9 * before)) return;
  }
}

interface Round extends Pick<MixedIntegerOptions, "start" | "settings"> {
  /** Where some commitments are excluded: the least that one of them may cost. */
  readonly limit?: number;
  /** The cost of a solution is then not yet that of a schedule. */
  readonly isMerged?: boolean;
}

/** One branch and cut, whose bound raises the search's as it comes. */
function solveRound(
  search: Search,
  program: ConicProgram,
  { limit, isMerged, ...options }: Round,
): Promise<MixedIntegerState> {
  const { isLinear, gap } = search;
  return solveMixedInteger(withinBox(program), {
    ...options,
    run: search.run,
    // Where tangents are still missing, a rough round finds them for less.
    gap: isLinear ? 0.98 * gap : Math.max(gap / 2, Math.min(search.openGap / 2, 0.01)),
    target: isLinear ? search.target : undefined,
    onChange: ({ bound, solution }) => {
      // A bound above a schedule that HiGHS was free to take is a numerical failure, not a proof.
      const isCredible =
        limit !== undefined || bound <= search.cost + CHECK.polished.cost * Math.abs(search.cost);
      if (isCredible) search.raiseBound(Math.min(bound, limit ?? search.cost));
      search.report(isMerged ? undefined : solution?.objective);
    },
  });
}

/** Adds the tangents and the limits that a solution lacked. Returns how many limits. */
function learnFrom(search: Search, formulation: Formulation, x: Float64Array): Promise<number | undefined> {
  search.learn(formulation, x);
  return watchBroken(search.problem, () => formulation.network?.flowsMwAt(x), search.run, NODE_MW);
}

function withExclusions(search: Search, excluded: readonly Commitment[]): Formulation {
  const formulation = formulateLinear(search, { fixings: search.fixings, isWholeMarket: true });
  for (const commitment of excluded) {
    const changes = new Expression();
    formulation.binaries.forEach((own, k) =>
      own.forEach((flag, t) => (commitment[k][t] ? changes.addConstant(1).add(flag, -1) : changes.add(flag))),
    );
    formulation.model.addNonnegative(changes.addConstant(-1), { kind: "excluded commitment" });
  }
  return formulation;
}
