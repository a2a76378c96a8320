import type { Result, Status } from "../../core/result.js";
import type { ProgramSize } from "../../solver/program.js";
import type { Certificate } from "../../verifier/certificate.js";
import type { BoundMethod } from "../hierarchy/plan.js";
import type { Diagnosis } from "../convex/diagnosis.js";
import type { DispatchTables } from "../results/priced.js";

/** One relaxation that was solved on the way. Costs are in $/h. */
export interface BoundStep {
  /** For a person, such as "sdp level 2 at 12 buses". */
  label: string;
  method: BoundMethod;
  level: number;
  /** `optimal` where the step's bound is its relaxation's optimum, to 0.01%. */
  status: Status;
  /** This step's own bound, which an earlier one may beat. */
  lowerBound: number | null;
  /** Between this step's bound and the final upper bound. */
  gapPercent: number | null;
  /** Of a semidefinite step: see `RankOneDistance`. */
  rankOneDistance: number | null;
  size: ProgramSize;
  iterations: number;
  /** To build and solve this step. */
  seconds: number;
}

/** How far the matrix W = V·V* of a semidefinite relaxation is from rank one, at which it is a dispatch. */
export interface RankOneDistance {
  /** The smaller eigenvalue over the larger, of the worst 2×2 block of two joined buses. 0 exactly at rank one. */
  distance: number;
  /** The losses that no flow explains, over all branches. */
  inventedMva: number;
  /** The same by bus, the worst first. A branch's loss counts half at each end. Buses without any are left out. */
  buses: { id: number; distance: number; inventedMva: number }[];
}

/** Bounds on the least cost of an AC dispatch, in $/h. */
export interface BoundResult extends Result {
  /** What was asked for, unless the run ended before it. Under a target gap, what gave the best bound. */
  method: BoundMethod;
  level: number;
  dense: boolean;
  /** No AC dispatch costs less. */
  lowerBound: number | null;
  /** Whether the lower bound is proven from a dual vector, rounding included, and not only the solver's estimate. */
  certified: boolean;
  /** The cost of a dispatch that passed a separate check of the AC equations. */
  upperBound: number | null;
  /** In percent of the upper bound. */
  gapPercent: number | null;
  targetGapPercent: number | null;
  /** The conic program of `method` and `level`. */
  size: ProgramSize;
  /** The dissertation's dense hierarchy with the same cone and level. */
  denseSize: { variables: number | null; constraints: number | null; cones: number | null };
  /** Of the conic solver, over all steps. */
  iterations: number;
  steps: BoundStep[];
  /** Of the semidefinite step with the best bound, if there is one. */
  rankOne: RankOneDistance | null;
  /** Only if asked for; `null` where none could be made, and a warning says why. */
  certificate?: Certificate | null;
  /** The claim of the certificate, which may be below `lowerBound`. Only if a certificate was asked for. */
  certificateBound?: number | null;
  /** The dispatch of the upper bound, as `solveOpf` gives it. */
  solution: (DispatchTables & { maxViolation: number }) | null;
  /** Set where no dispatch exists, or none was found, and the cause is known. */
  diagnosis: Diagnosis | null;
}
