import type { Commitment } from "./schedule.js";

/** The relative gap at which a search ends, unless the market is small enough to be solved exactly. */
export const DEFAULT_GAP: number = 0.001;

export interface SearchOptions {
  readonly gapPercent?: number;
  /** Default 1. */
  readonly threads?: number;
  /** A commitment to try first. An auction has no need of one. */
  readonly hint?: Commitment;
}
