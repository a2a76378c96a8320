import type { Findings } from "../model/findings.js";
import type { Market, ReserveProduct, Unit } from "../model/market.js";
import type { ResourceSchedule } from "../model/resource.js";
import { type Holding, isAtLeast, total } from "./awards.js";

/** Checks a unit's reserve products in one period, as `ReserveProduct` and `ReserveOffer` state them. */
export function checkAwards(
  market: Market,
  unit: Unit,
  schedule: ResourceSchedule,
  holdings: readonly Holding[],
  t: number,
  findings: Findings,
): void {
  const the = (limit: string) => (): string => `the ${limit} of ${unit.name} in period ${t + 1}`;
  const isOn = schedule.on[t] === 1;
  const heldMw = (test: (product: ReserveProduct) => boolean): number =>
    total(holdings, ({ product, mw }) => (test(product) ? mw[t] : 0));
  const mayStandBy = unit.forced[t] !== false || unit.standby?.[t] === true;
  for (const { product, offer, mw } of holdings) {
    const withBetterMw = heldMw(({ name }) => isAtLeast(market, name, product.name));
    const offlineMw = mayStandBy ? offer.offlineMw[t] : 0;
    const mostMw = isOn ? (product.state === "offline" ? 0 : offer.maxMw[t]) : offlineMw;
    findings.within(mw[t], 0, mostMw, the(`offer of ${product.name}`));
    if (!isOn && offlineMw > 0)
      findings.atMost(withBetterMw, offlineMw, the(`offline limit of ${product.name}`));
    if (!isOn || product.state === "offline" || product.responseMinutes === Infinity) continue;
    const hourlyMw = product.direction === "up" ? unit.rampUpMw : unit.rampDownMw;
    findings.atMost(
      withBetterMw,
      (hourlyMw * product.responseMinutes) / 60,
      the(`response time of ${product.name}`),
    );
  }
  // Where a schedule has no choice to regulate, a unit regulates whenever it holds regulation.
  const regulationMw = heldMw(({ isRegulation }) => isRegulation);
  const regulating = schedule.regulating?.[t] ?? Number(isOn && regulationMw > 0);
  findings.require(regulating === 0 || (regulating === 1 && isOn), the("choice to regulate"));
  if (!isOn)
    return findings.atMost(
      heldMw(() => true),
      Math.max(0, unit.maxMw[t]),
      the("offline capacity"),
    );
  if (regulating === 0) findings.atMost(regulationMw, 0, the("choice to regulate"));
  const band = regulating === 1 ? unit.regulation : undefined;
  if (band && !schedule.regulating) findings.require(band.cost[t] === 0, the("cost of regulating"));
  const mw = schedule.outputMw[t];
  const topMw = mw + schedule.reserveMw[t] + heldMw(({ direction }) => direction === "up");
  findings.atMost(topMw, Math.min(unit.maxMw[t], band?.maxMw[t] ?? Infinity), the("headroom"));
  const bottomMw = mw - heldMw(({ direction }) => direction === "down");
  findings.atMost(Math.max(unit.minMw[t], band?.minMw[t] ?? -Infinity), bottomMw, the("footroom"));

  if (!(t === 0 ? unit.initial.on : schedule.on[t - 1] === 1)) return;
  const minutes = market.periodMinutes ?? 60;
  const usedMw = (direction: "up" | "down"): number =>
    total(holdings, ({ product, mw: held }) => {
      if (product.direction !== direction || product.sharesRamp === "no") return 0;
      const award = product.sharesRamp === "average" && t > 0 ? (held[t] + held[t - 1]) / 2 : held[t];
      return product.responseMinutes === Infinity ? award : (award * minutes) / product.responseMinutes;
    });
  const riseMw = mw - (t === 0 ? unit.initial.outputMw : schedule.outputMw[t - 1]);
  findings.atMost(
    riseMw + schedule.reserveMw[t] + usedMw("up"),
    (unit.rampUpMw * minutes) / 60,
    the("shared ramp up"),
  );
  findings.atMost(usedMw("down") - riseMw, (unit.rampDownMw * minutes) / 60, the("shared ramp down"));
}
