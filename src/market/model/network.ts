import type { ContingencySummary, Security } from "../../network/dc/contingencies.js";
import type { FlowLimit } from "../../network/dc/limits.js";
import type { LossPoint } from "../../network/dc/losses.js";
import type { FlowMonitor } from "../../network/dc/monitor.js";
import type { GridDcLine } from "../../network/grid.js";
import type { Row } from "../../solver/model.js";

/** A market's network as its programs see it. A session keeps it from one clearing to the next. */
export interface MarketNetwork {
  readonly security: Security;
  readonly outages?: { readonly summary: ContingencySummary; readonly warnings: readonly string[] };
  /** Each period's grid and limits, and the one pool of limits that the search, the dispatch and the rules share. */
  readonly monitor: FlowMonitor;
  /** By period. */
  readonly dcLines: readonly (readonly GridDcLine[])[];
  /** The buses and periods, as node·periods + period, where load was shed or spilled of late, or nearly so. */
  readonly shedPlaces: Set<number>;
  /** With losses: by period, the flows of the best dispatch so far. */
  lossPoints?: readonly LossPoint[];
  /** How programs state the DC model. By default each period takes the form that suits it. */
  readonly form?: "angles" | "factors";
}

/** A limit on flows in a program. */
export interface LimitRow {
  readonly limit: FlowLimit;
  readonly row: Row;
  /** By node, the MW that the flow gains for each MW supplied there. Absent where each bus has a balance of its own. */
  readonly shiftFactors?: Float64Array;
  /** The MW in one unit of the row, if it is not 1. */
  readonly unitMw?: number;
}

/** In $ for each MW and period. */
export interface ShadowPrice {
  readonly limit: FlowLimit;
  readonly price: number;
}
