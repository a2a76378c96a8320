/**
 * All that needs no file system. It also runs in a browser.
 *
 * @module gridcone
 */

export { InputError } from "./core/input-error.js";
export type { Result, Status } from "./core/result.js";
export type { Progress, RunOptions } from "./core/run.js";
export type { Network } from "./network/network.js";
export { createMarket, type PlainMarketInput } from "./market/input/create.js";
export type {
  MarketInput,
  MarketInputByPeriod,
  StorageInput,
  UnitInput,
  UnitInputByPeriod,
} from "./market/model/input.js";
export type { Market } from "./market/model/market.js";
export { buildAdmittance, type Admittance } from "./network/admittance.js";
export { parseNetwork } from "./formats/parse-network.js";
export { parseMarket, type ParseMarketOptions } from "./formats/market/parse-market.js";
export type { Layout } from "./formats/market/tables/layout.js";
export { boundOpf } from "./opf/bound/bound.js";
export type { BoundOptions } from "./opf/bound/options.js";
export type { BoundResult, BoundStep, RankOneDistance } from "./opf/bound/result.js";
export { createNetwork } from "./network/create.js";
export type { NetworkInput } from "./network/input.js";
export { clearMarket } from "./market/clear.js";
export type { MarketOptions } from "./market/input/options.js";
export { explainPrice, type PricePlace } from "./market/explanation/price-account.js";
export type { PriceAccount, PricePart } from "./market/model/price-account.js";
export type { MarketResult, PricedMarket, UnpricedMarket } from "./market/model/result.js";
export { solveOpf, type OpfOptions, type OpfResult } from "./opf/opf.js";
export { solvePowerFlow, type PowerFlowOptions, type PowerFlowResult } from "./opf/power-flow/power-flow.js";
export { openMarket, type OpenMarket, type OpenMarketOptions } from "./market/session.js";
export type { MarketUpdate } from "./market/input/changes.js";
export { parsePolynomialProblem } from "./formats/pop/read.js";
export { boundPolynomial } from "./polynomial/methods/bound.js";
export type { PolynomialOptions } from "./polynomial/methods/options.js";
export type { PolynomialProblem } from "./polynomial/methods/problem/problem.js";
export type { PolynomialResult } from "./polynomial/methods/result.js";
export {
  outageFactors,
  type OutageFactorMatrix,
  type OutageFactorOptions,
  shiftFactors,
  type ShiftFactorMatrix,
  type ShiftFactorOptions,
} from "./network/dc/matrices.js";
export type { LimitPrice } from "./network/dc/limit-prices.js";
export { compareResults } from "./compare/compare.js";
export type { CompareOptions, Comparison } from "./compare/comparison.js";
export {
  type RealTimeOptions,
  settleRealTime,
  type TwoSettlements,
} from "./market/settlement/two-settlements.js";
export type { Certificate } from "./verifier/certificate.js";
export { verifyCertificate, type Verification } from "./verifier/verify.js";
export type * from "./parts.js";
