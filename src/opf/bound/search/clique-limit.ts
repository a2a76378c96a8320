// An iteration costs the sixth power of a clique's size, so on a large mesh the search begins with limited cliques.
import type { SizeEstimate } from "../../../polynomial/size.js";

/** The size of the relaxation under a limit on its cliques, or under none. */
export type SizeUnder = (limit: number | undefined) => SizeEstimate;

/** Up to about this size the cliques cost less than the rest of the relaxation. */
const FIRST_LIMIT = 16;
const GROWTH = 1.5;
/** Whole cliques are worth this many times the work of limited ones. */
const WORTH_OF_WHOLE = 2;

/** Undefined where the whole cliques cost little more. */
export function firstCliqueLimit(sizeUnder: SizeUnder): number | undefined {
  return unlessNeedless(FIRST_LIMIT, sizeUnder);
}

/**
 * The next limit after one whose solve took `seconds`. It is the same where there is none, and where the larger
 * relaxation would not fit in memory or in the time that is left.
 */
export function nextCliqueLimit(
  limit: number | undefined,
  sizeUnder: SizeUnder,
  seconds: number,
  remainingSeconds: number,
): number | undefined {
  if (limit === undefined) return limit;
  const next = unlessNeedless(Math.ceil(GROWTH * limit), sizeUnder);
  const size = sizeUnder(next);
  const expectedSeconds = (seconds * size.operations) / sizeUnder(limit).operations;
  return size.fits && expectedSeconds <= remainingSeconds ? next : limit;
}

function unlessNeedless(limit: number, sizeUnder: SizeUnder): number | undefined {
  const whole = sizeUnder(undefined);
  return whole.fits && whole.operations <= WORTH_OF_WHOLE * sizeUnder(limit).operations ? undefined : limit;
}
