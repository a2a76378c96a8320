// `npm run typecheck` passes only while a program typed against the released declarations compiles against today's.
import type * as Old from "./0.1.0/api.js";
import type * as Main from "../../src/index.js";
import type * as Node from "../../src/node.js";

type Functions = typeof Main & typeof Node;
type Name = Exclude<keyof typeof Old & keyof Functions, "InputError">;
type Leaf = string | number | boolean | null | undefined | ArrayBufferView | AbortSignal;

/** A result may come to name a new rule, method or kind of limit, but no new status. */
type Loose<T> = T extends string
  ? string
  : T extends Leaf
    ? T
    : T extends (...args: infer Args) => infer Answer
      ? (...args: Args) => Loose<Awaited<Answer>>
      : { [Key in keyof T]: Key extends "status" ? T[Key] : Loose<T[Key]> };

type KeyOf<T> = T extends unknown ? keyof T : never;
type Field<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : never) : never;
type Item<T> = T extends readonly (infer Each)[] ? Each : never;

/** The paths of fields that are gone. Assignability alone would miss the optional ones. */
type Lost<Was, Is, Path extends string, Depth extends unknown[] = []> = Depth["length"] extends 5
  ? never
  : Was extends Leaf
    ? never
    : Was extends readonly (infer Each)[]
      ? Lost<Each, Item<Is>, `${Path}[]`, Depth>
      : {
          [Key in keyof Was & string]-?: Key extends KeyOf<Is>
            ? Lost<Was[Key], Field<Is, Key>, `${Path}.${Key}`, [...Depth, Key]>
            : `${Path}.${Key}`;
        }[keyof Was & string];

declare const functions: Functions;
export const everyExport: Record<keyof typeof Old, unknown> = functions;
export const errors: typeof Old.InputError = functions.InputError;

export const takeWhatTheyTook: { [F in Name]: (...args: Parameters<(typeof Old)[F]>) => unknown } = functions;

declare const answers: { [F in Name]: Loose<Awaited<ReturnType<Functions[F]>>> };
export const giveWhatTheyGave: { [F in Name]: Loose<Awaited<ReturnType<(typeof Old)[F]>>> } = answers;

declare const lostByFunctions: {
  [F in Name]:
    | Lost<Parameters<(typeof Old)[F]>, Parameters<Functions[F]>, F>
    | Lost<Awaited<ReturnType<(typeof Old)[F]>>, Awaited<ReturnType<Functions[F]>>, `${F}()`>;
}[Name];
export const noFieldOfFunctions: never = lostByFunctions;

declare const lostByTypes:
  | Lost<Old.Admittance, Main.Admittance, "Admittance">
  | Lost<Old.BoundOptions, Main.BoundOptions, "BoundOptions">
  | Lost<Old.BoundResult, Main.BoundResult, "BoundResult">
  | Lost<Old.BoundStep, Main.BoundStep, "BoundStep">
  | Lost<Old.Market, Main.Market, "Market">
  | Lost<Old.MarketInput, Main.MarketInput, "MarketInput">
  | Lost<Old.MarketOptions, Main.MarketOptions, "MarketOptions">
  | Lost<Old.MarketResult, Main.MarketResult, "MarketResult">
  | Lost<Old.MarketUpdate, Main.MarketUpdate, "MarketUpdate">
  | Lost<Old.Network, Main.Network, "Network">
  | Lost<Old.NetworkInput, Main.NetworkInput, "NetworkInput">
  | Lost<Old.OpenMarket, Main.OpenMarket, "OpenMarket">
  | Lost<Old.OpenMarketOptions, Main.OpenMarketOptions, "OpenMarketOptions">
  | Lost<Old.OpfOptions, Main.OpfOptions, "OpfOptions">
  | Lost<Old.OpfResult, Main.OpfResult, "OpfResult">
  | Lost<Old.ParseMarketOptions, Main.ParseMarketOptions, "ParseMarketOptions">
  | Lost<Old.PolynomialOptions, Main.PolynomialOptions, "PolynomialOptions">
  | Lost<Old.PolynomialProblem, Main.PolynomialProblem, "PolynomialProblem">
  | Lost<Old.PolynomialResult, Main.PolynomialResult, "PolynomialResult">
  | Lost<Old.PowerFlowOptions, Main.PowerFlowOptions, "PowerFlowOptions">
  | Lost<Old.PowerFlowResult, Main.PowerFlowResult, "PowerFlowResult">
  | Lost<Old.PricedMarket, Main.PricedMarket, "PricedMarket">
  | Lost<Old.Progress, Main.Progress, "Progress">
  | Lost<Old.ReadMarketOptions, Node.ReadMarketOptions, "ReadMarketOptions">
  | Lost<Old.Result, Main.Result, "Result">
  | Lost<Old.RunOptions, Main.RunOptions, "RunOptions">
  | Lost<Old.Status, Main.Status, "Status">
  | Lost<Old.UnitInput, Main.UnitInput, "UnitInput">
  | Lost<Old.UnpricedMarket, Main.UnpricedMarket, "UnpricedMarket">;
export const noFieldOfTypes: never = lostByTypes;

/** Code that builds these by hand, as a simulator or a test double does, still compiles. */
declare const built: [Old.Market, Old.Network, Old.MarketInput, Old.UnitInput, Old.MarketUpdate];
export const stillBuilt: [Main.Market, Main.Network, Main.MarketInput, Main.UnitInput, Main.MarketUpdate] =
  built;

/** Under `all`, each of the three rules is there without a further check. */
export function hullPrice({ rules }: Main.PricedMarket): number | undefined {
  return rules?.["convex-hull"].prices[0].lmp;
}
