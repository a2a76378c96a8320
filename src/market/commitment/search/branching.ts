import { WHOLE } from "../../model/tolerances.js";
import type { Branches, Counts } from "./counts.js";
import type { Search } from "./state.js";

/** The rise of the bound per unit of fraction, over the times that a count was limited one way. */
interface Gain {
  sum: number;
  count: number;
}

interface Candidate {
  readonly position: number;
  readonly score: number;
  /** Whether the score rests on gains that were seen. */
  readonly isKnown: boolean;
}

/** Where to look for a count's gain: at itself, and then at the same resources in the periods around it. */
const NEIGHBOURS = [0, 1, -1, 2, -2];

/** Chooses the counts to branch on by pseudocosts: what limiting them, or their neighbours, has gained before. */
export class Branching {
  private readonly gains: readonly [down: Map<number, Gain>, up: Map<number, Gain>] = [new Map(), new Map()];
  /** By count: the value of a unit's capacity, which stands in until a gain has been seen. */
  private readonly guesses: readonly number[];

  constructor(
    { problem, typicalPrice }: Search,
    private readonly counts: Counts,
  ) {
    this.guesses = counts.all.map(({ members, binary }) => {
      const { minMw, maxMw } = problem.resources[members[0]].injectionRange(
        binary % problem.timeline.periods,
      );
      return typicalPrice * Math.max(1e-3, maxMw, -minMw);
    });
  }

  /**
   * The counts that are not whole and whose two branches promise most: so many with a known gain, and so many without.
   * With a width of 0, the one best of either kind. Families come before all else.
   */
  shortlist(values: Float32Array, branches: Branches, width: number): number[] {
    const { all } = this.counts;
    const open = [...values.keys()].filter((k) => spreadOf(values[k]) >= WHOLE && this.isOpen(k, branches));
    const families = open.filter((position) => all[position].isFamily);
    const candidates = (families.length > 0 ? families : open).map((position) => ({
      position,
      score: spreadOf(values[position]) * this.expected(position, false) * this.expected(position, true),
      isKnown: this.gainOf(position, true) !== undefined,
    }));
    const best = (among: readonly Candidate[], count: number): number[] =>
      among
        .toSorted((a, b) => b.score - a.score)
        .slice(0, count)
        .map(({ position }) => position);
    if (width === 0) return best(candidates, 1);
    const distinct = this.plateaus(candidates, values).map((plateau) => {
      const known = plateau.filter(({ isKnown }) => isKnown);
      return known.length > 0
        ? known.reduce((top, each) => (each.score > top.score ? each : top))
        : plateau[plateau.length >> 1];
    });
    return [true, false].flatMap((kind) =>
      best(
        distinct.filter(({ isKnown }) => isKnown === kind),
        width,
      ),
    );
  }

  /** Where all counts are whole: the least whole of those that are not decided, or −1. */
  undecided(values: Float32Array, branches: Branches): number {
    let chosen = -1;
    values.forEach((value, position) => {
      if (this.isOpen(position, branches) && (chosen < 0 || spreadOf(value) > spreadOf(values[chosen])))
        chosen = position;
    });
    return chosen;
  }

  record(position: number, isUp: boolean, fraction: number, rise: number): void {
    if (!Number.isFinite(rise)) return;
    const gains = this.gains[Number(isUp)];
    const { sum, count } = gains.get(position) ?? { sum: 0, count: 0 };
    const moved = Math.max(0.01, isUp ? 1 - fraction : fraction);
    gains.set(position, { sum: sum + Math.max(0, rise) / moved, count: count + 1 });
  }

  private isOpen(position: number, branches: Branches): boolean {
    const [least, most] = this.counts.rangeOf(position, branches);
    return least < most;
  }

  /** A count that keeps one value over some periods is mostly one decision, so one of them is worth a trial. */
  private plateaus(candidates: readonly Candidate[], values: Float32Array): Candidate[][] {
    const plateaus: Candidate[][] = [];
    candidates.forEach((candidate, k) => {
      const { position } = candidate;
      const goesOn =
        candidates[k - 1]?.position === position - 1 &&
        this.areNeighbours(position, -1) &&
        Math.abs(values[position] - values[position - 1]) < WHOLE;
      if (goesOn) plateaus[plateaus.length - 1].push(candidate);
      else plateaus.push([candidate]);
    });
    return plateaus;
  }

  private expected(position: number, isUp: boolean): number {
    const gain = this.gainOf(position, isUp);
    return gain ? gain.sum / gain.count + 1e-4 * this.guesses[position] : this.guesses[position];
  }

  private gainOf(position: number, isUp: boolean): Gain | undefined {
    for (const step of NEIGHBOURS) {
      const gain = this.gains[Number(isUp)].get(position + step);
      if (gain && this.areNeighbours(position, step)) return gain;
    }
    return undefined;
  }

  private areNeighbours(position: number, step: number): boolean {
    const [own, other] = [this.counts.all[position], this.counts.all[position + step]];
    return other.series === own.series && other.binary === own.binary + step;
  }
}

/** 0 for a whole number, and greatest halfway between two. */
function spreadOf(value: number): number {
  const fraction = value - Math.floor(value);
  return fraction * (1 - fraction);
}
