import { Fields } from "../../../core/fields.js";
import { quote } from "../../../core/wording.js";
import type { StorageInput } from "../../model/input.js";
import type { Store } from "../../model/market.js";
import { TOUCH_MW } from "../../model/tolerances.js";
import { type ReadingContext, readReserveOffers } from "../shared/reserve-offers.js";

const STORE_FIELDS = [
  ...(["name", "bus", "maxChargeMw", "maxDischargeMw", "minChargeMw", "minDischargeMw"] as const),
  ...(["maxLevelMwh", "minLevelMwh", "initialLevelMwh", "minEndLevelMwh", "maxEndLevelMwh"] as const),
  ...(["chargeEfficiency", "dischargeEfficiency", "retention", "chargeCost", "dischargeCost"] as const),
  ...(["simultaneous", "outage", "reserveOffers"] as const),
];

/** New values for some fields of a store. */
export type StoreChanges = Partial<Omit<StorageInput, "name" | "bus" | "reserveOffers">>;

/** Validates one entry of `storage`. The store is in no reserve zone yet. */
export function readStore(input: StorageInput, path: string, context: ReadingContext): Store {
  const fields: Fields<StorageInput> = new Fields(input, path, STORE_FIELDS);
  const name = fields.text("name");
  const { periods } = context.timeline;
  const amounts = (key: keyof StorageInput, fallback?: number): number[] =>
    fields.series(key, periods, fallback, { least: 0 });
  const shares = (key: keyof StorageInput): number[] => {
    const values = fields.series(key, periods, 1);
    const wrong = values.find((value) => !(value > 0 && value <= 1));
    if (wrong !== undefined)
      fields.fail(key, `must be above 0 and at most 1 for ${quote(name)}, not ${wrong}`);
    return values;
  };
  const minLevelMwh = amounts("minLevelMwh", 0);
  const store: Store = {
    name,
    bus: input.bus === undefined ? null : fields.number("bus", undefined, { whole: true }),
    maxChargeMw: amounts("maxChargeMw"),
    maxDischargeMw: amounts("maxDischargeMw"),
    minChargeMw: amounts("minChargeMw", 0),
    minDischargeMw: amounts("minDischargeMw", 0),
    maxLevelMwh: amounts("maxLevelMwh"),
    minLevelMwh,
    initialLevelMwh: fields.number("initialLevelMwh", minLevelMwh[0], { least: 0 }),
    minEndLevelMwh: fields.number("minEndLevelMwh", 0, { least: 0 }),
    maxEndLevelMwh: fields.number("maxEndLevelMwh", Infinity, { least: 0, infinite: true }),
    chargeEfficiency: shares("chargeEfficiency"),
    dischargeEfficiency: shares("dischargeEfficiency"),
    retention: shares("retention"),
    chargeCost: fields.series("chargeCost", periods, 0),
    dischargeCost: fields.series("dischargeCost", periods, 0),
    simultaneous: fields.flags("simultaneous", periods, false),
    outage: fields.flags("outage", periods, false),
    reserveOffers: readReserveOffers(input.reserveOffers ?? {}, fields.pathOf("reserveOffers"), context),
    reserveZones: [],
  };
  checkLimits(store, fields);
  return store;
}

function checkLimits(store: Store, fields: Fields<StorageInput>): void {
  const { name, minLevelMwh, maxLevelMwh, minEndLevelMwh, maxEndLevelMwh } = store;
  const requireOrder = (key: string, lower: number, upper: number, what: string): void => {
    if (lower > upper)
      fields.fail(key, `${what} of ${quote(name)} cannot be met: ${lower} is above ${upper}`);
  };
  minLevelMwh.forEach((mwh, t) => {
    requireOrder("minChargeMw", store.minChargeMw[t], store.maxChargeMw[t], "the least charge");
    requireOrder("minDischargeMw", store.minDischargeMw[t], store.maxDischargeMw[t], "the least discharge");
    requireOrder("minLevelMwh", mwh, maxLevelMwh[t], "the least level");
  });
  const last = minLevelMwh.length - 1;
  requireOrder(
    "minEndLevelMwh",
    minEndLevelMwh,
    Math.min(maxLevelMwh[last], maxEndLevelMwh),
    "the end target",
  );
  requireOrder("maxEndLevelMwh", minLevelMwh[last], maxEndLevelMwh, "the end target");
  const capacityMwh = maxLevelMwh.reduce((most, mwh) => Math.max(most, mwh));
  requireOrder("initialLevelMwh", store.initialLevelMwh, capacityMwh + TOUCH_MW, "the initial level");
}

export function updateStore(
  store: Store,
  changes: StoreChanges,
  path: string,
  context: ReadingContext,
): Store {
  const changeable = STORE_FIELDS.filter((key) => key !== "name" && key !== "bus" && key !== "reserveOffers");
  new Fields(changes, path, changeable);
  const { bus, reserveZones, reserveOffers, initialLevelMwh, ...own } = store;
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const read = readStore({ ...own, ...Object.fromEntries(given) }, path, context);
  // A carried level is the solver's, and may miss a limit by its rounding.
  return {
    ...read,
    bus,
    reserveZones,
    reserveOffers,
    initialLevelMwh: changes.initialLevelMwh ?? initialLevelMwh,
  };
}
