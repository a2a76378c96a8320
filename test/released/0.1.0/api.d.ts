/** Where in the input a fault lies. */
interface InputPlace {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** A column, an option or a path such as `buses[3].vmMin`. */
  readonly field?: string;
}
/** Bad input or usage. The message holds the place and the cause. */
declare class InputError extends Error {
  readonly name: string;
  /** The cause alone, without the place. */
  readonly reason: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly field: string | undefined;
  constructor(reason: string, {
    file,
    line,
    field
  }?: InputPlace);
}
/**
 * `optimal` and `feasible` carry an answer; `feasible` means that a limit cut the search short or that
 * accuracy is reduced. The others carry none, and the result's `message` says why.
 */
type Status = "optimal" | "feasible" | "infeasible" | "unbounded" | "stopped" | "failed";
/** Wall-clock time by phase. */
interface Seconds {
  read: number;
  build: number;
  solve: number;
  total: number;
}
/** What every result holds. Results are plain JSON: an infinite or absent number is `null`. */
interface Result {
  status: Status;
  /** Why there is no answer, or why the answer is only `feasible`. */
  message?: string;
  warnings: string[];
  seconds: Seconds;
}
/** A snapshot of a long call. Only `stage` and `seconds` are always there. */
interface Progress {
  /** What is being done, in a few words for a person. */
  stage: string;
  /** Since the call began. */
  seconds: number;
  iteration?: number;
  /** The cost of the best answer so far. */
  cost?: number;
  /** The best lower bound so far. */
  bound?: number;
  gapPercent?: number;
}
/** Options of every long call. An abort ends the call as the time limit does: with the best answer so far. */
interface RunOptions {
  /** In seconds. */
  timeLimit?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
/**
 * A power network as its file gives it: every row, in service or not, in the file's order and in MW, MVAr,
 * per unit and degrees. An absent limit is ±Infinity, never 0.
 */
interface Network {
  readonly name: string;
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  readonly generators: readonly Generator$1[];
  readonly branches: readonly Branch[];
  readonly dcLines: readonly DcLine[];
  /** What the reader could not model. Every result repeats these. */
  readonly warnings: readonly string[];
}
/** In the order of their codes in MATPOWER and PSS/E, from 1. */
declare const BUS_TYPES: readonly ["pq", "pv", "reference", "isolated"];
/** An `isolated` bus is out of service, with all that touches it. */
type BusType = (typeof BUS_TYPES)[number];
interface Bus {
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
}
/** A cost in $/h of an output in MW or MVAr. */
type CostCurve = /** `coefficients[k]` multiplies the k-th power of the output. */{
  readonly kind: "polynomial";
  readonly coefficients: readonly number[];
} /** Points of rising output. The end segments extend beyond them. */ | {
  readonly kind: "piecewise";
  readonly points: readonly CostPoint[];
};
interface CostPoint {
  readonly mw: number;
  readonly cost: number;
}
interface Generator$1 {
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
  readonly baseMva: number;
  /** Absent in a case that has a power flow but no optimal power flow. */
  readonly cost?: CostCurve;
  readonly reactiveCost?: CostCurve;
  readonly startupCost: number;
  readonly shutdownCost: number;
  readonly extras?: Extras;
}
/** MATPOWER columns that no model uses, such as RATE_B or RAMP_10, kept so that writing a case loses nothing. */
type Extras = Readonly<Record<string, number>>;
/** A Π section behind an ideal transformer at its from end. Impedances are per unit. */
interface Branch {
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
  readonly extras?: Extras;
}
/** A controllable link that takes P at its from bus and delivers P − lossMw − lossFraction·P at its to bus. */
interface DcLine {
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
interface DcTerminal {
  readonly qMvar: number;
  readonly qMinMvar: number;
  readonly qMaxMvar: number;
  readonly vmSetpoint: number;
}
/** One value for each period. Periods are an hour long, and counted from 0 in code and from 1 in results. */
type Series = readonly number[];
/** Everything that is offered and demanded, validated and with every default filled in. See `createMarket`. */
interface Market {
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
interface Load {
  /** A bus id. */
  readonly bus: number;
  readonly mw: Series;
  readonly mvar: Series;
}
/** A requirement for spinning reserve. A unit's reserve counts in every zone that it belongs to. */
interface ReserveZone {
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
interface Unit {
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
interface Range {
  readonly minMw: number;
  readonly maxMw: number;
}
interface CostLine {
  /** $/MWh */
  readonly slope: number;
  /** $ a period */
  readonly intercept: number;
}
interface StartupCost {
  /** Periods off. */
  readonly lag: number;
  readonly cost: number;
}
/** The period before the first. Its reserve is 0 and its `minMw` is that of the first period. */
interface InitialState {
  readonly on: boolean;
  /** How long it has been on, or off. May be Infinity. */
  readonly periods: number;
  /**
   * The ramp cost counts from here, also for a unit that is off (x⁰ in equation 4.1, where every open unit pays
   * to start). Ramp and shut-down limits count from here only for one that is on.
   */
  readonly outputMw: number;
}
/** One value for all periods, or one for each. */
type ByPeriod<T = number> = T | readonly T[];
/** A market as plain objects. */
interface MarketInput {
  readonly name?: string;
  /** Default: the length of the first list among `demand` and `loads`, or 1. */
  readonly periods?: number;
  /**
   * MW. With a network and no `loads`, it is spread in proportion to the network's own loads, which are also the
   * default. With `loads`, it scales them. Without a network the default is 0: a two-sided market.
   */
  readonly demand?: ByPeriod;
  readonly units: readonly UnitInput[];
  /** Spinning reserve: MW for the whole market, or zones. */
  readonly reserves?: ByPeriod | readonly ReserveInput[];
  readonly network?: Network;
  readonly loads?: readonly LoadInput[];
  readonly warnings?: readonly string[];
}
interface LoadInput {
  readonly bus: number;
  readonly mw: ByPeriod;
  readonly mvar?: ByPeriod;
}
interface ReserveInput {
  readonly name: string;
  readonly requirementMw: ByPeriod;
  /** Names of the units that may serve it. Default: all sellers of weight 1 that are not `renewable`. */
  readonly units?: readonly string[];
}
interface UnitInput {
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
  readonly restriction?: {
    readonly g: number;
    readonly h: number;
    readonly b: number;
  };
  /** Always on and holding no reserve. */
  readonly renewable?: boolean;
  readonly mustRun?: ByPeriod<boolean>;
  /** `false` keeps it off. */
  readonly available?: ByPeriod<boolean>;
  /** $/MWh. Default 0. */
  readonly marginalCost?: number;
  /** In place of `marginalCost`: points of a convex curve of total cost. The end segments extend beyond them. */
  readonly costCurve?: readonly CostPoint[];
  /** $ for each period on. */
  readonly noLoadCost?: number;
  readonly quadraticCost?: number;
  readonly rampCost?: number;
  /** $ a start, or a list by periods off. */
  readonly startupCost?: number | readonly StartupCost[];
  readonly shutdownCost?: number;
  readonly rampUpMw?: number;
  readonly rampDownMw?: number;
  readonly startupMw?: number;
  readonly shutdownMw?: number;
  readonly minUp?: number;
  readonly minDown?: number;
  /** Default `false`, so that a unit which opens pays to start; `true` for a renewable. */
  readonly initiallyOn?: boolean;
  /** How long it has been on, or off. Default: for ever. */
  readonly initialPeriods?: number;
  /** The output before the first period. Default: 0 if off, the first minimum if on. */
  readonly previousMw?: number;
  readonly maxReserveMw?: number;
  /** Default: 0 for both. */
  readonly minMvar?: number;
  readonly maxMvar?: number;
}
/** Validates a market given as plain objects, and fills in its defaults. */
declare function createMarket(input: MarketInput): Market;
/**
 * The bus admittance matrix Y = G + jB in per unit, by compressed rows: row i holds the entries `starts[i]`
 * to `starts[i + 1] − 1`, with rising columns. It covers the buses that are not isolated, in the file's order.
 */
interface Admittance {
  /** The id of the bus of each row and column. */
  readonly busIds: readonly number[];
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly conductance: Float64Array;
  readonly susceptance: Float64Array;
}
/** The sparse bus admittance matrix of the branches and shunts that are in service. */
declare function buildAdmittance(network: Network): Admittance;
interface TextOptions {
  /** The name that messages give the input. */
  readonly file?: string;
  /** For bytes that are neither UTF-8, UTF-16 nor Windows-1252: a label such as "shift_jis". */
  readonly encoding?: string;
}
declare const NETWORK_FORMATS: readonly ["matpower", "psse", "json"];
type NetworkFormat = (typeof NETWORK_FORMATS)[number];
interface ParseNetworkOptions extends TextOptions {
  /** By default the extension of `file` tells, or else the text. */
  readonly format?: NetworkFormat;
  /** The text or bytes of a CSV file of generator costs. */
  readonly costs?: string | Uint8Array;
}
/** Reads a network from the text or bytes of a MATPOWER, PSS/E or JSON file. */
declare function parseNetwork(input: string | Uint8Array, options?: ParseNetworkOptions): Network;
/** What a caller may add to a market file, or change in it. */
interface MarketChanges {
  /** MW, in place of the file's own. On a network it is spread in proportion to the loads. */
  readonly demand?: ByPeriod;
  /** For a file whose units name their `bus`. */
  readonly network?: Network;
  /** $/MW² for every seller that is not renewable, in place of its own. */
  readonly rampCost?: number;
}
interface ParseMarketOptions extends TextOptions, MarketChanges {
  /** The text or bytes of a table with a period a row. */
  readonly profile?: string | Uint8Array;
}
/** Reads a market from the text or bytes of a file: a table of offers, JSON, or a network case. */
declare function parseMarket(input: string | Uint8Array, options?: ParseMarketOptions): Market;
interface ProgramSize {
  variables: number;
  /** Scalar rows, those inside cones included. */
  constraints: number;
  /** Second-order and semidefinite blocks. */
  cones: number;
}
/**
 * A factor of a monomial. Real variable k is the letter k. Complex variables are counted apart, and they and
 * their conjugates are the negative letters that `complexLetter` and `conjugateLetter` give.
 */
type Letter = number;
/** Letters in rising order, with repeats: x₀²·x₃ is [0, 0, 3], and 1 is []. */
type Monomial = readonly Letter[];
/** (re + j·im)·monomial. In a real polynomial `re` is the coefficient and `im` is 0. */
interface Term {
  readonly monomial: Monomial;
  readonly re: number;
  readonly im: number;
}
/** An immutable sparse polynomial in real variables, or in complex ones and their conjugates. */
declare class Polynomial {
  static readonly ONE: Polynomial;
  /** In the order of `compareMonomials`; none is zero and no two share a monomial. */
  readonly terms: readonly Term[];
  private constructor();
  /** The sum of any terms. */
  static of(terms: readonly Term[]): Polynomial;
  static monomial(monomial: Monomial, re?: number, im?: number): Polynomial;
  static constant(re: number, im?: number): Polynomial;
  static variable(letter: Letter): Polynomial;
  /** Use this for many summands: a chain of `plus` takes quadratic time. */
  static sum(summands: readonly Polynomial[]): Polynomial;
  /** 0 for any constant. */
  get degree(): number;
  /** The largest of |re| + |im| over the terms. */
  get largestCoefficient(): number;
  letters(): Letter[];
  plus(other: Polynomial | number): Polynomial;
  minus(other: Polynomial | number): Polynomial;
  /** (re + j·im)·this */
  scaled(re: number, im?: number): Polynomial;
  times(other: Polynomial): Polynomial;
  power(exponent: number): Polynomial;
  conjugate(): Polynomial;
  /** The Hermitian polynomial that takes the real part of this one's values. */
  realPart(): Polynomial;
  imaginaryPart(): Polynomial;
  /** |this|² */
  squaredModulus(): Polynomial;
  /** The polynomial with `replacement(letter)` in the place of each letter. */
  substitute(replacement: (letter: Letter) => Polynomial): Polynomial;
  /** The value of a real polynomial. */
  valueAt(point: ArrayLike<number>): number;
}
/**
 * The cone of a multiplier's Gram matrix: diagonally dominant, a sum of 2×2 semidefinite blocks, or
 * semidefinite. In moment form its dual cone holds the localizing matrix.
 */
type GramCone = "dsos" | "sdsos" | "sos";
declare const BOUND_METHODS: readonly ["soc", "sdp", "dsos", "sdsos", "sos"];
type BoundMethod = (typeof BOUND_METHODS)[number];
interface GridOptions {
  /** Keep each price-sensitive load at one power factor, as MATPOWER does. Default false, as in PGLib-OPF. */
  tieLoadQ?: boolean;
}
interface BoundOptions extends RunOptions, GridOptions {
  /** Default `soc`. */
  method?: BoundMethod;
  /** Default 1. `soc` and `sdp` have levels 1 and 2; the others have any. */
  level?: number;
  /** For `dsos`, `sdsos` and `sos`: couple all monomials, not only those along branches. */
  dense?: boolean;
  /** In percent. Climbs through the relaxations until the gap is this small, in place of one method and level. */
  targetGap?: number;
  /** Whether to look for an AC dispatch, which gives the upper bound. Default true. */
  local?: boolean;
}
type LimitKind = "rating" | "angle" | "voltage" | "realOutput" | "reactiveOutput" | "transfer" | "reactiveFrom" | "reactiveTo";
/** A limit that binds. */
interface BindingLimit {
  kind: LimitKind;
  /** The table of the result that holds the element, and its position there, from 0. */
  table: "buses" | "generators" | "branches" | "dcLines";
  index: number;
  side: "upper" | "lower";
  limit: number;
  unit: "MVA" | "MW" | "MVAr" | "pu" | "deg";
  /** What one more unit of room would save: in $/h, or in a diagnosis in MW of relief. */
  shadowPrice: number;
  /** For a person, such as "rating of branch 6 (bus 4 to 5)". */
  description: string;
}
/** What a bus lacks at the closest point. A negative figure is a surplus. */
interface BusShortfall {
  id: number;
  shortfallMw: number;
  shortfallMvar: number;
}
/** Why there is no dispatch: how far the closest point is from balance, and what holds it back. */
interface Diagnosis {
  /** Whether a certificate shows that no dispatch exists. Otherwise none was found. */
  proven: boolean;
  shortfallMw: number;
  surplusMw: number;
  shortfallMvar: number;
  surplusMvar: number;
  /** Those out of balance, the worst first. */
  buses: BusShortfall[];
  limits: BindingLimit[];
}
/** The voltage is `null` at a bus that is isolated or has no supply. */
interface BusState {
  id: number;
  vm: number | null;
  vaDeg: number | null;
}
interface GeneratorState {
  bus: number;
  inService: boolean;
  pMw: number;
  qMvar: number;
}
/** Each flow is the power that enters the branch at that end. */
interface BranchState {
  from: number;
  to: number;
  inService: boolean;
  pFromMw: number;
  qFromMvar: number;
  pToMw: number;
  qToMvar: number;
  /** The larger apparent power of the two ends against the rating; `null` without a rating. */
  loadingPercent: number | null;
}
/** The line takes `pFromMw` and delivers `pToMw`. Each end injects its reactive power. */
interface DcLineState {
  from: number;
  to: number;
  inService: boolean;
  pFromMw: number;
  pToMw: number;
  qFromMvar: number;
  qToMvar: number;
}
/** Every row of the network, in the file's order. What is out of service carries nothing. */
interface NetworkState {
  /** In the branches. */
  lossMw: number;
  buses: BusState[];
  generators: GeneratorState[];
  branches: BranchState[];
  dcLines: DcLineState[];
}
interface PricedBus extends BusState {
  /** In $/MWh: the sum of `energy`, `congestion` and `loss`. */
  lmp: number | null;
  energy: number | null;
  congestion: number | null;
  loss: number | null;
  /** In $/MVArh: the sum of `congestionReactive` and `lossReactive`. */
  lmpReactive: number | null;
  congestionReactive: number | null;
  lossReactive: number | null;
  vmLimitPrice: number | null;
}
interface PricedGenerator extends GeneratorState {
  pLimitPrice: number | null;
  qLimitPrice: number | null;
}
interface PricedBranch extends BranchState {
  /** The saving in $/h from one more MVA of rating: the sum of the two ends' prices. */
  shadowPrice: number | null;
  fromLimitPrice: number | null;
  toLimitPrice: number | null;
  angleLimitPrice: number | null;
}
interface PricedDcLine extends DcLineState {
  pLimitPrice: number | null;
  qFromLimitPrice: number | null;
  qToLimitPrice: number | null;
}
/** Every row of the network, in the file's order, and the limits that bind. */
interface DispatchTables {
  /** In the branches. */
  lossMw: number;
  buses: PricedBus[];
  generators: PricedGenerator[];
  branches: PricedBranch[];
  dcLines: PricedDcLine[];
  limits: BindingLimit[];
}
/** One relaxation that was solved on the way. Costs are in $/h. */
interface BoundStep {
  /** For a person, such as "sdp level 2 at 12 buses". */
  label: string;
  method: BoundMethod;
  level: number;
  /** `optimal` where the step's bound is its relaxation's optimum, to 0.01%. */
  status: Status;
  /** This step's own bound, which an earlier one may beat. */
  lowerBound: number | null;
  /** Between this step's bound and the final upper bound. */
  gapPercent: number | null;
  size: ProgramSize;
  iterations: number;
  /** To build and solve this step. */
  seconds: number;
}
/** Bounds on the least cost of an AC dispatch, in $/h. */
interface BoundResult extends Result {
  /** What was asked for, unless the run ended before it. Under a target gap, what gave the best bound. */
  method: BoundMethod;
  level: number;
  dense: boolean;
  /** No AC dispatch costs less. */
  lowerBound: number | null;
  /** Whether the lower bound is proven from a dual vector, rounding included, and not only the solver's estimate. */
  certified: boolean;
  /** The cost of a dispatch that passed a separate check of the AC equations. */
  upperBound: number | null;
  /** In percent of the upper bound. */
  gapPercent: number | null;
  targetGapPercent: number | null;
  /** The conic program of `method` and `level`. */
  size: ProgramSize;
  /** The dissertation's dense hierarchy with the same cone and level. */
  denseSize: {
    variables: number | null;
    constraints: number | null;
    cones: number | null;
  };
  /** Of the conic solver, over all steps. */
  iterations: number;
  steps: BoundStep[];
  /** The dispatch of the upper bound, as `solveOpf` gives it. */
  solution: (DispatchTables & {
    maxViolation: number;
  }) | null;
  /** Set where no dispatch exists, or none was found, and the cause is known. */
  diagnosis: Diagnosis | null;
}
/** Proves a lower bound on the cost of every AC dispatch of a network, and finds a dispatch to compare it with. */
declare function boundOpf(network: Network, options?: BoundOptions): Promise<BoundResult>;
/** A network as plain objects. A `Network` is one too, so `createNetwork({ ...network, … })` makes a changed copy. */
interface NetworkInput {
  readonly name?: string;
  /** Default 100. */
  readonly baseMva?: number;
  readonly buses: readonly BusInput[];
  readonly generators?: readonly GeneratorInput[];
  readonly branches?: readonly BranchInput[];
  readonly dcLines?: readonly DcLineInput[];
  readonly warnings?: readonly string[];
}
/** `Needed` fields are required and the others optional. One of the `Limits` may be `null`, for no limit. */
type Input<T, Needed extends keyof T, Limits extends keyof T> = Pick<T, Exclude<Needed, Limits>> & Partial<Omit<T, Needed | Limits>> & { readonly [Key in Extract<Limits, Needed>]: number | null } & { readonly [Key in Exclude<Limits, Needed>]?: number | null };
/** In $/h: a price in $/MWh; fixed + linear·P + quadratic·P²; points of total cost; or a curve in full. */
type CostInput = number | {
  readonly fixed?: number;
  readonly linear?: number;
  readonly quadratic?: number;
} | readonly CostPoint[] | CostCurve;
/**
 * By default a bus has no load and a voltage of 0.9 to 1.1. It is `pv` if it has a generator and else `pq`; where
 * no bus is the reference, that of the largest generator is.
 */
type BusInput = Input<Bus, "id", "vmMax">;
/** By default a generator is in service, goes down to 0 MW, has no reactive limits and holds 1 per unit. */
type GeneratorInput = Input<Omit<Generator$1, "cost" | "reactiveCost">, "bus" | "pMaxMw", "pMinMw" | "pMaxMw" | "qMinMvar" | "qMaxMvar"> & {
  readonly cost?: CostInput;
  readonly reactiveCost?: CostInput;
};
/** By default a branch is a line in service, with no loss, no charging and no limits. */
type BranchInput = Input<Branch, "from" | "to" | "reactance", "ratingMva" | "angleMinDeg" | "angleMaxDeg">;
/** By default a DC line carries power one way, without loss or cost. */
type DcLineInput = Input<Omit<DcLine, "cost" | "fromEnd" | "toEnd">, "from" | "to" | "pMaxMw", "pMinMw" | "pMaxMw"> & {
  readonly cost?: CostInput;
  readonly fromEnd?: DcTerminalInput;
  readonly toEnd?: DcTerminalInput;
};
/** By default a converter gives no reactive power. */
type DcTerminalInput = Input<DcTerminal, never, "qMinMvar" | "qMaxMvar">;
/** Validates a network given as plain objects, and fills in its defaults. */
declare function createNetwork(input: NetworkInput): Network;
type NetworkModel = "copper" | "dc" | "soc";
declare const RULES: readonly ["restricted", "relaxed", "convex-hull"];
type Rule = (typeof RULES)[number];
/** The ends of the interval of valid values of a price, where they are known. `null` is an infinite end. */
interface PriceRange {
  low?: number | null;
  high?: number | null;
}
/** $/MWh at one bus in one period: lmp = energy + congestion + loss. */
interface EnergyPrice extends PriceRange {
  /** From 1. */
  period: number;
  /** `null` without a network. */
  bus: number | null;
  lmp: number;
  /** The price at the reference bus of the island. */
  energy: number;
  congestion: number;
  loss: number;
  /** $/MVArh, under `soc`. */
  lmpReactive?: number;
  /** Fixed demand, served or not. */
  demandMw: number;
  unservedMw: number;
}
interface ReservePrice extends PriceRange {
  period: number;
  zone: string;
  /** $/MWh */
  price: number;
  requirementMw: number;
  heldMw: number;
}
/** A unit's schedule by period, and its money in $ over the horizon. What a buyer pays or values is negative. */
interface UnitResult {
  name: string;
  bus: number | null;
  /** 1 or 0. */
  on: number[];
  outputMw: number[];
  reserveMw: number[];
  /** Under `soc`. */
  outputMvar?: number[];
  /** $ for being on in a period. All 0 except under `restricted`. */
  commitmentPrice: number[];
  /** With reactive power, under `soc`. */
  energyRevenue: number;
  reserveRevenue: number;
  /** At the uniform prices alone: energyRevenue + reserveRevenue. */
  revenue: number;
  commitmentRevenue: number;
  /** With the cost of being on. */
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
/** The power that enters a branch or a DC line at each end. */
interface FlowResult {
  period: number;
  kind: "branch" | "dc-line";
  /** Its row among the network's branches or DC lines, from 1. */
  row: number;
  from: number;
  to: number;
  pFromMw: number;
  pToMw: number;
  /** Under `soc`. */
  qFromMvar?: number;
  qToMvar?: number;
  /** `null` where there is no limit. */
  loadingPercent: number | null;
}
/** The market's money in $: demandPayment = energyRevenue + reserveRevenue + congestionRent + lossRent. */
interface Settlement {
  /** What the fixed demand that is served pays for energy and reserve, before any side payment. */
  demandPayment: number;
  /** The part of it that pays for reserve. */
  reservePayment: number;
  /** Sums over the units. */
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
interface Uplift {
  makeWhole: number;
  /** The units' lost opportunity plus `shortfall`. */
  lostOpportunity: number | null;
  /** What the prices put on reserve, line capacity and unserved demand that the schedule does not use. */
  shortfall: number | null;
}
/** Whether no unit gains by leaving its schedule: with commitment prices under `restricted`, else without. */
interface Equilibrium {
  holds: boolean;
  /** The largest gain, in $. */
  maxRegret: number | null;
  /** Whose gain that is, where the equilibrium fails. */
  unit?: string;
}
/** A unit that sets a price: at its bus, the price is the sum of its three terms, in $/MWh. */
interface MarginalUnit {
  name: string;
  /** Its marginal cost, or its bid, at its output. */
  offer: number;
  /** What one more MWh adds to its ramp costs, in this period and the next. */
  rampTerm: number;
  /** The price of the reserve that it would give up for that MWh. */
  reserveTerm: number;
}
interface RampLimit {
  name: string;
  limit: "ramp-up" | "ramp-down" | "start-up" | "shut-down";
}
/** Why the prices of a period are what they are. Under `relaxed` and `convex-hull` it describes the relaxed market. */
interface Explanation {
  period: number;
  marginalUnits: MarginalUnit[];
  /** Units that the relaxed market commits in part: their fixed costs enter the price. */
  partlyOnUnits: string[];
  rampLimits: RampLimit[];
  /** Zones whose requirement has a price. */
  reserveLimits: string[];
  lineLimits: Pick<FlowResult, "kind" | "row" | "from" | "to">[];
  /** A sentence for a price above every offer, and one for a price below zero. */
  causes: string[];
}
/** A market's least-cost schedule, priced by one rule. */
interface PricedMarket extends Result {
  status: "optimal" | "feasible";
  /** Under `all`, the other fields are those of `restricted`. */
  rule: Rule | "all";
  model: NetworkModel;
  periods: number;
  totalCost: number;
  rampCost: number;
  lowerBound: number | null;
  gapPercent: number | null;
  /** By period, then by bus. */
  prices: EnergyPrice[];
  /** By period, then by zone. */
  reservePrices: ReservePrice[];
  /** The bus of each island whose price is the `energy` part. */
  referenceBuses: number[];
  units: UnitResult[];
  flows: FlowResult[];
  settlement: Settlement;
  uplift: Uplift;
  equilibrium: Equilibrium;
  explanations: Explanation[];
  /** Under `soc`: by how much the voltages miss the AC balance of a bus, at most. */
  acMismatchMva?: number;
  /** Under `convex-hull`: the Lagrangian dual at the reported prices, which is the low end of `hullBracket`. */
  hullValue?: number;
  /** The greatest value of the Lagrangian dual lies in here. */
  hullBracket?: {
    low: number;
    high: number;
    gapPercent: number | null;
  };
  rules?: Record<Rule, PricedMarket>;
}
interface UnpricedMarket extends Result {
  status: "infeasible" | "unbounded" | "stopped" | "failed";
  message: string;
  rule: Rule | "all";
}
type MarketResult = PricedMarket | UnpricedMarket;
interface MarketOptions extends RunOptions {
  /** Default `restricted`. */
  readonly rule?: Rule | "all";
  /** Default: `dc` where the market has a network, else `copper`. */
  readonly model?: NetworkModel;
  /** $/MWh. With it, demand may go unserved at this cost. */
  readonly priceCap?: number;
  /** The gap, in percent, at which the search ends. Default: 0.1, and none for a small market. */
  readonly gapPercent?: number;
  /** Whether to find the interval of valid values of every price. */
  readonly ranges?: boolean;
  /** In seconds. Default 300. */
  readonly timeLimit?: number;
}
/** Finds a market's least-cost schedule, checks it, and prices it. */
declare function clearMarket(market: Market, options?: MarketOptions): Promise<MarketResult>;
declare const OPF_MODELS: readonly ["ac", "dc", "soc"];
type OpfModel = (typeof OPF_MODELS)[number];
interface OpfOptions extends RunOptions, GridOptions {
  /** Default `ac`. */
  model?: OpfModel;
}
/** Without an answer the figures are `null` and the tables empty. */
interface OpfResult extends Result, Omit<DispatchTables, "lossMw"> {
  model: OpfModel;
  /** In $/h. */
  cost: number | null;
  lossMw: number | null;
  /** The largest violation of the model's own equations and limits, in per unit, by a separate check. */
  maxViolation: number | null;
  /** The same for the AC equations. Under `soc` it is small only where the relaxation is exact. */
  acViolation: number | null;
  iterations: number;
  /** Set where there is no dispatch and the cause is known. */
  diagnosis: Diagnosis | null;
}
/** The least-cost dispatch of a network, with its nodal prices. Under `ac` it is a local optimum. */
declare function solveOpf(network: Network, options?: OpfOptions): Promise<OpfResult>;
interface PowerFlowOptions extends RunOptions {
  /** Let a generator at its reactive limit give up its voltage set point. Default false. */
  qLimits?: boolean;
}
/** Without an answer the figures are `null` and the tables empty. */
interface PowerFlowResult extends Result, Omit<NetworkState, "lossMw"> {
  /** In the branches. */
  lossMw: number | null;
  /** The largest mismatch of a power balance, in per unit. */
  maxMismatch: number | null;
  iterations: number;
  /** The ids of the buses that gave up their voltage set point under `qLimits`. */
  limitedBuses: number[];
}
/** Solves the AC power flow at the network's set points by Newton's method. */
declare function solvePowerFlow(network: Network, options?: PowerFlowOptions): Promise<PowerFlowResult>;
declare const UNIT_FIELDS: ("minMw" | "maxMw" | "available" | "marginalCost" | "costCurve" | "noLoadCost" | "quadraticCost" | "rampCost" | "startupCost")[];
/** New values for some fields of a unit. They mean what they do in `UnitInput`. */
type UnitChanges = Pick<UnitInput, (typeof UNIT_FIELDS)[number]>;
interface MarketUpdate {
  /** MW. On a network it is spread in proportion to the loads. */
  readonly demand?: ByPeriod;
  /** In place of all loads, on a network. */
  readonly loads?: readonly LoadInput[];
  /** MW, by the name of the zone. */
  readonly reserves?: Readonly<Record<string, ByPeriod>>;
  /** By the name of the unit. */
  readonly units?: Readonly<Record<string, UnitChanges>>;
}
interface OpenMarketOptions extends MarketOptions {
  /**
   * After each `clear` that has an answer, so many of its periods count as run, and the next one starts from each
   * unit's state and output at their end. `true` is all periods. By default nothing is carried.
   */
  readonly carry?: boolean | number;
}
/** A market that is cleared again and again. */
interface OpenMarket {
  /** Clears the market with these changes, which hold for this call alone. Calls run one after another. */
  clear(changes?: MarketUpdate & RunOptions): Promise<MarketResult>;
  /** The market that `clear` would now solve: the one opened, with the carried state and these changes. */
  current(changes?: MarketUpdate): Market;
}
/** Opens a market for a simulator, which clears it for one interval after another. */
declare function openMarket(market: Market, options?: OpenMarketOptions): OpenMarket;
/** Real or Hermitian polynomials that are at least zero, and others that are zero. */
interface Constraints {
  readonly inequalities: readonly Polynomial[];
  readonly equalities: readonly Polynomial[];
}
/** `coefficient` times the variables at the positions `factors`, which rise and may repeat: x₀²·x₃ is [0, 0, 3]. */
interface PolynomialTerm {
  readonly coefficient: number;
  readonly factors: readonly number[];
}
/** A polynomial optimization problem, expanded into terms. It is plain data. */
interface PolynomialProblem {
  readonly name: string;
  readonly variables: readonly string[];
  readonly sense: "minimize" | "maximize";
  readonly objective: readonly PolynomialTerm[];
  /** Polynomials that are at least zero. */
  readonly inequalities: readonly (readonly PolynomialTerm[])[];
  /** Polynomials that are zero. */
  readonly equalities: readonly (readonly PolynomialTerm[])[];
}
/** Minimize `objective` under the constraints, over `count` variables. */
interface Minimization extends Constraints {
  readonly count: number;
  readonly objective: Polynomial;
}
/** Reads a polynomial problem from the text or the bytes of a `.pop` file. */
declare function parsePolynomialProblem(input: string | Uint8Array, options?: TextOptions): PolynomialProblem;
/** A product of polynomials that is expanded only on demand, so that a relaxation can be counted first. */
declare class Product {
  private readonly others;
  private readonly factor;
  static readonly ONE: Product;
  readonly degree: number;
  /** The number of terms if none merge. */
  readonly mostTerms: number;
  private expanded;
  private constructor();
  times(factor: Polynomial): Product;
  expand(): Polynomial;
}
/** The matrix L(weight·z·zᵀ), with z the monomials up to the degree `half`. For 0 it is the row L(weight) ≥ 0. */
interface Block {
  readonly weight: Product;
  readonly half: number;
}
interface Method {
  readonly family: "qm" | "po" | "tensor" | "qp" | "lagrangian";
  readonly cone: GramCone;
  /** Whether it holds only for x ≥ 0. */
  readonly nonnegative: boolean;
  /** Whether each equality is multiplied by every monomial that fits. */
  readonly multipliesEqualities: boolean;
  blocks(problem: Minimization, degree: number): Iterable<Block>;
}
declare const METHODS: {
  readonly "qm-sos": Method;
  readonly "qm-sdsos": Method;
  readonly "qm-dsos": Method;
  readonly "po-sos": Method;
  readonly "po-sdsos": Method;
  readonly "po-dsos": Method;
  readonly "po-lp": Method;
  readonly "tensor-dnn-rlt": Method;
  readonly "tensor-dnn": Method;
  readonly "tensor-sdp": Method;
  readonly "tensor-lp": Method;
  readonly "qp-dnn": Method;
  readonly "qp-sdp": Method;
  readonly "qp-lp": Method;
  readonly lagrangian: Method;
};
type PolynomialMethod = keyof typeof METHODS;
interface PolynomialOptions extends RunOptions {
  /** Default `qm-sos`. `all` compares every method that applies. */
  method?: PolynomialMethod | "all";
  /** The largest degree in the relaxation. By default the least that the method and the problem allow. */
  degree?: number;
  /** The power of Pólya's multiplier, for the `po-` methods. Default 0. */
  polya?: number;
}
/** What one relaxation gave. */
interface MethodResult {
  method: PolynomialMethod;
  /** `skipped` under `all`, for a method that does not apply or would not fit in memory. */
  status: Status | "skipped";
  message?: string;
  degree: number | null;
  /** From below when minimizing, and from above when maximizing. */
  bound: number | null;
  certified: boolean;
  size: ProgramSize | null;
  iterations: number;
  seconds: number;
}
/**
 * The optimum lies between the two bounds. When minimizing, the relaxation gives the lower one and `point` the
 * upper one; when maximizing it is the other way round. The status is that of the relaxation.
 */
interface PolynomialResult extends Result {
  method: PolynomialMethod | "all";
  /** Under `all`, this and `size` are those of the method with the best bound. */
  degree: number | null;
  polya: number;
  sense: PolynomialProblem["sense"];
  lowerBound: number | null;
  /** Whether the relaxation's bound, or its finding of infeasibility, is proven. */
  certified: boolean;
  upperBound: number | null;
  /** Of the value at `point`. */
  gapPercent: number | null;
  /** Whether the bound is certified, and within 1e-5·(1 + |value|) of the value at `point`. */
  provenOptimal: boolean;
  /** The best feasible point found, by variable. */
  point: Record<string, number> | null;
  size: ProgramSize | null;
  /** One entry, or under `all` one for each method. */
  methods: MethodResult[];
}
/** Bounds the optimum of a polynomial problem by a convex relaxation, and looks for a point that reaches the bound. */
declare function boundPolynomial(problem: PolynomialProblem, options?: PolynomialOptions): Promise<PolynomialResult>;
interface ReadNetworkOptions extends Pick<ParseNetworkOptions, "encoding"> {
  /** The path of a CSV file of generator costs. */
  readonly costs?: string;
}
/** Reads a network from a MATPOWER, PSS/E or JSON file, or from a folder of CSV tables. */
declare function readNetwork(path: string, options?: ReadNetworkOptions): Promise<Network>;
interface ReadMarketOptions extends ReadNetworkOptions, Omit<MarketChanges, "network"> {
  /** A network or its path, for a file whose units name their `bus`. */
  readonly network?: Network | string;
  /** The path of a table with a period a row. */
  readonly profile?: string;
  /** YYYY-MM-DD: the day to take from an RTS-GMLC folder. */
  readonly day?: string;
}
/**
 * Reads a market from a table of offers, a JSON file, a network case or an RTS-GMLC folder. All readers but the
 * first load on demand, since they take longer to load than a small market takes to clear.
 */
declare function readMarket(path: string, options?: ReadMarketOptions): Promise<Market>;
interface WriteOptions {
  /** Files and folders that were read. None of them, and no file already in such a folder, is replaced. */
  readonly inputs?: readonly string[];
}
/** Writes a network, whole or not at all: as a MATPOWER `.m` file, a `.json` file, or a folder of CSV tables. */
declare function writeNetwork(path: string, network: Network, options?: WriteOptions): Promise<void>;
/** Reads a polynomial problem from a `.pop` file. */
declare function readPolynomialProblem(path: string, options?: Pick<TextOptions, "encoding">): Promise<PolynomialProblem>;
export { Admittance, BoundOptions, BoundResult, BoundStep, InputError, Market, MarketInput, MarketOptions, MarketResult, MarketUpdate, Network, NetworkInput, OpenMarket, OpenMarketOptions, OpfOptions, OpfResult, ParseMarketOptions, PolynomialOptions, PolynomialProblem, PolynomialResult, PowerFlowOptions, PowerFlowResult, PricedMarket, Progress, ReadMarketOptions, Result, RunOptions, Status, UnitInput, UnpricedMarket, boundOpf, boundPolynomial, buildAdmittance, clearMarket, createMarket, createNetwork, openMarket, parseMarket, parseNetwork, parsePolynomialProblem, readMarket, readNetwork, readPolynomialProblem, solveOpf, solvePowerFlow, writeNetwork };