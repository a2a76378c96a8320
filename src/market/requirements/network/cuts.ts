import type { FlowLimit } from "../../../network/dc/limits.js";
import { constant, type Expression } from "../../../solver/expression.js";
import type { Model } from "../../../solver/model.js";
import type { Problem } from "../../model/problem.js";
import type { ResourceTerms } from "../../model/resource.js";

/** A resource that injects nothing while it is off. By period. */
export interface SwitchedSupply {
  readonly node: number;
  readonly on: readonly Expression[];
  readonly mw: readonly Expression[];
  readonly weight: number;
}

/** In a row with more terms than this, the others can always make room for any one unit. */
const FEW_TERMS = 40;

export function switchedSupplies(problem: Problem, terms: readonly ResourceTerms[]): SwitchedSupply[] {
  return problem.resources.flatMap(({ choices, supplies }, k) => {
    const energy = supplies.filter(({ kind }) => kind === "energy");
    if (choices[0] !== "on" || energy.length !== 1) return [];
    const [{ place, quantity, weight }] = energy;
    return [{ node: place, on: terms[k].quantities.on, mw: terms[k].quantities[quantity], weight }];
  });
}

/**
 * A unit behind a line that cannot carry all its output fills the line, in a relaxation, while only partly on. So for
 * each such unit: its flow ≤ (the most room that the others can leave)·on + overload. That cuts off no schedule.
 */
export function addLimitCuts(
  model: Model,
  { side, boundMw, period, place }: FlowLimit,
  flow: { readonly mw: Expression; readonly shiftFactors: Float64Array; readonly overloadMw: Expression },
  supplies: readonly SwitchedSupply[],
): void {
  if (flow.mw.variables.length > FEW_TERMS) return;
  const [, mostRoomMw] = model.range(constant(side * boundMw).add(flow.mw, -side));
  for (const { node, on, mw, weight } of supplies) {
    if (flow.shiftFactors[node] === 0 || on[period].variables.length === 0) continue;
    const ownMw = mw[period].times(side * flow.shiftFactors[node] * weight);
    const [leastMw, mostMw] = model.range(ownMw);
    const roomMw = mostRoomMw + leastMw;
    if (!(mostMw > Math.max(0, roomMw) && Number.isFinite(roomMw))) continue;
    model.addNonnegative(on[period].times(roomMw).add(flow.overloadMw).add(ownMw, -1), {
      kind: "limit cut",
      place,
      period,
    });
  }
}
