import type { ComparedResult, Comparison, LimitChange, PartyChange, ScheduleChange } from "./comparison.js";
import type { Entry } from "./entry.js";

export interface BusPrice {
  readonly period: number;
  readonly bus: number | null;
  readonly busName: string | null;
  readonly lmp: number | null;
  readonly isUnique: boolean;
}

export interface ZonePrice {
  readonly period: number;
  readonly zone: string;
  readonly product: string;
  readonly price: number;
}

export interface ResourceSchedule extends Pick<ScheduleChange, "name" | "kind" | "bus"> {
  readonly on: readonly boolean[];
  readonly outputMw: readonly number[];
}

/** Parallel branches share a name, as the split of a shadow price between them is arbitrary. */
export interface Limit extends Pick<LimitChange, "period" | "kind" | "name"> {
  readonly shadowPrice: number | null;
}

export type Account = keyof Omit<PartyChange, "name" | "kind">;

/** An account that a party or a result does not have is left out. */
export type Party = Pick<PartyChange, "name" | "kind"> & Partial<Record<Account, number>>;

/** What a comparison needs of one result, whichever command or release made it. */
export interface Snapshot
  extends
    ComparedResult,
    Pick<Comparison, "kind" | "periods" | "periodMinutes" | "periodLabels" | "currency"> {
  readonly cost: number;
  readonly isLocalOptimum: boolean;
  /** Why the answer is only `feasible`. */
  readonly caveat: string | null;
  readonly demandMwh: number;
  readonly unservedMwh: number;
  readonly prices: readonly BusPrice[];
  readonly reservePrices: readonly ZonePrice[];
  readonly schedules: readonly ResourceSchedule[];
  readonly limits: readonly Limit[];
  /** The same with shadow prices, contingencies and interfaces, from `limitPrices`, which release 0.1 lacks. */
  readonly pricedLimits?: readonly Limit[];
  readonly parties: readonly Party[];
}

/** What the command's own reader finds. */
export type Reading = Omit<Snapshot, "caveat">;

export function linkName(kind: string, from: number, to: number): string {
  return `${kind} ${from}–${to}`;
}

/** In words, by the `kind` of an entry of `limitPrices`. */
const LIMITS: ReadonlyMap<string, string> = new Map([
  ["branch", "rating of"],
  ["contingency", "rating of"],
  ["angle", "angle of"],
  ["dc-line", "transfer of"],
  ["output", "output limit"],
]);

export function pricedLimit(limit: Entry): Limit {
  const [kind, outage] = [limit.text("kind"), limit.textOrNull("outage")];
  const side = limit.text("side") === "lower" ? ", lower side" : "";
  const after = outage === null ? "" : ` after the loss of ${outage}`;
  return {
    period: limit.number("period"),
    kind: "network",
    name: `${LIMITS.get(kind) ?? kind} ${limit.text("name")}${side}${after}`,
    shadowPrice: limit.number("shadowPrice"),
  };
}
