import { strFromU8, strToU8, zipSync } from "fflate";
import readSheets from "read-excel-file/universal";
import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { counted } from "../../core/wording.js";
import { minuteText } from "../periods/stamps.js";
import { fileName } from "../text/file-name.js";
import { provenMarks, readingsOf } from "../text/numbers.js";
import { Unpacker } from "../text/unpack.js";
import { mendSheet, numberText, percentStyles } from "./cells.js";
import type { Workbook } from "./workbook.js";

/** Reads every sheet of an .xlsx file. Formulas count with the values that were last saved. */
export async function readWorkbook(bytes: Uint8Array, file: string): Promise<Workbook> {
  const { archive, warnings } = mended(new Unpacker(file).zip(bytes), file);
  const read = await readSheets(archive.slice().buffer).catch(() => {
    throw new InputError("this workbook is damaged, or is no .xlsx file: open it and save it again", {
      file,
    });
  });
  const sheets = read
    .map(({ sheet, data }) => {
      const name = sheet.replace(/\p{Cc}/gu, " ");
      return { name, file: `${file}[${name}]`, content: textOf(data) };
    })
    .filter(({ content }) => /[^;\n]/.test(content));
  if (sheets.length === 0) throw new InputError("the workbook is empty", { file });
  return { file, sheets, warnings };
}

/** The same workbook, not compressed, with its size checked and its doubtful cells spelt out. */
function mended(
  parts: ReadonlyMap<string, Uint8Array>,
  file: string,
): { archive: Uint8Array; warnings: string[] } {
  const textAt = (path: string): string => strFromU8(parts.get(path) ?? new Uint8Array());
  const percents = percentStyles(textAt("xl/styles.xml"));
  let [rows, cells, zeros] = [0, 0, 0];
  const entries = [...parts]
    .filter(([path]) => /\.(xml|rels)$/.test(path))
    .map(([path, bytes]): [string, Uint8Array] => {
      const xml = textAt(path);
      if (!/<(?:\w{1,20}:)?sheetData\b/.test(xml)) return [path, bytes];
      const sheet = mendSheet(xml, percents);
      checkLimit((rows += sheet.rows), limits.rows, "rows", { file });
      checkLimit((cells += sheet.cells), limits.cells, "cells", { file });
      zeros += sheet.zeros;
      return [path, strToU8(sheet.xml)];
    });
  // Programs that cannot calculate store 0 for each formula, and ask for it to be calculated on opening.
  const isStale = zeros > 0 && /fullCalcOnLoad=["'](1|true)/.test(textAt("xl/workbook.xml"));
  const warning = `${counted(zeros, "formula")} in ${fileName(file)} may never have been calculated, and read as 0: open it in a spreadsheet and save it.`;
  return { archive: zipSync(Object.fromEntries(entries), { level: 0 }), warnings: isStale ? [warning] : [] };
}

function textOf(rows: readonly (readonly unknown[])[]): string {
  const typed = provenMarks(rows.flatMap((row) => row.filter((cell) => typeof cell === "string")));
  const [mark] = typed.size === 1 ? typed : [];
  const textCell = (cell: string): string => {
    const readings = readingsOf(cell);
    const isAmbiguous = readings["."] !== readings[","] && ![readings["."], readings[","]].some(Number.isNaN);
    // The cells that are numbers say nothing of the decimal mark in those that were typed as text.
    if (isAmbiguous) return mark ? numberText(readings[mark]) : `'${cell}`;
    const line = cell.replace(/[\r\n\0]+/g, " ");
    return /[";,\t|]/.test(line) ? `"${line.replaceAll('"', '""')}"` : line;
  };
  const cellText = (cell: unknown): string => {
    if (typeof cell === "string") return textCell(cell);
    if (typeof cell === "number") return numberText(cell);
    return cell instanceof Date ? dateText(cell) : String(cell ?? "");
  };
  return rows.map((row) => row.map(cellText).join(";")).join("\n");
}

/** A time without a date counts from here. */
const FIRST_DAY = Date.UTC(1899, 11, 30);
const [SECOND, MINUTE, DAY] = [1000, 60_000, 86_400_000];

/** To the second: a sheet stores a fraction of a day, and 01:00 may come back as 00:59:59.999. */
function dateText(date: Date): string {
  const time = Math.round(date.getTime() / SECOND) * SECOND;
  if (Number.isNaN(new Date(time).getTime())) return "#DATE";
  if (time >= FIRST_DAY && time <= FIRST_DAY + DAY && time % MINUTE === 0)
    return minuteText((time - FIRST_DAY) / MINUTE);
  return new Date(time)
    .toISOString()
    .replace("T", " ")
    .replace(/(:00)?\.000Z$/, "");
}
