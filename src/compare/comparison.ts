/** A figure in the first result, in the second, and the second less the first. `null` where a result has none. */
export interface Change {
  a: number | null;
  b: number | null;
  change: number | null;
}

/** For `price`, over the horizon. For `opf`, for an hour. */
export interface CostChange {
  a: number;
  b: number;
  change: number;
  /** Of the size of `a`. */
  percent: number | null;
  /** The ends of the interval in which the lower bounds prove the change in the least cost to lie. */
  low: number | null;
  high: number | null;
  /** Whether the costs differ by no more than the gaps can explain. `null` for local optima, which have no gap. */
  withinGaps: boolean | null;
}

/** Per MWh. */
export interface PriceChange extends Change {
  period: number;
  /** `null` where neither result has a network. */
  bus: number | null;
  busName?: string;
  /** `false` where either result says that other prices are as valid. */
  unique?: false;
}

/** Per MW and hour. */
export interface ReservePriceChange extends Change {
  period: number;
  zone: string;
  product: string;
}

/** A unit, store or generator whose schedule differs. */
export interface ScheduleChange {
  name: string;
  kind: "unit" | "storage";
  bus: number | null;
  /** `starts` and `stops`: it is on in more periods, or in fewer. `moves`: any other change. */
  event: "added" | "removed" | "starts" | "stops" | "moves";
  /** The periods in which it is on in one result alone. */
  onOnlyInA: number[];
  onOnlyInB: number[];
  /** A store's output is its discharge less its charge. */
  outputMw: { a: number[]; b: number[] };
  energyMwh: Change;
  /** The change in output that is largest in size. */
  largestMoveMw: number;
}

/** A limit that binds in either result. Its figures are shadow prices, where the results give them. */
export interface LimitChange extends Change {
  period: number;
  /** Of the network, of a unit, or a reserve requirement. */
  kind: "network" | "unit" | "reserve";
  name: string;
  event: "begins" | "ceases" | "stays";
}

/** One party's money. A payment is a negative revenue, so the revenues of all parties add up to 0. */
export interface PartyChange {
  name: string;
  /** `network` is whoever collects the congestion and loss rents. */
  kind: "demand" | "network" | "unit" | "storage";
  /** At the uniform prices. */
  revenue: Change;
  commitmentRevenue: Change;
  cost: Change;
  profit: Change;
  makeWhole: Change;
}

/** How a result was made. */
export interface ComparedResult {
  model: string;
  /** `null` for `opf`. */
  rule: string | null;
  lowerBound: number | null;
}

/** What differs between two results, A and B. Every change is B less A. */
export interface Comparison {
  kind: "price" | "opf";
  a: ComparedResult;
  b: ComparedResult;
  periods: number;
  periodMinutes: number;
  periodLabels?: string[];
  currency: string;
  cost: CostChange;
  demandMwh: Change;
  unservedMwh: Change;
  /** Every price, by period and then by bus. */
  prices: PriceChange[];
  reservePrices: ReservePriceChange[];
  schedules: ScheduleChange[];
  limits: LimitChange[];
  parties: PartyChange[];
  warnings: string[];
}

export interface CompareOptions {
  /** The rule to compare, of results that hold several. By default each result's first. */
  readonly rule?: string;
}
