import { InputError, type InputPlace } from "../../../core/input-error.js";
import { counted } from "../../../core/wording.js";
import type { MarketInputByPeriod } from "../../../market/model/input.js";
import { NamedTable, openGrid } from "../../columns/named-table.js";
import type { Vocabulary } from "../../columns/vocabulary.js";
import { splitRepeatedHours } from "../../periods/clock-change.js";
import { slotsOf } from "../../periods/slots.js";
import type { Row } from "../../text/row.js";
import type { TableFile } from "../../workbook/workbook.js";
import type { InputPath, MarketSource } from "../source/source.js";
import type { TableReading } from "./offer-table.js";

/** `hasDemand` tells whether the caller has set a demand. */
export type SideOptions = TableReading & { readonly hasDemand: boolean };

/** Adds one table to a market. */
export type SideReader = (source: MarketSource, table: TableFile, options: SideOptions) => MarketSource;

export function openSideTable(
  { file, content }: TableFile,
  vocabulary: Vocabulary,
  options: TableReading,
): NamedTable {
  const { columns: choices, encoding } = options;
  const grid = openGrid(content, vocabulary, Object.values(choices ?? {}), { file, encoding });
  if (grid.body.length === 0) throw new InputError("there is a header, but no row below it", grid.place);
  return new NamedTable(grid, vocabulary, { choices });
}

/** The market with what a table adds, and with that table's warnings. `place` knows the fields that it has added. */
export function withTable(
  source: MarketSource,
  named: NamedTable,
  added: Partial<MarketInputByPeriod>,
  place: (path: InputPath) => InputPlace | undefined,
): MarketSource {
  const { input } = source;
  const [own, theirs] = [input.currency, named.currency()];
  if (own && theirs && own !== theirs && theirs !== "$") {
    throw new InputError(`its money is in ${theirs}, but the offers' is in ${own}`, named.grid.place);
  }
  const warnings = [...(input.warnings ?? []), ...(added.warnings ?? named.warnings())];
  return {
    ...source,
    input: { ...input, currency: own ?? theirs, ...added, warnings },
    choicesMet: [...(source.choicesMet ?? []), ...named.choicesMet()],
    place: (path) => place(path) ?? source.place(path),
  };
}

/** How many periods a market has, if it says. */
export function periodsOf({ periods, demand, loads }: MarketInputByPeriod): number | undefined {
  return (
    periods ??
    [demand, ...(Array.isArray(loads) ? loads : []).map((load) => load?.mw)].find(Array.isArray)?.length
  );
}

/** The rows of each thing that `keyOf` names, by period of the market. Without a column of periods there is one list. */
export function groupRows(
  named: NamedTable,
  input: MarketInputByPeriod,
  keyOf: (row: Row) => string,
): Row[][][] {
  const { rows } = named.table;
  const columns = ["date", "period"].filter((column) => named.has(column));
  const periods = columns.length === 0 ? 1 : (periodsOf(input) ?? 1);
  const periodOf = new Int32Array(rows.length);
  if (columns.length > 0) {
    const slots = splitRepeatedHours(slotsOf(rows, columns), input.periodMinutes ?? 60, rows, keyOf);
    const labelled = new Map(input.periodLabels?.map((label, period) => [label, period]));
    // Numbers count the market's periods, unless they are its labels.
    const isNumbered = !/^\d+$/.test(input.periodLabels?.[0] ?? "");
    const first = slots[0].count === 0 ? 0 : 1;
    for (const { label, count, day, rows: own } of slots) {
      const period = labelled.get(label) ?? (isNumbered && day === undefined ? Number(count) - first : NaN);
      if (!(period < periods)) {
        throw rows[own[0]].error(
          columns.at(-1),
          `${label} is not among the market's ${counted(periods, "period")}`,
        );
      }
      for (const k of own) periodOf[k] = period;
    }
  }
  const groups = new Map<string, Row[][]>();
  rows.forEach((row, k) => {
    const key = keyOf(row);
    if (!groups.has(key))
      groups.set(
        key,
        Array.from({ length: periods }, () => []),
      );
    groups.get(key)?.[periodOf[k]].push(row);
  });
  return [...groups.values()];
}

/** The row of each period, of a thing that may have one at most. */
export function singleRows(byPeriod: readonly Row[][]): (Row | undefined)[] {
  return byPeriod.map(([row, twin]) => {
    if (twin) throw twin.error(undefined, `line ${row.line} has given this already`);
    return row;
  });
}

/** The same, of a thing that must have one in every period. */
export function everyRow(byPeriod: readonly Row[][]): Row[] {
  return singleRows(byPeriod).map((row, period) => {
    if (row) return row;
    throw byPeriod.flat()[0].error(undefined, `there is no such row for period ${period + 1}`);
  });
}
