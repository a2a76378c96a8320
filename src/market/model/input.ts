import type { CostPoint, Network } from "../../network/network.js";
import type { LimitsInput } from "./limits.js";
import type { ReserveProduct, StartupCost } from "./market.js";

/** One value for all periods, or one for each. */
export type ByPeriod<T = number> = T | readonly T[];

/** A market as plain objects. Costs, penalties and ramps are per hour, and times in hours, whatever the period. */
export interface MarketInput<U extends UnitInputByPeriod = UnitInput> extends LimitsInput {
  readonly name?: string;
  /** Default: the length of the first list among `demand` and `loads`, or 1. */
  readonly periods?: number;
  /** The length of every period, 5 or more. Default 60. */
  readonly periodMinutes?: number;
  /** What results call each period, such as its time stamp. */
  readonly periodLabels?: readonly string[];
  /** The sign that stands before money. Default "$". */
  readonly currency?: string;
  /**
   * MW. With a network and no `loads`, it is spread in proportion to the network's own loads, which are also the
   * default. With `loads`, it scales them. Without a network the default is 0: a two-sided market.
   */
  readonly demand?: ByPeriod;
  /** $/MWh. With it, demand may go unserved at this cost. The option of the same name overrides it. */
  readonly priceCap?: number;
  /** $/MWh, 0 or less. With it, supply may be spilled at minus this cost. */
  readonly priceFloor?: number;
  readonly units: readonly U[];
  readonly storage?: readonly StorageInput[];
  /** MW of the plain reserve for the whole market, or requirements by zone and product. */
  readonly reserves?: ByPeriod | readonly ReserveInput[];
  /** Products besides the standard ones, or changes to those. */
  readonly reserveProducts?: readonly ReserveProductInput[];
  readonly network?: Network;
  readonly loads?: readonly LoadInput[];
  readonly warnings?: readonly string[];
}

/** A market whose units' offers may differ by period. */
export type MarketInputByPeriod = MarketInput<UnitInputByPeriod>;

export interface LoadInput {
  readonly bus: number;
  readonly mw: ByPeriod;
  readonly mvar?: ByPeriod;
}

/** What one zone requires of one product. */
export interface ReserveInput {
  /** Of the zone. */
  readonly name: string;
  /** Default `reserve`: the plain reserve, which every seller holds free of charge. */
  readonly product?: string;
  /** Required, unless there is a `demandCurve`. */
  readonly requirementMw?: ByPeriod;
  /** $ per MW and hour of shortfall. Without it or a `demandCurve`, the requirement must be met. */
  readonly penalty?: number;
  /** In place of both: steps of so many MW, each worth `price` per MW and hour. The requirement is their sum. */
  readonly demandCurve?: readonly { readonly mw: ByPeriod; readonly price: number }[];
  /**
   * Names of the units and stores in the zone. Default: those of another entry for this zone, or else all. Of these,
   * a product is held by those that offer it, and the plain reserve by sellers of weight 1 that are not `renewable`.
   */
  readonly units?: readonly string[];
}

/** A standard product keeps the fields that are left out. */
export type ReserveProductInput = Pick<ReserveProduct, "name"> & Partial<ReserveProduct>;

/** What a unit or a store offers of one reserve product. */
export interface ReserveOfferInput {
  /** $ per MW and hour. Default 0. */
  readonly price?: ByPeriod;
  /** While on. Default: no limit but headroom, and the ramp within the product's response time. */
  readonly maxMw?: ByPeriod;
  /**
   * While off, together with the better products that it holds. Default: for a product that is only held
   * offline, what a unit can reach within the response time; else 0.
   */
  readonly offlineMw?: ByPeriod;
}

/** A unit whose offer is the same in every period. */
export interface UnitInput extends UnitInputByPeriod {
  readonly marginalCost?: number;
  readonly costCurve?: readonly CostPoint[];
  readonly noLoadCost?: number;
  readonly quadraticCost?: number;
}

