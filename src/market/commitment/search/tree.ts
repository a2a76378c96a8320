import { WHOLE } from "../../model/tolerances.js";
import { Branching } from "./branching.js";
import {
  type Branches,
  conicNodes,
  freeBinaries,
  type FreeBinary,
  type Neighbourhood,
  type NodeSolver,
  simplexNodes,
  withBranches,
} from "./nodes.js";
import type { Search } from "./state.js";
import { Symmetry } from "./symmetry.js";

/** Whether to go on, after so many relaxations. */
export type Budget = (count: number) => boolean;

interface TreeNode {
  readonly branches: Branches;
  readonly bound: number;
  readonly fractions: Float32Array;
}

/** In the whole market a dive goes on while its bound is within this share of the gap from the lowest. */
const DIVE_SHARE = 0.3;

/**
 * Branch and bound on the free binaries of a neighbourhood. It dives from the node of
 * lowest bound into the cheaper child. If the neighbourhood is the whole market, its bound is the market's.
 */
export async function growTree(search: Search, neighbourhood: Neighbourhood, goesOn: Budget): Promise<void> {
  const binaries = freeBinaries(neighbourhood.fixings);
  if (search.isOver || binaries.length === 0) return;
  const solver = await (search.problem.model === "soc" ? conicNodes : simplexNodes)(
    search,
    neighbourhood,
    binaries,
  );
  try {
    await new Tree(search, neighbourhood, binaries, solver).grow(goesOn);
  } finally {
    solver.dispose();
  }
}

class Tree {
  private readonly search: Search;
  private readonly neighbourhood: Neighbourhood;
  private readonly binaries: readonly FreeBinary[];
  private readonly solver: NodeSolver;
  private readonly branching: Branching;
  private readonly symmetry: Symmetry;
  /** By falling bound. */
  private readonly open: TreeNode[] = [];
  /** The least bound of the nodes that were left before their end. */
  private floor: number = Infinity;
  /** Whether this dive goes to its end. */
  private isPlunging: boolean = true;
  /** In the whole market ever fewer do: the first, the fourth, the ninth and so on. */
  private dives: number = 1;
  private plunges: number = 1;

  constructor(
    search: Search,
    neighbourhood: Neighbourhood,
    binaries: readonly FreeBinary[],
    solver: NodeSolver,
  ) {
    this.search = search;
    this.neighbourhood = neighbourhood;
    this.binaries = binaries;
    this.solver = solver;
    this.branching = new Branching(search.problem, binaries, search.typicalPrice);
    this.symmetry = new Symmetry(search.problem, neighbourhood, binaries);
  }

  async grow(goesOn: Budget): Promise<void> {
    const { search, open } = this;
    const { bound, fractions } = await this.solver.solve(new Map());
    if (fractions === undefined)
      return this.neighbourhood.isWholeMarket ? search.raiseBound(Math.min(bound, search.cost)) : undefined;
    let node: TreeNode | undefined = { branches: new Map(), bound, fractions };
    for (let nodes = 0; node !== undefined && goesOn(nodes) && !search.isOver; nodes += 2) {
      const [cheaper, dearer] = await this.expand(node);
      if (dearer) this.keep(dearer);
      const dives = cheaper !== undefined && this.isWorthDiving(cheaper);
      if (cheaper && !dives) this.keep(cheaper);
      const lowest = Math.min(this.floor, cheaper?.bound ?? Infinity, open.at(-1)?.bound ?? Infinity);
      if (this.neighbourhood.isWholeMarket) search.raiseBound(Math.min(lowest, search.cost));
      search.report();
      node = dives ? cheaper : this.next();
      await search.run.shouldStop();
    }
  }

  private next(): TreeNode | undefined {
    this.dives++;
    const isDue = this.dives === (this.plunges + 1) ** 2;
    if (isDue) this.plunges++;
    this.isPlunging = isDue || !this.neighbourhood.isWholeMarket;
    const node = this.open.pop();
    return node && !this.isSettled(node.bound) ? node : undefined;
  }

  /** A plunge is for a better schedule, even one that is only a little better: that shortens the proof. */
  private isSettled(bound: number): boolean {
    return this.search.isSettledBy(bound, this.isPlunging ? 0.1 : 1);
  }

  private isWorthDiving({ bound }: TreeNode): boolean {
    const lowest = this.open.at(-1)?.bound ?? bound;
    return this.isPlunging || bound - lowest <= DIVE_SHARE * (this.search.cost - lowest);
  }

  private keep(node: TreeNode): void {
    this.open.splice(this.open.findLastIndex(({ bound }) => bound >= node.bound) + 1, 0, node);
  }

  /** The children that may hold a better schedule, the cheaper first. */
  private async expand(node: TreeNode): Promise<TreeNode[]> {
    const { search, branching } = this;
    const position = branching.choose(node.fractions, node.branches);
    const fraction = node.fractions[position];
    if (position < 0 || fraction * (1 - fraction) < WHOLE) {
      const isSolved = await this.dispatch(node);
      // Frozen units make the dispatch differ from the node, so there the bound need not meet it.
      if (isSolved && (position < 0 || !this.neighbourhood.isWholeMarket)) return [];
    }
    if (position < 0 || this.isSettled(node.bound)) {
      this.floor = Math.min(this.floor, node.bound);
      return [];
    }
    const children: TreeNode[] = [];
    const split = this.symmetry.split(position, node.branches, node.fractions);
    for (const on of [false, true]) {
      const branches = new Map(node.branches);
      for (const decided of on ? split.on : split.off) branches.set(decided, on);
      const { bound, fractions = node.fractions } = await this.solver.solve(branches);
      branching.record(position, on, split.fraction, Math.min(bound, search.cost) - node.bound);
      if (bound < search.cost) children.push({ branches, bound: Math.max(bound, node.bound), fractions });
    }
    return children.sort((a, b) => a.bound - b.bound);
  }

  /** Dispatches the commitment of a node without fractions. Returns whether that told its cost. */
  private async dispatch({ branches, fractions }: TreeNode): Promise<boolean> {
    const all = new Map(Array.from(fractions, (fraction, k) => [k, branches.get(k) ?? fraction > 0.5]));
    const commitment = withBranches(this.neighbourhood, this.binaries, all).map((own) =>
      own.map((on) => on === true),
    );
    const verdict = await this.search.consider(commitment);
    return verdict === "dispatched" || verdict === "infeasible";
  }
}
