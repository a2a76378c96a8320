import { hasAnswer } from "../../../core/result.js";
import type { Expression } from "../../../solver/expression.js";
import { openLinear } from "../../../solver/highs/linear.js";
import { withinBox } from "../../../solver/scaled.js";
import { formulate } from "../../formulation/formulate.js";
import { watchBroken } from "../../formulation/lazy-limits.js";
import type { Epigraph } from "../../formulation/tangents.js";
import type { Fixings, ResourceSchedule } from "../../model/resource.js";
import { WHOLE } from "../../model/tolerances.js";
import { relax } from "./relax.js";
import type { Search } from "./state.js";

/** A part of the market to search: the binaries that stay free, and the resources that keep their whole schedules. */
export interface Neighbourhood {
  readonly fixings: readonly Fixings[];
  readonly frozen?: readonly (ResourceSchedule | undefined)[];
  /** Only then is its bound a bound of the market. */
  readonly isWholeMarket: boolean;
}

export interface FreeBinary {
  readonly resource: number;
  /** Its position in the resource's fixings. */
  readonly binary: number;
}

/** Fixings made in the tree, by position among the free binaries. */
export type Branches = ReadonlyMap<number, boolean>;

export interface NodeSolution {
  /** Infinity where the node has nothing cheaper than the best schedule, −Infinity where nothing is known. */
  readonly bound: number;
  /** By free binary. */
  readonly fractions?: Float32Array;
}

/** A way to solve the relaxations of a neighbourhood. */
export interface NodeSolver {
  solve(branches: Branches): Promise<NodeSolution>;
  dispose(): void;
}

/** Rounds of new tangents at a node with fractions, and at one without. */
const FEW_ROUNDS = 1;
const MANY_ROUNDS = 30;
/** The simplex method keeps a row only to its tolerance. A smaller breach is left for the dispatch to find. */
export const NODE_MW: number = 1e-4;

export function freeBinaries(fixings: readonly Fixings[]): FreeBinary[] {
  return fixings.flatMap((own, resource) =>
    own.flatMap((fixing, binary) => (fixing === null ? [{ resource, binary }] : [])),
  );
}

export function withBranches(
  { fixings }: Neighbourhood,
  binaries: readonly FreeBinary[],
  branches: Branches,
): Fixings[] {
  const decided = fixings.map((own) => [...own]);
  for (const [position, on] of branches) decided[binaries[position].resource][binaries[position].binary] = on;
  return decided;
}

/** Each node is a cone program of its own, for the interior-point solver. */
export function conicNodes(
  search: Search,
  neighbourhood: Neighbourhood,
  binaries: readonly FreeBinary[],
): NodeSolver {
  return {
    async solve(branches): Promise<NodeSolution> {
      const { status, bound, fractions } = await relax(
        search,
        withBranches(neighbourhood, binaries, branches),
      );
      if (!hasAnswer(status)) return { bound: status === "infeasible" ? Infinity : bound };
      return {
        bound,
        fractions: Float32Array.from(binaries, ({ resource, binary }) => fractions[resource][binary]),
      };
    },
    dispose: () => undefined,
  };
}

/** One linear program, with tangents for the quadratic costs, that the dual simplex method takes from node to node. */
export async function simplexNodes(
  search: Search,
  neighbourhood: Neighbourhood,
  binaries: readonly FreeBinary[],
): Promise<NodeSolver> {
  const epigraphs: Epigraph[] = [];
  const formulation = search.run.building(() =>
    formulate(search.problem, {
      ...neighbourhood,
      addSquare: (into, square) => epigraphs.push(search.tangents.addSquare(into, square)),
    }),
  );
  const variables = binaries.map(
    ({ resource, binary }) => formulation.binaries[resource][binary].variables[0],
  );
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
    async solve(branches): Promise<NodeSolution> {
      for (const position of current.keys())
        if (!branches.has(position)) solver.setBounds(variables[position], 0, 1);
      for (const [position, on] of branches) {
        if (current.get(position) !== on) solver.setBounds(variables[position], Number(on), Number(on));
      }
      current = branches;
      for (let round = 0; ; round++) {
        addWatched();
        const { status, x, objective } = await solver.solveInSteps(search.run, search.cost);
        if (status !== "optimal") return { bound: status === "infeasible" ? Infinity : -Infinity };
        const implied = formulation.resources.map(
          (terms, k) => terms.impliedChoices && formulation.binariesAt(k, x),
        );
        const fractions = Float32Array.from(
          binaries,
          ({ resource, binary }, j) => implied[resource]?.[binary] ?? x[variables[j]],
        );
        const isWhole = fractions.every((fraction) => Math.min(fraction, 1 - fraction) < WHOLE);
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
        if (cuts.length === 0) return { bound: objective, fractions };
        solver.addRows(cuts);
      }
    },
    dispose: () => solver.dispose(),
  };
}
