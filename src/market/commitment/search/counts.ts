import { sumOf } from "../../../core/sum.js";
import { Expression, type Variable } from "../../../solver/expression.js";
import type { Formulation } from "../../formulation/formulate.js";
import type { Fixings, ResourceSchedule } from "../../model/resource.js";
import type { Fractions } from "./relax.js";
import type { Search } from "./state.js";

/** A part of the market to search: the binaries that stay free, and the resources that keep their whole schedules. */
export interface Neighbourhood {
  readonly fixings: readonly Fixings[];
  readonly frozen?: readonly (ResourceSchedule | undefined)[];
  /** Only then is its bound a bound of the market. */
  readonly isWholeMarket: boolean;
}

/** How many of some resources have one of their free binaries at 1. Every schedule makes it a whole number. */
export interface Count {
  readonly members: readonly number[];
  /** Its position in their fixings. */
  readonly binary: number;
  /** The same for the counts of one fleet, or of one family, in all periods. They stand together, in order. */
  readonly series: number;
  /** Whether it counts a whole family. */
  readonly isFamily: boolean;
}

/** The least and the greatest value that a node leaves to some counts, by their positions. */
export type Branches = ReadonlyMap<number, readonly [least: number, most: number]>;

/** The limits of two units of a family differ by at most this share of their maximum. */
const FAMILY_SPREAD = 0.06;

/**
 * What a search of a neighbourhood must make whole. Unless it is `merged`, that is each free binary. If it is, identical
 * units form a fleet that shares its variables, and units of about one size form a family. Closing one unit only makes
 * the relaxation open the next of its family, but a limit on how many are on moves the bound.
 */
export class Counts {
  readonly all: Count[] = [];
  /** Those of two members and more. With any, whole counts do not yet say which units are on. */
  readonly fleets: readonly (readonly number[])[];
  /** The share of the free resources that merging saves. */
  readonly mergedShare: number;
  /** The counts of fleets and single resources come first, and are so many. */
  private readonly ownCounts: number;

  constructor(
    search: Search,
    readonly neighbourhood: Neighbourhood,
    readonly isMerged: boolean,
  ) {
    const { fixings } = neighbourhood;
    const free = [...fixings.keys()].filter((k) => fixings[k].includes(null));
    const fleets = isMerged ? identicalResources(search, fixings) : free.map((k) => [k]);
    const families = isMerged ? findFamilies(search, fleets) : [];
    const familyOf = new Map(families.flatMap((family) => family.flat().map((k) => [k, family])));
    const freeIn = (family: readonly number[][], binary: number): number[][] =>
      family.filter(([k]) => fixings[k][binary] === null);
    const { periods } = search.problem.timeline;
    fleets.forEach((members, series) => {
      const family = familyOf.get(members[0]);
      fixings[members[0]].forEach((fixing, binary) => {
        const isFamily = family !== undefined && binary < periods && freeIn(family, binary).length === 1;
        if (fixing === null) this.all.push({ members, binary, series, isFamily });
      });
    });
    this.ownCounts = this.all.length;
    families.forEach((family, f) => {
      for (let binary = 0; binary < periods; binary++) {
        const open = freeIn(family, binary);
        if (open.length > 1)
          this.all.push({ members: open.flat(), binary, series: fleets.length + f, isFamily: true });
      }
    });
    this.fleets = fleets.filter((members) => members.length > 1);
    this.mergedShare = 1 - fleets.length / free.length;
  }

  rangeOf(position: number, branches: Branches): readonly [least: number, most: number] {
    return branches.get(position) ?? [0, this.all[position].members.length];
  }

  /** A variable for each count, in a formulation of this neighbourhood. */
  addTo({ model, binaries }: Formulation): Variable[] {
    return this.all.map(({ members, binary }) => {
      if (members.length === 1) return binaries[members[0]][binary].variables[0];
      const variable = model.addVariable(0, members.length);
      const sum = members.reduce((total, k) => total.add(binaries[k][binary]), new Expression());
      model.addZero(sum.addTerm(variable, -1), { kind: "count" });
      return variable;
    });
  }

  valuesAt(fractions: Fractions): Float32Array {
    return Float32Array.from(this.all, ({ members, binary }) => sumOf(members, (k) => fractions[k][binary]));
  }

  /** By resource and binary. The members of a fleet take equal shares. */
  fractionsAt(values: Float32Array): Fractions {
    const fractions = this.neighbourhood.fixings.map((own) => own.map(Number));
    this.all.slice(0, this.ownCounts).forEach(({ members, binary }, position) => {
      for (const k of members) fractions[k][binary] = values[position] / members.length;
    });
    return fractions;
  }

  /** With the binaries whose counts leave none of their members on, or all. */
  fixingsUnder(branches: Branches): Fixings[] {
    const fixings = this.neighbourhood.fixings.map((own) => [...own]);
    for (const [position, [least, most]] of branches) {
      const { members, binary } = this.all[position];
      if (most === 0 || least === members.length) for (const k of members) fixings[k][binary] = most > 0;
    }
    return fixings;
  }
}

export function wholeMarket(search: Search, isMerged: boolean): Counts {
  return new Counts(search, { fixings: search.fixings, isWholeMarket: true }, isMerged);
}

/** The resources with a free binary, in groups that can swap schedules. A lazy one stands alone. */
export function identicalResources(search: Search, fixings: readonly Fixings[]): number[][] {
  const alike = new Map<string | number, number[]>();
  search.problem.resources.forEach((resource, k) => {
    if (!fixings[k].includes(null)) return;
    const key = resource.isLazy ? k : resource.identity() + fixings[k].join();
    if (!alike.get(key)?.push(k)) alike.set(key, [k]);
  });
  return [...alike.values()];
}

/** Groups the fleets that have a guide by their limits. Any grouping is valid. */
function findFamilies({ guides }: Search, fleets: readonly number[][]): number[][][] {
  const families: { leastMw: number; sizeMw: number; fleets: number[][] }[] = [];
  for (const fleet of fleets) {
    const guide = guides[fleet[0]];
    if (!guide) continue;
    const { leastMw, sizeMw } = guide;
    const spreadMw = FAMILY_SPREAD * Math.abs(sizeMw);
    const near = families.find(
      (family) => Math.max(Math.abs(family.sizeMw - sizeMw), Math.abs(family.leastMw - leastMw)) <= spreadMw,
    );
    if (near) near.fleets.push(fleet);
    else families.push({ leastMw, sizeMw, fleets: [fleet] });
  }
  return families.map((family) => family.fleets);
}
