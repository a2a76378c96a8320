import type { CostPoint, Network } from "../../network/network.js";
import type { StartupCost } from "./market.js";

/** One value for all periods, or one for each. */
export type ByPeriod<T = number> = T | readonly T[];

/** A market as plain objects. */
export interface MarketInput {
  readonly name?: string;
  /** Default: the length of the first list among `demand` and `loads`, or 1. */
  readonly periods?: number;
  /**
   * MW. With a network and no `loads`, it is spread in proportion to the network's own loads, which are also the
   * default. With `loads`, it scales them. Without a network the default is 0: a two-sided market.
   */
  readonly demand?: ByPeriod;
  readonly units: readonly UnitInput[];
  /** Spinning reserve: MW for the whole market, or zones. */
  readonly reserves?: ByPeriod | readonly ReserveInput[];
  readonly network?: Network;
  readonly loads?: readonly LoadInput[];
  readonly warnings?: readonly string[];
}

export interface LoadInput {
  readonly bus: number;
  readonly mw: ByPeriod;
  readonly mvar?: ByPeriod;
}

export interface ReserveInput {
  readonly name: string;
  readonly requirementMw: ByPeriod;
  /** Names of the units that may serve it. Default: all sellers of weight 1 that are not `renewable`. */
  readonly units?: readonly string[];
}

export interface UnitInput {
  readonly name: string;
  /** So many identical units, named `name#1`, `name#2`, … if more than one. */
  readonly count?: number;
  /** A buyer's `marginalCost` and `costCurve` are what it bids, and count as negative costs. */
  readonly side?: "sell" | "buy";
  /** The market receives weight·output. For a buyer it is positive, and the market gives that much. Default 1. */
  readonly weight?: number;
  readonly bus?: number;
  readonly minMw?: ByPeriod;
  /** Required, unless there is a `restriction`. */
  readonly maxMw?: ByPeriod;
  /** The general bidder of Kuang's equation 4.1: g·output + h·on ≥ b, with output ≥ 0 whether on or off. */
  readonly restriction?: { readonly g: number; readonly h: number; readonly b: number };
  /** Always on and holding no reserve. */
  readonly renewable?: boolean;
  readonly mustRun?: ByPeriod<boolean>;
  /** `false` keeps it off. */
  readonly available?: ByPeriod<boolean>;

  /** $/MWh. Default 0. */
  readonly marginalCost?: number;
  /** In place of `marginalCost`: points of a convex curve of total cost. The end segments extend beyond them. */
  readonly costCurve?: readonly CostPoint[];
  /** $ for each period on. */
  readonly noLoadCost?: number;
  readonly quadraticCost?: number;
  readonly rampCost?: number;
  /** $ a start, or a list by periods off. */
  readonly startupCost?: number | readonly StartupCost[];
  readonly shutdownCost?: number;

  readonly rampUpMw?: number;
  readonly rampDownMw?: number;
  readonly startupMw?: number;
  readonly shutdownMw?: number;
  readonly minUp?: number;
  readonly minDown?: number;
  /** Default `false`, so that a unit which opens pays to start; `true` for a renewable. */
  readonly initiallyOn?: boolean;
  /** How long it has been on, or off. Default: for ever. */
  readonly initialPeriods?: number;
  /** The output before the first period. Default: 0 if off, the first minimum if on. */
  readonly previousMw?: number;

  readonly maxReserveMw?: number;
  /** Default: 0 for both. */
  readonly minMvar?: number;
  readonly maxMvar?: number;
}
