// Views and figures write money with "$" and count periods from 1. This puts them in a market's own terms.
import type { Market } from "../market/model/market.js";
import { printable } from "./format.js";
import { Markup, markup } from "./markup.js";
import type { Heading, Table, View } from "./view.js";

export interface MarketTerms {
  readonly currency?: string;
  readonly periodLabels?: readonly string[];
  /** The user's own words, in which a "$" stays. */
  readonly names: readonly string[];
}

export function termsOf(market: Market): MarketTerms {
  return { ...market, names: [market.name, ...market.units.map(({ name }) => name)] };
}

/** For the headers of CSV files. */
const CODES: ReadonlyMap<string, string> = new Map(
  Object.entries({ $: "usd", "€": "eur", "£": "gbp", "¥": "jpy" }),
);

/** Replaces the sign of money in a text, and leaves it in the user's `names`. */
function resigner(sign: string, names: readonly string[]): (text: string) => string {
  // The market's own sentences have its sign already.
  const own = [...names, sign].filter((name) => name.includes("$")).sort((a, b) => b.length - a.length);
  const patterns = own.map((name) =>
    name.replace(/[^\p{L}\p{N}]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`),
  );
  const found = new RegExp([...patterns, String.raw`(\$)(?=(\d?))`].join("|"), "gu");
  const space = /\p{L}$/u.test(sign) ? " " : "";
  return (text) =>
    text.replace(found, (match, dollar?: string, digit?: string) =>
      dollar ? sign + (digit ? space : "") : match,
    );
}

/** Labels without the date that they all share. */
export function shortLabels(labels: readonly string[]): string[] {
  const date = /^\S+ /.exec(labels[0])?.[0];
  const isShared = date !== undefined && labels.every((label) => label.startsWith(date));
  return labels.map((label) => (isShared ? label.slice(date.length) : label));
}

export function viewInTerms(view: View, { currency = "$", periodLabels, names }: MarketTerms): View {
  const labelled = periodLabels
    ? { ...view, tables: view.tables?.map((table) => withLabels(table, periodLabels)) }
    : view;
  if (currency === "$") return labelled;
  const resign = resigner(currency, names);
  const code = CODES.get(currency) ?? (/^[a-z]+$/i.test(currency) ? currency.toLowerCase() : "money");
  const heading = (column: Heading): Heading => ({
    ...column,
    name: column.name.replace(/_usd(?=_|$)/, `_${code}`),
    unit: column.unit && resign(column.unit),
  });
  return {
    ...labelled,
    headline: resign(view.headline),
    facts: view.facts?.map(([label, text]) => [label, resign(text)]),
    notes: view.notes?.map(resign),
    tables: labelled.tables?.map((table) =>
      changed(table, { title: resign(table.title), columns: table.columns.map(heading) }, (rows) => rows),
    ),
  };
}

/** A file keeps the number of a period, and gets its label last. A person reads the label alone. */
function withLabels(table: Table, labels: readonly string[]): Table {
  const at = table.columns.findIndex(({ name }) => name === "period");
  if (at < 0 || table.columns.some(({ name }) => name === "period_label")) return table;
  if (table.file === undefined) {
    const short = shortLabels(labels);
    return changed(table, {}, (rows) =>
      rows.map((row) => row.with(at, short[Number(row[at]) - 1] ?? row[at])),
    );
  }
  const columns = [...table.columns, { name: "period_label", title: "Label", detail: true }];
  return changed(table, { columns }, (rows) => rows.map((row) => [...row, labels[Number(row[at]) - 1]]));
}

/** The rows of a file are made only when they are asked for, so a table must not be spread. */
function changed(table: Table, parts: Partial<Table>, change: (rows: Table["rows"]) => Table["rows"]): Table {
  let rows: Table["rows"] | undefined;
  return Object.defineProperties({} as Table, {
    ...Object.getOwnPropertyDescriptors(table),
    ...Object.getOwnPropertyDescriptors(parts),
    rows: { enumerable: true, get: () => (rows ??= change(table.rows)) },
  });
}

export function figuresInTerms(figures: Markup[], { currency = "$", names }: MarketTerms): Markup[] {
  if (currency === "$") return figures;
  const resign = resigner(markup`${printable(currency)}`.text, names);
  return figures.map(({ text }) => new Markup(resign(text)));
}
