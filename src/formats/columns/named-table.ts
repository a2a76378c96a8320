import { InputError } from "../../core/input-error.js";
import { closestName, finding, listed, nameKey, quote } from "../../core/wording.js";
import type { TextOptions } from "../text/decode.js";
import type { DecimalMark } from "../text/numbers.js";
import type { Row } from "../text/row.js";
import { inFile, likelyHeading, unheadedWarnings, unknownWarnings } from "../text/table-checks.js";
import { type Grid, type Table, bindTable, splitTable } from "../text/table.js";
import { type ColumnChoices, type Match, type MatchRules, matchColumns, withoutUnit } from "./match.js";
import { measureOf, tidy, wordsOf } from "./measures.js";
import { type Vocabulary, numbered, partingsOf, patternKey } from "./vocabulary.js";

/** A number may be left out in the words of R, pandas and spreadsheets. */
const NO_VALUE = /^(?:na|n\/a|nan|null|none)$/i;

/** Splits a table under the line that has most of a vocabulary's words, or of the `expected` headings. */
export function openGrid(
  content: string | Uint8Array,
  vocabulary: Vocabulary,
  expected: readonly string[],
  options: TextOptions,
): Grid {
  const keys = new Set(expected.map((heading) => patternKey(withoutUnit(heading).name)).filter(Boolean));
  const isExpected = (name: string): boolean =>
    partingsOf(name).some(({ key }) => keys.has(key) || keys.has(numbered(key)?.pattern ?? ""));
  const worth = (name: string): number => {
    if (!/\p{L}/u.test(name) || /[;,\t|].*[;,\t|]/.test(name)) return 0;
    if (vocabulary.columnNamed(nameKey(name)) !== undefined || isExpected(name)) return 1;
    // A row of units, or of names such as "unit", must not outweigh the header.
    if (vocabulary.meaningOf(name)) return measureOf(wordsOf(name)) ? 0.3 : 0.9;
    return closestName(name, vocabulary.columns) ? 0.25 : 0;
  };
  return withUnitRow(splitTable(content, worth, options));
}

/** A row of units under the header joins it. */
function withUnitRow(grid: Grid): Grid {
  const cells = grid.body[0]?.cells ?? [];
  const units = grid.names.map((_, k) => (cells[k] ?? "").replace(/^[[(]|[\])]$/g, ""));
  const isUnit = units.map((unit) => unit.length > 1 || !/\p{L}/u.test(unit) || unit === "h");
  const known = units.map((unit, k) => isUnit[k] && measureOf(wordsOf(unit)) !== undefined);
  if (!known.includes(true) || cells.some((cell) => /^[^\p{L}]*\d/u.test(cell))) return grid;
  // A unit that is not known stays in the heading too, which then is not taken at its word.
  const isTold = (k: number): boolean =>
    withoutUnit(grid.names[k]).measure !== undefined && measureOf(wordsOf(units[k]))?.factor === 1;
  const isNoted = (k: number): boolean => !isTold(k) && (known[k] || /\/|^p\.?u\.?$/i.test(units[k]));
  const names = grid.names.map((name, k) => (isNoted(k) ? `${name} [${units[k]}]` : name));
  return { ...grid, names, body: grid.body.slice(1) };
}

export interface NamingRules extends MatchRules {
  readonly decimalMark?: DecimalMark;
  /** Whether columns of no known name hold numbers too. */
  readonly hasSeries?: boolean;
}

/** A table whose columns are matched to ours, and whose numbers come out in MW, hours and whole money. */
export class NamedTable {
  readonly table: Table;
  readonly matches: ReadonlyMap<string, Match>;

  constructor(
    readonly grid: Grid,
    private readonly vocabulary: Vocabulary,
    private readonly rules: NamingRules,
  ) {
    const matches = (this.matches = matchColumns(grid, vocabulary, rules));
    const isNumber = new Map(
      [...matches.values()].map(({ column, position }) => [position, !!vocabulary.termOf(column).quantities]),
    );
    this.table = bindTable(grid, {
      decimalMark: rules.decimalMark,
      positionOf: (column) => matches.get(column)?.position ?? -1,
      holdsNumbers: (position) => isNumber.get(position) ?? rules.hasSeries ?? false,
      headingOf: (column) => this.headingOf(column),
    });
  }

  has(column: string): boolean {
    return this.matches.has(column);
  }

  /** The file's own word for a column, where it has another. */
  headingOf(column: string): string {
    const heading = this.grid.names[this.matches.get(column)?.position ?? -1] ?? column;
    return nameKey(heading) === nameKey(column) ? column : heading.replace(/\p{Cc}/gu, " ");
  }

  optionalNumber(row: Row, column: string): number | undefined {
    const match = this.matches.get(column);
    if (match === undefined || NO_VALUE.test(row.cells[match.position] ?? "")) return undefined;
    const cell = row.cells[match.position] ?? "";
    const quantity = match.measure?.quantity ?? this.vocabulary.termOf(column).quantities?.[0];
    if (cell.endsWith("%") && quantity === "share")
      return tidy(row.numberIn(column, cell.slice(0, -1).trim()) / 100);
    const value = row.optionalNumber(column);
    const factor = match.measure?.factor ?? 1;
    return value === undefined || factor === 1 ? value : tidy(value * factor);
  }

