import { InputError } from "../../../core/input-error.js";
import { sumOf } from "../../../core/sum.js";
import { nameKey, quote } from "../../../core/wording.js";
import type { Row } from "../../text/row.js";
import { readTable, type Table } from "../../text/table.js";

/** Fetches a file by its path from the folder, if it is there. */
export type LoadFile = (relative: string) => Promise<{ file: string; text: string } | undefined>;

export const POINTER_COLUMNS: readonly string[] = [
  "Simulation",
  "Category",
  "Object",
  "Parameter",
  "Data File",
];
export const HOURS: number = 24;
/** The periods of a day in each simulation's files. */
const LENGTHS = { dayahead: HOURS, realtime: 12 * HOURS };
const PARAMETERS = ["pmaxmw", "pminmw", "mwload", "requirement"];

export interface Day {
  /** YYYY-MM-DD */
  readonly date: string;
  readonly periods: number;
  /** By the name of its reservoir, each plant whose inflow is wanted. The column has the plant's name. */
  readonly inflows: ReadonlyMap<string, string>;
}

/** The series of one day, in MW. */
export interface DaySeries {
  find(category: string, object: string, parameter: string): number[] | undefined;
  /** The files whose hours were interpolated. */
  readonly interpolated: ReadonlySet<string>;
}

const DATED_LINE = /^[ "]*(\d{4})[ "]*[,;|\t][ "]*(\d\d?)[ "]*[,;|\t][ "]*(\d\d?)\b.*$/gm;

/**
 * Reads the series that `pointers` name. They are in MW already, so the scaling factor does not count. Periods of
 * less than an hour take the real-time series, where its file is there.
 */
export async function readDay(pointers: readonly Row[], day: Day, load: LoadFile): Promise<DaySeries> {
  const keyOf = (...parts: string[]): string => parts.map(nameKey).join(" ");
  const tables = new Map<string, Table | undefined>();
  const series = new Map<string, number[]>();
  const interpolated = new Set<string>();
  const used = pointers.filter(
    (pointer) =>
      PARAMETERS.includes(nameKey(pointer.text("Parameter"))) || day.inflows.has(pointer.text("Object")),
  );
  for (const simulation of day.periods > HOURS
    ? (["realtime", "dayahead"] as const)
    : (["dayahead"] as const)) {
    for (const pointer of used.filter((each) => nameKey(each.text("Simulation")) === simulation)) {
      const [path, object] = [pointer.text("Data File"), pointer.text("Object")];
      const column = day.inflows.get(object) ?? object;
      const key = keyOf(pointer.text("Category"), column, pointer.text("Parameter"));
      if (series.has(key)) continue;
      if (!tables.has(path)) {
        const found = await load(path);
        tables.set(path, found && tableOfDay(found.text, found.file, day.date));
      }
      const table = tables.get(path);
      if (!table && simulation === "realtime") continue;
      if (!table) throw pointer.error("Data File", `there is no file ${quote(path)}`);
      series.set(key, resampled(valuesOf(table, column, day.date, LENGTHS[simulation]), day.periods));
      if (LENGTHS[simulation] < day.periods) interpolated.add(path);
    }
  }
  return { find: (...parts) => series.get(keyOf(...parts)), interpolated };
}

function tableOfDay(text: string, file: string, day: string): Table {
  const dates: string[] = [];
  // Blanking the other days spares parsing a year, and keeps the line numbers.
  const kept = text.replace(DATED_LINE, (line: string, year: string, month: string, date: string) => {
    dates.push(`${year}-${month.padStart(2, "0")}-${date.padStart(2, "0")}`);
    return dates.at(-1) === day ? line : "";
  });
  const table = readTable(kept, { required: ["Year", "Month", "Day"], others: "keep" }, { file });
  if (!dates.includes(day)) {
    const span = dates.length > 0 ? `; it runs from ${dates[0]} to ${dates.at(-1)}` : "";
    throw new InputError(`has no rows for ${day}${span}`, { file });
  }
  return table;
}

/** A file has a row for each period and a column for each object, or else one row a day and a column a period. */
function valuesOf(table: Table, column: string, day: string, length: number): number[] {
  const { rows } = table;
  const isWide = !table.has("Period");
  const columns = isWide ? Array.from({ length }, (_, t) => String(t + 1)) : [column];
  const lacking = columns.find((name) => !table.has(name));
  if (lacking !== undefined)
    throw new InputError(
      `there is no column ${isWide ? '"Period", and none ' : ""}${quote(lacking)}`,
      table.place,
    );
  if (isWide) {
    if (rows.length > 1)
      throw rows[1].error("Day", `${day} must have one row, or the file a column "Period"`);
    return columns.map((name) => rows[0].number(name));
  }
  const stray = rows.find((row, k) => row.number("Period") !== k + 1 || k >= length);
  if (stray || rows.length < length) {
    throw (stray ?? rows[rows.length - 1]).error(
      "Period",
      `${day} must have the periods 1 to ${length}, in order`,
    );
  }
  return rows.map((row) => row.number(column));
}

/** Longer periods take the mean. Shorter ones follow straight lines between the middles of the given ones. */
function resampled(values: readonly number[], periods: number): number[] {
  const ratio = values.length / periods;
  return Array.from({ length: periods }, (_, t) => {
    if (ratio >= 1) return sumOf(values.slice(t * ratio, (t + 1) * ratio), (mw) => mw) / ratio;
    const at = Math.max(0, (t + 0.5) * ratio - 0.5);
    const [before, after = before] = values.slice(Math.floor(at));
    return before + (at % 1) * (after - before);
  });
}
