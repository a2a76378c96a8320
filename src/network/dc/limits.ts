import type { Grid, GridBranch } from "../grid.js";
import type { Contingencies } from "./contingencies.js";
import type { FlowSum } from "./flows.js";

/** A limit on a sum of flows in the intact network. */
export interface InterfaceRule extends FlowSum {
  readonly name: string;
  readonly minMw: number;
  readonly maxMw: number;
  readonly penalty: number;
}

/** What the flows of one period must obey. A penalty is in $/MWh, and Infinity where the limit is hard. */
export interface FlowRules {
  readonly grid: Grid;
  /** By branch. */
  readonly ratingsMw: Float64Array;
  readonly penalties: Float64Array;
  /** By branch. Empty without contingencies. */
  readonly emergencyMw: Float64Array;
  readonly contingencies: Contingencies | undefined;
  readonly interfaces: readonly InterfaceRule[];
}

/** One side of one limit in one period: side·(Σ weights·flow − boundMw) ≤ overload. */
export interface FlowLimit extends FlowSum {
  readonly kind: "branch" | "angle" | "contingency" | "interface";
  readonly period: number;
  /** The position of the branch in the period's grid, or that of the interface. */
  readonly place: number;
  /** The position of the lost branch. */
  readonly outage?: number;
  readonly side: 1 | -1;
  readonly boundMw: number;
  readonly penalty: number;
  /** Whether the branch has one overload for all its limits that say so. */
  readonly sharesOverload: boolean;
}

/** Equal for equal limits. The outages that leave a flow as it is are one limit, unless each of them is charged. */
export function limitKey({
  period,
  kind,
  place,
  side,
  outage,
  weights,
  penalty,
  sharesOverload,
}: FlowLimit): string {
  const isAnyOutage = weights[1] === 0 && (penalty === Infinity || sharesOverload);
  return `${period} ${kind} ${place} ${side} ${isAnyOutage ? "" : (outage ?? "")}`;
}

/** What a MW past a branch's emergency rating costs. */
export function outagePenalty({ contingencies, penalties }: FlowRules, branch: number): number {
  const isOwn = contingencies?.charge === "worst" && penalties[branch] < Infinity;
  return isOwn ? penalties[branch] : (contingencies?.penalty ?? Infinity);
}

/** The least and the greatest flow, in per unit, that a branch's angle limits allow. They cross if none does. */
export function flowWithinAngles({
  reactance,
  tap,
  shift,
  angleMin,
  angleMax,
}: GridBranch): [number, number] {
  if (reactance === 0) return angleMin <= shift && shift <= angleMax ? [-Infinity, Infinity] : [1, -1];
  const atMin = (angleMin - shift) / (reactance * tap);
  const atMax = (angleMax - shift) / (reactance * tap);
  return reactance > 0 ? [atMin, atMax] : [atMax, atMin];
}
