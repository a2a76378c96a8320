import { formatNumber } from "./format.js";

/** What a table holds. CSV keeps every digit; the terminal and the page round. */
export type Cell = string | number | boolean | null | undefined;

export interface Heading {
  /** The CSV header, in snake case with its unit: `output_mw`. */
  readonly name: string;
  /** The heading for a person: `Output`. */
  readonly title: string;
  readonly unit?: string;
  /** Decimals for a person, with thousands separators. Without it a number prints as a label, as bus 10234. */
  readonly digits?: number;
  /** Left out of the terminal, which has 100 columns. */
  readonly detail?: boolean;
}

export interface Column<Row> extends Heading {
  readonly value: (row: Row) => Cell;
}

export type Medium = "terminal" | "html";

export interface TableSpec<Row> {
  readonly title: string;
  /** With this, `--out` writes the whole table as FILE.csv. */
  readonly file?: string;
  /** Where a person sees the table; by default in both. */
  readonly shownIn?: readonly Medium[];
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** Which rows to keep where not all fit: those of highest score. The label reads as in "the 10 most loaded". */
  readonly rank?: { readonly label: string; readonly score: (row: Row) => number };
  /** Whether rows that do not all fit are chosen evenly from first to last, for a table with no rank. */
  readonly spread?: boolean;
  /** The most rows that the terminal shows; by default 24, or 10 of a longer table. */
  readonly terminalRows?: number;
}

/** One table, for the terminal, CSV and HTML alike. */
export interface Table extends Pick<TableSpec<never>, "title" | "file" | "spread" | "terminalRows"> {
  readonly shownIn: readonly Medium[];
  readonly columns: readonly Heading[];
  readonly rows: readonly (readonly Cell[])[];
  readonly rank?: { readonly label: string; readonly scores: readonly number[] };
}

/** A result as a person reads it, answer first. All text is plain: each medium escapes it. */
export interface View {
  /** The answer, in one sentence. */
  readonly headline: string;
  /** Labelled figures under the headline. */
  readonly facts?: readonly (readonly [label: string, text: string])[];
  readonly tables?: readonly Table[];
  /** Sentences after the tables. */
  readonly notes?: readonly string[];
  /** The answer to a narrower question that was asked, which the terminal shows in place of all else. */
  readonly asked?: View;
}

export function table<Row>({
  rows,
  columns,
  rank,
  shownIn = ["terminal", "html"],
  ...rest
}: TableSpec<Row>): Table {
  return {
    ...rest,
    shownIn,
    columns,
    rows: rows.map((row) => columns.map((column) => column.value(row))),
    rank: rank && { label: rank.label, scores: rows.map((row) => rank.score(row)) },
  };
}

/** The tables that a medium shows. */
export function tablesFor(view: View, medium: Medium): Table[] {
  return (view.tables ?? []).filter(({ shownIn, rows }) => shownIn.includes(medium) && rows.length > 0);
}

/** At most `count` items, evenly spaced, the first and last among them. */
export function sample<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1))]);
}

/** At most `limit` rows, and a title that says which they are. */
export function excerpt({ title, rows, rank, spread }: Table, limit: number): Pick<Table, "title" | "rows"> {
  if (rows.length <= limit) return { title, rows };
  const total = formatNumber(rows.length, 0);
  if (spread) return { title: `${title} (${limit} of ${total}, evenly spaced)`, rows: sample(rows, limit) };
  if (!rank) return { title: `${title} (the first ${limit} of ${total})`, rows: rows.slice(0, limit) };
  const score = (index: number): number =>
    Number.isNaN(rank.scores[index]) ? -Infinity : rank.scores[index];
  const order = [...rows.keys()].sort((a, b) => score(b) - score(a) || a - b);
  return {
    title: `${title} (of ${total}, the ${limit} ${rank.label})`,
    rows: order.slice(0, limit).map((index) => rows[index]),
  };
}
