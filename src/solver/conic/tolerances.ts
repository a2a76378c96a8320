// When the conic solver accepts an answer, and what it takes for rounding. All are in the units of the scaled problem.

/** The relative residuals and gap of an optimal point, by default: about half the digits of a double. */
export const OPTIMALITY_TOLERANCE = 1e-8;
/** How nearly a ray must show that there is no solution, or no floor. */
export const RAY_TOLERANCE = 1e-8;
/** What still counts as an answer, or as a ray, when no more progress is possible. */
export const REDUCED_TOLERANCE = 5e-5;
/** A cost this near zero, where the largest coefficient is 1, is judged by its absolute gap. */
export const SMALL_COST = 1e-2;
/** A shorter step changes no digit that the tolerances see, and ends the solve. */
export const SHORTEST_STEP = 1e-7;
/** A row's constant below this share of the fixed variables' terms that made it is their rounding, and counts as 0. */
export const CONSTANT_NOISE = 1e-13;
