import type { Result, Status } from "../../core/result.js";
import type { ProgramSize } from "../../solver/program.js";
import type { PolynomialMethod } from "./relaxation/catalogue.js";
import type { PolynomialProblem } from "./problem/problem.js";

/** What one relaxation gave. */
export interface MethodResult {
  method: PolynomialMethod;
  /** `skipped` under `all`, for a method that does not apply or would not fit in memory. */
  status: Status | "skipped";
  message?: string;
  degree: number | null;
  /** From below when minimizing, and from above when maximizing. */
  bound: number | null;
  certified: boolean;
  size: ProgramSize | null;
  iterations: number;
  seconds: number;
}

/**
 * The optimum lies between the two bounds. When minimizing, the relaxation gives the lower one and `point` the
 * upper one; when maximizing it is the other way round. The status is that of the relaxation.
 */
export interface PolynomialResult extends Result {
  method: PolynomialMethod | "all";
  /** Under `all`, this and `size` are those of the method with the best bound. */
  degree: number | null;
  polya: number;
  sense: PolynomialProblem["sense"];
  lowerBound: number | null;
  /** Whether the relaxation's bound, or its finding of infeasibility, is proven. */
  certified: boolean;
  upperBound: number | null;
  /** Of the value at `point`. */
  gapPercent: number | null;
  /** Whether the bound is certified, and within 1e-5·(1 + |value|) of the value at `point`. */
  provenOptimal: boolean;
  /** The best feasible point found, by variable. */
  point: Record<string, number> | null;
  size: ProgramSize | null;
  /** One entry, or under `all` one for each method. */
  methods: MethodResult[];
}
