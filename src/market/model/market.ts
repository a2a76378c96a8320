import type { Network } from "../../network/network.js";
import type { Limits } from "./limits.js";

/** One value for each period. Periods are counted from 0 in code and from 1 in results. */
export type Series = readonly number[];

/** Everything that is offered and demanded, validated and with every default filled in. See `createMarket`. */
export interface Market extends Limits {
  readonly name: string;
  readonly periods: number;
  /** 60 where absent. Costs, penalties and ramps are per hour, and times in hours, whatever it is. */
  readonly periodMinutes?: number;
  readonly periodLabels?: readonly string[];
  /** "$" where absent. */
  readonly currency?: string;
  /** What a MWh costs that goes unserved, and (negated) one that is spilled. Where absent, none may. */
  readonly priceCap?: number;
  readonly priceFloor?: number;
  /** Fixed demand: sales less purchases. With a network it is the sum of `loads`. */
  readonly demandMw: Series;
  readonly units: readonly Unit[];
  readonly storage?: readonly Store[];
  readonly reserves: readonly ReserveZone[];
  /** Every product that a zone or an offer may name. Absent where none does. */
  readonly reserveProducts?: readonly ReserveProduct[];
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

/** What a zone requires of one product. An award counts in every zone that its provider belongs to. */
export interface ReserveZone {
  readonly name: string;
  /** Absent for the plain reserve. */
  readonly product?: string;
  readonly requirementMw: Series;
  /** $ per MW and hour of shortfall. With neither this nor a curve, there may be none. */
  readonly penalty?: number;
  /** Steps that add up to the requirement. Each may fall short at its own price. */
  readonly demandCurve?: readonly { readonly mw: Series; readonly price: number }[];
}

export interface ReserveProduct {
  readonly name: string;
  /** A unit's upward awards share the room below its maximum, and its downward ones that above its minimum. */
  readonly direction: "up" | "down";
  /** The state in which a unit can hold it. */
  readonly state: "online" | "offline" | "either";
  /** An online unit's award, with those of better products, is at most its ramp in this time. It may be Infinity. */
  readonly responseMinutes: number;
  /** The next lower product, whose requirement this one's awards and shortfalls also serve. */
  readonly cascadesTo: string | null;
  /**
   * Whether an award leaves less of the ramp between two periods on: by the award, or by its average with the last
   * period's, times the period over the response time (or times 1, without one).
   */
  readonly sharesRamp: "no" | "award" | "average";
  /** Whether a unit with a `regulation` band must be regulating to hold it. */
  readonly isRegulation: boolean;
  /** For how long a store's level must back it. 0 stands for one period. */
  readonly sustainMinutes: number;
}

export interface ReserveOffer {
  /** $ per MW and hour */
  readonly price: Series;
  /** While on. */
  readonly maxMw: Series;
  /** While off, together with the better products. At 0 it holds none of this one while off. */
  readonly offlineMw: Series;
}

/**
 * A seller or a buyer. With output P and reserve R it pays, for each hour,
 *
 *     max over costLines of (intercept + slope·P) + quadraticCost·P²    while it is on,
 *     rampCost·((P − previous P)/h)², in periods of h hours            on or off,
 *
 * and for each start and stop. While it is on, minMw ≤ P and P + R ≤ maxMw. A renewable plant is a unit that is
 * always on, with limits that vary.
 */
export interface Unit extends ProductionOffer {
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
   * The periods forced off in which it is out. It stops for them whatever its minimum up time and its ramp and
   * shut-down limits, and its minimum down time does not keep it from a period in which it must run after them.
   */
  readonly outage?: readonly boolean[];
  /** The periods forced off in which it may still hold offline reserve. */
  readonly standby?: readonly boolean[];
  /** It gets no make-whole payment. */
  readonly virtual?: boolean;
  readonly fastStart?: boolean;
  readonly fuel?: string;
  /**
   * The limits of P while off, at the cost slope·P + quadraticCost·P². Only a general bidder of equation 4.1
   * has them, in an auction and with one cost line. Any other unit that is off has P = 0.
   */
  readonly offRange?: Range;

