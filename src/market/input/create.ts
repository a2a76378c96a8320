import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import { limits } from "../../core/limits.js";
import { sumOf } from "../../core/sum.js";
import { createNetwork } from "../../network/create.js";
import type { NetworkInput } from "../../network/input.js";
import type { Network } from "../../network/network.js";
import type { MarketInputByPeriod, StorageInput, UnitInputByPeriod } from "../model/input.js";
import { LIMIT_FIELDS } from "../model/limits.js";
import type { Market, Store } from "../model/market.js";
import { PLAIN_RESERVE } from "../model/reserves.js";
import { Timeline } from "../model/timeline.js";
import { isClose } from "../model/tolerances.js";
import type { ReadingContext } from "../resources/shared/reserve-offers.js";
import { readStore } from "../resources/storage/read.js";
import { readUnit, requireRows, type UnitRow } from "../resources/thermal/read-unit.js";
import { inputOf } from "./from-market.js";
import { readLimits } from "./limits.js";
import { busChecker, readDemand } from "./loads.js";
import { mayBeAuctions } from "./problem.js";
import { readProducts } from "./reserve-products.js";
import { type Provider, readReserves } from "./reserves.js";

/** Resources, or buses, times periods. A larger market would not fit in memory. */
const MAX_SIZE = limits.unitPeriods;
/** The shortest interval that markets clear. Ramps and response times are not modelled for less. */
const LEAST_MINUTES = 5;

const MARKET_FIELDS = [
  ...([
    "name",
    "periods",
    "periodMinutes",
    "periodLabels",
    "currency",
    "demand",
    "priceCap",
    "priceFloor",
    ...LIMIT_FIELDS,
  ] as const),
  ...(["units", "storage", "reserves", "reserveProducts", "network", "loads", "warnings"] as const),
];

type MarketFields = Fields<MarketInputByPeriod>;

/** A market's input, whose network may be plain objects too. */
export interface PlainMarketInput extends Omit<MarketInputByPeriod, "network"> {
  readonly network?: Network | NetworkInput;
}

/** Validates a market given as plain objects, and fills in its defaults. A `Market` is validated again. */
export function createMarket(given: PlainMarketInput | Market): Market {
  const input = normalized(given);
  const fields: MarketFields = new Fields(input, "", MARKET_FIELDS);
  const { network } = input;
  const periods = readPeriods(input, fields);
  const periodMinutes = fields.number("periodMinutes", 60, { least: LEAST_MINUTES });
  const context = { timeline: new Timeline(periods, periodMinutes), products: readProducts(fields) };
  const rows = readUnits(fields, context);
  const stores = readStorage(fields, context);
  const copies = rows.flatMap((row) =>
    namesOf(row).map((name) => ({ row, name, provider: unitProvider(row, name) })),
  );
  if (copies.length + stores.length === 0) fields.fail("units", "a market needs at least one unit");
  const providers = [
    ...rows.map((row) => unitProvider(row, row.unit.name)).filter((_, k) => rows[k].count === 0),
    ...copies.map(({ provider }) => provider),
    ...stores.map(storeProvider),
  ];
  const { zones, zonesOf, warnings } = readReserves(input, fields, providers, context);
  const hasProducts = providers.some(({ offers }) => offers) || zones.some(({ product }) => product);
  const units = copies.map(({ row, name, provider }) => ({
    ...row.unit,
    name,
    reserveZones: zonesOf(provider),
  }));
  const market: Market = {
    name: fields.text("name", "market"),
    periods,
    ...(periodMinutes !== 60 && { periodMinutes }),
    ...readLabels(input, fields, periods),
    ...readPriceLimits(input, fields),
    ...readDemand(input, fields, periods),
    units,
    ...(stores.length > 0 && {
      storage: stores.map((store) => ({ ...store, reserveZones: zonesOf(storeProvider(store)) })),
    }),
    reserves: zones,
    ...(hasProducts && { reserveProducts: context.products }),
    ...(network && { network }),
    ...readLimits(input, fields, { network, periods, units }),
    warnings: [
      ...new Set([...fields.list<string>("warnings", []), ...(network?.warnings ?? []), ...warnings]),
    ],
  };
  checkResources(market, rows, fields);
  return market;
}

function normalized(given: PlainMarketInput | Market): MarketInputByPeriod {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new InputError("must be an object");
  if (!("demandMw" in given) || !Array.isArray(given.reserves)) {
    const input = given as PlainMarketInput;
    return { ...input, network: input.network === undefined ? undefined : networkOf(input.network) };
  }
  // Beside a market's own fields there may be one that only an input has, as in { ...market, demand }.
  const others = Object.entries(given).filter(
    ([key]) => key === "demand" || (key !== "demandMw" && !MARKET_FIELDS.some((field) => field === key)),
  );
  const own = inputOf(given);
  const loadMw = (t: number): number => sumOf(given.loads, ({ mw }) => mw[t]);
  const isRescaled = given.network && given.demandMw.some((mw, t) => !isClose(mw, loadMw(t)));
  return normalized({ ...own, ...(isRescaled && { demand: given.demandMw }), ...Object.fromEntries(others) });
}

