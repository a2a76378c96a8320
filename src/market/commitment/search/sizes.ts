// The sizes of market, in free binaries, at which the search changes its ways.

/** A market with at most so many is small. By default it is solved exactly, if that is quick. */
export const SMALL_BINARIES: number = 200;
/** With more, a relaxation takes long enough to need a schedule before it, and HiGHS's root takes many seconds. */
export const LARGE_BINARIES: number = 1000;
/** With more, the simplex method needs minutes for the root, so the neighbourhoods are the best hope. */
export const HUGE_BINARIES: number = 8000;
