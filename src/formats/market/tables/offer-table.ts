import { InputError } from "../../../core/input-error.js";
import { counted, finding, listed, quote } from "../../../core/wording.js";
import { type ColumnChoices, checkChoices, positionsNamed, withoutUnit } from "../../columns/match.js";
import { tidy } from "../../columns/measures.js";
import { NamedTable, openGrid } from "../../columns/named-table.js";
import { readStamp } from "../../periods/stamps.js";
import { type Timeline, readTimeline } from "../../periods/timeline.js";
import type { TextOptions } from "../../text/decode.js";
import type { Row } from "../../text/row.js";
import type { Grid } from "../../text/table.js";
import type { Layout } from "./layout.js";
import { expectedHeadings, layoutFrom, recogniseLayout } from "./layouts.js";
import { OFFER_COLUMNS } from "./offer-columns.js";
import { isFirstFormat, isOtherType, keepsMeaning } from "./offer-headings.js";

/** How to read the tables of a market. */
export interface TableOptions {
  /** Their heading for each column of ours: `{ max_mw: "Capacity [kW]" }`. An empty one reads no column. */
  readonly columns?: ColumnChoices;
  /** For a table of offers: a layout, or the name of a bundled one. */
  readonly layout?: string | Layout;
}

export type TableReading = TextOptions & TableOptions & { readonly periodMinutes?: number };

/** Refuses a layout for an input that is no table of offers, where it would be ignored. */
export function refuseLayout({ layout, file }: TableReading): void {
  if (layout !== undefined) throw new InputError("is no table of offers, so it takes no --layout", { file });
}

function openOffers(text: string, options: TableReading): { grid: Grid; given: Layout | undefined } {
  checkChoices(options.columns);
  const given = options.layout === undefined ? undefined : layoutFrom(options.layout);
  const expected = [...expectedHeadings(given), ...Object.values(options.columns ?? {})];
  return { grid: openGrid(text, OFFER_COLUMNS, expected, options), given };
}

/** Whether a table has a heading for a price. A fault further down does not make it another kind of table. */
export function hasOfferHeader(text: string, options: TableReading): boolean {
  const { grid, given = recogniseLayout(grid.names) } = openOffers(text, options);
  const isPrice = (column: string = ""): boolean => /^(marginal_cost|price)/.test(column);
  const named = Object.entries({ ...given?.columns, ...options.columns })
    .filter(([ours]) => isPrice(OFFER_COLUMNS.columnNamed(ours)))
    .flatMap(([, theirs]) => theirs);
  return (
    grid.names.some((name) => isPrice(OFFER_COLUMNS.meaningOf(name)?.column)) ||
    named.some((heading) => positionsNamed(grid.names, withoutUnit(heading).name).length > 0)
  );
}

/** A table of offers under its layout: the rows that count, their periods, and their numbers in our units. */
export class OfferTable {
  readonly named: NamedTable;
  readonly layout: Layout;
  readonly hasLayout: boolean;
  /** Whether the first release could read it. */
  readonly isFirstFormat: boolean;
  readonly rows: readonly Row[];
  readonly timeline: Timeline | undefined;
  /** The length of a period, if the table states it or its volumes depend on it. */
  readonly minutes: number | undefined;
  private readonly factors: ReadonlyMap<string, number>;
  private readonly defaults: ReadonlyMap<string, number>;
  private readonly notes: string[] = [];

  constructor(text: string, options: TableReading) {
    const { grid, given } = openOffers(text, options);
    const isPlain = given?.columns === undefined && isFirstFormat(grid);
    const found = given ?? (isPlain ? undefined : recogniseLayout(grid.names));
    const layout = (this.layout = found ?? {});
    const { columns = {}, ignore = [], unmodelled = [], keep = {}, defaults = {} } = layout;
    const idle = [...ignore, ...unmodelled, ...Object.keys(keep)];
    this.isFirstFormat = isPlain;
    this.hasLayout = found !== undefined;
    this.defaults = new Map(Object.entries(defaults));
    this.named = new NamedTable(grid, OFFER_COLUMNS, {
      choices: options.columns,
      headings: Object.fromEntries(Object.entries(columns).map(([ours, theirs]) => [ours, [theirs].flat()])),
      reserved: new Set(idle.flatMap((heading) => positionsNamed(grid.names, heading))),
      accepts: (meaning, position) =>
        isPlain ? keepsMeaning(grid, meaning, position) : !isOtherType(grid, meaning, position),
      decimalMark: layout.decimalMark,
    });
    this.requireOffer();
    this.rows = this.keptRows();
    const declared = options.periodMinutes ?? layout.periodMinutes;
    const series = ["name", "side", "bus", "step"];
    this.timeline = readTimeline(
      { ...this.named.table, rows: this.rows },
      {
        minutes: declared,
        dateOrder: layout.dateOrder,
        seriesOf: (row) => series.map((column) => row.optionalText(column)).join("\n"),
      },
    );
    const hasEnergy = [...this.named.matches.values()].some(({ measure }) => measure?.quantity === "energy");
    this.minutes = this.timeline?.minutes ?? declared ?? (hasEnergy ? 60 : undefined);
    this.factors = new Map([...this.named.matches.keys()].map((column) => [column, this.factorOf(column)]));
  }

