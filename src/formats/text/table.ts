import { InputError, type InputPlace } from "../../core/input-error.js";
import { closestName, nameKey } from "../../core/wording.js";
import { type TextOptions, decodeText, encodingWarnings } from "./decode.js";
import { type DecimalMark, provenMarks } from "./numbers.js";
import { type TextRecord, findHeading, splitRecords } from "./records.js";
import { Row, type RowContext } from "./row.js";
import {
  checkNoTotal,
  checkRequired,
  checkWidths,
  sameColumn,
  unheadedWarnings,
  unknownWarnings,
} from "./table-checks.js";

/** The columns of a table. Names match in any letter case, and whatever their spaces and punctuation. */
export interface TableSpec {
  readonly required: readonly string[];
  readonly optional?: readonly string[];
  /** Other names for columns: `{ pmax: "max_mw" }`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Columns of any other name get a warning, unless they are data (a series a column) or are known to be idle. */
  readonly others?: "warn" | "keep";
  /** Words that stand for an empty cell, such as "NA". */
  readonly missing?: readonly string[];
  /** Whether rows may be shorter or longer than the header, and values under no heading are data. */
  readonly ragged?: boolean;
}

export interface Table {
  /** Of the header. */
  readonly place: InputPlace;
  /** The header, as written. */
  readonly names: readonly string[];
  /** May be none. */
  readonly rows: readonly Row[];
  readonly warnings: readonly string[];
  has(column: string): boolean;
  /** From 0, or −1. */
  positionOf(column: string): number;
}

/** A table that is split into cells, before its columns have a meaning. */
export interface Grid extends Pick<Table, "place" | "names" | "warnings"> {
  readonly header: TextRecord;
  readonly body: readonly TextRecord[];
  readonly delimiter: string;
}

/** What the columns of a grid mean. */
export interface Binding extends Pick<TableSpec, "missing" | "ragged">, Pick<Table, "positionOf"> {
  /** Whether the cells at a position may be numbers, and so tell the decimal mark. */
  holdsNumbers(position: number): boolean;
  /** Where it is known beforehand. */
  readonly decimalMark?: DecimalMark;
  /** What a message calls a column, if not its own name. */
  headingOf?(column: string): string;
}

/** Reads delimited text as spreadsheets save it: any usual encoding, delimiter and decimal mark, under any title. */
export function readTable(input: string | Uint8Array, spec: TableSpec, options: TextOptions = {}): Table {
  const known = [...spec.required, ...(spec.optional ?? [])];
  const columnOf = new Map(known.map((name) => [nameKey(name), name]));
  for (const [alias, name] of Object.entries(spec.aliases ?? {})) columnOf.set(nameKey(alias), name);
  const keyOf = (name: string): string => nameKey(columnOf.get(nameKey(name)) ?? name) || name;
  const worth = (name: string): number =>
    columnOf.has(nameKey(name)) ? 1 : closestName(name, known) ? 0.25 : 0;
  const grid = splitTable(input, worth, options);
  const { names, place } = grid;
  const isRead = (name: string): boolean => spec.others === "keep" || columnOf.has(nameKey(name));

  const positions = new Map<string, number>();
  names.forEach((name, position) => {
    const twin = positions.get(keyOf(name));
    if (twin === undefined) positions.set(keyOf(name), position);
    else if (name !== "" && isRead(name)) throw sameColumn(names[twin], name, place);
  });
  const positionOf = remembering((column) => positions.get(keyOf(column)) ?? -1);
  const unknown = names.filter((name) => name !== "" && !columnOf.has(nameKey(name)));
  const absent = known.filter((name) => positionOf(name) < 0);
  checkRequired(
    spec.required.filter((name) => absent.includes(name)),
    unknown,
    names,
    place,
  );
  const holdsNumbers = (k: number): boolean =>
    k >= names.length || (nameKey(names[k]) !== "name" && isRead(names[k]));
  const table = bindTable(grid, { ...spec, positionOf, holdsNumbers });
  const warnings = [
    ...(spec.others === "keep" ? [] : unknownWarnings(unknown, absent, place.file)),
    ...(spec.ragged ? [] : unheadedWarnings(names, grid.body, place.file)),
    ...grid.warnings,
  ];
  return { ...table, warnings };
}

/** Splits a table under the line whose names have the greatest `worth` in all. A known name is worth 1. */
export function splitTable(
  input: string | Uint8Array,
  worth: (name: string) => number,
  options: TextOptions,
): Grid {
  const text = decodeText(input, options);
  const heading = findHeading(text, worth);
  const records = splitRecords(text, heading, options.file);
  const header = records.shift();
  const place = { file: options.file, line: header?.line ?? 1 };
  if (!header) throw new InputError("the table is empty", place);
  return {
    place,
    header,
    names: header.cells.slice(0, header.cells.findLastIndex((name) => name !== "") + 1),
    body: records.filter(({ cells }) => !isComment(cells)),
    delimiter: heading.delimiter,
    warnings: encodingWarnings(text),
  };
}

/** Checks the shape of a grid's rows, and makes their cells readable by column. */
export function bindTable(grid: Grid, binding: Binding): Table {
  const { place, names, header, body, delimiter, warnings } = grid;
  const { positionOf, headingOf = (column) => column } = binding;
  if (body.length > 1) checkNoTotal(body[body.length - 1], place.file);
  if (!binding.ragged) checkWidths(header, body, delimiter, place.file);
  const missing = new Set((binding.missing ?? []).flatMap((word) => [word, word.toLowerCase()]));
  let mark: { value: DecimalMark | undefined } | undefined;
  const context: RowContext = {
    file: place.file,
    positionOf,
    headingOf,
    isMissing: (cell) => cell === "" || (missing.size > 0 && missing.has(cell)),
    decimalMark: () => (mark ??= { value: binding.decimalMark ?? decimalMarkOf(grid, binding) }).value,
  };
  const rows = body.map(({ line, cells }) => new Row(context, line, cells));
  return { place, names, rows, warnings, has: (column) => positionOf(column) >= 0, positionOf };
}

function remembering(lookUp: (name: string) => number): (name: string) => number {
  const seen = new Map<string, number>();
  return (name) => seen.get(name) ?? seen.set(name, lookUp(name)).get(name) ?? -1;
}

/** "#1" may be a name, so a comment is "# " and the rest of its line, or a row with one cell. */
function isComment([first, ...rest]: readonly string[]): boolean {
  return (
    first.startsWith("#") &&
    (/^#(\s|$)/.test(first) || (rest.length === 0 && !/^#[A-Z/0]+[!?]?$/.test(first)))
  );
}

/** The mark that other cells prove. Where commas only ever separate cells, it is a point. */
function decimalMarkOf({ body, delimiter }: Grid, { holdsNumbers }: Binding): DecimalMark | undefined {
  const isRead: boolean[] = [];
  const cells = body.flatMap((record) => record.cells.filter((_, k) => (isRead[k] ??= holdsNumbers(k))));
  if (delimiter === "," && !cells.some((cell) => cell.includes(","))) return ".";
  const marks = provenMarks(cells);
  return marks.size === 1 ? [...marks][0] : undefined;
}
