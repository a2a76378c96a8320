import type { RowName } from "../../solver/model.js";
import type { PricePartKind } from "./price-account.js";
import type { RampLimit } from "./result.js";

export type CostKind =
  "offer" | "no-load" | "start-up" | "shut-down" | "regulation" | "ramp-cost" | "reserve-offer";

/** What a term of a resource's cost is for. */
export interface CostName {
  readonly kind: CostKind;
  readonly period: number;
  /** For a reserve offer, the quantity that it is for. */
  readonly quantity?: string;
}

export interface CostChange extends CostName {
  readonly amount: number;
}

export interface QuantityChange {
  readonly quantity: string;
  readonly period: number;
  readonly amount: number;
}

/**
 * A direction in which a resource can change its schedule, at no gain and no loss at the market's prices. So what it
 * then sells is worth just what it costs, and that equation is the account of a price.
 */
export interface Move {
  readonly changes: readonly QuantityChange[];
  readonly costs: readonly CostChange[];
  /** Whether it can also go the opposite way. */
  readonly isReversible: boolean;
  /** The limits that it runs along. */
  readonly limits: readonly RowName[];
}

/** What a quick look at a resource's schedule shows. */
export interface Outlook {
  readonly moves: readonly Move[];
  /** Those that are open to it only in the convex hull. */
  readonly hullMoves: readonly Move[];
  /** Whether it may have further moves in a period under its commitment, which only its program shows. */
  isTiedIn(period: number): boolean;
  readonly rampLimits: readonly { readonly period: number; readonly limit: RampLimit["limit"] }[];
  /** The periods in which it bears a share of its fixed costs. */
  readonly partlyOn: readonly number[];
}

/** Why a move in one period changes a resource's energy in another. */
export interface Link {
  readonly kind: PricePartKind;
  /** To stand before the resource's name: "the ramp limit of". */
  readonly label: string;
  /** To begin a sentence: "Its ramp-down limit". */
  readonly cause: string;
  readonly rampLimit?: RampLimit["limit"];
}
