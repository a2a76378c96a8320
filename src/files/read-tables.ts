import { InputError } from "../core/input-error.js";
import { SIDE_TABLES, type SideTable, type SideTables } from "../formats/market/source/source.js";
import { type Layout, checkLayout } from "../formats/market/tables/layout.js";
import type { TableReading } from "../formats/market/tables/offer-table.js";
import { decodeText } from "../formats/text/decode.js";
import { type TableFile, openWorkbook } from "../formats/workbook/workbook.js";
import type { ReadMarketOptions } from "./read-market.js";
import { readBytes } from "./read.js";

/** How to read the table at `path`. A layout that is given by the path of a file is read. */
export async function tableReading(path: string, options: ReadMarketOptions): Promise<TableReading> {
  const { encoding, columns, periodMinutes, layout: given } = options;
  const isPath = typeof given === "string" && /[./\\]/.test(given);
  return { file: path, encoding, columns, periodMinutes, layout: isPath ? await readLayout(given) : given };
}

async function readLayout(file: string): Promise<Layout> {
  const { JsonDocument } = await import("../formats/text/json.js");
  const document = new JsonDocument(decodeText(await readBytes(file), { file }), { file });
  try {
    return checkLayout(document.value as Layout);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { line } = document.place(error.field?.split(".") ?? []);
    throw new InputError(error.reason, { file, line, field: error.field });
  }
}

/** The tables that the options name beside the offers. `sheet` is for those that are workbooks. */
export async function readSideTables(
  options: ReadMarketOptions,
  sheet: string | undefined,
): Promise<{ tables: SideTables; warnings: string[] }> {
  const tables: Partial<Record<SideTable, TableFile>> = {};
  const books = [];
  for (const name of SIDE_TABLES) {
    const file = options[name];
    if (file === undefined) continue;
    const content = await readBytes(file);
    const book = await openWorkbook(content, file);
    if (book) books.push(book);
    tables[name] = book
      ? (await import("../formats/market/workbook.js")).sideSheet(book, name, sheet)
      : { file, content };
  }
  if (sheet !== undefined && books.length === 0) {
    throw new InputError("no table of the market is a workbook, so there is none to choose", {
      field: "sheet",
    });
  }
  return { tables, warnings: books.flatMap(({ warnings }) => warnings) };
}
