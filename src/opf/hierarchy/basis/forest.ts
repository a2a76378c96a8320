// Two cliques share the moments of the links that both have chosen. Every other moment of their separator costs an
// equality, and in large cliques those equalities are most of a factorization's work.
import type { ChordalExtension } from "../../../polynomial/chordal.js";
import type { Link, Phasors } from "./phasors.js";

/** For each bus, its link to a bus before it in the map. A root has none. */
export type Forest = ReadonlyMap<number, Link | undefined>;

/** Smaller cliques cost little, and the shortest links that they take by default save a few iterations. */
const LARGE_CLIQUE = 8;
/** A child's link is kept unless another is this many times shorter. On PGLib-OPF a larger factor gains no more. */
const KEPT_WITHIN = 4;

/**
 * A forest for each large clique, in which every bus is linked to one that is eliminated later. So its part on the
 * separator spans the separator, and the parent keeps most of that part of its largest child.
 */
export function nestedForests(
  phasors: Phasors,
  { cliques, position }: ChordalExtension,
): (Forest | undefined)[] {
  const forests: (Forest | undefined)[] = [];
  const inherited: (Forest | undefined)[] = [];
  for (let k = cliques.length - 1; k >= 0; k--) {
    const { vertices, parent, separator } = cliques[k];
    if (vertices.length < LARGE_CLIQUE) continue;
    const forest = new Map<number, Link | undefined>();
    for (const bus of vertices.toSorted((a, b) => position[b] - position[a])) {
      const links = [...forest.keys()].flatMap((other) => phasors.between(bus, other) ?? []);
      const kept = inherited[k]?.get(bus);
      const length = (link: Link): number => link.distance / (link === kept ? KEPT_WITHIN : 1);
      forest.set(bus, links.sort((a, b) => length(a) - length(b))[0]);
    }
    forests[k] = forest;
    if (separator.length > (inherited[parent]?.size ?? 0)) inherited[parent] = restricted(forest, separator);
  }
  return forests;
}

/** The part of a clique's forest on its separator. */
export function restricted(forest: Forest, separator: readonly number[]): Forest {
  return new Map([...forest].filter(([bus]) => separator.includes(bus)));
}
