// The types that the results and the inputs are made of.

// Of every result.
export type { Seconds } from "./core/result.js";
export type { ProgramSize } from "./solver/program.js";

// Of a market's result.
export type {
  NetworkTerm,
  PeriodAccounts,
  PriceAccounts,
  PricePartKind,
  PriceSource,
  ReserveAccount,
} from "./market/model/price-account.js";
export type { NetworkModel } from "./market/model/problem.js";
export type {
  Cleared,
  EnergyPrice,
  Equilibrium,
  Explanation,
  FlowResult,
  MarginalUnit,
  RampLimit,
  ReservePrice,
  Rule,
  Settlement,
  StorageResult,
  UnitResult,
  Uplift,
} from "./market/model/result.js";
export type { TwoPayments } from "./market/settlement/two-settlements.js";
export type { ContingencySummary } from "./network/dc/contingencies.js";

// Of a network's result.
export type { BusShortfall, Diagnosis } from "./opf/convex/diagnosis.js";
export type { BoundMethod } from "./opf/hierarchy/plan.js";
export type { OpfModel } from "./opf/opf.js";
export type { BindingLimit, LimitKind } from "./opf/results/limits.js";
export type {
  DispatchTables,
  PricedBranch,
  PricedBus,
  PricedDcLine,
  PricedGenerator,
} from "./opf/results/priced.js";
export type { BranchState, BusState, DcLineState, GeneratorState } from "./opf/results/state.js";

// Of a polynomial problem and its result.
export type { PolynomialTerm } from "./polynomial/methods/problem/problem.js";
export type { PolynomialMethod } from "./polynomial/methods/relaxation/catalogue.js";
export type { MethodResult } from "./polynomial/methods/result.js";

// Of a comparison.
export type {
  Change,
  ComparedResult,
  CostChange,
  LimitChange,
  PartyChange,
  PriceChange,
  ReservePriceChange,
  ScheduleChange,
} from "./compare/comparison.js";

// Of a market and its input.
export type {
  ByPeriod,
  LoadInput,
  ReserveInput,
  ReserveOfferInput,
  ReserveProductInput,
} from "./market/model/input.js";
export type {
  BranchLimitInput,
  DcLineLimitInput,
  InterfaceInput,
  OutputLimitInput,
} from "./market/model/limits.js";
export type {
  InitialState,
  Load,
  ReserveProduct,
  ReserveZone,
  StartupCost,
  Store,
  Unit,
} from "./market/model/market.js";
export type { UnitChanges } from "./market/resources/thermal/update.js";
export type { EarlierCommitment } from "./market/session.js";
export type { ContingenciesInput, OutageInput } from "./network/dc/contingencies.js";

// Of a network and its input.
export type { ParseNetworkOptions } from "./formats/parse-network.js";
export type { BranchInput, BusInput, CostInput, DcLineInput, GeneratorInput } from "./network/input.js";
export type { LineRef } from "./network/names.js";
export type { Branch, Bus, CostCurve, CostPoint, DcLine, DcTerminal, Generator } from "./network/network.js";
