import type { Run } from "../../../core/run.js";
import { Expression } from "../../../solver/expression.js";
import { type MixedIntegerOptions, solveMixedInteger } from "../../../solver/highs/mixed-integer.js";
import type { HighsOptions } from "../../../solver/highs/runtime.js";
import { withinBox } from "../../../solver/conic/scaled.js";
import { formulate, type Formulation } from "../../formulation/formulate.js";
import type { Commitment } from "../../model/schedule.js";
import type { Counts, Neighbourhood } from "./counts.js";
import type { Search, Verdict } from "./state.js";

// Parts of a market that HiGHS searches for a schedule. They prove nothing.

/** Enough for a part that is worth searching: most end at the root. */
const MAX_NODES = 100;

/** HiGHS's own searches for a schedule, which take most of the time of its root. */
export const NO_HEURISTICS: HighsOptions = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
};

export interface SubMipResult {
  readonly commitment?: Commitment;
  /** Whether the part has nothing better. */
  readonly isSolved: boolean;
}

/** A neighbourhood as a linear program, with tangents for the quadratic costs. */
export function formulateLinear(
  search: Search,
  { fixings, frozen }: Neighbourhood,
  fleets?: Counts["fleets"],
): Formulation {
  return search.run.building(() =>
    formulate(search.problem, {
      fixings,
      frozen,
      fleets,
      hasCuts: true,
      addSquare: (model, square) => search.tangents.addSquare(model, square),
    }),
  );
}

export async function solveSubMip(
  { model, binaries }: Formulation,
  options: MixedIntegerOptions,
): Promise<SubMipResult> {
  const { solution, ending } = await solveMixedInteger(withinBox(model.compile()), {
    ...options,
    settings: { mip_max_nodes: MAX_NODES, ...options.settings },
  });
  return {
    commitment: solution && binaries.map((own) => own.map((flag) => flag.valueAt(solution.x) > 0.5)),
    isSolved: ending === "optimal" || ending === "infeasible",
  };
}

/** Dispatches a commitment that has these whole counts. Where a fleet is partly on, HiGHS finds the best such one. */
export async function considerCounts(
  search: Search,
  counts: Counts,
  values: ArrayLike<number>,
  run: Run = search.run,
): Promise<Verdict> {
  const whole = Array.from(values, Math.round);
  const fixings = counts.fixingsUnder(new Map(whole.map((count, position) => [position, [count, count]])));
  if (!fixings.some((own) => own.includes(null)))
    return search.consider(
      fixings.map((own) => own.map(Boolean)),
      run,
    );
  const formulation = formulateLinear(search, { fixings, isWholeMarket: false });
  counts.all.forEach(({ members, binary }, position) => {
    const sum = new Expression(-whole[position]);
    for (const k of members) sum.add(formulation.binaries[k][binary]);
    if (sum.variables.length > 0) formulation.model.addZero(sum, { kind: "count" });
  });
  const { commitment } = await solveSubMip(formulation, { run, gap: search.gap / 10 });
  return commitment ? search.consider(commitment, run) : "unknown";
}

/** A commitment, as the values of those binaries that are free in a formulation. */
export function startAt({ binaries }: Formulation, commitment: Commitment): MixedIntegerOptions["start"] {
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
