import type { Findings } from "../model/findings.js";
import type { Market, Store } from "../model/market.js";
import type { Audit, ResourceSchedule } from "../model/resource.js";
import { type Holding, holdingsOf, hourlyCostOf, servedZones, total } from "./awards.js";

/** Checks a store's schedule as `Store` states it. The level is followed from the flows, not taken from the solver. */
export function auditStore(
  market: Market,
  store: Store,
  schedule: ResourceSchedule,
  findings: Findings,
): Audit {
  const hours = (market.periodMinutes ?? 60) / 60;
  const holdings = holdingsOf(market, store, schedule);
  const { chargeMw, dischargeMw, levelMwh } = schedule;
  let [level, hourlyCost] = [store.initialLevelMwh, hourlyCostOf(holdings)];
  for (let t = 0; t < market.periods; t++) {
    const the = (limit: string) => (): string => `the ${limit} of ${store.name} in period ${t + 1}`;
    const checkFlow = (mw: number, leastMw: number, mostMw: number, name: string): void => {
      findings.within(mw, 0, store.outage[t] ? 0 : mostMw, the(`${name} limit`));
      findings.atMost(Math.min(mw, leastMw - mw), 0, the(`least ${name}`));
    };
    checkFlow(chargeMw[t], store.minChargeMw[t], store.maxChargeMw[t], "charge");
    checkFlow(dischargeMw[t], store.minDischargeMw[t], store.maxDischargeMw[t], "discharge");
    if (!store.simultaneous[t]) findings.atMost(Math.min(chargeMw[t], dischargeMw[t]), 0, the("direction"));
    const [efficiencyIn, efficiencyOut] = [store.chargeEfficiency[t], store.dischargeEfficiency[t]];
    level =
      level * store.retention[t] ** hours +
      hours * (efficiencyIn * chargeMw[t] - dischargeMw[t] / efficiencyOut);
    findings.equal(levelMwh[t], level, the("level"));
    hourlyCost += store.chargeCost[t] * chargeMw[t] + store.dischargeCost[t] * dischargeMw[t];

    for (const { product, offer, mw } of holdings)
      findings.within(mw[t], 0, store.outage[t] ? 0 : offer.maxMw[t], the(`offer of ${product.name}`));
    const [up, down] = ["up", "down"].map((side) =>
      holdings.filter(({ product }) => product.direction === side),
    );
    const mwOf = ({ mw }: Holding): number => mw[t];
    const mwhOf = ({ product, mw }: Holding): number =>
      mw[t] * (product.sustainMinutes > 0 ? product.sustainMinutes / 60 : hours);
    const netMw = dischargeMw[t] - chargeMw[t];
    findings.atMost(netMw + total(up, mwOf), store.maxDischargeMw[t], the("headroom"));
    findings.atMost(total(down, mwOf) - netMw, store.maxChargeMw[t], the("footroom"));
    findings.atMost(store.minLevelMwh[t], level - total(up, mwhOf) / efficiencyOut, the("least level"));
    findings.atMost(level + total(down, mwhOf) * efficiencyIn, store.maxLevelMwh[t], the("greatest level"));
  }
  findings.within(level, store.minEndLevelMwh, store.maxEndLevelMwh, () => `the end target of ${store.name}`);
  return {
    cost: hours * hourlyCost,
    rampCost: 0,
    bus: store.bus,
    injectionMw: dischargeMw.map((mw, t) => mw - chargeMw[t]),
    reserves: servedZones(market, store, holdings),
  };
}
