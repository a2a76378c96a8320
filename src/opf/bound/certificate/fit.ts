import { sumOf } from "../../../core/sum.js";
import { type Multipliers, Unproven } from "../../../verifier/certificate.js";
import { lagrangianFloor } from "../../../verifier/lagrangian.js";
import type { Limits } from "../../../verifier/limits.js";

/** Each try lets the shift cost this many times more. */
const GROWTH = 5;
const TRIES = 12;

/** Multipliers as a solver gave them. */
export interface Draft {
  readonly multipliers: Multipliers;
  /** In the order of `multipliers.buses`: a further shift that is enough for what is known to lack there. */
  readonly shifts?: readonly number[];
}

export interface Fitted {
  readonly multipliers: Multipliers;
  /** What the verifier makes of them. */
  readonly floor: number;
}

/**
 * A solver's duals are inexact, so what should be a sum of squares may fall just short. A shift of every multiplier
 * of |V|² repairs that, at a small cost in the bound. This tries shifts from one that costs about `leastLoss` up,
 * until the verifier accepts one. Otherwise it gives the verifier's last complaint.
 */
export function fitMultipliers(
  limits: Limits,
  { multipliers: found, shifts = [] }: Draft,
  leastLoss: number,
  hasTime: () => boolean = () => true,
): Fitted | Unproven {
  const { buses = [], levelTwo } = found;
  const known = sumOf(shifts, (shift) => shift);
  for (let attempt = 1, shift = leastLoss / buses.length; ; attempt++, shift *= GROWTH) {
    const share = Math.min(1, (shift * buses.length) / known) || 0;
    const multipliers: Multipliers = {
      ...found,
      buses: buses.map(([id, p, q, w], k) => [id, p, q, w - shift - share * (shifts[k] ?? 0)]),
      ...(levelTwo && { levelTwo: { ...levelTwo, shift } }),
    };
    try {
      return { multipliers, floor: lagrangianFloor(limits, multipliers).toNumberBelow() };
    } catch (error) {
      if (!(error instanceof Unproven)) throw error;
      if (attempt === TRIES || !hasTime()) return error;
    }
  }
}
