// Why each price is what it is. Amounts are in $/MWh, and for reserve in $ per MW and hour.

export type PricePartKind =
  /** The offer or bid for energy that is taken, in the price's own period. */
  | "offer"
  /** Start-up, shut-down and no-load costs, where the rule lets a unit run in part. */
  | "fixed-cost"
  | "ramp-cost"
  /** Energy in another period, which moves too: by a ramp limit, in a store, or as the rest of a unit's run. */
  | "ramp-limit"
  | "stored-energy"
  | "other-period"
  /** Reserve that is given up or gained, at its price less its offer. */
  | "reserve"
  /** Unserved demand, spilled supply or a shortfall of reserve, at its price. */
  | "scarcity"
  | "losses"
  /** A limit on flows or outputs, as in `limitPrices`. For a DC line it is the cost of the transfer. */
  | "branch"
  | "angle"
  | "contingency"
  | "interface"
  | "output"
  | "dc-line"
  /** The limits of a network that has no shift factors, all together. */
  | "congestion"
  | "reactive"
  /** Only in the account of a reserve price: its own offer, and the energy given up for it in its period. */
  | "reserve-offer"
  | "energy"
  /** What a solve of reduced accuracy leaves. */
  | "rounding"
  /** What no cause was found for. */
  | "unexplained";

export interface PricePart {
  kind: PricePartKind;
  amount: number;
  /** The unit, store, zone or limit that it belongs to. */
  name?: string;
  /** The period in which it arises, where that is not the price's own. */
  period?: number;
  /** For a limit on flows, whose amount is their product. The shift factor is for a MW from the margin to the bus. */
  shadowPrice?: number;
  shiftFactor?: number;
  /** A few words, such as "the ramp cost of peak". */
  label: string;
  /** A sentence. */
  text: string;
}

/** A price as the sum of its parts. */
export interface Breakdown {
  price: number;
  /** A sentence on where one more MWh comes from. */
  summary: string;
  parts: PricePart[];
}

/** The price at a bus where something is at the margin. */
export interface PriceSource extends Breakdown {
  /** The position of its bus among the `prices` of a period. */
  place: number;
}

/** It adds (shadowPrice ?? 1)·(factor at the bus − factor at the bus's source) to a price. */
export interface NetworkTerm {
  kind: PricePartKind;
  /** As in `limitPrices`. */
  name?: string;
  label: string;
  /** Absent where the factors are amounts of money, as for losses. */
  shadowPrice?: number;
  /** A position in `PriceAccounts.factors`. */
  factors: number;
}

export interface ReserveAccount extends Breakdown {
  zone: string;
  product: string;
}

export interface PeriodAccounts {
  period: number;
  sources: PriceSource[];
  /** By bus, a position in `sources`. */
  sourceOf: number[];
  network: NetworkTerm[];
  reserves: ReserveAccount[];
}

/** The accounts of all prices, with what buses and periods share stored once. `explainPrice` reads one. */
export interface PriceAccounts {
  /** What holds for all of them. */
  notes: string[];
  /** Each by bus. For a limit: how far one more MW of load there, served from the reference, pushes the flow at it. */
  factors: number[][];
  periods: PeriodAccounts[];
}

/** The account of the price of energy at one bus in one period. */
export interface PriceAccount extends Breakdown {
  period: number;
  bus: number | null;
  busName?: string;
  /** What a reader must know besides: that other prices are valid too, for one. */
  notes: string[];
}
