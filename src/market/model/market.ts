import type { Network } from "../../network/network.js";

/** One value for each period. Periods are an hour long, and counted from 0 in code and from 1 in results. */
export type Series = readonly number[];

/** Everything that is offered and demanded, validated and with every default filled in. See `createMarket`. */
export interface Market {
  readonly name: string;
  readonly periods: number;
  /** Fixed demand: sales less purchases. With a network it is the sum of `loads`. */
  readonly demandMw: Series;
  readonly units: readonly Unit[];
  readonly reserves: readonly ReserveZone[];
  /** Its buses, branches and DC lines count. Its own generators and loads do not: `units` and `loads` do. */
  readonly network?: Network;
  /** Where the demand is, a bus at most once. Empty without a network. */
  readonly loads: readonly Load[];
  /** What the reader could not model. Every result repeats these. */
  readonly warnings: readonly string[];
}

export interface Load {
  /** A bus id. */
  readonly bus: number;
  readonly mw: Series;
  readonly mvar: Series;
}

/** A requirement for spinning reserve. A unit's reserve counts in every zone that it belongs to. */
export interface ReserveZone {
  readonly name: string;
  readonly requirementMw: Series;
}

/**
 * A seller or a buyer. With output P and reserve R it pays, in each period,
 *
 *     max over costLines of (intercept + slope·P) + quadraticCost·P²    while it is on,
 *     rampCost·(P − previous P)²                                       on or off,
 *
 * and for each start and stop. While it is on, minMw ≤ P and P + R ≤ maxMw. A renewable plant is a unit that is
 * always on, with limits that vary.
 */
export interface Unit {
  readonly name: string;
  /** A bus id. Without a network it has no effect, and may be `null`. */
  readonly bus: number | null;
  /** The market receives weight·P: 1 from a seller, −1 from a buyer (a in Kuang's equation 4.1). Never 0. */
  readonly weight: number;
  readonly minMw: Series;
  /** Infinite only where the unit is forced on, or in an auction (see `isAuction`). */
  readonly maxMw: Series;
  /** By period: `true` if it must be on, `false` if it must be off, `null` if the market decides. */
  readonly forced: readonly (boolean | null)[];
  /**
   * The limits of P while off, at the cost slope·P + quadraticCost·P². Only a general bidder of equation 4.1
   * has them, in an auction and with one cost line. Any other unit that is off has P = 0.
   */
  readonly offRange?: Range;

  /** At least one, by rising slope. A buyer's slopes are minus its bids. */
  readonly costLines: readonly CostLine[];
  readonly quadraticCost: number;
  readonly rampCost: number;
  /** At least one, by rising lag and cost. A start pays the last whose lag it has been off for, or else the first. */
  readonly startupCosts: readonly StartupCost[];
  readonly shutdownCost: number;

  /** On in two periods running: P + R − previous P ≤ rampUpMw. In a start: P + R ≤ minMw + rampUpMw. */
  readonly rampUpMw: number;
  /** On in two periods running: previous P − P ≤ rampDownMw. Before a stop: P ≤ minMw + rampDownMw. */
  readonly rampDownMw: number;
  /** The limit on P + R in the period of a start. */
  readonly startupMw: number;
  /** The limit on P + R in the last period before a stop. */
  readonly shutdownMw: number;
  /** In periods, 1 or more. The end of the horizon cuts them short. */
  readonly minUp: number;
  readonly minDown: number;
  readonly initial: InitialState;

  /** Positions in `Market.reserves`. With none, R = 0. */
  readonly reserveZones: readonly number[];
  readonly maxReserveMw: number;
  /** Reactive limits while on, for the `soc` model. A unit that is off gives none. */
  readonly minMvar: number;
  readonly maxMvar: number;
}

export interface Range {
  readonly minMw: number;
  readonly maxMw: number;
}

export interface CostLine {
  /** $/MWh */
  readonly slope: number;
  /** $ a period */
  readonly intercept: number;
}

export interface StartupCost {
  /** Periods off. */
  readonly lag: number;
  readonly cost: number;
}

/** The period before the first. Its reserve is 0 and its `minMw` is that of the first period. */
export interface InitialState {
  readonly on: boolean;
  /** How long it has been on, or off. May be Infinity. */
  readonly periods: number;
  /**
   * The ramp cost counts from here, also for a unit that is off (x⁰ in equation 4.1, where every open unit pays
   * to start). Ramp and shut-down limits count from here only for one that is on.
   */
  readonly outputMw: number;
}
