import type { Problem } from "../../model/problem.js";
import { WHOLE } from "../../model/tolerances.js";
import type { Branches, FreeBinary } from "./nodes.js";

/** The rise of the bound per unit of fraction, over the times that a binary was decided one way. */
interface Gain {
  sum: number;
  count: number;
}

/** Where to look for a binary's gain: at itself, and then at the same resource in the periods around it. */
const NEIGHBOURS = [0, 1, -1, 2, -2];

/** Chooses the binary to branch on by pseudocosts: what deciding it, or its neighbours, has gained before. */
export class Branching {
  private readonly binaries: readonly FreeBinary[];
  private readonly gains: readonly [off: Map<number, Gain>, on: Map<number, Gain>] = [new Map(), new Map()];
  /** By free binary: the value of its capacity, which stands in until a gain has been seen. */
  private readonly guesses: readonly number[];

  constructor({ resources, timeline }: Problem, binaries: readonly FreeBinary[], typicalPrice: number) {
    this.binaries = binaries;
    this.guesses = binaries.map(({ resource, binary }) => {
      const { minMw, maxMw } = resources[resource].injectionRange(binary % timeline.periods);
      return typicalPrice * Math.max(1e-3, maxMw, -minMw);
    });
  }

  /** The binary whose two branches promise most; a whole one only if there is no other; −1 if all are decided. */
  choose(fractions: Float32Array, branches: Branches): number {
    let [chosen, best] = [-1, -Infinity];
    fractions.forEach((fraction, position) => {
      if (branches.has(position)) return;
      const spread = fraction * (1 - fraction);
      const score =
        spread < WHOLE ? spread - 1 : spread * this.expected(position, false) * this.expected(position, true);
      if (score > best) [chosen, best] = [position, score];
    });
    return chosen;
  }

  record(position: number, on: boolean, fraction: number, rise: number): void {
    if (!Number.isFinite(rise)) return;
    const gains = this.gains[Number(on)];
    const { sum, count } = gains.get(position) ?? { sum: 0, count: 0 };
    const moved = Math.max(0.01, on ? 1 - fraction : fraction);
    gains.set(position, { sum: sum + Math.max(0, rise) / moved, count: count + 1 });
  }

  private expected(position: number, on: boolean): number {
    const { resource, binary } = this.binaries[position];
    for (const step of NEIGHBOURS) {
      const gain = this.gains[Number(on)].get(position + step);
      const other = this.binaries[position + step];
      if (gain && other.resource === resource && other.binary === binary + step) {
        return gain.sum / gain.count + 1e-4 * this.guesses[position];
      }
    }
    return this.guesses[position];
  }
}