  number(row: Row, column: string): number {
    return this.optionalNumber(row, column) ?? row.number(column);
  }

  /** The positions of the headed columns that are not read. */
  others(): number[] {
    const taken = new Set([...this.matches.values()].map(({ position }) => position));
    const { names } = this.grid;
    return [...names.keys()].filter((k) => names[k] !== "" && !taken.has(k) && !this.rules.reserved?.has(k));
  }

  /** Those of the user's choices that this table has met. */
  choicesMet(): string[] {
    const chosen = [...this.matches.values()].filter(({ by }) => by === "choice").map(({ column }) => column);
    const met = new Set(chosen.flatMap((column) => [column, column.replace(/\d+$/, "#")]));
    return Object.entries(this.rules.choices ?? {})
      .filter(([ours, theirs]) => theirs === "" || met.has(this.vocabulary.columnNamed(ours) ?? ""))
      .map(([ours]) => ours);
  }

  require(...columns: string[]): void {
    const lacking = columns.filter((column) => !this.has(column));
    if (lacking.length === 0) return;
    const { names, place } = this.grid;
    const others = this.others().map((k) => names[k]);
    for (const column of lacking) {
      const asked = this.choiceFor(column);
      const near = likelyHeading(asked || column, others);
      if (!asked && !near) continue;
      const hint = near ? `is ${quote(near)} meant to be it?` : `the header has ${listed(names.map(quote))}`;
      const how = asked ? "" : ` Then give --columns ${quote(`${column}=${near}`)}`;
      throw new InputError(`there is no column ${quote(asked || column)}: ${hint}${how}`, place);
    }
    const wanted = `${lacking.length === 1 ? "column" : "columns"} ${listed(lacking.map(quote))}`;
    const how = `name yours with --columns ${lacking.map((column) => `${column}=HEADING`).join(",")}`;
    throw new InputError(`the header lacks the ${wanted}; it has ${listed(names.map(quote))}: ${how}`, place);
  }

  /** The sign of the money that the headings name, or else the cells. */
  currency(): string | undefined {
    const signs = [...this.matches.values()].flatMap(({ column, position, measure }) => {
      const isMoney = /^(price|money)/.test(this.vocabulary.termOf(column).quantities?.[0] ?? "");
      if (!isMoney) return [];
      const inCells = this.grid.body.flatMap(({ cells }) => /[$€£¥]/.exec(cells[position])?.[0] ?? []);
      return [...new Set([measure?.currency ?? [], inCells].flat())];
    });
    const kinds = [...new Set(signs)];
    // Many currencies write "$".
    const named = kinds.some((sign) => /^[A-Z]{2}D$/.test(sign))
      ? kinds.filter((sign) => sign !== "$")
      : kinds;
    if (named.length <= 1) return named[0];
    throw new InputError(`there is money in ${named.join(" and in ")}: use one currency`, this.grid.place);
  }

  /** Which column was taken for what, and which were left. */
  warnings(unknown: readonly number[] = this.others()): string[] {
    const { names, body, place } = this.grid;
    const taken = [...this.matches.values()]
      .filter(({ position }) => nameKey(names[position]) !== "hour")
      .filter(({ by, measure }) => by === "synonym" || (by !== "layout" && (measure?.factor ?? 1) !== 1))
      .sort((a, b) => a.position - b.position)
      .map(({ column, position, measure }) => {
        const factor = measure?.factor ?? 1;
        return `${quote(names[position])} as ${column}${factor === 1 ? "" : ` (times ${Number(factor.toPrecision(6))})`}`;
      });
    const hasOddUnit = ({ by, column, measure, position }: Match): boolean =>
      by === "choice" &&
      !measure &&
      Boolean(this.vocabulary.termOf(column).quantities?.length) &&
      /[\])]$/.test(names[position]);
    const odd = [...this.matches.values()].filter(hasOddUnit);
    const absent = this.vocabulary.columns.filter((column) => !this.has(column) && !column.endsWith("#"));
    const left = unknown.map((k) => names[k]);
    const meanings = left.map((name) => this.vocabulary.meaningOf(name)?.column ?? "");
    const offered = meanings.flatMap((column, k) =>
      this.has(column) || column === "" || column === "fuel" || this.choiceFor(column) === ""
        ? []
        : [`${column}=${left[k]}`],
    );
    return [
      ...(taken.length > 0 ? [`Columns taken${inFile(place.file)}: ${listed(taken, 30)}.`] : []),
      ...unknownWarnings(
        left.filter((_, k) => this.choiceFor(meanings[k]) !== ""),
        absent,
        place.file,
      ).map(
        (warning) =>
          warning + (offered.length > 0 ? ` --columns ${quote(offered[0])} would read that one.` : ""),
      ),
      ...finding(
        "These headings end in no known unit, so their numbers are taken as they are:",
        odd,
        ({ position }) => quote(names[position]),
      ),
      ...unheadedWarnings(names, body, place.file),
      ...this.grid.warnings,
    ];
  }

  private choiceFor(column: string): ColumnChoices[string] | undefined {
    const choices = Object.entries(this.rules.choices ?? {});
    return choices.find(([ours]) => this.vocabulary.columnNamed(ours) === column)?.[1];
  }
}
