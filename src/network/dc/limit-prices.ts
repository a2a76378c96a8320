import { lineName } from "../names.js";
import type { Network } from "../network.js";
import { sumAt } from "./flows.js";
import type { FlowLimit, FlowRules } from "./limits.js";

/** A limit that has a price or is overloaded. */
export interface LimitPrice {
  /** From 1. */
  period: number;
  /** `branch` is a normal rating, `contingency` an emergency rating, and `output` a limit on units' outputs. */
  kind: "branch" | "angle" | "contingency" | "interface" | "dc-line" | "output";
  name: string;
  /** Its row among the branches, DC lines, interfaces or output limits, from 1. */
  row: number;
  /** Under `contingency`, the name and the row of the lost branch. */
  outage: string | null;
  outageRow: number | null;
  /** The contingency's own name, where the input gives one. */
  contingency?: string;
  /** Whether the flow may be no higher or no lower. */
  side: "upper" | "lower";
  /** In the branch's own direction, and after the outage if there is one. */
  flowMw: number;
  /** A rating holds both ways and is positive. Any other limit has its own sign. */
  limitMw: number;
  overloadMw: number;
  /** What one more MW of room would save, in $/MWh. Never negative. */
  shadowPrice: number;
}

/** Flows past a limit by less than this are not shown as an overload. */
const LEAST_OVERLOAD_MW = 1e-6;

export function overloadOf(side: 1 | -1, flowMw: number, boundMw: number): number {
  const excessMw = side * (flowMw - boundMw);
  return excessMw > LEAST_OVERLOAD_MW ? excessMw : 0;
}

export function flowLimitPrice(
  { grid, interfaces, contingencies }: FlowRules,
  limit: Omit<FlowLimit, "penalty" | "sharesOverload">,
  flowsMw: ArrayLike<number>,
  shadowPrice: number,
): LimitPrice {
  const { kind, place, outage, side, boundMw } = limit;
  const name = (branch: number): string => lineName(grid.network, "branches", grid.branches[branch].row);
  const outageRow = outage === undefined ? null : grid.branches[outage].row + 1;
  const listed = contingencies?.outages === "all" ? undefined : contingencies?.outages;
  const contingency = listed?.find(({ branch }) => branch === outageRow)?.name;
  const flowMw = sumAt(limit, flowsMw);
  return {
    period: limit.period + 1,
    kind,
    name: kind === "interface" ? interfaces[place].name : name(place),
    row: (kind === "interface" ? place : grid.branches[place].row) + 1,
    outage: outage === undefined ? null : name(outage),
    outageRow,
    ...(contingency !== undefined && { contingency }),
    side: side > 0 ? "upper" : "lower",
    flowMw,
    limitMw: kind === "branch" || kind === "contingency" ? Math.abs(boundMw) : boundMw,
    overloadMw: overloadOf(side, flowMw, boundMw),
    shadowPrice,
  };
}

/** A limit that holds a controllable flow at its value. `saving` is positive at an upper limit, negative at a lower. */
export function dcLinePrice(
  network: Network,
  row: number,
  period: number,
  limitMw: number,
  flowMw: number,
  saving: number,
): LimitPrice {
  return {
    period: period + 1,
    kind: "dc-line",
    name: lineName(network, "dcLines", row),
    row: row + 1,
    outage: null,
    outageRow: null,
    side: saving > 0 ? "upper" : "lower",
    flowMw,
    limitMw,
    overloadMw: 0,
    shadowPrice: Math.abs(saving),
  };
}

/** Those that have a price or an overload, by period and then the dearest first. */
export function bindingOnly(limits: readonly LimitPrice[]): LimitPrice[] {
  return limits
    .filter(({ shadowPrice, overloadMw }) => shadowPrice > 0 || overloadMw > 0)
    .sort((a, b) => a.period - b.period || b.shadowPrice - a.shadowPrice || a.row - b.row);
}
