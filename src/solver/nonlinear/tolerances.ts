// When the nonlinear solver accepts an answer, and what it takes for rounding. The cost is scaled to a gradient of 10.

/** The error at which a point is `optimal`. It is below the 1e-6 to which a dispatch is checked afterwards. */
export const OPTIMALITY_TOLERANCE = 5e-7;
/** The error that a few more iterations try to reach, since prices gain from them. */
export const POLISHED_TOLERANCE = 1e-8;
/** The error that still gives an answer, of reduced accuracy, if the rows hold to the full tolerance. */
export const REDUCED_TOLERANCE = 1e-4;
/** Half the polished tolerance, so that products on the central path meet it. */
export const LEAST_BARRIER = 5e-9;
/** Variables this large mean that the cost has no floor, and duals this large that the rows have no solution nearby. */
export const DIVERGENCE = 1e10;
/** Bounds this close leave no interior, and fix their variable. */
export const FIXED_WIDTH = 1e-10;
/** Points this close in infeasibility and cost differ by rounding, and the line search cannot rank them. */
export const NOISE = 1e-6;
/** The relative residual of a Newton step. It need not be exact: the next one makes up for it. */
export const REFINEMENT_TOLERANCE = 1e-8;
