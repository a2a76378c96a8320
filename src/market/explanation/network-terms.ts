import type { DcFlows } from "../../network/dc/flows.js";
import { flowLimitPrice } from "../../network/dc/limit-prices.js";
import type { FlowRules } from "../../network/dc/limits.js";
import type { ShadowPrice } from "../model/network.js";
import type { NetworkTerm } from "../model/price-account.js";
import type { EnergyPrice } from "../model/result.js";
import { isClose } from "../model/tolerances.js";
import { midlineMw } from "../requirements/network/period.js";
import type { PricedDispatch } from "./margins/priced-dispatch.js";
import { describeLine } from "./wording.js";

/** A `NetworkTerm` that still holds its factors. */
export interface Term extends Omit<NetworkTerm, "factors"> {
  readonly factors: Float64Array;
}

/** By the shift factors of a limit, those of its upper side. Periods that share a grid share them. */
const negated: WeakMap<Float64Array, Float64Array> = new WeakMap();

/** What makes the prices of an island differ in a period. `listed` are that period's prices, split into their parts. */
export function networkTerms(dispatch: PricedDispatch, t: number, listed: readonly EnergyPrice[]): Term[] {
  const { network, model } = dispatch.problem;
  if (!network) return [];
  const solver = model === "dc" ? network.monitor.flowsOf(t) : undefined;
  if (!solver) {
    const limits = model === "soc" ? "flows, voltages and reactive power" : "flows";
    return [
      { kind: "losses", label: "losses", factors: Float64Array.from(listed, ({ loss }) => loss) },
      {
        kind: "congestion",
        label: `the limits on ${limits}`,
        factors: Float64Array.from(listed, ({ congestion }) => congestion),
      },
    ];
  }
  const limits = (dispatch.prices.limits ?? []).filter(({ limit }) => limit.period === t);
  return [
    ...limits
      .sort((a, b) => b.price - a.price)
      .map((priced) => limitTerm(dispatch, network.monitor.rules[t], solver, priced)),
    ...lossTerms(dispatch, solver, t, listed),
  ];
}

function limitTerm(
  { problem }: PricedDispatch,
  rules: FlowRules,
  solver: DcFlows,
  { limit, price }: ShadowPrice,
): Term {
  const shadowPrice = problem.timeline.perHour(price);
  const { kind, name, row, outageRow } = flowLimitPrice(rules, limit, [], shadowPrice);
  const line = (at: number): string => describeLine(rules.grid.network, "branches", at - 1);
  const subject = kind === "interface" ? `interface ${name}` : line(row);
  const label = [
    kind === "angle" ? `the angle limit of ${subject}` : subject,
    outageRow === null ? "" : ` after the loss of ${line(outageRow)}`,
    isClose(shadowPrice, limit.penalty) ? ", at its penalty" : "",
  ].join("");
  // Shift factors are for supply, and these for load.
  const supplied = solver.keptShiftFactors(limit);
  if (limit.side > 0 && !negated.has(supplied))
    negated.set(
      supplied,
      supplied.map((factor) => -factor),
    );
  const factors = (limit.side > 0 && negated.get(supplied)) || supplied;
  return { kind, name, label, shadowPrice, factors };
}

/**
 * A MW more on a branch loses 2·r·f, half at each end, and is worth the prices there. That acts on the prices as the
 * shadow price of a limit does, so the lossless shift factors spread it. A relaxed market keeps the schedule's tangent.
 */
function lossTerms(
  dispatch: PricedDispatch,
  solver: DcFlows,
  t: number,
  listed: readonly EnergyPrice[],
): Term[] {
  const { problem, schedule, isRelaxed } = dispatch;
  const { grid } = solver;
  const [tangent, state] = [problem.lossPoints?.[t].flows, schedule.network?.[t]];
  if (!tangent) return [];
  const flows = isRelaxed || !state ? tangent : midlineMw(grid, state).map((mw) => mw / grid.baseMva);
  const weights = grid.branches.map(
    ({ resistance, from, to }, k) => -resistance * flows[k] * (listed[from].lmp + listed[to].lmp),
  );
  const factors = solver.shiftFactors({ branches: [...grid.branches.keys()], weights });
  return [{ kind: "losses", label: "losses", factors }];
}
