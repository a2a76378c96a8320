import type { Clearing } from "../model/outcome.js";
import { pricesFor } from "../model/problem.js";
import { describeReserve } from "../model/reserves.js";
import type { Explanation } from "../model/result.js";
import { CLOSE, isClose } from "../model/tolerances.js";
import type { Pricing } from "../pricing/rule.js";
import { causesOf } from "./causes.js";

/** Why each period's prices are what they are. `lineLimits` is by period. */
export function explain(
  { problem, schedule }: Clearing,
  { prices, relaxedDispatch }: Pricing,
  lineLimits: readonly Explanation["lineLimits"][],
): Explanation[] {
  const { market, requirements, resources, timeline } = problem;
  const dispatch = relaxedDispatch ?? schedule;
  const isRelaxed = relaxedDispatch !== undefined;
  const [energy, reserve] = [requirements.ofKind("energy", prices), requirements.ofKind("reserve", prices)];
  const explanations = timeline.series((t): Explanation => ({
    period: t + 1,
    marginalUnits: [],
    partlyOnUnits: [],
    rampLimits: [],
    reserveLimits: market.reserves.filter((_, zone) => !isClose(reserve[zone][t], 0)).map(describeReserve),
    lineLimits: lineLimits[t] ?? [],
    causes: [],
  }));
  resources.forEach((resource, k) =>
    resource.explain?.(dispatch.resources[k], pricesFor(problem, resource, prices), explanations, isRelaxed),
  );
  const unservedMw = requirements.ofKind("energy", dispatch.shortfallMw);
  explanations.forEach((now, t) => {
    const isUnserved = unservedMw.some((mw) => mw[t] > CLOSE);
    const isSpilled = unservedMw.some((mw) => mw[t] < -CLOSE);
    const lmp = energy.map((series) => timeline.perHour(series[t]));
    now.causes = causesOf({
      problem,
      now,
      next: explanations.at(t + 1),
      lmp,
      isUnserved,
      isSpilled,
      isRelaxed,
    });
  });
  return explanations;
}
