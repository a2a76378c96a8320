import { brief, briefUnless, unless } from "../../model/brief.js";
import type { StorageInput } from "../../model/input.js";
import type { Market, Store } from "../../model/market.js";
import { reserveOffersOf } from "../shared/reserve-offers.js";

export function storeInput(store: Store, market: Market): StorageInput {
  return {
    name: store.name,
    bus: store.bus ?? undefined,
    maxChargeMw: brief(store.maxChargeMw),
    maxDischargeMw: brief(store.maxDischargeMw),
    minChargeMw: briefUnless(0, store.minChargeMw),
    minDischargeMw: briefUnless(0, store.minDischargeMw),
    maxLevelMwh: brief(store.maxLevelMwh),
    minLevelMwh: briefUnless(0, store.minLevelMwh),
    initialLevelMwh: store.initialLevelMwh,
    minEndLevelMwh: unless(0, store.minEndLevelMwh),
    maxEndLevelMwh: unless(Infinity, store.maxEndLevelMwh),
    chargeEfficiency: briefUnless(1, store.chargeEfficiency),
    dischargeEfficiency: briefUnless(1, store.dischargeEfficiency),
    retention: briefUnless(1, store.retention),
    chargeCost: briefUnless(0, store.chargeCost),
    dischargeCost: briefUnless(0, store.dischargeCost),
    simultaneous: briefUnless(false, store.simultaneous),
    outage: briefUnless(false, store.outage),
    reserveOffers: reserveOffersOf(store, market),
  };
}
