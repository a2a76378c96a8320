import type { Result } from "../../core/result.js";
import type { ContingencySummary } from "../../network/dc/contingencies.js";
import type { LimitPrice } from "../../network/dc/limit-prices.js";
import type { PriceAccount, PriceAccounts } from "./price-account.js";
import type { NetworkModel } from "./problem.js";

/** The rules of `all`. */
export const MAIN_RULES = ["restricted", "relaxed", "convex-hull"] as const;
export const RULES = [...MAIN_RULES, "fast-start", "dispatchable", "average-incremental"] as const;
export type Rule = (typeof RULES)[number];

export interface PriceRange {
  /** Whether no other value is valid. `null` where that is not known. */
  unique?: boolean | null;
  /** The ends of the interval of valid values, where they are known. `null` is an infinite end. */
  low?: number | null;
  high?: number | null;
}

/** $/MWh at one bus in one period: lmp = energy + congestion + loss. */
export interface EnergyPrice extends PriceRange {
  /** From 1. */
  period: number;
  /** `null` without a network. */
  bus: number | null;
  /** Where the bus has a name. */
  busName?: string;
  lmp: number;
  /** The price at the reference bus of the island, or of the islands that DC lines join. */
  energy: number;
  congestion: number;
  loss: number;
  /** $/MVArh, under `soc`. */
  lmpReactive?: number;
  /** Fixed demand, served or not. */
  demandMw: number;
  unservedMw: number;
  /** Supply that is spilled, in a market with a price floor. */
  spilledMw?: number;
}

export interface ReservePrice extends PriceRange {
  period: number;
  zone: string;
  /** `reserve` for the plain reserve. */
  product: string;
  /** $ per MW and hour. An award earns the prices of its product in all zones that it is in. */
  price: number;
  requirementMw: number;
  /** Of this product alone. Better ones may serve the requirement too. */
  heldMw: number;
  shortfallMw: number;
}

/** A resource's money in $ over the horizon. What a buyer pays or values is negative. */
export interface Account {
  /** With reactive power, under `soc`. */
  energyRevenue: number;
  reserveRevenue: number;
  /** At the uniform prices alone: energyRevenue + reserveRevenue. */
  revenue: number;
  commitmentRevenue: number;
  /** With the cost of being on, and its offers for the reserve that it holds. */
  productionCost: number;
  startupCost: number;
  shutdownCost: number;
  rampCost: number;
  cost: number;
  /** revenue + commitmentRevenue − cost */
  profit: number;
  /** max(0, cost − revenue) */
  makeWhole: number;
  /** What its own best schedule would add to revenue − cost. `null` if there is no limit to that. */
  lostOpportunity: number | null;
}

/** A unit's schedule by period, and its money. */
export interface UnitResult extends Account {
  name: string;
  bus: number | null;
  busName?: string;
  /** The market receives weight·outputMw. Absent where it is 1. */
  weight?: number;
  /** 1 or 0. */
  on: number[];
  outputMw: number[];
  /** Of the plain reserve. */
  reserveMw: number[];
  /** MW of each other product that it can hold. */
  reserveAwards?: Record<string, number[]>;
  /** By product, the zones in which it counts. */
  reserveZones?: Record<string, string[]>;
  /** 1 or 0, where regulating is a choice. */
  regulating?: number[];
  /** $ for being on in a period, and for regulating where it does. All 0 except under `restricted`. */
  commitmentPrice: number[];
  /** With `explain`, under `restricted`: the price at its bus, without the shadow prices of its ramp limits (TLMP). */
  temporalPrice?: number[];
  /** Under `soc`. */
  outputMvar?: number[];
}

/** A store's schedule by period, and its money. */
export interface StorageResult extends Account {
  name: string;
  bus: number | null;
  busName?: string;
  chargeMw: number[];
  dischargeMw: number[];
  /** At the end of each period. */
  levelMwh: number[];
  /** MW of each product that it can hold. */
  reserveAwards: Record<string, number[]>;
  /** By product, the zones in which it counts. */
  reserveZones?: Record<string, string[]>;
  /** $ for keeping to its direction in a period. All 0 except under `restricted`. */
  commitmentPrice: number[];
}

/** Where a result lists the resources of each kind. */
export interface ResourceLists {
  units: UnitResult[];
  storage: StorageResult[];
}

/** The power that enters a branch or a DC line at each end. */
export interface FlowResult {
  period: number;
  kind: "branch" | "dc-line";
  /** Its row among the network's branches or DC lines, from 1. */
  row: number;
  from: number;
  to: number;
  /** Where the line and its buses have names. */
  name?: string;
  fromName?: string;
  toName?: string;
  pFromMw: number;
  pToMw: number;
  /** Under `soc`. */
  qFromMvar?: number;
  qToMvar?: number;
  /** `null` where there is no limit. */
  loadingPercent: number | null;
}