  has(column: string): boolean {
    return this.named.has(column) || this.defaults.has(column);
  }

  optionalNumber(row: Row, column: string): number | undefined {
    const value = this.named.optionalNumber(row, column);
    if (value === undefined) return this.defaults.get(column);
    const factor = this.factors.get(column) ?? 1;
    return factor === 1 ? value : tidy(value * factor);
  }

  number(row: Row, column: string): number {
    return this.optionalNumber(row, column) ?? row.number(column);
  }

  optionalFlag(row: Row, column: string): boolean | undefined {
    const fallback = this.defaults.get(column);
    return row.optionalFlag(column) ?? (fallback === undefined ? undefined : fallback !== 0);
  }

  /** The numbers of the steps that stand side by side in a row, rising. */
  stepNumbers(): number[] {
    const numbers = [...this.named.matches.keys()].flatMap(
      (column) => /^(?:mw|price)(\d+)$/.exec(column)?.[1] ?? [],
    );
    return [...new Set(numbers)].map(Number).sort((a, b) => a - b);
  }

  warnings(): string[] {
    const { name, note, unmodelled = [] } = this.layout;
    const { names } = this.named.grid;
    const read = new Set([...this.named.matches.values()].map(({ position }) => position));
    const isFilled = (k: number): boolean =>
      !read.has(k) && this.rows.some(({ cells }) => !/^(|false|nan|-?inf|0+([.,]0*)?)$/i.test(cells[k]));
    const left = unmodelled.flatMap((heading) => positionsNamed(names, heading)).filter(isFilled);
    const told = [
      ...(name && this.layout.columns ? [`The table is read in the layout ${quote(name)}.`] : []),
      ...this.notes,
    ];
    return [
      ...(told.length > 0 || note ? [[...told, note ?? []].flat().join(" ")] : []),
      ...this.named.warnings(),
      ...finding("These columns are not modelled:", left, (k) => quote(names[k])),
      ...(this.timeline?.warnings ?? []),
    ];
  }

  private requireOffer(): void {
    const steps = this.stepNumbers().flatMap((number) => [`mw${number}`, `price${number}`]);
    const volume = this.has("sell_mw") || this.has("buy_mw") ? [] : ["max_mw"];
    const needed = steps.length > 0 ? steps : [...volume, "marginal_cost"];
    this.named.require(...needed.filter((column) => !this.has(column)));
    const rival = steps.length > 0 ? "marginal_cost" : volume.length === 0 ? "max_mw" : "";
    if (!this.named.has(rival)) return;
    const other = this.named.headingOf(steps[1] ?? (this.has("sell_mw") ? "sell_mw" : "buy_mw"));
    const reason = `${quote(this.named.headingOf(rival))} cannot stand beside ${quote(other)}`;
    throw new InputError(`${reason}: --columns ${rival}= ignores the first`, this.named.grid.place);
  }

  private keptRows(): readonly Row[] {
    const { names, place, rows } = this.named.table;
    if (rows.length === 0) throw new InputError("there is a header, but no offer below it", place);
    return Object.entries(this.layout.keep ?? {}).reduce((left, [heading, values]) => {
      const [position] = positionsNamed(names, heading);
      const words = new Set(values.map((value) => value.toLowerCase()));
      if (position === undefined && words.has("")) return left;
      if (position === undefined) throw new InputError(`the layout needs a column ${quote(heading)}`, place);
      const kept = left.filter(({ cells }) => words.has(cells[position].toLowerCase()));
      if (kept.length > 0) return kept;
      const reason = `the layout keeps none of the ${counted(left.length, "row")}`;
      throw new InputError(`${reason}: it wants ${listed(values.map(quote))} under ${quote(heading)}`, place);
    }, rows);
  }

  /** What is left to apply after the heading's own unit. */
  private factorOf(column: string): number {
    const { factor = 1, quantity } = this.named.matches.get(column)?.measure ?? {};
    const toPower = quantity === "energy" ? 60 / (this.minutes ?? 60) : 1;
    const scales = new Map(Object.entries(this.layout.scale ?? {}));
    const scale = scales.get(column) ?? scales.get(column.replace(/\d+$/, "#"));
    if (typeof scale !== "object") return scale === undefined ? toPower : (toPower * scale) / factor;
    const limit = readStamp(scale.before, "day-first")?.day ?? 0;
    const days = this.timeline?.slots.flatMap(({ day }) => day ?? []) ?? [];
    const early = days.filter((day) => day < limit).length;
    if (days.length === 0 || (early > 0 && early < days.length)) {
      const reason = `the unit of ${column} changes on ${scale.before}, so the dates must all lie on one side of it`;
      throw new InputError(reason, this.named.grid.place);
    }
    if (early === 0) return toPower;
    this.notes.push(
      `Before ${scale.before}, ${quote(this.named.headingOf(column))} is multiplied by ${scale.factor}.`,
    );
    return (toPower * scale.factor) / factor;
  }
}
