import type { Findings } from "../model/findings.js";
import type { Market, Series } from "../model/market.js";
import type { Audit } from "../model/resource.js";
import { isAtLeast } from "./awards.js";

/**
 * Checks that in each zone the awards and shortfalls of each quality or better cover the requirements of that quality
 * or better. Returns the cost of the shortfalls, in $ an hour added up over the periods.
 */
export function checkReserves(
  market: Market,
  audits: readonly Audit[],
  shortfallMw: readonly Series[],
  findings: Findings,
): number {
  const { reserves } = market;
  if (reserves.length === 0) return 0;
  const spareMw = reserves.map(({ requirementMw }, k) =>
    requirementMw.map((mw, t) => shortfallMw[k][t] - mw),
  );
  for (const { zone, mw } of audits.flatMap((audit) => audit.reserves))
    mw.forEach((held, t) => (spareMw[zone][t] += held));
  let cost = 0;
  reserves.forEach((zone, k) => {
    const { name, product = "reserve" } = zone;
    const counted = spareMw.filter(
      (_, j) => reserves[j].name === name && isAtLeast(market, reserves[j].product ?? "reserve", product),
    );
    zone.requirementMw.forEach((mw, t) => {
      const describe = (): string => `${product} ${name} in period ${t + 1}`;
      findings.atMost(
        0,
        counted.reduce((sum, spare) => sum + spare[t], 0),
        describe,
      );
      const steps =
        zone.penalty === undefined
          ? (zone.demandCurve ?? [])
          : [{ mw: zone.requirementMw, price: zone.penalty }];
      findings.within(shortfallMw[k][t], 0, steps.length > 0 ? mw : 0, describe);
      let leftMw = shortfallMw[k][t];
      for (const step of steps.toSorted((a, b) => a.price - b.price)) {
        cost += step.price * Math.min(leftMw, step.mw[t]);
        leftMw -= Math.min(leftMw, step.mw[t]);
      }
    });
  });
  return cost;
}
