import { Branching } from "./branching.js";
import type { Branches, Counts } from "./counts.js";
import { conicNodes, type NodeSolution, type NodeSolver, simplexNodes } from "./nodes.js";
import type { Fractions } from "./relax.js";
import type { Search } from "./state.js";
import { considerCounts } from "./sub-mip.js";
import { Symmetry } from "./symmetry.js";

/** How far a tree has come. */
export interface TreeState {
  readonly nodes: number;
  /** Of the simplex method. */
  readonly work: number;
  /** The relaxation of the node that comes next. */
  fractions(): Fractions;
}

/** Whether to go on. */
export type Budget = (state: TreeState) => boolean | Promise<boolean>;

interface TreeNode extends NodeSolution {
  readonly branches: Branches;
  readonly values: Float32Array;
}

/** In the whole market a dive goes on while its bound is within this share of the gap from the lowest. */
const DIVE_SHARE = 0.3;
/**
 * Strong branching, in a merged tree: how many counts of each kind are tried at a node, near the root and below. The
 * gains of one count differ widely from node to node on the RTS-GMLC days, so pseudocosts alone choose badly.
 */
const [TOP_DEPTH, TOP_WIDTH, WIDTH] = [3, 4, 2];
/** So many open nodes keep their basis. */
const MAX_BASES = 2000;

/**
 * Branch and bound on the counts of a neighbourhood. It dives from the node of lowest bound into the cheaper child. If
 * the neighbourhood is the whole market, its bound is the market's.
 */
export async function growTree(search: Search, counts: Counts, goesOn: Budget): Promise<void> {
  if (search.isOver || counts.all.length === 0) return;
  const solver = await (search.problem.model === "soc" ? conicNodes : simplexNodes)(search, counts);
  try {
    await new Tree(search, counts, solver).grow(goesOn);
  } finally {
    solver.dispose();
  }
}

class Tree {
  private readonly isWholeMarket: boolean;
  private readonly branching: Branching;
  private readonly symmetry: Symmetry;
  /** By falling bound. */
  private readonly open: TreeNode[] = [];
  /** The least bound of the nodes that were left before their end. */
  private floor: number = Infinity;
  /** Whether this dive goes to its end. */
  private isPlunging: boolean;
  /** In the whole market ever fewer do: the first, the fourth, the ninth and so on. */
  private dives: number = 1;
  private plunges: number = 1;

  constructor(
    private readonly search: Search,
    private readonly counts: Counts,
    private readonly solver: NodeSolver,
  ) {
    this.isWholeMarket = counts.neighbourhood.isWholeMarket;
    this.isPlunging = !counts.isMerged || search.best === undefined;
    this.branching = new Branching(search, counts);
    this.symmetry = new Symmetry(search, counts);
  }

  async grow(goesOn: Budget): Promise<void> {
    const { search, open, counts, solver } = this;
    const root = await solver.solve(new Map());
    if (root.values === undefined)
      return this.isWholeMarket ? search.raiseBound(Math.min(root.bound, search.cost)) : undefined;
    let node: TreeNode | undefined = { ...root, branches: new Map(), values: root.values };
    for (let nodes = 0; node !== undefined; nodes += 2) {
      const { values } = node;
      const state = { nodes, work: solver.work(), fractions: () => counts.fractionsAt(values) };
      if (!(await goesOn(state)) || search.isOver) return;
      const [cheaper, dearer]: TreeNode[] = await this.expand(node);
      if (dearer) this.keep(dearer);
      const dives: boolean = cheaper !== undefined && this.isWorthDiving(cheaper);
      if (cheaper && !dives) this.keep(cheaper);
      const lowest = Math.min(this.floor, cheaper?.bound ?? Infinity, open.at(-1)?.bound ?? Infinity);
      if (this.isWholeMarket) search.raiseBound(Math.min(lowest, search.cost));
      search.report();
      node = dives ? cheaper : this.next();
      await search.run.shouldStop();
    }
  }

