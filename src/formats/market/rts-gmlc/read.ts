import { InputError } from "../../../core/input-error.js";
import { counted, finding, quote } from "../../../core/wording.js";
import type { LoadInput } from "../../../market/model/input.js";
import type { Network } from "../../../network/network.js";
import type { Row } from "../../text/row.js";
import { readTable } from "../../text/table.js";
import type { MarketSource } from "../source/source.js";
import { BRANCH_COLUMNS, BUS_COLUMNS, DC_COLUMNS, networkOf } from "./network.js";
import { RESERVE_COLUMNS, Reserves } from "./reserves.js";
import { type DaySeries, HOURS, type LoadFile, POINTER_COLUMNS, readDay } from "./series.js";
import { isBattery, reservoirOf, STORAGE_COLUMNS, storeOf } from "./storage.js";
import { GENERATOR_COLUMNS, isConcentratingSolar, unitOf } from "./units.js";

/** Those that divide an hour into whole real-time intervals. */
const PERIOD_MINUTES = [5, 10, 15, 20, 30, 60];

/**
 * In $/MWh, far above the dearest offer. The data set prices no shortage, but short periods can ask for more than the
 * ramps give, above all under a commitment made by the hour.
 */
const LOST_LOAD = 10_000;

/** Reads the market of one day from the SourceData folder of RTS-GMLC. */
export async function readRtsGmlc(
  folder: string,
  day: string | undefined,
  load: LoadFile,
  periodMinutes: number = 60,
): Promise<MarketSource> {
  if (day === undefined) throw new InputError("an RTS-GMLC folder needs --day YYYY-MM-DD", { file: folder });
  if (!/^\d{4}-\d\d-\d\d$/.test(day)) {
    throw new InputError(`${quote(String(day))} is not a date of the form YYYY-MM-DD`, { field: "day" });
  }
  if (!PERIOD_MINUTES.includes(periodMinutes)) {
    throw new InputError(`must be one of ${PERIOD_MINUTES.join(", ")} for RTS-GMLC`, {
      field: "periodMinutes",
    });
  }
  const rowsOf = async (
    name: string,
    required: readonly string[],
    optional = false,
  ): Promise<readonly Row[]> => {
    const found = await load(name);
    if (found) return readTable(found.text, { required, others: "keep", missing: ["NA"] }, found).rows;
    if (optional) return [];
    throw new InputError(`an RTS-GMLC folder needs ${name}`, { file: folder });
  };
  const buses = await rowsOf("bus.csv", BUS_COLUMNS);
  const plants = await rowsOf("gen.csv", GENERATOR_COLUMNS);
  const branches = await rowsOf("branch.csv", BRANCH_COLUMNS);
  const dcLines = await rowsOf("dc_branch.csv", DC_COLUMNS, true);
  const products = await rowsOf("reserves.csv", RESERVE_COLUMNS, true);
  const reservoirs = await rowsOf("storage.csv", STORAGE_COLUMNS, true);
  const pointers = await rowsOf("timeseries_pointers.csv", POINTER_COLUMNS);

  const withReservoir = (isKind: (plant: Row) => boolean): [plant: Row, reservoir: Row][] =>
    plants.filter(isKind).flatMap((plant) => {
      const reservoir = reservoirOf(plant, reservoirs);
      return reservoir ? [[plant, reservoir]] : [];
    });
  const [batteries, towers] = [withReservoir(isBattery), withReservoir(isConcentratingSolar)];
  const leftOut = plants.filter(
    (plant) => (isBattery(plant) || isConcentratingSolar(plant)) && !reservoirOf(plant, reservoirs),
  );
  const generators = plants.filter((plant) => !isBattery(plant) && !leftOut.includes(plant));
  const network = networkOf({ buses, generators, branches, dcLines }, folder);
  const periods = (HOURS * 60) / periodMinutes;
  const inflows = new Map(
    towers.map(([plant, reservoir]) => [reservoir.text("Storage"), plant.text("GEN UID")]),
  );
  const series = await readDay(pointers, { date: day, periods, inflows }, load);
  const reserves = new Reserves(products, network);
  const stores = batteries.map(([plant]) => plant);
  const lostLoad = periods > HOURS ? LOST_LOAD : Infinity;
  const input = {
    name: `RTS-GMLC ${day}`,
    periods,
    periodMinutes,
    priceCap: lostLoad,
    priceFloor: -lostLoad,
    units: generators.map((plant) => unitOf(plant, series, reserves)),
    storage: batteries.map(([plant, reservoir]) => storeOf(plant, reservoir, reserves)),
    reserves: reserves.zones([...generators, ...stores], series, lostLoad),
    reserveProducts: reserves.products(),
    network,
    loads: loadsOf(network, series, buses),
    warnings: warningsOf(generators, leftOut, reserves, series),
  };
  const rows: Record<string, readonly Row[]> = {
    units: generators,
    storage: stores,
    reserves: reserves.rows,
  };
  return {
    input,
    place: ([part, index, field]) =>
      rows[part]?.[Number(index)]?.place(field?.toString()) ?? { file: folder },
  };
}

/** An area's load is split in proportion to the buses' own. */
function loadsOf({ buses }: Network, series: DaySeries, rows: readonly Row[]): LoadInput[] {
  const totals = new Map<number, number>();
  for (const { area, loadMw } of buses) totals.set(area, (totals.get(area) ?? 0) + loadMw);
  return buses.flatMap(({ id, area, loadMw, loadMvar }, k) => {
    if (loadMw === 0 && loadMvar === 0) return [];
    const areaMw = series.find("Area", String(area), "MW Load");
    if (!areaMw)
      throw rows[k].error("Area", `timeseries_pointers.csv has no day-ahead load for area ${area}`);
    const scales = areaMw.map((mw) => mw / (totals.get(area) ?? NaN));
    return [
      { bus: id, mw: scales.map((scale) => scale * loadMw), mvar: scales.map((scale) => scale * loadMvar) },
    ];
  });
}

function warningsOf(
  plants: readonly Row[],
  leftOut: readonly Row[],
  reserves: Reserves,
  { interpolated }: DaySeries,
): string[] {
  const nameOf = (plant: Row): string => quote(plant.text("GEN UID"));
  const parts = [
    ...plants
      .filter(isConcentratingSolar)
      .map((plant) => `the heat store of ${nameOf(plant)} (it follows the sun)`),
    "hydro reservoirs (hydro follows its series)",
    "DC line losses",
    "outages",
  ];
  const warnings = [
    `These parts of RTS-GMLC are not modelled: ${parts.join(", ")}.`,
    "RTS-GMLC has no initial state: a thermal unit with a positive MW Inj starts on, at its minimum, free to stop.",
    ...finding("These plants are left out, since storage.csv has no reservoir for them:", leftOut, nameOf),
    ...finding("These reserve products are unknown, and left out:", reserves.unknown, quote),
  ];
  if (interpolated.size === 0) return warnings;
  const files = counted(interpolated.size, "day-ahead file");
  return [...warnings, `The hours of ${files} are interpolated, for lack of real-time series.`];
}
