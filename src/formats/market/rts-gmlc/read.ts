import { InputError } from "../../../core/input-error.js";
import { counted, listed, nameKey, quote } from "../../../core/wording.js";
import type { LoadInput, ReserveInput } from "../../../market/model/input.js";
import type { Network } from "../../../network/network.js";
import type { Row } from "../../text/row.js";
import { readTable } from "../../text/table.js";
import type { MarketSource } from "../source.js";
import { BRANCH_COLUMNS, BUS_COLUMNS, DC_COLUMNS, networkOf } from "./network.js";
import { type DaySeries, HOURS, type LoadFile, POINTER_COLUMNS, readDay } from "./series.js";
import { GENERATOR_COLUMNS, hasStorage, unitOf } from "./units.js";

const RESERVE_COLUMNS = [
  ...["Reserve Product", "Timeframe (sec)", "Requirement (MW)"],
  ...["Eligible Regions", "Eligible Device SubCategories"],
];

/** Reads the day-ahead market of one day from the SourceData folder of RTS-GMLC. */
export async function readRtsGmlc(
  folder: string,
  day: string | undefined,
  load: LoadFile,
): Promise<MarketSource> {
  if (day === undefined) throw new InputError("an RTS-GMLC folder needs --day YYYY-MM-DD", { file: folder });
  if (!/^\d{4}-\d\d-\d\d$/.test(day)) {
    throw new InputError(`${quote(String(day))} is not a date of the form YYYY-MM-DD`, { field: "day" });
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
  const pointers = await rowsOf("timeseries_pointers.csv", POINTER_COLUMNS);

  const generators = plants.filter((row) => !hasStorage(row));
  const network = networkOf({ buses, generators, branches, dcLines }, folder);
  const series = await readDay(pointers.filter(isUsed), day, load);
  const spinning = products.filter((row) => isSpinning(row.text("Reserve Product")));
  const areas = new Map(network.buses.map(({ id, area }) => [id, area]));
  const serves = (plant: Row, zone: Row): boolean =>
    listOf(zone, "Eligible Regions").includes(String(areas.get(plant.number("Bus ID")))) &&
    listOf(zone, "Eligible Device SubCategories").includes(nameKey(plant.text("Category")));
  const reserves = spinning.map((zone): ReserveInput => {
    const name = zone.text("Reserve Product");
    const requirementMw = series.find("Reserve", name, "Requirement") ?? zone.number("Requirement (MW)");
    const units = generators.filter((plant) => serves(plant, zone)).map((plant) => plant.text("GEN UID"));
    return { name, requirementMw, units };
  });
  const units = generators.map((plant) => {
    const seconds = spinning
      .filter((zone) => serves(plant, zone))
      .map((zone) => zone.number("Timeframe (sec)"));
    return unitOf(plant, series, seconds.length > 0 ? Math.min(...seconds) / 60 : undefined);
  });
  const loads = loadsOf(network, series, buses);
  const warnings = warningsOf(plants, products);
  const rows: Record<string, readonly Row[]> = { units: generators, reserves: spinning };
  return {
    input: { name: `RTS-GMLC ${day}`, periods: HOURS, units, reserves, network, loads, warnings },
    place: ([part, index, field]) =>
      rows[part]?.[Number(index)]?.place(field?.toString()) ?? { file: folder },
  };
}

function isSpinning(product: string): boolean {
  return nameKey(product).startsWith("spinup");
}

function isUsed(pointer: Row): boolean {
  if (nameKey(pointer.text("Simulation")) !== "dayahead") return false;
  const parameter = nameKey(pointer.text("Parameter"));
  if (parameter === "requirement") return isSpinning(pointer.text("Object"));
  return ["pmaxmw", "pminmw", "mwload"].includes(parameter);
}

/** A cell such as "(Gas CT,Coal)". */
function listOf(row: Row, column: string): string[] {
  return row.text(column).split(",").map(nameKey);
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

function warningsOf(plants: readonly Row[], products: readonly Row[]): string[] {
  const stores = plants.filter(hasStorage).map((row) => row.text("GEN UID"));
  const others = products.map((row) => row.text("Reserve Product")).filter((name) => !isSpinning(name));
  const parts = [
    ...(stores.length > 0
      ? [`${counted(stores.length, "plant")} with storage or CSP (${listed(stores)})`]
      : []),
    ...(others.length > 0 ? [`${counted(others.length, "reserve product")} (${listed(others)})`] : []),
    "hydro reservoirs (hydro follows its series)",
    "DC line losses",
    "outages",
    "the real-time series",
  ];
  return [
    `These parts of RTS-GMLC are not modelled: ${parts.join(", ")}.`,
    "RTS-GMLC has no initial state: a thermal unit with a positive MW Inj starts on, at its minimum, free to stop.",
  ];
}