  private next(): TreeNode | undefined {
    this.dives++;
    // Each node of a merged tree is a dive of its own, so there every plunge waits longer.
    const isDue = this.dives === (this.counts.isMerged ? 4 : 1) * (this.plunges + 1) ** 2;
    if (isDue) this.plunges++;
    this.isPlunging = isDue || !this.isWholeMarket;
    const node = this.open.pop();
    return node && !this.isSettled(node.bound) ? node : undefined;
  }

  /** A plunge is for a better schedule, even one that is only a little better: that shortens the proof. */
  private isSettled(bound: number): boolean {
    return this.search.isSettledBy(bound, this.isPlunging ? 0.1 : 1);
  }

  /** A dive saves the simplex method a jump, which costs little where each node keeps its basis. */
  private isWorthDiving({ bound, basis }: TreeNode): boolean {
    const lowest = this.open.at(-1)?.bound ?? bound;
    return this.isPlunging || (!basis && bound - lowest <= DIVE_SHARE * (this.search.cost - lowest));
  }

  private keep(node: TreeNode): void {
    const { open } = this;
    open.splice(open.findLastIndex(({ bound }) => bound >= node.bound) + 1, 0, node);
    const last = open.length - MAX_BASES - 1;
    for (let k = last; k >= 0 && k > last - 2; k--) open[k] = { ...open[k], basis: undefined };
  }

  /** The children that may hold a better schedule, the cheaper first. */
  private async expand(node: TreeNode): Promise<TreeNode[]> {
    const { search, branching, counts } = this;
    const { values, branches } = node;
    const isStrong = counts.isMerged && !this.isPlunging;
    const width = !isStrong ? 0 : branches.size < TOP_DEPTH ? TOP_WIDTH : WIDTH;
    let positions = branching.shortlist(values, branches, width);
    if (positions.length === 0) {
      const verdict = await considerCounts(search, counts, values);
      const position = branching.undecided(values, branches);
      const isSolved = verdict === "dispatched" || verdict === "infeasible";
      // Whole counts of a fleet stand for many commitments, and no branch on them tells those apart.
      const isOneCommitment = counts.fleets.length === 0;
      // Frozen units make the dispatch differ from the node, so there the bound need not meet it.
      if (isSolved && isOneCommitment && (position < 0 || !this.isWholeMarket)) return [];
      positions = position >= 0 && isOneCommitment ? [position] : [];
    }
    if (positions.length === 0 || this.isSettled(node.bound)) {
      this.floor = Math.min(this.floor, node.bound);
      return [];
    }
    let [best, bestScore]: [TreeNode[], number] = [[], -Infinity];
    for (const position of positions) {
      const children = await this.branchOn(position, node);
      const score = this.scoreOf(children, node);
      if (!(score <= bestScore)) [best, bestScore] = [children, score];
      if (search.run.stopReason) break;
    }
    return best.filter(({ bound }) => bound < search.cost).sort((a, b) => a.bound - b.bound);
  }

  private async branchOn(position: number, node: TreeNode): Promise<TreeNode[]> {
    const { halves, fraction } = this.symmetry.split(position, node.branches, node.values);
    const children: TreeNode[] = [];
    for (const [side, branches] of halves.entries()) {
      const { bound, values = node.values, basis } = await this.solver.solve(branches, node.basis);
      this.branching.record(position, side === 1, fraction, Math.min(bound, this.search.cost) - node.bound);
      children.push({ branches, bound: Math.max(bound, node.bound), values, basis });
    }
    return children;
  }

  /** The product of the two rises. A rise counts up to the best cost, and for at least a thousandth of that. */
  private scoreOf(children: readonly TreeNode[], { bound }: TreeNode): number {
    const most = Math.min(this.search.cost - bound, Math.abs(bound));
    return children.reduce(
      (score, child) => score * Math.max(1e-3 * most, Math.min(most, child.bound - bound)),
      1,
    );
  }
}
