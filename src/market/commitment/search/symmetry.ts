import { sumOf } from "../../../core/sum.js";
import { WHOLE } from "../../model/tolerances.js";
import { type Branches, type Counts, identicalResources } from "./counts.js";
import type { Search } from "./state.js";

/** The two halves of a node: fewer on, and more. */
export interface Split {
  readonly halves: readonly [Branches, Branches];
  /** How far the relaxation is from the first, from 0 to 1. */
  readonly fraction: number;
}

/**
 * Modified orbital branching (Ostrowski, Anjos and Vannelli, 2015), for units that are not merged. Identical ones with the
 * same fixings so far can swap schedules, so a node need only decide how many of them are on: fewer than b, with the
 * b-th and all later ones off, or at least b, with the first b on. Branching on one unit would just start its twin.
 */
export class Symmetry {
  /** By position: the positions of the free binaries of its unit, and those of each identical unit, its own among them. */
  private readonly places: { readonly own: readonly number[]; readonly twins: readonly number[][] }[] = [];

  constructor(
    search: Search,
    private readonly counts: Counts,
  ) {
    if (counts.isMerged) return;
    const byResource = search.fixings.map((): number[] => []);
    counts.all.forEach(({ members }, position) => byResource[members[0]].push(position));
    for (const members of identicalResources(search, counts.neighbourhood.fixings)) {
      const twins = members.map((k) => byResource[k]);
      for (const own of twins) for (const position of own) this.places[position] = { own, twins };
    }
  }

  split(position: number, branches: Branches, values: Float32Array): Split {
    const orbit = this.orbitOf(position, branches);
    const [least, most] = this.counts.rangeOf(position, branches);
    const total = sumOf(orbit, (other) => values[other]);
    const count = Math.min(orbit.length * most, Math.max(least + 1, Math.ceil(total - WHOLE)));
    const [fewer, more] = [new Map(branches), new Map(branches)];
    if (orbit.length === 1) {
      fewer.set(position, [least, count - 1]);
      more.set(position, [count, most]);
    } else {
      for (const other of orbit.slice(count - 1)) fewer.set(other, [0, 0]);
      for (const other of orbit.slice(0, count)) more.set(other, [1, 1]);
    }
    return { halves: [fewer, more], fraction: total - (count - 1) };
  }

  private orbitOf(position: number, branches: Branches): number[] {
    if (this.counts.isMerged) return [position];
    const { own, twins } = this.places[position];
    return twins
      .filter((twin) => twin.every((other, k) => branches.get(other)?.[0] === branches.get(own[k])?.[0]))
      .map((twin) => twin[own.indexOf(position)]);
  }
}