/** The market's money in $: demandPayment = energyRevenue + reserveRevenue + congestionRent + lossRent. */
export interface Settlement {
  /** What the fixed demand that is served pays for energy and reserve, before any side payment. */
  demandPayment: number;
  /** The part of it that pays for reserve. */
  reservePayment: number;
  /** Sums over the units and stores. */
  energyRevenue: number;
  reserveRevenue: number;
  commitmentRevenue: number;
  /** Both are computed from the flows, so that the equation above is a check. */
  congestionRent: number;
  lossRent: number;
  /** The left side of the equation less the right. */
  imbalance: number;
  balanced: boolean;
}

/** What is bought in a market that has bids: by those, by fixed demand that is served, and by stores. */
export interface Cleared {
  /** By period. */
  volumeMw: number[];
  volumeMwh: number;
  /** For energy, at the uniform prices. */
  buyersPay: number;
}

export interface Uplift {
  makeWhole: number;
  /** The units' lost opportunity plus `shortfall`. */
  lostOpportunity: number | null;
  /** What the prices put on reserve, line capacity and unserved demand that the schedule does not use. */
  shortfall: number | null;
}

/** Whether no unit gains by leaving its schedule: with commitment prices under `restricted`, else without. */
export interface Equilibrium {
  holds: boolean;
  /** The largest gain, in $. */
  maxRegret: number | null;
  /** Whose gain that is, where the equilibrium fails. */
  unit?: string;
}

/** A unit that sets a price: at its bus, the price is the sum of its terms, in $/MWh. */
export interface MarginalUnit {
  name: string;
  /** Its marginal cost, or its bid, at its output. */
  offer: number;
  /** What one more MWh adds to its ramp costs, and what its ramp limits then cost it in other periods. */
  rampTerm: number;
  /** The price of the reserve that it would give up for that MWh. */
  reserveTerm: number;
  /** What limits on its output, or on its reactive power, add. */
  limitTerm?: number;
  /** The `offer` of a store holds the value of its energy in other periods. */
  isStore?: true;
}

export interface RampLimit {
  name: string;
  limit: "ramp-up" | "ramp-down" | "start-up" | "shut-down";
}

/** Why the prices of a period are what they are. Under any rule but `restricted` it describes the pricing run. */
export interface Explanation {
  period: number;
  /** What sets the prices, the plainest first: a name, and in brackets the largest part beside its offer. */
  setBy?: string[];
  marginalUnits: MarginalUnit[];
  /** Units that the relaxed market commits in part: their fixed costs enter the price. */
  partlyOnUnits: string[];
  rampLimits: RampLimit[];
  /** Zones whose requirement has a price. */
  reserveLimits: string[];
  lineLimits: Pick<FlowResult, "kind" | "row" | "from" | "to" | "name" | "fromName" | "toName">[];
  /** The parts of a price above every offer, of one below zero, or else of one that no offer alone sets. */
  causes: string[];
}

/** A market's least-cost schedule, priced by one rule. */
export interface PricedMarket extends Result, ResourceLists {
  status: "optimal" | "feasible";
  /** `all` for any several rules. The other fields are then those of the first. */
  rule: Rule | "all";
  model: NetworkModel;
  periods: number;
  /** Prices are per MWh whatever it is. */
  periodMinutes: number;
  /** As the market has them. */
  periodLabels?: string[];
  currency?: string;
  totalCost: number;
  rampCost: number;
  lowerBound: number | null;
  gapPercent: number | null;
  /** By period, then by bus. */
  prices: EnergyPrice[];
  /** By period, then by zone and product. */
  reservePrices: ReservePrice[];
  /** The buses whose prices are the `energy` part: one for each island, or group of islands that DC lines join. */
  referenceBuses: number[];
  flows: FlowResult[];
  /** By period, each limit that has a price or an overload, the dearest first. */
  limitPrices: LimitPrice[];
  contingencies?: ContingencySummary;
  /** The part of `totalCost` that pays for overloads. Nobody receives it. */
  penaltyCost: number;
  settlement: Settlement;
  /** Only where a unit buys. */
  cleared?: Cleared;
  uplift: Uplift;
  equilibrium: Equilibrium;
  explanations: Explanation[];
  /** With `explain`. */
  priceAccounts?: PriceAccounts;
  /** The account of the price that the command line's `--explain` names. */
  explained?: PriceAccount;
  /** Under `soc`: by how much the voltages miss the AC balance of a bus, at most. */
  acMismatchMva?: number;
  /** Under `convex-hull`: the Lagrangian dual at the reported prices, which is the low end of `hullBracket`. */
  hullValue?: number;
  /** The greatest value of the Lagrangian dual lies in here. */
  hullBracket?: { low: number; high: number; gapPercent: number | null };
  /** Under `all` its three rules, and under a list just those in it. */
  rules?: Record<(typeof MAIN_RULES)[number], PricedMarket> & Partial<Record<Rule, PricedMarket>>;
}

export interface UnpricedMarket extends Result {
  status: "infeasible" | "unbounded" | "stopped" | "failed";
  message: string;
  rule: Rule | "all";
}

export type MarketResult = PricedMarket | UnpricedMarket;

/** One market of one period, cleared at each of a row of demands. */
export interface DemandSweep extends Result {
  rule: Rule | "all";
  sweep: (MarketResult & { demandMw: number })[];
}
