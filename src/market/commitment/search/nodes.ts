import { hasAnswer } from "../../../core/result.js";
import type { Expression } from "../../../solver/expression.js";
import { type Basis, openLinear } from "../../../solver/highs/linear.js";
import { withinBox } from "../../../solver/conic/scaled.js";
import { formulate } from "../../formulation/formulate.js";
import { watchBroken } from "../../formulation/lazy-limits.js";
import type { Epigraph } from "../../formulation/tangents.js";
import { WHOLE } from "../../model/tolerances.js";
import type { Branches, Counts } from "./counts.js";
import { relax } from "./relax.js";
import type { Search } from "./state.js";

export interface NodeSolution {
  /** Infinity where the node has nothing cheaper than the best schedule, −Infinity where nothing is known. */
  readonly bound: number;
  /** By count. */
  readonly values?: Float32Array;
  /** Kept in a merged tree, which jumps from node to node. */
  readonly basis?: Basis;
}

/** A way to solve the relaxations of a neighbourhood. */
export interface NodeSolver {
  solve(branches: Branches, from?: Basis): Promise<NodeSolution>;
  work(): number;
  dispose(): void;
}

/** Rounds of new tangents at a node with fractions, and at one without. */
const FEW_ROUNDS = 1;
const MANY_ROUNDS = 30;
/** The simplex method keeps a row only to its tolerance. A smaller breach is left for the dispatch to find. */
export const NODE_MW: number = 1e-4;

/** Each node is a cone program of its own, for the interior-point solver. */
export function conicNodes(search: Search, counts: Counts): NodeSolver {
  return {
    async solve(branches): Promise<NodeSolution> {
      const { status, bound, fractions } = await relax(search, counts.fixingsUnder(branches));
      if (!hasAnswer(status)) return { bound: status === "infeasible" ? Infinity : bound };
      return { bound, values: counts.valuesAt(fractions) };
    },
    work: () => 0,
    dispose: () => undefined,
  };
}

/** One linear program, with tangents for the quadratic costs, that the dual simplex method takes from node to node. */
export async function simplexNodes(search: Search, counts: Counts): Promise<NodeSolver> {
  const epigraphs: Epigraph[] = [];
  const formulation = search.run.building(() =>
    formulate(search.problem, {
      ...counts.neighbourhood,
      fleets: counts.fleets,
      hasCuts: true,
      addSquare: (into, square) => epigraphs.push(search.tangents.addSquare(into, square)),
    }),
  );
  const variables = counts.addTo(formulation);
  // Steepest-edge weights would be computed anew for each of many short solves.
  const solver = await openLinear(withinBox(formulation.model.compile()), {
    simplex_dual_edge_weight_strategy: 1,
    presolve: "off",
  });
  const { model, network } = formulation;
  /** Adds the rows that the pool has gained, here or in a dispatch. */
  const addWatched = (): void => {
    const [firstVariable, firstRow] = [model.variableCount, model.rowCount];
    network?.addLimits(search.problem.network?.monitor.watched.flat() ?? []);
    const rows = Array.from({ length: model.rowCount - firstRow }, (_, k) =>
      model.expressionOf(firstRow + k),
    );
    if (rows.length > 0) solver.extend(model.compile(), firstVariable, rows);
  };
  let current: Branches = new Map();
  return {
    async solve(branches, from): Promise<NodeSolution> {
      for (const position of new Set([...current.keys(), ...branches.keys()])) {
        if (current.get(position) !== branches.get(position))
          solver.setBounds(variables[position], ...counts.rangeOf(position, branches));
      }
      if (from) solver.startFrom(from);
      current = branches;
      for (let round = 0; ; round++) {
        addWatched();
        const { status, x, objective } = await solver.solveInSteps(search.run, search.cost);
        if (status !== "optimal") return { bound: status === "infeasible" ? Infinity : -Infinity };
        const implied = formulation.resources.map(
          (terms, k) => terms.impliedChoices && formulation.binariesAt(k, x),
        );
        const values = Float32Array.from(
          counts.all,
          ({ members, binary }, j) => implied[members[0]]?.[binary] ?? x[variables[j]],
        );
        const isWhole = values.every((value) => Math.abs(value - Math.round(value)) < WHOLE);
        // Screening takes longer than a node, so only the root and the commitments that will be dispatched get it.
        const isScreened = (isWhole || branches.size === 0) && !search.isSettledBy(objective);
        if (
          isScreened &&
          (await watchBroken(search.problem, () => network?.flowsMwAt(x), search.run, NODE_MW))
        )
          continue;
        const isLast = round >= (isWhole ? MANY_ROUNDS : FEW_ROUNDS) || search.isSettledBy(objective);
        const allowance =
          Math.max(search.gap / 4, isWhole ? 0 : Math.min(search.openGap / 10, 1e-3)) * Math.abs(objective);
        const cuts: Expression[] = isLast ? [] : search.tangents.cutsAt(epigraphs, x, allowance);
        if (cuts.length === 0)
          return { bound: objective, values, basis: counts.isMerged ? solver.basis() : undefined };
        solver.addRows(cuts);
      }
    },
    work: () => solver.work,
    dispose: () => solver.dispose(),
  };
}
