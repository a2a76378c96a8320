import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { didYouMean, quote } from "../../core/wording.js";
import type { ByPeriod, LoadInput, MarketInput } from "../model/input.js";
import { LIMIT_FIELDS, type LimitsInput } from "../model/limits.js";
import type { Market, ReserveZone } from "../model/market.js";
import { PLAIN_RESERVE, productOf } from "../model/reserves.js";
import { Timeline } from "../model/timeline.js";
import { type StoreChanges, updateStore } from "../resources/storage/read.js";
import { withImpliedOutage } from "../resources/thermal/outage.js";
import { type UnitChanges, updateUnit } from "../resources/thermal/update.js";
import { readLimits } from "./limits.js";
import { readDemand } from "./loads.js";

/** A list of limits that is given takes the place of the market's own. */
export interface MarketUpdate extends Omit<LimitsInput, "contingencies"> {
  /** MW. On a network it is spread in proportion to the loads. */
  readonly demand?: ByPeriod;
  /** In place of all loads, on a network. */
  readonly loads?: readonly LoadInput[];
  /** MW by the name of the zone: of the plain reserve, or by the name of the product. */
  readonly reserves?: Readonly<Record<string, ByPeriod | Readonly<Record<string, ByPeriod>>>>;
  /** By the name of the unit. */
  readonly units?: Readonly<Record<string, UnitChanges>>;
  /** By the name of the store. */
  readonly storage?: Readonly<Record<string, StoreChanges>>;
}

/** A market with some of its figures replaced. Only those are validated again. */
export function updateMarket(
  market: Market,
  {
    demand,
    loads,
    reserves,
    units,
    storage,
    branchLimits,
    dcLineLimits,
    interfaces,
    outputLimits,
  }: MarketUpdate,
): Market {
  const timeline = new Timeline(market.periods, market.periodMinutes);
  const context = { timeline, products: market.reserveProducts ?? [] };
  const stores = replaceByName(market.storage ?? [], storage, "storage", (...args) =>
    updateStore(...args, context),
  );
  const limits: LimitsInput = { branchLimits, dcLineLimits, interfaces, outputLimits };
  return {
    ...market,
    ...readLimits(limits, new Fields(limits, "", LIMIT_FIELDS), market),
    ...((demand !== undefined || loads !== undefined) && demandOf(market, demand, loads)),
    reserves: updateReserves(market.reserves, reserves),
    units: replaceByName(market.units, units, "units", (...args) => updateUnit(...args, context)).map(
      (unit) => withImpliedOutage(unit, timeline),
    ),
    ...(market.storage && { storage: stores }),
  };
}

function demandOf(
  { network, periods, loads: own }: Market,
  demand: MarketUpdate["demand"],
  loads: MarketUpdate["loads"] = own,
): Pick<Market, "demandMw" | "loads"> {
  const input: MarketInput = { demand, loads, network, units: [] };
  return readDemand(input, new Fields(input, "", ["demand", "loads", "network", "units"]), periods);
}

function replaceByName<Item extends { readonly name: string }, Change>(
  items: readonly Item[],
  changes: Readonly<Record<string, Change>> | undefined,
  field: string,
  update: (item: Item, change: Change, path: string) => Item,
): readonly Item[] {
  if (changes === undefined) return items;
  if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
    throw new InputError("must be an object whose keys are names", { field });
  }
  const positions = new Map(items.map(({ name }, k) => [name, k]));
  const updated = [...items];
  for (const [name, change] of Object.entries(changes)) {
    const k = positions.get(name);
    if (k === undefined) {
      throw new InputError(`none is named ${quote(name)}${didYouMean(name, positions.keys())}`, { field });
    }
    if (change !== undefined) updated[k] = update(items[k], change, `${field}.${name}`);
  }
  return updated;
}

function updateReserves(
  entries: readonly ReserveZone[],
  changes: MarketUpdate["reserves"],
): readonly ReserveZone[] {
  if (changes === undefined) return entries;
  const updated = [...entries];
  replaceByName(entries, changes, "reserves", (zone, change, path) => {
    const isByProduct = typeof change === "object" && change !== null && !Array.isArray(change);
    const own = [...entries.keys()].filter((k) => entries[k].name === zone.name);
    const products = own.map((k) => ({ name: productOf(entries[k]), k }));
    const byProduct = (isByProduct ? change : { [PLAIN_RESERVE]: change }) as Record<string, ByPeriod>;
    replaceByName(products, byProduct, path, (product, requirementMw, productPath) => {
      updated[product.k] = updateZone(entries[product.k], requirementMw, isByProduct ? productPath : path);
      return product;
    });
    return zone;
  });
  return updated;
}

function updateZone(zone: ReserveZone, requirementMw: ByPeriod, path: string): ReserveZone {
  const fields = new Fields({ requirementMw }, path, ["requirementMw"]);
  if (zone.demandCurve) fields.fail("requirementMw", "is set by a demand curve, which cannot change");
  return {
    ...zone,
    requirementMw: fields.series("requirementMw", zone.requirementMw.length, undefined, { least: 0 }),
  };
}
