import type { Run } from "../../core/run.js";
import type { LossPoint } from "../../network/dc/losses.js";
import type { Row } from "../../solver/model.js";
import type { ConicProgram } from "../../solver/program.js";
import type { LimitRow } from "./network.js";
import type { Problem } from "./problem.js";
import type { ByRequirement, Prices, RequirementKey } from "./requirement.js";
import type { Fixings } from "./resource.js";
import type { Schedule } from "./schedule.js";

/** The rows of a program whose duals make the prices. */
export interface PriceRows {
  /** The buses of an island may share one. Where nothing is required there is none: −1. */
  readonly own: ByRequirement<Row>;
  readonly limits: readonly LimitRow[];
}

/** The convex problem that is left with the commitment fixed, and its solution. */
export interface SolvedDispatch {
  /** Linear rows and a quadratic cost, in MW and $. Only `soc` adds cones. */
  readonly program: ConicProgram;
  readonly rows: PriceRows;
  /** Those of a dispatch: its commitment, but for the lazy binaries that it had no need to fix. */
  readonly fixings?: readonly Fixings[];
  /** Without cones, the active rows and bounds hold to rounding error. */
  readonly x: Float64Array;
  readonly duals: Float64Array;
  /** Set where the solver has seen that no other duals give other prices. */
  readonly hasUniqueDuals?: boolean;
  /** The same with a row for every limit that its flows reach. Nothing if the run ends first. */
  withLimitsReached?(run: Run): Promise<SolvedDispatch | undefined>;
}

/** By how much an elastic problem misses a requirement. A surplus is negative. */
export interface Miss extends RequirementKey {
  readonly period: number;
  readonly mw: number;
}

/** The least-cost schedule under one commitment. */
export interface Dispatched {
  readonly schedule: Schedule;
  readonly cost: number;
  /** One choice of valid prices with the commitment fixed. */
  readonly duals: Prices;
  /** Absent in an auction, which is solved without a program. */
  readonly dispatch?: SolvedDispatch;
  /** Set where the solver reached only a reduced accuracy. */
  readonly isRough?: boolean;
  /** With losses: the flows at which they have come to rest. */
  readonly lossPoints?: readonly LossPoint[];
  readonly misses?: readonly Miss[];
}

/** How a search ended, before its schedule is checked or its failure explained. */
export type Outcome =
  | (Dispatched & Pick<Clearing, "status" | "lowerBound" | "root">)
  | { readonly status: "infeasible" | "unbounded" | "stopped" | "failed" };

/** The least-cost schedule that the search found, checked against the input. Every pricing rule starts here. */
export interface Clearing extends Pick<Dispatched, "schedule" | "duals" | "dispatch" | "isRough"> {
  readonly problem: Problem;
  readonly status: "optimal" | "feasible";
  readonly message?: string;
  readonly warnings: readonly string[];
  /** Recomputed from the input, with every shortfall at its price. */
  readonly totalCost: number;
  readonly rampCost: number;
  /** The part of it that pays for overloads. */
  readonly penaltyCost: number;
  readonly lowerBound: number;
  /** The search's first relaxation, where it solved one. Its prices are only as exact as its bound needed. */
  readonly root?: { readonly prices: Prices; dispatch(): Schedule };
  /** Under `soc`: how far the dispatch is from an AC power flow, as the largest mismatch at a bus. */
  readonly acMismatchMva?: number;
}
