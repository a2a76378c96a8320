import { type Eliminated, type Elimination, eliminateCheaply } from "./elimination.js";

/** A maximal clique of a chordal graph, as a node of its clique tree. */
export interface Clique {
  /** In rising order. */
  readonly vertices: readonly number[];
  /** The position of the parent, which comes earlier; −1 for a root. */
  readonly parent: number;
  /** What it shares with its parent, and so with all earlier cliques, but for vertices that a limit has split. */
  readonly separator: readonly number[];
}

export interface ChordalExtension {
  readonly cliques: readonly Clique[];
  /** A perfect elimination order of the graph before cliques were merged. A split vertex has several steps. */
  readonly elimination: readonly Eliminated[];
  /** By vertex, its place in that order. */
  readonly position: Int32Array;
}

/** `target` is the step that takes over the later vertices, or a number past all steps for the rest. */
interface TreeStep extends Eliminated {
  target: number;
}

/**
 * A chordal graph on `count` vertices in which each group lies in one clique. A partial matrix on it has a
 * semidefinite completion exactly when each clique's block is semidefinite (Grone, Johnson, Sá and Wolkowicz).
 *
 * No clique but a group itself has more than `limit` vertices. Where that takes splitting vertices, the blocks are
 * still necessary for a completion, but no longer sufficient.
 */
export function chordalExtension(
  count: number,
  groups: readonly (readonly number[])[],
  limit: number = Infinity,
): ChordalExtension {
  const elimination = eliminateCheaply(count, groups);
  const { steps, rest, position } = elimination;
  if (rest.length <= limit && steps.every(({ later }) => later.length < limit)) {
    const whole = steps.map((step) => ({ ...step, target: position[step.later[0]] }));
    return { cliques: cliqueTree(whole, rest, limit), elimination: steps, position };
  }
  const split = splitSteps(elimination, groups, limit);
  return { cliques: cliqueTree(split, [], limit), elimination: split, position };
}

/**
 * Mini-bucket elimination (Dechter and Rish, J. ACM 50, 2003). A vertex's bucket holds the groups and separators that
 * begin with it. Where their union would pass the limit, they are packed into several steps.
 */
function splitSteps(
  { steps, rest, position }: Elimination,
  groups: readonly (readonly number[])[],
  limit: number,
): TreeStep[] {
  const inOrder = (vertices: Iterable<number>): number[] =>
    [...vertices].sort((a, b) => position[a] - position[b]);
  const buckets = Array.from(position, (_, vertex): { members: readonly number[]; source?: TreeStep }[] => [
    { members: [vertex] },
  ]);
  for (const members of groups.map(inOrder)) buckets[members[0]]?.push({ members });
  const split: TreeStep[] = [];
  for (const vertex of [...steps.map((step) => step.vertex), ...rest]) {
    const unions: Set<number>[] = [];
    for (const { members, source } of buckets[vertex].sort((a, b) => b.members.length - a.members.length)) {
      const added = (union: Set<number>): number => members.filter((member) => !union.has(member)).length;
      const roomy = unions.filter((union) => union.size + added(union) <= Math.max(limit, union.size));
      const union = roomy.sort((a, b) => added(a) - added(b))[0] ?? new Set<number>();
      if (union.size === 0) unions.push(union);
      for (const member of members) union.add(member);
      if (source) source.target = split.length + unions.indexOf(union);
    }
    for (const union of unions) {
      const step = { vertex, later: inOrder(union).slice(1), target: Infinity };
      buckets[step.later[0]]?.push({ members: step.later, source: step });
      split.push(step);
    }
  }
  return split;
}

/** From the last step to the first, each joins the clique of its target or starts a child. */
function cliqueTree(steps: readonly TreeStep[], rest: readonly number[], limit: number): Clique[] {
  const cliques: { vertices: number[]; parent: number; separator: number[] }[] = [];
  if (rest.length > 0) cliques.push({ vertices: [...rest], parent: -1, separator: [] });
  const home = new Int32Array(steps.length + rest.length);
  for (let k = steps.length - 1; k >= 0; k--) {
    const { vertex, later, target } = steps[k];
    const parent = later.length > 0 ? home[target] : -1;
    const above = cliques[parent]?.vertices;
    if (above?.includes(vertex)) home[k] = parent;
    else if (above && isWorthMerging(above.length, later.length, limit)) {
      above.push(vertex);
      home[k] = parent;
    } else home[k] = cliques.push({ vertices: [...later, vertex], parent, separator: [...later] }) - 1;
  }
  for (const { vertices, separator } of cliques)
    for (const list of [vertices, separator]) list.sort((a, b) => a - b);
  return cliques;
}

/**
 * Whether a clique of `order` vertices should take in a vertex that is joined to `shared` of them: always where the
 * union is a clique already, and also where two blocks would nearly coincide, which saves the rows that tie them.
 * With more than two vertices apart, the larger block costs more than that saves.
 */
function isWorthMerging(order: number, shared: number, limit: number): boolean {
  return shared === order || (order < limit && order - shared <= Math.min(order / 5, 2));
}
