import type { Neighbourhood } from "../hierarchy/circuit/neighbourhood.js";
import type { Strengthening } from "../hierarchy/hermitian/sdp.js";
import { type RelaxationErrors, worstFirst } from "./errors.js";

/** A round caps at least this many buses, if it can, and raises half as many. */
export const BATCH = 16;
/** Level 2 costs the 12th power of a basis's variables, so the larger bases wait until the smaller are all in. */
const BASIS_SIZES = [5, 6, 7];

/** Also caps the worst of the other buses: half as many again. The same strengthening if there are none. */
export function capWorst(
  strengthening: Strengthening,
  neighbourhoods: readonly Neighbourhood[],
  errors: RelaxationErrors,
): Strengthening {
  const known = new Set(strengthening.capped);
  const added = worstFirst(errors.buses)
    .map((bus) => neighbourhoods[bus])
    .filter((around) => !known.has(around))
    .slice(0, Math.max(BATCH, known.size / 2));
  return added.length === 0
    ? strengthening
    : { ...strengthening, capped: [...strengthening.capped, ...added] };
}

/** Also raises the buses that are still the worst though `tried` capped them. */
export function raiseWorst(
  strengthening: Strengthening,
  tried: Strengthening,
  errors: RelaxationErrors,
): Strengthening {
  const waiting = new Map(tried.capped.map((around) => [around.bus, around]));
  for (const { bus } of strengthening.raised) waiting.delete(bus);
  const worst = worstFirst(errors.buses).flatMap((bus) => waiting.get(bus) ?? []);
  for (const most of BASIS_SIZES) {
    const added = worst.filter(({ buses, passive }) => buses.length - Number(passive) <= most);
    if (added.length > 0)
      return { ...strengthening, raised: [...strengthening.raised, ...added.slice(0, BATCH / 2)] };
  }
  return strengthening;
}
