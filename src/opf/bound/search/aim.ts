// Tightening sets aside the dispatches that cost more than a cutoff. The lower that is, the tighter the limits, but no
// bound can pass it. So the search aims at the target, unless the time left plainly allows only a larger gap.

/** A round of tightening leaves about this share of the gap. */
const LEFT_BY_A_ROUND = 0.75;
/** The target is given up only after this share of the time, and only for a gap of this many times its size. */
const TRIAL_SHARE = 1 / 3;
const FAR_OFF = 2;

export interface Pace {
  readonly elapsedSeconds: number;
  readonly remainingSeconds: number;
  /** Of a round of tightening, with the solve after it. */
  readonly roundSeconds: number;
}

/** The gap that the next round of tightening should aim at. All gaps are in percent. */
export function aimedGap(
  target: number,
  gap: number,
  { elapsedSeconds, remainingSeconds, roundSeconds }: Pace,
): number {
  if (elapsedSeconds < TRIAL_SHARE * (elapsedSeconds + remainingSeconds)) return target;
  const reachable = gap * LEFT_BY_A_ROUND ** Math.max(1, remainingSeconds / roundSeconds);
  return reachable > FAR_OFF * target && reachable < Infinity ? reachable : target;
}
