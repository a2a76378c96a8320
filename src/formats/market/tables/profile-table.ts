import { InputError } from "../../../core/input-error.js";
import { checkLimit, limits } from "../../../core/limits.js";
import { nameKey } from "../../../core/wording.js";
import { type Measure, tidy, wordsOf } from "../../columns/measures.js";
import { NamedTable, openGrid } from "../../columns/named-table.js";
import { type Meaning, RANKS, Vocabulary, partingsOf } from "../../columns/vocabulary.js";
import { readTimeline } from "../../periods/timeline.js";
import type { Column, Row } from "../../text/row.js";
import type { Grid } from "../../text/table.js";
import type { TableFile } from "../../workbook/workbook.js";
import { TIME_TERMS } from "./offer-columns.js";
import type { TableReading } from "./offer-table.js";

export const TOTALS: readonly string[] = ["scale", "demand_mw"];

export const PROFILE_COLUMNS: Vocabulary = new Vocabulary({
  ...TIME_TERMS,
  scale: { quantities: ["share"], synonyms: "factor multiplier load_factor scaling_factor load_scale" },
  demand_mw: {
    quantities: ["power", "energy"],
    isNamedByUnit: true,
    synonyms: "demand load total_demand total_load system_demand system_load consumption p_set",
  },
});

/** A column of MW at one bus. */
export interface BusColumn {
  readonly bus: number;
  readonly heading: string;
  read(): number[];
}

export interface Profile {
  readonly named: NamedTable;
  /** By period. */
  readonly rows: readonly Row[];
  readonly minutes: number | undefined;
  readonly labels: readonly string[] | undefined;
  readonly buses: readonly BusColumn[];
  /** The positions of the columns that are not read. */
  readonly unknown: readonly number[];
  readonly warnings: readonly string[];
  series(column: string): number[];
}

type Buses = readonly { readonly id: number; readonly name?: string }[];

/** Reads a table with a period a row. `marketLabels` are those that the market has already. */
export function readProfile(
  { file, content }: TableFile,
  buses: Buses,
  { columns: choices, encoding, periodMinutes }: TableReading,
  marketLabels: readonly string[] | undefined,
): Profile {
  const expected = [...Object.values(choices ?? {}), ...buses.flatMap(({ name }) => name || [])];
  const grid = withIndexNamed(openGrid(content, PROFILE_COLUMNS, expected, { file, encoding }));
  const isPlain = isFirstFormat(grid);
  const accepts = ({ rank }: Meaning, k: number): boolean => !isPlain || isFirstHeading(grid.names[k], rank);
  const named = new NamedTable(grid, PROFILE_COLUMNS, { choices, accepts, hasSeries: true });
  if (!named.has("date")) named.require("period");
  if (grid.body.length === 0) throw new InputError("there is a header, but no period below it", grid.place);
  checkLimit(grid.body.length, limits.periods, "periods", grid.place);
  const { rows: all } = named.table;
  const isNumbered =
    !marketLabels && !named.has("date") && all.every((row) => /^[\d.,'’ ]{1,7}$/.test(row.text("period")));
  // Numbers alone may not lie apart, whatever the length of a period.
  const timeline = readTimeline(named.table, { minutes: isNumbered ? undefined : periodMinutes });
  const { slots = [], labels, warnings = [] } = timeline ?? {};
  const rows = slots.map(({ label, rows: [k, twin] }) => {
    if (twin !== undefined) throw all[twin].error("period", `period ${label} occurs twice`);
    return all[k];
  });
  if (isNumbered && Number(slots[0].count) > 1) throw rows[0].error("period", "period 1 is missing");
  const minutes = periodMinutes ?? timeline?.minutes;

  const values = (column: Column, measure: Measure | undefined, read: (row: Row) => number): number[] =>
    rows.map((row) => {
      const value = measure?.quantity === "energy" ? tidy((read(row) * 60) / (minutes ?? 60)) : read(row);
      if (Math.abs(value) > 1e12) throw row.error(column, `must lie between -1e12 and 1e12, not ${value}`);
      return value;
    });
  const hasTotal = TOTALS.some((column) => named.has(column));
  const busOf = busReader(hasTotal || isPlain ? [] : buses);
  const found = named.others().map((k) => ({ k, column: busOf(grid.names[k]) }));
  const busColumns = found.flatMap(({ k, column }): BusColumn[] => {
    if (!column) return [];
    const factor = column.measure?.factor ?? 1;
    const cell = (row: Row): number => (factor === 1 ? row.number(k) : tidy(row.number(k) * factor));
    return [{ bus: column.bus, heading: grid.names[k], read: () => values(k, column.measure, cell) }];
  });
  return {
    named,
    rows,
    minutes,
    labels: isNumbered ? undefined : labels,
    buses: busColumns,
    unknown: found.filter(({ column }) => !column).map(({ k }) => k),
    warnings,
    series: (column) =>
      values(column, named.matches.get(column)?.measure, (row) => named.number(row, column)),
  };
}

/** A data frame writes its periods under no heading. */
function withIndexNamed(grid: Grid): Grid {
  const isTime = (name: string): boolean =>
    Object.hasOwn(TIME_TERMS, PROFILE_COLUMNS.meaningOf(name)?.column ?? "");
  if (grid.names[0] !== "" || grid.names.some(isTime)) return grid;
  return { ...grid, names: ["period", ...grid.names.slice(1)] };
}

function isFirstHeading(name: string, rank: number): boolean {
  return nameKey(name) === "hour" || (rank === RANKS.exact && nameKey(name) !== "date");
}

/** Whether the first release could read the table: it numbers its periods once each, and heads its demand our way. */
function isFirstFormat({ names, body }: Grid): boolean {
  const period = names.findIndex((name) => /^(period|hour)$/.test(nameKey(name)));
  const numbers = new Set(body.map(({ cells }) => cells[period]).filter((cell) => /^[\d.,'’ ]+$/.test(cell)));
  const hasDemand = names.some((name) => /^(scale|demandmw|(bus)?\d+(mw)?)$/.test(nameKey(name)));
  return period >= 0 && hasDemand && numbers.size === body.length;
}

/** A heading names a bus as "7", "bus 7", "North" or "load North", and may end in a unit. */
function busReader(buses: Buses): (heading: string) => { bus: number; measure?: Measure } | undefined {
  const byName = new Map<string, number | undefined>();
  for (const { id, name = "" } of buses) {
    const key = wordsOf(name).join("");
    if (/\D/.test(key)) byName.set(key, byName.has(key) ? undefined : id);
  }
  return (heading) => {
    for (const { key, measure } of partingsOf(heading)) {
      if (measure && !PROFILE_COLUMNS.allows("demand_mw", measure)) continue;
      const digits = /\d[.,]\d/.test(heading) ? undefined : /^(?:bus)?(\d+)$/.exec(key)?.[1];
      const bus = digits
        ? Number(digits)
        : (byName.get(key) ?? byName.get(key.replace(/^(load|demand)|(load|demand)$/, "")));
      if (bus !== undefined) return { bus, measure };
    }
    return undefined;
  };
}
