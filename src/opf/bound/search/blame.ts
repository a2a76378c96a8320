import type { Grid } from "../../../network/grid.js";
import { type BusPair, impedanceMagnitude } from "../../../network/pairs.js";
import type { DispatchPrices } from "../../solution/solution.js";
import type { Relaxed } from "../jobs/relax.js";

/** An invented loss below this, in per unit, is the solver's noise. */
const LEAST_LOSS = 1e-7;
/** What has less than this share of the largest blame is not worth a step. */
const LEAST_SHARE = 1e-4;

/** A guess at how much of the gap is due to each pair and each bus. Only the order matters. */
export interface Blame {
  readonly pairs: readonly number[];
  readonly buses: readonly number[];
}

/**
 * The current that a relaxed point invents on each pair, at what it is worth. Most invented losses are harmless:
 * they burn reactive power where it is free. Those that hold the gap open are worth much at the prices of the AC
 * dispatch, move the relaxation's prices away from those, or press against a cut. They also loosen the loops that
 * their branch is in, which is worth much where prices differ across it. Without prices all count alike.
 */
export function findBlame(
  grid: Grid,
  pairs: readonly BusPair[],
  relaxed: Relaxed,
  prices: DispatchPrices | undefined,
): Blame {
  const { buses = [], ratings = [], boxes = [] } = relaxed.draft?.multipliers ?? {};
  const cutWeights = new Map<number, number>();
  for (const [terminal, place, , , , weight] of [...ratings, ...boxes]) {
    if (terminal !== "bus") cutWeights.set(place - 1, weight + (cutWeights.get(place - 1) ?? 0));
  }
  const byPair = pairs.map(({ from, to, branches }, pair) => {
    const invented = relaxed.errors?.[pair].invented ?? 0;
    if (invented < LEAST_LOSS) return 0;
    if (!prices) return invented;
    const branch = grid.branches[branches[0]];
    const lossPrice = (p: (bus: number) => number, q: (bus: number) => number): number =>
      (branch.resistance * (p(from) + p(to)) + branch.reactance * (q(from) + q(to))) / 2 || 0;
    const exact = lossPrice(
      (bus) => prices.p[bus],
      (bus) => prices.q[bus],
    );
    const own =
      grid.baseMva *
      lossPrice(
        (bus) => buses[bus][1],
        (bus) => buses[bus][2],
      );
    const priceStep = Math.hypot(prices.p[from] - prices.p[to], prices.q[from] - prices.q[to]) || 0;
    const loop = priceStep * impedanceMagnitude(branch);
    const worth = Math.abs(exact) + Math.abs(exact - own) + loop + (cutWeights.get(branch.row) ?? 0);
    return (worth * invented) / impedanceMagnitude(branch);
  });
  const byBus = grid.buses.map(() => 0);
  pairs.forEach(({ from, to }, pair) => {
    byBus[from] += byPair[pair];
    byBus[to] += byPair[pair];
  });
  return { pairs: byPair, buses: byBus };
}

/** The positions of the blames that matter, the largest first. */
export function worstFirst(blames: readonly number[]): number[] {
  const floor = LEAST_SHARE * blames.reduce((a, b) => Math.max(a, b), 0);
  return [...blames.keys()].filter((k) => blames[k] > floor).sort((a, b) => blames[b] - blames[a]);
}