  /** Present where its offer differs by period. Its own `costLines` and `quadraticCost` are then the first period's. */
  readonly offersByPeriod?: readonly ProductionOffer[];
  readonly rampCost: number;
  /** At least one, by rising lag and cost. A start pays the last whose lag it has been off for, or else the first. */
  readonly startupCosts: readonly StartupCost[];
  readonly shutdownCost: number;

  /** On in two periods running: P + R − previous P ≤ h·rampUpMw. In a start: P + R ≤ minMw + h·rampUpMw. */
  readonly rampUpMw: number;
  /** On in two periods running: previous P − P ≤ h·rampDownMw. Before a stop: P ≤ minMw + h·rampDownMw. */
  readonly rampDownMw: number;
  /** `false` drops those two limits on a start and a stop. */
  readonly rampLimitsStarts?: boolean;
  /** The limit on P + R in the period of a start. */
  readonly startupMw: number;
  /** The limit on P + R in the last period before a stop. */
  readonly shutdownMw: number;
  /** In hours, a period or more. The end of the horizon cuts them short. */
  readonly minUp: number;
  readonly minDown: number;
  readonly initial: InitialState;

  /** Positions in `Market.reserves`. With none of the plain reserve, R = 0. */
  readonly reserveZones: readonly number[];
  readonly maxReserveMw: number;
  /** By the name of the product. */
  readonly reserveOffers?: Readonly<Record<string, ReserveOffer>>;
  readonly regulation?: RegulationBand;
  /** Reactive limits while on, for the `soc` model. A unit that is off gives none. */
  readonly minMvar: number;
  readonly maxMvar: number;
}

export interface ProductionOffer {
  /** At least one, by rising slope. A buyer's slopes are minus its bids. */
  readonly costLines: readonly CostLine[];
  readonly quadraticCost: number;
}

/** A unit holds regulation only while it regulates. Then its output and awards stay within these limits. */
export interface RegulationBand {
  readonly minMw: Series;
  readonly maxMw: Series;
  /** $ an hour */
  readonly cost: Series;
}

/**
 * With charge C and discharge D, in periods of h hours,
 *
 *     level = retentionʰ·previous level + h·(chargeEfficiency·C − D/dischargeEfficiency).
 *
 * Each flow is 0 or within its limits. Upward awards fit below maxDischargeMw − D + C, downward ones below
 * maxChargeMw − C + D, and the level would stay within its limits if either were sustained.
 */
export interface Store {
  readonly name: string;
  readonly bus: number | null;
  readonly maxChargeMw: Series;
  readonly maxDischargeMw: Series;
  readonly minChargeMw: Series;
  readonly minDischargeMw: Series;
  readonly maxLevelMwh: Series;
  readonly minLevelMwh: Series;
  readonly initialLevelMwh: number;
  readonly minEndLevelMwh: number;
  readonly maxEndLevelMwh: number;
  readonly chargeEfficiency: Series;
  readonly dischargeEfficiency: Series;
  readonly retention: Series;
  /** $/MWh */
  readonly chargeCost: Series;
  readonly dischargeCost: Series;
  /** Whether both may flow at once. */
  readonly simultaneous: readonly boolean[];
  readonly outage: readonly boolean[];
  readonly reserveOffers: Readonly<Record<string, ReserveOffer>>;
  readonly reserveZones: readonly number[];
}

export interface Range {
  readonly minMw: number;
  readonly maxMw: number;
}

export interface CostLine {
  /** $/MWh */
  readonly slope: number;
  /** $ an hour */
  readonly intercept: number;
}

export interface StartupCost {
  /** Hours off. */
  readonly lag: number;
  readonly cost: number;
}

/** The period before the first. Its reserve is 0 and its `minMw` is that of the first period. */
export interface InitialState {
  readonly on: boolean;
  /** For how many periods it has been on, or off. May be Infinity. */
  readonly periods: number;
  /**
   * The ramp cost counts from here, also for a unit that is off (x⁰ in equation 4.1, where every open unit pays
   * to start). Ramp and shut-down limits count from here only for one that is on.
   */
  readonly outputMw: number;
}
