import { InputError } from "../../core/input-error.js";
import { didYouMean, listed, nameKey, quote } from "../../core/wording.js";
import { fileExtension } from "../text/file-name.js";

/** The text or bytes of a table, and what messages call it. */
export interface TableFile {
  readonly file: string;
  readonly content: string | Uint8Array;
}

/** A sheet as delimited text, a line a row, so that every reader of tables takes it. */
export interface Sheet extends TableFile {
  readonly name: string;
  readonly content: string;
}

/** The sheets that hold anything. */
export interface Workbook {
  readonly file: string;
  readonly sheets: readonly Sheet[];
  readonly warnings: readonly string[];
}

/** An archive lists its files at its end. */
const DIRECTORY_BYTES = 2 ** 16;

/** The workbook in these bytes, if they are one. Its reader loads on demand. */
export async function openWorkbook(bytes: Uint8Array, file: string): Promise<Workbook | undefined> {
  const text = (part: Uint8Array): string => new TextDecoder().decode(part);
  if (text(bytes.subarray(0, 4)) !== "PK\x03\x04") return undefined;
  const isWorkbook =
    /^xls[xm]$/.test(fileExtension(file)) ||
    text(bytes.subarray(-DIRECTORY_BYTES)).includes("xl/workbook.xml");
  return isWorkbook ? (await import("./read.js")).readWorkbook(bytes, file) : undefined;
}

/** The sheet of the first of these names that there is. A sheet may keep the ".csv" of the file that it came from. */
export function sheetNamed({ sheets }: Workbook, ...names: readonly string[]): Sheet | undefined {
  const keys = sheets.map(({ name }) => nameKey(name.replace(/\.csv$/i, "")));
  const find = (name: string): Sheet | undefined =>
    sheets.find((sheet) => sheet.name === name) ?? sheets[keys.indexOf(nameKey(name) || name)];
  return names.map(find).find((sheet) => sheet !== undefined);
}

/** The sheet that the user asks for. */
export function chosenSheet(book: Workbook, name: string): Sheet {
  const sheet = sheetNamed(book, name);
  if (sheet) return sheet;
  const names = book.sheets.map((other) => other.name);
  const reason = `has no sheet ${quote(name)} with anything in it${didYouMean(name, names)}`;
  throw new InputError(`${reason}; it has ${listed(names.map(quote), 20)}`, { file: book.file });
}

/** The one sheet among the `candidates` for a table, which a workbook would best call `role`. */
export function onlySheet(book: Workbook, candidates: readonly Sheet[], role: string): Sheet {
  if (candidates.length === 1) return candidates[0];
  const names = (candidates.length > 0 ? candidates : book.sheets).map(({ name }) => quote(name));
  const reason = `has the sheets ${listed(names, 20)}: name one ${quote(role)}`;
  throw new InputError(role === "costs" ? reason : `${reason}, or choose with --sheet`, { file: book.file });
}
