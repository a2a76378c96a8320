import type { Group } from "./groups.js";
import { highest, lowest } from "./offer.js";

/** Groups of about one size, by position. */
export type Family = readonly number[];

/** The largest unit of a family is at most this many times its smallest. */
const SPREAD = 1.3;

/**
 * Where many units are nearly alike, closing one only makes the relaxation open the next, and the bound stays put.
 * Limiting how many of their family are on does move it.
 */
export function findFamilies(groups: readonly Group[]): Family[] {
  const sizeOf = (g: number): number => lowest(groups[g].on) + highest(groups[g].on);
  const free = [...groups.keys()].filter((g) => groups[g].fewest < groups[g].most);
  const families: number[][] = [];
  for (const g of free.sort((a, b) => sizeOf(a) - sizeOf(b))) {
    const last = families.at(-1);
    const ratio = last ? sizeOf(g) / sizeOf(last[0]) : 0;
    if (last && ratio <= SPREAD && ratio >= 1 / SPREAD) last.push(g);
    else families.push([g]);
  }
  return families.filter((family) => family.length > 1);
}

export function familyTotal(family: Family, counts: ArrayLike<number>): number {
  return family.reduce((sum, g) => sum + counts[g], 0);
}
