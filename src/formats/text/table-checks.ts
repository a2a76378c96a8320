import { InputError, type InputPlace } from "../../core/input-error.js";
import { closestName, counted, listed, quote } from "../../core/wording.js";
import { fileName } from "./file-name.js";
import type { TextRecord } from "./records.js";

export function checkRequired(
  lacking: readonly string[],
  unknown: readonly string[],
  names: readonly string[],
  place: InputPlace,
): void {
  if (lacking.length === 0) return;
  for (const column of lacking) {
    const near = likelyHeading(column, unknown);
    if (near)
      throw new InputError(`there is no column ${quote(column)}: is ${quote(near)} meant to be it?`, place);
  }
  const wanted = `${lacking.length === 1 ? "column" : "columns"} ${listed(lacking.map(quote), 20)}`;
  throw new InputError(`the header lacks the ${wanted}; it has ${listed(names.map(quote))}`, place);
}

/** The heading that misspells a column, or holds it as whole words: "generator_name", but not "nameplate". */
export function likelyHeading(column: string, headings: readonly string[]): string | undefined {
  const spaced = (name: string): string => ` ${wordsOf(name).join(" ")} `;
  return closestName(column, headings) ?? headings.find((name) => spaced(name).includes(spaced(column)));
}

function wordsOf(name: string): string[] {
  const parted = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return parted.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

export function sameColumn(first: string, second: string, place: InputPlace): InputError {
  return new InputError(`the columns ${quote(first)} and ${quote(second)} are the same column`, place);
}

/**
 * Empty cells may follow the last column. But where commas separate cells, one row that is longer than the header
 * and than another row may hold "1,250", which has moved all its later values one column on.
 */
export function checkWidths(
  header: TextRecord,
  body: readonly TextRecord[],
  delimiter: string,
  file: string | undefined,
): void {
  const filledWidth = ({ cells }: TextRecord): number => cells.findLastIndex((cell) => cell !== "") + 1;
  const width = filledWidth(header);
  const shortest = body.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  const most = delimiter === "," ? Math.max(header.cells.length, shortest) : Infinity;
  const odd = body.find(
    (row) => row.cells.length < width || row.cells.length > most || filledWidth(row) > width,
  );
  if (odd === undefined) return;
  const { line, cells } = odd;
  const hint =
    cells.length < width ? "is it cut short?" : `a cell that holds ${quote(delimiter)} needs quotes`;
  throw new InputError(`this row has ${counted(cells.length, "cell")} and the header ${width}: ${hint}`, {
    file,
    line,
  });
}

/** A sheet's row of sums would otherwise be read as one more unit or bus. */
export function checkNoTotal({ line, cells }: TextRecord, file: string | undefined): void {
  const label = cells.find((cell) => /^((grand|sub) ?)?(totals?|totale|sum|summe|gesamt):?$/i.test(cell));
  if (label === undefined) return;
  throw new InputError(
    `the last row, ${quote(label)}, looks like a row of sums: delete it, or give it another name`,
    { file, line },
  );
}

/** Values under an empty heading, by the column's number. A spreadsheet's or a data frame's row numbers stand there. */
export function unheadedWarnings(
  names: readonly string[],
  body: readonly TextRecord[],
  file?: string,
): string[] {
  const numbers = names.flatMap((name, k) =>
    name === "" && body.some(({ cells }) => cells[k]) ? [String(k + 1)] : [],
  );
  if (numbers.length === 0) return [];
  const columns = `${numbers.length === 1 ? "column" : "columns"} ${listed(numbers, 20)}`;
  return [`Values under no heading are ignored${inFile(file)}: ${columns}.`];
}

export function inFile(file: string | undefined): string {
  return file === undefined ? "" : ` in ${fileName(file)}`;
}

export function unknownWarnings(
  unknown: readonly string[],
  absent: readonly string[],
  file?: string,
): string[] {
  if (unknown.length === 0) return [];
  const described = unknown.map((name, k) => {
    const near = k < 20 ? closestName(name, absent) : undefined;
    return near === undefined ? quote(name) : `${quote(name)} (did you mean ${quote(near)}?)`;
  });
  const subject = unknown.length === 1 ? "An unknown column is" : `${unknown.length} unknown columns are`;
  return [`${subject} ignored${inFile(file)}: ${listed(described, 20)}.`];
}
