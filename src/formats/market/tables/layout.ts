import { Fields } from "../../../core/fields.js";
import { InputError } from "../../../core/input-error.js";
import { didYouMean } from "../../../core/wording.js";
import { type DateOrder, readStamp } from "../../periods/stamps.js";
import type { DecimalMark } from "../../text/numbers.js";
import { OFFER_COLUMNS } from "./offer-columns.js";

/** How one publisher writes a table of offers. docs/layouts.md describes each field. */
export interface Layout {
  readonly format?: "gridcone-layout";
  readonly version?: 1;
  readonly name?: string;
  /** Their heading for a column of ours, or a list of which the first that is present counts. */
  readonly columns?: Readonly<Record<string, string | readonly string[]>>;
  readonly sides?: { readonly sell: readonly string[]; readonly buy: readonly string[] };
  /** By their heading: the values of the rows that are read. */
  readonly keep?: Readonly<Record<string, readonly string[]>>;
  /** By our column: a factor, in place of the heading's unit. With `before`, only for days before that date. */
  readonly scale?: Readonly<Record<string, number | { readonly factor: number; readonly before: string }>>;
  /** By our column: the number of an empty cell, or of an absent column. Yes is 1. */
  readonly defaults?: Readonly<Record<string, number>>;
  /** Their headings that have no bearing on a market. */
  readonly ignore?: readonly string[];
  /** Their headings that would change the market but are not read. A value under one gets a warning. */
  readonly unmodelled?: readonly string[];
  readonly currency?: string;
  readonly periodMinutes?: number;
  readonly cumulative?: boolean;
  /** Whether each zone clears by itself where no network is given. */
  readonly separateZones?: boolean;
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Repeated as a warning. */
  readonly note?: string;
}

const FIELDS = (
  "format version name columns sides keep scale defaults ignore unmodelled currency periodMinutes cumulative " +
  "separateZones decimalMark dateOrder note"
).split(" ") as (keyof Layout)[];

/** Validates a layout that a user wrote, and spells our columns our way. */
export function checkLayout(layout: Layout): Layout {
  const fields: Fields<Layout> = new Fields(layout, "", FIELDS);
  fields.choice("format", ["gridcone-layout"], "gridcone-layout");
  if (fields.number("version", 1) !== 1) fields.fail("version", "this release reads version 1");
  for (const key of ["name", "currency", "note"] as const) fields.text(key, "none");
  for (const key of ["ignore", "unmodelled"] as const) checkTexts(layout[key] ?? [], key);
  for (const key of ["cumulative", "separateZones"] as const) fields.flag(key, false);
  fields.number("periodMinutes", 60, { least: 5 });
  fields.choice("decimalMark", [".", ","], ".");
  fields.choice("dateOrder", ["day-first", "month-first"], "day-first");
  if (layout.sides !== undefined) {
    new Fields(layout.sides, "sides", ["sell", "buy"]);
    for (const side of ["sell", "buy"] as const) checkTexts(layout.sides[side], `sides.${side}`);
  }
  for (const [heading, values] of entriesOf(layout.keep, "keep")) checkTexts(values, `keep.${heading}`);
  return {
    ...layout,
    columns: byColumn(layout.columns, "columns", (theirs, field) => checkTexts([theirs].flat(), field)),
    defaults: byColumn(layout.defaults, "defaults", checkNumber),
    scale: byColumn(layout.scale, "scale", (scale, field) => {
      if (typeof scale !== "object") return checkNumber(scale, field);
      const entry = new Fields(scale, field, ["factor", "before"]);
      entry.number("factor");
      if (!/^\d{4}-/.test(entry.text("before")) || !readStamp(scale.before, "day-first")) {
        entry.fail("before", "must be a date such as 2010-06-01");
      }
    }),
  };
}

function entriesOf<T>(record: Readonly<Record<string, T>> = {}, field: string): [string, T][] {
  new Fields(record, field, Object.keys(record ?? {}));
  return Object.entries(record);
}

function byColumn<T>(
  record: Readonly<Record<string, T>> | undefined,
  part: string,
  check: (value: T, field: string) => void,
): Record<string, T> {
  const entries = entriesOf(record, part).map(([ours, value]) => {
    const [column, field] = [OFFER_COLUMNS.columnNamed(ours), `${part}.${ours}`];
    if (column === undefined) {
      throw new InputError(`is no column of a table of offers${didYouMean(ours, OFFER_COLUMNS.columns)}`, {
        field,
      });
    }
    check(value, field);
    return [column, value] as const;
  });
  return Object.fromEntries(entries);
}

function checkTexts(value: unknown, field: string): void {
  if (Array.isArray(value) && value.every((entry) => typeof entry === "string")) return;
  throw new InputError('must be a list of texts, as in ["A", "B"]', { field });
}

function checkNumber(value: unknown, field: string): void {
  if (!Number.isFinite(value)) throw new InputError("must be a number", { field });
}
