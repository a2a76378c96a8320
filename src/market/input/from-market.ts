import { brief, briefUnless, unlessEmpty } from "../model/brief.js";
import type { MarketInputByPeriod, ReserveInput } from "../model/input.js";
import type { Market } from "../model/market.js";
import { storeInput } from "../resources/storage/to-input.js";
import { unitInput } from "../resources/thermal/to-input.js";
import { isStandard } from "./reserve-products.js";

/** A market as the input that `createMarket` would make it from. Fields at their defaults are left out. */
export function inputOf(market: Market): MarketInputByPeriod {
  const { name, periods, periodMinutes, periodLabels, currency, priceCap, priceFloor, network } = market;
  return {
    name,
    periods,
    periodMinutes,
    periodLabels,
    currency,
    demand: network ? undefined : brief(market.demandMw),
    priceCap,
    priceFloor,
    units: market.units.map((unit) => unitInput(unit, market)),
    storage: market.storage?.map((store) => storeInput(store, market)),
    reserves: unlessEmpty(reserveInputs(market)),
    reserveProducts: unlessEmpty(market.reserveProducts?.filter((product) => !isStandard(product))),
    network,
    loads:
      network &&
      market.loads.map(({ bus, mw, mvar }) => ({ bus, mw: brief(mw), mvar: briefUnless(0, mvar) })),
    contingencies: market.contingencies,
    branchLimits: market.branchLimits?.map(withBriefSeries),
    dcLineLimits: market.dcLineLimits?.map(withBriefSeries),
    interfaces: market.interfaces?.map(withBriefSeries),
    outputLimits: market.outputLimits?.map(withBriefSeries),
    warnings: unlessEmpty(market.warnings),
  };
}

function reserveInputs({ reserves, units, storage = [] }: Market): ReserveInput[] {
  const providers = [...units, ...storage];
  return reserves.map(({ name, product, requirementMw, penalty, demandCurve }, zone) => ({
    name,
    product,
    requirementMw: demandCurve ? undefined : brief(requirementMw),
    penalty,
    demandCurve: demandCurve?.map(withBriefSeries),
    units: providers.filter(({ reserveZones }) => reserveZones.includes(zone)).map((each) => each.name),
  }));
}

/** Shortens each list of numbers or flags. The fields that hold them take one value too. */
function withBriefSeries<Entry extends object>(entry: Entry): Entry {
  const shortened = Object.entries(entry).map(([key, value]: [string, unknown]) => [
    key,
    Array.isArray(value) && typeof value[0] !== "object" ? brief(value) : value,
  ]);
  return Object.fromEntries(shortened);
}