export interface UnitInputByPeriod {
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
  /** Always on and holding no plain reserve. */
  readonly renewable?: boolean;
  /** A financial offer or bid: always on, with no reserve and no make-whole payment. */
  readonly virtual?: boolean;
  readonly mustRun?: ByPeriod<boolean>;
  /** `false` keeps it off. It plans for that, and only where it cannot does this count as an `outage`. */
  readonly available?: ByPeriod<boolean>;
  /** A fixed state, or `null` where the market decides. A unit that this keeps off may hold offline reserve. */
  readonly commitment?: ByPeriod<boolean | null>;
  /** `true` keeps it off, whatever its minimum times and its ramp and shut-down limits. */
  readonly outage?: ByPeriod<boolean>;
  /** Whether its start-up and no-load costs may set the price under the `fast-start` rule. */
  readonly fastStart?: boolean;
  /** Only a label, for reports. */
  readonly fuel?: string;

  /** $/MWh. Default 0. */
  readonly marginalCost?: ByPeriod;
  /** In place of `marginalCost`: points of a convex curve of cost an hour. The end segments extend beyond them. */
  readonly costCurve?: ByPeriod<readonly CostPoint[]>;
  /** $ for each hour on. */
  readonly noLoadCost?: ByPeriod;
  readonly quadraticCost?: ByPeriod;
  readonly rampCost?: number;
  /** $ a start, or a list by hours off. */
  readonly startupCost?: number | readonly StartupCost[];
  readonly shutdownCost?: number;

  /** MW an hour. */
  readonly rampUpMw?: number;
  readonly rampDownMw?: number;
  readonly startupMw?: number;
  readonly shutdownMw?: number;
  /** `false` leaves a start to `startupMw` alone, and a stop to `shutdownMw`. By default the ramps limit them too. */
  readonly rampLimitsStarts?: boolean;
  /** Hours, rounded up to whole periods. */
  readonly minUp?: number;
  readonly minDown?: number;
  /** Default `false`, so that a unit which opens pays to start; `true` for a renewable. */
  readonly initiallyOn?: boolean;
  /** How long it has been on, or off. Default: for ever. */
  readonly initialPeriods?: number;
  /** In place of `initialPeriods`. It is rounded down to whole periods. */
  readonly initialHours?: number;
  /** The output before the first period. Default: 0 if off, the first minimum if on. */
  readonly previousMw?: number;

  /** Of the plain reserve. */
  readonly maxReserveMw?: number;
  /** By the name of the product. */
  readonly reserveOffers?: Readonly<Record<string, ReserveOfferInput>>;
  /** Makes regulating a choice, which narrows the limits and costs `cost` an hour. */
  readonly regulation?: { readonly minMw?: ByPeriod; readonly maxMw?: ByPeriod; readonly cost?: ByPeriod };
  /** Default: 0 for both. */
  readonly minMvar?: number;
  readonly maxMvar?: number;
}

export interface StorageInput {
  readonly name: string;
  readonly bus?: number;
  readonly maxChargeMw: ByPeriod;
  readonly maxDischargeMw: ByPeriod;
  /** While it charges, or discharges, at all. Default 0. */
  readonly minChargeMw?: ByPeriod;
  readonly minDischargeMw?: ByPeriod;
  /** Limits on the level at the end of each period. */
  readonly maxLevelMwh: ByPeriod;
  readonly minLevelMwh?: ByPeriod;
  /** Default: the first minimum. */
  readonly initialLevelMwh?: number;
  /** Limits on the level at the end of the last period. Default: none. */
  readonly minEndLevelMwh?: number;
  readonly maxEndLevelMwh?: number;
  /** Above 0 and at most 1, which is the default. */
  readonly chargeEfficiency?: ByPeriod;
  readonly dischargeEfficiency?: ByPeriod;
  /** The share of the level that is left after an hour. Default 1. */
  readonly retention?: ByPeriod;
  /** $/MWh at the bus. Default 0. */
  readonly chargeCost?: ByPeriod;
  readonly dischargeCost?: ByPeriod;
  /** Whether it may charge and discharge at once. Default `false`. */
  readonly simultaneous?: ByPeriod<boolean>;
  /** `true` keeps it idle. */
  readonly outage?: ByPeriod<boolean>;
  /** By the name of the product, `reserve` among them. */
  readonly reserveOffers?: Readonly<Record<string, ReserveOfferInput>>;
}
