import type { Moments } from "../../../polynomial/moments.js";
import { MonomialMap } from "../../../polynomial/monomial-map.js";
import { addAgreement, type LocalBasis } from "./local-basis.js";

/** For each bus, the positions of the bases that hold it. */
function basesByBus(bases: readonly LocalBasis[]): number[][] {
  const byBus: number[][] = [];
  bases.forEach(({ buses }, k) => buses.forEach((bus) => (byBus[bus] ??= []).push(k)));
  return byBus;
}

/** Ties the moments of degree 2 of each basis to those of the smallest clique around it, each moment once. */
export function attachToCliques(
  moments: Moments,
  bases: readonly LocalBasis[],
  cliques: readonly LocalBasis[],
): void {
  const byBus = basesByBus(cliques);
  const tied = new MonomialMap<true>();
  for (const basis of bases) {
    const clique = byBus[basis.buses[0]]
      .map((k) => cliques[k])
      .filter(({ buses }) => basis.buses.every((bus) => buses.includes(bus)))
      .reduce((best, other) => (other.buses.length < best.buses.length ? other : best));
    const monomials = basis.balancedMonomials(1).filter((monomial) => !tied.get(monomial));
    for (const monomial of monomials) tied.set(monomial, true);
    addAgreement(moments, basis, clique, monomials);
  }
}

/** Makes overlapping bases agree on the moments of degree 4 of the buses that they share. */
export function addQuarticAgreements(
  moments: Moments,
  bases: readonly LocalBasis[],
  basisOf: (buses: readonly number[]) => LocalBasis,
): void {
  const byBus = basesByBus(bases);
  const overlaps = bases.flatMap(({ buses }, first) => {
    const earlier = new Set(buses.flatMap((bus) => byBus[bus].filter((second) => second < first)));
    return [...earlier].map((second) => ({
      first,
      second,
      shared: buses.filter((bus) => bases[second].buses.includes(bus)),
    }));
  });
  const made = bases.map((): { other: number; shared: number[] }[] => []);
  for (const { first, second, shared } of overlaps.sort((a, b) => b.shared.length - a.shared.length)) {
    // Agreement passes along a chain of bases that all share these buses.
    const reached = new Set([first]);
    for (const basis of reached) {
      for (const next of made[basis])
        if (shared.every((bus) => next.shared.includes(bus))) reached.add(next.other);
    }
    if (reached.has(second)) continue;
    made[first].push({ other: second, shared });
    made[second].push({ other: first, shared });
    addAgreement(moments, bases[first], bases[second], basisOf(shared).balancedMonomials(2));
  }
}
