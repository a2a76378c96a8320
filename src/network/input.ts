import type {
  Branch,
  Bus,
  CostCurve,
  CostError,
  CostPoint,
  DcLine,
  DcTerminal,
  Generator,
  PowerFlowRules,
} from "./network.js";

/** A network as plain objects. A `Network` is one too, so `createNetwork({ ...network, … })` makes a changed copy. */
export interface NetworkInput {
  readonly name?: string;
  /** Default 100. */
  readonly baseMva?: number;
  readonly buses: readonly BusInput[];
  readonly generators?: readonly GeneratorInput[];
  readonly branches?: readonly BranchInput[];
  readonly dcLines?: readonly DcLineInput[];
  readonly powerFlowRules?: PowerFlowRules;
  readonly costError?: CostError;
  readonly warnings?: readonly string[];
}

/** `Needed` fields are required and the others optional. One of the `Limits` may be `null`, for no limit. */
type Input<T, Needed extends keyof T, Limits extends keyof T> = Pick<T, Exclude<Needed, Limits>> &
  Partial<Omit<T, Needed | Limits>> & { readonly [Key in Extract<Limits, Needed>]: number | null } & {
    readonly [Key in Exclude<Limits, Needed>]?: number | null;
  };

/** In $/h: a price in $/MWh; fixed + linear·P + quadratic·P²; points of total cost; or a curve in full. */
export type CostInput =
  | number
  | { readonly fixed?: number; readonly linear?: number; readonly quadratic?: number }
  | readonly CostPoint[]
  | CostCurve;

/**
 * By default a bus has no load and a voltage of 0.9 to 1.1. It is `pv` if it has a generator and else `pq`; where
 * no bus is the reference, that of the largest generator is.
 */
export type BusInput = Input<Bus, "id", "vmMax">;

/** By default a generator is in service, goes down to 0 MW, has no reactive limits and holds 1 per unit. */
export type GeneratorInput = Input<
  Omit<Generator, "cost" | "reactiveCost">,
  "bus" | "pMaxMw",
  "pMinMw" | "pMaxMw" | "qMinMvar" | "qMaxMvar"
> & { readonly cost?: CostInput; readonly reactiveCost?: CostInput };

/** By default a branch is a line in service, with no loss, no charging and no limits. */
export type BranchInput = Input<
  Branch,
  "from" | "to" | "reactance",
  "ratingMva" | "angleMinDeg" | "angleMaxDeg"
>;

/** By default a DC line carries power one way, without loss or cost. */
export type DcLineInput = Input<
  Omit<DcLine, "cost" | "fromEnd" | "toEnd">,
  "from" | "to" | "pMaxMw",
  "pMinMw" | "pMaxMw"
> & { readonly cost?: CostInput; readonly fromEnd?: DcTerminalInput; readonly toEnd?: DcTerminalInput };

/** By default a converter gives no reactive power. */
export type DcTerminalInput = Input<DcTerminal, never, "qMinMvar" | "qMaxMvar">;
