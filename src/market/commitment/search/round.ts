import type { Commitment } from "../../model/schedule.js";
import type { Fractions } from "./relax.js";
import type { Search } from "./state.js";

/**
 * Rounds fractional binaries to a commitment that each unit can follow. A unit is wanted where its fraction, together
 * with the capacity that earlier units have rounded away, passes `threshold`; so the total capacity is about kept.
 */
export function roundBinaries(search: Search, fractions: Fractions, threshold: number): Commitment {
  const { resources, timeline } = search.problem;
  const owedMw = new Float64Array(timeline.periods);
  const size = (k: number): number => search.guides[k]?.sizeMw ?? 0;
  const commitment: (readonly boolean[])[] = [];
  // The small units come last, to make up for the large ones.
  for (const k of Array.from(resources.keys()).sort((a, b) => size(b) - size(a) || a - b)) {
    const [fixings, guide] = [search.fixings[k], search.guides[k]];
    if (!guide || !fixings.includes(null)) {
      commitment[k] = fixings.map((fixing, j) => fixing ?? fractions[k][j] > 0.5);
      continue;
    }
    const capacityMw = timeline.series((t) => Math.max(0, resources[k].injectionRange(t).maxMw));
    const wishes = fractions[k].map((fraction, j) => {
      if (fraction > 0.999) return 100;
      if (!(fraction > 0.001)) return -0.1;
      const wanted = fraction + (capacityMw[j] > 0 ? owedMw[j] / capacityMw[j] : 0);
      return wanted > threshold ? 1 + fraction : -0.1 * (1 - fraction);
    });
    commitment[k] = guide.bestCommitment(wishes);
    capacityMw.forEach((mw, t) => (owedMw[t] += mw * (fractions[k][t] - Number(commitment[k][t]))));
  }
  return commitment;
}

/** A commitment that each unit can follow, near one that perhaps it cannot. */
export function nearestCommitment(search: Search, commitment: Commitment): Commitment {
  const fractions = search.fixings.map((own, k) => own.map((_, j) => (commitment[k]?.[j] ? 1 : 0)));
  return roundBinaries(search, fractions, 0.5);
}
