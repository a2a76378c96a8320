import type { Contingencies, ContingenciesInput } from "../../network/dc/contingencies.js";
import type { LineRef } from "../../network/names.js";

/** One value for all periods, or one for each. `null` is no limit, or for a penalty a hard limit. */
export type LimitInput = number | null | readonly (number | null)[];

/** The limits of a market beyond those in its network. They are in MW, and penalties are in $/MWh. */
export interface LimitsInput {
  readonly contingencies?: "all" | ContingenciesInput;
  /** In place of the network's own figures. */
  readonly branchLimits?: readonly BranchLimitInput[];
  readonly dcLineLimits?: readonly DcLineLimitInput[];
  readonly interfaces?: readonly InterfaceInput[];
  readonly outputLimits?: readonly OutputLimitInput[];
}

export interface BranchLimitInput {
  readonly branch: LineRef;
  readonly ratingMw?: LimitInput;
  /** After an outage, unless an emergency factor or column is named. */
  readonly emergencyMw?: LimitInput;
  /** For flow past `ratingMw`. */
  readonly penalty?: LimitInput;
  /** `false` takes it out of service. */
  readonly available?: boolean | readonly boolean[];
}

/** What a DC line, or a link between zones, takes at its from end. Below 0 it runs the other way. */
export interface DcLineLimitInput {
  readonly dcLine: LineRef;
  readonly minMw?: LimitInput;
  readonly maxMw?: LimitInput;
}

/** Limits on a weighted sum. A weight is 1 by default. */
export interface SumLimitInput {
  readonly name: string;
  readonly minMw?: LimitInput;
  readonly maxMw?: LimitInput;
  readonly penalty?: LimitInput;
}

/** On flows in the intact network, each from its branch's from bus to its to bus. */
export interface InterfaceInput extends SumLimitInput {
  readonly branches: readonly { readonly branch: LineRef; readonly weight?: number }[];
}

/** On the units' own outputs. The name of several identical units stands for each of them. */
export interface OutputLimitInput extends SumLimitInput {
  readonly units: readonly { readonly unit: string; readonly weight?: number }[];
}

/** Validated: a line is its row from 1, and each figure is a list by period, with ±Infinity for no limit. */
export interface Limits extends LimitsInput {
  readonly contingencies?: Contingencies;
  readonly branchLimits?: readonly BranchLimit[];
  readonly dcLineLimits?: readonly DcLineLimit[];
  readonly interfaces?: readonly Interface[];
  readonly outputLimits?: readonly OutputLimit[];
}

export const LIMIT_FIELDS = [
  "contingencies",
  "branchLimits",
  "dcLineLimits",
  "interfaces",
  "outputLimits",
] as const;

export interface BranchLimit {
  readonly branch: number;
  readonly ratingMw?: readonly number[];
  readonly emergencyMw?: readonly number[];
  readonly penalty?: readonly number[];
  readonly available?: readonly boolean[];
}

export interface DcLineLimit {
  readonly dcLine: number;
  readonly minMw: readonly number[];
  readonly maxMw: readonly number[];
}

export interface SumLimit {
  readonly name: string;
  readonly minMw: readonly number[];
  readonly maxMw: readonly number[];
  readonly penalty: readonly number[];
}

export interface Interface extends SumLimit {
  readonly branches: readonly { readonly branch: number; readonly weight: number }[];
}

export interface OutputLimit extends SumLimit {
  readonly units: readonly { readonly unit: string; readonly weight: number }[];
}
