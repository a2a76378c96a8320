import type { Market } from "../model/market.js";
import type { Setting } from "../model/problem.js";
import type { Resource } from "../model/resource.js";
import type { PricedMarket } from "../model/result.js";
import { carryStorage, StorageResource } from "./storage/resource.js";
import { carryUnits } from "./thermal/carry.js";
import { unitWarnings } from "./thermal/inspect.js";
import { ThermalResource } from "./thermal/resource.js";

/** How the resources of one kind stand in a `Market`. */
export interface ResourceKind {
  resourcesOf(setting: Setting): Resource[];
  /** What looks wrong in the input, for every result to repeat. */
  warningsOf?(market: Market): string[];
  /** The fields of `opened` in the state after so many periods of `result`, which cleared the market `cleared`. */
  carry(opened: Market, cleared: Market, result: PricedMarket, periods: number): Partial<Market>;
}

export const RESOURCE_KINDS: readonly ResourceKind[] = [
  {
    resourcesOf: (setting) => setting.market.units.map((unit) => new ThermalResource(unit, setting)),
    warningsOf: ({ units }) => unitWarnings(units),
    carry: carryUnits,
  },
  {
    resourcesOf: (setting) =>
      (setting.market.storage ?? []).map((store) => new StorageResource(store, setting)),
    carry: carryStorage,
  },
];
