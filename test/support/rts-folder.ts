// An invented system of two buses in the layout of RTS-GMLC's SourceData folder.
import { readRtsGmlc } from "../../src/formats/market/rts-gmlc/read.js";
import { buildMarket } from "../../src/formats/market/source/source.js";

export const DAY = "2020-03-01";

export function csv(rows: Record<string, unknown>[]) {
  // JavaScript puts keys that are numbers first, but a series opens with its date.
  const isNumber = (key: string) => Number(/^\d+$/.test(key));
  const columns = Object.keys(Object.assign({}, ...rows)).sort((a, b) => isNumber(a) - isNumber(b));
  return [columns, ...rows.map((row) => columns.map((column) => `"${row[column] ?? "NA"}"`))].join("\n");
}

/** A row for each period of the day. */
export function seriesFile(values: (period: number) => object, periods = 24) {
  const row = (t: number) => ({ Year: 2020, Month: 3, Day: 1, Period: t + 1, ...values(t) });
  return csv(Array.from({ length: periods }, (_, t) => row(t)));
}

export function plant(name: string, price: number, fields: object = {}) {
  const states = ["Hot", "Warm", "Cold"].flatMap((state) => [
    [`Start Time ${state} Hr`, 0],
    [`Start Heat ${state} MBTU`, 0],
  ]);
  return {
    ...{ "GEN UID": name, "Bus ID": 1, "Unit Type": "STEAM", Category: "Coal", Fuel: "Coal", "MW Inj": 0 },
    ...{ "PMax MW": 100, "PMin MW": 20, "QMax MVAR": 50, "QMin MVAR": -50, "Ramp Rate MW/Min": 2 },
    ...{ "Min Down Time Hr": 1, "Min Up Time Hr": 1, "Non Fuel Start Cost $": 0, VOM: 0 },
    ...{ "Fuel Price $/MMBTU": price, Output_pct_0: 0.2, Output_pct_1: 1, HR_avg_0: 1000, HR_incr_1: 1000 },
    ...Object.fromEntries(states),
    ...fields,
  };
}

export function pointer(Category: string, Object: string, Parameter: string, file: string) {
  return { Simulation: "DAY_AHEAD", Category, Object, Parameter, "Data File": file };
}

export const LOAD_POINTER = pointer("Area", "1", "MW Load", "load.csv");

export function rtsMarket(changed: Record<string, string>, periodMinutes?: number) {
  const bus = { "Bus Type": "PV", "MW Load": 0, "MVAR Load": 0, Area: 1 };
  const files: Record<string, string> = {
    "bus.csv": csv([
      { ...bus, "Bus ID": 1, "Bus Name": "Alder", "Bus Type": "Ref", lat: 33, lng: -113 },
      { ...bus, "Bus ID": 2, "Bus Name": "Birch", "MW Load": 10, lat: 34, lng: -114 },
    ]),
    "branch.csv": csv([{ UID: "A1", "From Bus": 1, "To Bus": 2, R: 0, X: 0.1, B: 0, "Cont Rating": 500 }]),
    "timeseries_pointers.csv": csv([LOAD_POINTER]),
    ...changed,
  };
  const load = async (file: string) => (files[file] === undefined ? undefined : { file, text: files[file] });
  return readRtsGmlc("SourceData", DAY, load, periodMinutes).then((source) => buildMarket(source, {}));
}
