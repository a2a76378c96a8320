import type { Problem } from "../../model/problem.js";
import { WHOLE } from "../../model/tolerances.js";
import type { Branches, FreeBinary, Neighbourhood } from "./nodes.js";

/** A decision about one binary, and about the same binary of the units that could take its unit's place. */
export interface Split {
  /** The positions that each branch decides: those that it turns off, and those that it turns on. */
  readonly off: readonly number[];
  readonly on: readonly number[];
  /** How far the relaxation is from the first branch, from 0 to 1. */
  readonly fraction: number;
}

/**
 * Modified orbital branching (Ostrowski, Anjos and Vannelli, 2015). Identical units with the same
 * fixings so far can swap schedules, so a node need only decide how many of them are on: fewer than b, with the
 * b-th and all later ones off, or at least b, with the first b on. Branching on one unit would just start its twin.
 */
export class Symmetry {
  /** By position: the positions of the free binaries of its unit, and those of each identical unit, its own among them. */
  private readonly places: { readonly own: readonly number[]; readonly twins: readonly number[][] }[] = [];

  constructor(problem: Problem, { fixings }: Neighbourhood, binaries: readonly FreeBinary[]) {
    const byResource = new Map<number, number[]>();
    binaries.forEach(({ resource }, position) =>
      byResource.set(resource, [...(byResource.get(resource) ?? []), position]),
    );
    const alike = new Map<string, number[][]>();
    for (const [resource, own] of byResource) {
      const key = problem.resources[resource].identity() + fixings[resource].join();
      const twins = alike.get(key) ?? [];
      alike.set(key, twins);
      twins.push(own);
      for (const position of own) this.places[position] = { own, twins };
    }
  }

  split(position: number, branches: Branches, fractions: Float32Array): Split {
    const { own, twins } = this.places[position];
    const orbit = twins
      .filter((twin) => twin.every((other, k) => branches.get(other) === branches.get(own[k])))
      .map((twin) => twin[own.indexOf(position)]);
    const total = orbit.reduce((sum, other) => sum + fractions[other], 0);
    const count = Math.min(orbit.length, Math.max(1, Math.ceil(total - WHOLE)));
    return { off: orbit.slice(count - 1), on: orbit.slice(0, count), fraction: total - (count - 1) };
  }
}