/** One that a reader or `createNetwork` made is taken as it is, so that what is cached for it still serves. */
function networkOf(network: Network | NetworkInput): Network {
  const made = network as Partial<Network> | null;
  const lists = [made?.buses, made?.generators, made?.branches, made?.dcLines, made?.warnings];
  if (
    lists.every(Array.isArray) &&
    made?.buses?.every((bus) => bus?.type !== undefined && bus.vmMin !== undefined)
  )
    return network as Network;
  try {
    return createNetwork(network as NetworkInput);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { field: error.field ? `network.${error.field}` : "network" });
  }
}

function readPeriods(input: MarketInputByPeriod, fields: MarketFields): number {
  const loads = fields.list<{ mw?: unknown } | null>("loads", []);
  const series = [input.demand, ...loads.map((load) => load?.mw)].find(Array.isArray);
  if (series?.length === 0) fields.fail(series === input.demand ? "demand" : "loads", "has no periods");
  const periods = fields.number("periods", series?.length ?? 1, { least: 1, whole: true });
  if (periods * (input.network?.buses.length ?? 1) > MAX_SIZE) {
    fields.fail("periods", `buses times periods may be at most ${MAX_SIZE}`);
  }
  return periods;
}

function readLabels(
  input: MarketInputByPeriod,
  fields: MarketFields,
  periods: number,
): Pick<Market, "periodLabels" | "currency"> {
  const periodLabels = input.periodLabels === undefined ? undefined : fields.list<string>("periodLabels");
  if (
    periodLabels &&
    (periodLabels.length !== periods || periodLabels.some((label) => typeof label !== "string"))
  )
    fields.fail("periodLabels", `must hold a text for each of ${periods} periods`);
  return {
    ...(periodLabels && { periodLabels }),
    ...(input.currency !== undefined && { currency: fields.text("currency") }),
  };
}

function readPriceLimits(
  input: MarketInputByPeriod,
  fields: MarketFields,
): Pick<Market, "priceCap" | "priceFloor"> {
  const priceCap = fields.number("priceCap", Infinity, { least: 0, infinite: true });
  const priceFloor = fields.number("priceFloor", -Infinity, { infinite: true });
  if (priceFloor > 0) fields.fail("priceFloor", `must be 0 or less, not ${input.priceFloor}`);
  return { ...(priceCap < Infinity && { priceCap }), ...(priceFloor > -Infinity && { priceFloor }) };
}

function readUnits(fields: MarketFields, context: ReadingContext): UnitRow[] {
  let [read, count] = [0, 0];
  return fields.list<UnitInputByPeriod>("units").map((unit, k) => {
    const row = readUnit(unit, `units[${k}]`, context);
    count += row.count;
    if (Math.max(count, ++read) * context.timeline.periods > MAX_SIZE) {
      row.fields.fail("count", `units times periods may be at most ${MAX_SIZE}`);
    }
    return row;
  });
}

function readStorage(fields: MarketFields, context: ReadingContext): Store[] {
  const inputs = fields.list<StorageInput>("storage", []);
  if (inputs.length * context.timeline.periods > MAX_SIZE)
    fields.fail("storage", `stores times periods may be at most ${MAX_SIZE}`);
  return inputs.map((store, k) => readStore(store, `storage[${k}]`, context));
}

function namesOf({ unit, count }: UnitRow): string[] {
  return count === 1 ? [unit.name] : Array.from({ length: count }, (_, k) => `${unit.name}#${k + 1}`);
}

function unitProvider({ unit, mayHoldPlain, holdsPlain }: UnitRow, name: string): Provider {
  return { names: [name, unit.name], mayHoldPlain, holdsPlain, offers: unit.reserveOffers };
}

function storeProvider({ name, reserveOffers }: Store): Provider {
  const holdsPlain = Object.hasOwn(reserveOffers, PLAIN_RESERVE);
  return { names: [name], mayHoldPlain: holdsPlain, holdsPlain, offers: reserveOffers };
}

function checkResources(market: Market, rows: readonly UnitRow[], fields: MarketFields): void {
  const faultOfBus = market.network && busChecker(market.network);
  const isAuction =
    market.periods === 1 && !market.storage && mayBeAuctions(market, market.network ? "dc" : "copper");
  const taken = new Set<string>();
  const check = (path: string, names: readonly string[], bus: number | null): void => {
    for (const name of names) {
      if (taken.has(name)) fields.fail(`${path}.name`, `another unit is named "${name}"`);
      taken.add(name);
    }
    const fault = faultOfBus?.(bus);
    if (fault !== undefined) fields.fail(`${path}.bus`, fault);
  };
  rows.forEach((row, k) => {
    check(`units[${k}]`, namesOf(row), row.unit.bus);
    if (!isAuction) requireRows(row);
  });
  market.storage?.forEach(({ name, bus }, k) => check(`storage[${k}]`, [name], bus));
}
