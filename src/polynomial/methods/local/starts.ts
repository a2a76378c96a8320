import type { Interval } from "../../interval.js";
import type { Monomial } from "../../monomial.js";

/** The moments of x − `origin`. */
export interface SolvedMoments {
  readonly origin: readonly number[];
  moment(monomial: Monomial): number | undefined;
}

/**
 * The first moments are the minimizer if the relaxation is exact and there is only one. Where there are several,
 * they are an average, and the covariances with the widest variable point towards the minimizers. The rest are
 * scattered by the spread of the moments and over the box.
 */
export function* startingPoints(
  box: readonly Interval[],
  hint: SolvedMoments | undefined,
  scattered: number,
): Generator<{ start: number[]; warm: boolean }> {
  const moment = (monomial: Monomial): number | undefined =>
    Number.isFinite(hint?.moment(monomial)) ? hint?.moment(monomial) : undefined;
  const covariance = (j: number, k: number): number => {
    const product = (moment([j]) ?? 0) * (moment([k]) ?? 0);
    return (moment(j < k ? [j, k] : [k, j]) ?? product) - product;
  };
  const inBox = (k: number, value: number): number => Math.min(box[k][1], Math.max(box[k][0], value));
  const mean = box.map((_, k) => inBox(k, (moment([k]) ?? 0) + (hint?.origin[k] ?? 0)));
  const spread = box.map((_, k) => Math.sqrt(Math.max(0, covariance(k, k))));
  yield { start: mean, warm: true };
  const widest = spread.reduce((best, size, k) => (size > spread[best] ? k : best), 0);
  for (const sign of spread[widest] > 0 ? [1, -1] : []) {
    yield {
      start: mean.map((value, k) => inBox(k, value + (sign * covariance(k, widest)) / spread[widest])),
      warm: true,
    };
  }
  // Lehmer's generator, so that a result can be repeated.
  let state = 1;
  const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let round = 0; round < scattered; round++) {
    const start = box.map(([lower, upper], k) => {
      if (round % 2 === 0 && spread[widest] > 0) return inBox(k, mean[k] + spread[k] * (4 * random() - 2));
      const reach = (1 + Math.abs(mean[k])) * (1 + round / 4);
      const [from, to] =
        upper - lower < Infinity ? [lower, upper] : [inBox(k, mean[k] - reach), inBox(k, mean[k] + reach)];
      return from + (to - from) * random();
    });
    yield { start, warm: round % 4 < 2 };
  }
}
