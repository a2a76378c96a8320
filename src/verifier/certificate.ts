// The file format. docs/certificates.md specifies it.

export const CERTIFICATE_FORMAT = "gridcone-certificate";
export const CERTIFICATE_VERSION = 1;

/** A proof that no AC dispatch of a case costs less than `bound`. It is plain JSON. */
export interface Certificate {
  readonly format: typeof CERTIFICATE_FORMAT;
  readonly version: typeof CERTIFICATE_VERSION;
  /** The case's name, for a person. */
  readonly case?: string;
  /** Whether the claim is about the problem in which price-sensitive loads keep their power factor. */
  readonly tieLoadQ?: boolean;
  /** The claim, in $/h. */
  readonly bound: number | "infeasible";
  readonly dispatch?: CertifiedDispatch;
  readonly proof: Proof;
}

/** A bus is named by its id; a branch, generator or DC line by its row in the case, from 1. */
export interface CertifiedDispatch {
  readonly buses: readonly (readonly [bus: number, vm: number, vaDeg: number])[];
  readonly generators: readonly (readonly [row: number, pMw: number, qMvar: number])[];
  readonly dcLines: readonly (readonly [row: number, pMw: number, qFromMvar: number, qToMvar: number])[];
}

/** Each split sets some dispatches aside, with a proof of their own. The multipliers cover those that are left. */
export interface Proof extends Multipliers {
  readonly splits?: readonly Split[];
}

export const TERMINALS = ["bus", "from", "to"] as const;

/** Where a current enters the network: all that a bus feeds in, or one end of a branch. */
export type Terminal = (typeof TERMINALS)[number];

/** The dispatches in which a quantity is below, or above, a value in per unit. */
export interface Condition {
  readonly quantity: "vm" | "p" | "q";
  readonly terminal: Terminal;
  readonly place: number;
  readonly side: "below" | "above";
  readonly value: number;
}

export interface Split extends Condition {
  readonly proof: Proof;
}

export interface Multipliers {
  /** The cost is left out, so a positive bound shows that there is no dispatch. */
  readonly infeasible?: boolean;
  readonly buses?: readonly BusMultipliers[];
  readonly ratings?: readonly TerminalCut[];
  readonly boxes?: readonly TerminalCut[];
  readonly angles?: readonly AngleCut[];
  readonly powerFactors?: readonly (readonly [generator: number, multiplier: number])[];
  readonly levelTwo?: LevelTwo;
}

/** The prices of the two balances, in $/MWh and $/MVArh, and the multiplier of |V|². */
export type BusMultipliers = readonly [bus: number, p: number, q: number, w: number];

/** p·P + q·Q + w·|V|² − current·|I|² */
export type TerminalCut = readonly [
  terminal: Terminal,
  place: number,
  p: number,
  q: number,
  w: number,
  current: number,
];

/** re·Re W + im·Im W − from·|V_from|² − to·|V_to|², where W = V_from·conj(V_to). */
export type AngleCut = readonly [branch: number, re: number, im: number, from: number, to: number];

/** Those on an angle belong to a branch, and the others to a bus. */
export const LIMITS = [
  "vm-min",
  "vm-max",
  "p-min",
  "p-max",
  "q-min",
  "q-max",
  "no-current",
  "angle-min",
  "angle-max",
] as const;

export type Limit = (typeof LIMITS)[number];

/** Σ (re + j·im)·V_bus */
export type LinearForm = readonly (readonly [bus: number, re: number, im: number])[];

/** Terms of degree 4 in the voltages. */
export interface LevelTwo {
  /** Added to the weight of each |V_a·V_b|², and paid for at the voltage limits. */
  readonly shift: number;
  /** The room within a limit, times Σ |form|². */
  readonly products?: readonly {
    readonly limit: Limit;
    readonly place: number;
    readonly forms: readonly LinearForm[];
  }[];
  /** weight·(rating² − |S|²) */
  readonly ratings?: readonly (readonly [terminal: Terminal, branch: number, weight: number])[];
  /** The multiplier of P² = P(V)² for a generator that is the only source at its bus. */
  readonly outputs?: readonly (readonly [generator: number, multiplier: number])[];
  /** (constant + Σ Re((re + j·im)·V_a·conj V_b))² */
  readonly squares?: readonly {
    readonly constant: number;
    readonly terms: readonly (readonly [a: number, b: number, re: number, im: number])[];
  }[];
}

/** A step of a proof does not hold. The message says which, and why. */
export class Unproven extends Error {}
