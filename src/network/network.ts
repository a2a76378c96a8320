import type { InputPlace } from "../core/input-error.js";

/**
 * A power network as its file gives it: every row, in service or not, in the file's order and in MW, MVAr,
 * per unit and degrees. An absent limit is ±Infinity, never 0.
 */
export interface Network {
  readonly name: string;
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  readonly generators: readonly Generator[];
  readonly branches: readonly Branch[];
  readonly dcLines: readonly DcLine[];
  /** Whose rules a power flow follows at reactive limits and at the swing bus. By default MATPOWER's. */
  readonly powerFlowRules?: PowerFlowRules;
  /** Why the costs that the file holds could not be read. Whatever needs costs is refused with this. */
  readonly costError?: CostError;
  /** What the reader could not model. Every result repeats these. */
  readonly warnings: readonly string[];
}

export interface CostError extends InputPlace {
  readonly reason: string;
}

export const POWER_FLOW_RULES = ["matpower", "psse"] as const;

export type PowerFlowRules = (typeof POWER_FLOW_RULES)[number];

/** In the order of their codes in MATPOWER and PSS/E, from 1. */
export const BUS_TYPES = ["pq", "pv", "reference", "isolated"] as const;

/** An `isolated` bus is out of service, with all that touches it. */
export type BusType = (typeof BUS_TYPES)[number];

export interface Bus {
  /** A label, not a position. */
  readonly id: number;
  readonly name?: string;
  readonly type: BusType;
  readonly loadMw: number;
  readonly loadMvar: number;
  /** Consumed by the shunt at a voltage of 1 per unit. */
  readonly shuntMw: number;
  /** Injected by the shunt at a voltage of 1 per unit. */
  readonly shuntMvar: number;
  readonly vm: number;
  readonly vaDeg: number;
  readonly vmMin: number;
  readonly vmMax: number;
  readonly baseKv: number;
  readonly area: number;
  readonly zone: number;
  /** In degrees north and east. A bus has both or neither. */
  readonly latitude?: number;
  readonly longitude?: number;
}

/** A cost in $/h of an output in MW or MVAr. */
export type CostCurve =
  /** `coefficients[k]` multiplies the k-th power of the output. */
  | { readonly kind: "polynomial"; readonly coefficients: readonly number[] }
  /** Points of rising output. The end segments extend beyond them. */
  | { readonly kind: "piecewise"; readonly points: readonly CostPoint[] };

export interface CostPoint {
  readonly mw: number;
  readonly cost: number;
}

export interface Generator {
  /** A bus id. */
  readonly bus: number;
  readonly name?: string;
  readonly inService: boolean;
  readonly pMw: number;
  readonly qMvar: number;
  readonly pMinMw: number;
  readonly pMaxMw: number;
  readonly qMinMvar: number;
  readonly qMaxMvar: number;
  readonly vmSetpoint: number;
  /** The id of the bus that a power flow holds at `vmSetpoint`, where that is not the generator's own. */
  readonly regulatedBus?: number;
  /** Buses that regulate one voltage give reactive power in proportion to this. By default 100. */
  readonly regulationPercent?: number;
  readonly baseMva: number;
  /** Absent in a case that has a power flow but no optimal power flow. */
  readonly cost?: CostCurve;
  readonly reactiveCost?: CostCurve;
  readonly startupCost: number;
  readonly shutdownCost: number;
  readonly extras?: Extras;
}

/** Further columns of a case under MATPOWER's names, such as RATE_B or RAMP_10. A column that is 0 is left out. */
export type Extras = Readonly<Record<string, number>>;

/** A branch's ratings after the first, in MVA: short-term, emergency, and the nine more that PSS/E can hold. */
export const FURTHER_RATINGS: readonly string[] =
  "RATE_B RATE_C RATE_4 RATE_5 RATE_6 RATE_7 RATE_8 RATE_9 RATE_10 RATE_11 RATE_12".split(" ");

export const EXTRA_COLUMNS: Readonly<Record<"gen" | "branch", readonly string[]>> = {
  gen: "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF".split(" "),
  branch: ["RATE_B", "RATE_C"],
};

/** A Π section behind an ideal transformer at its from end. Impedances are per unit. */
export interface Branch {
  readonly from: number;
  readonly to: number;
  readonly name?: string;
  readonly inService: boolean;
  readonly resistance: number;
  readonly reactance: number;
  /** The total charging susceptance, half of it at each end. */
  readonly charging: number;
  /** 1 for a line. */
  readonly tap: number;
  readonly shiftDeg: number;
  /** The limit on apparent power, at both ends. */
  readonly ratingMva: number;
  /** Limits on the from bus's angle less the to bus's. */
  readonly angleMinDeg: number;
  readonly angleMaxDeg: number;
  /** Its further ratings in MVA: `RATE_B` (short-term), `RATE_C` (emergency), and PSS/E's `RATE_4` to `RATE_12`. */
  readonly extras?: Extras;
}

/** A controllable link that takes P at its from bus and delivers P − lossMw − lossFraction·P at its to bus. */
export interface DcLine {
  readonly from: number;
  readonly to: number;
  readonly name?: string;
  readonly inService: boolean;
  readonly pMw: number;
  readonly pMinMw: number;
  readonly pMaxMw: number;
  readonly lossMw: number;
  readonly lossFraction: number;
  readonly fromEnd: DcTerminal;
  readonly toEnd: DcTerminal;
  readonly cost?: CostCurve;
}

/** The reactive power that a converter injects at its bus. */
export interface DcTerminal {
  readonly qMvar: number;
  readonly qMinMvar: number;
  readonly qMaxMvar: number;
  readonly vmSetpoint: number;
}

/** An element while a reader puts it together. */
export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };
