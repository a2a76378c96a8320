import { finding, quote } from "../../core/wording.js";
import { fileName } from "../text/file-name.js";
import { networkOfWorkbook, networkSheets } from "../workbook/network.js";
import { type Sheet, type Workbook, chosenSheet, onlySheet, sheetNamed } from "../workbook/workbook.js";
import { marketOfNetwork } from "./network-case.js";
import { readOffers } from "./offers.js";
import { type MarketSource, SIDE_TABLES, type SideTable, nameOfFile } from "./source/source.js";
import { type TableReading, hasOfferHeader } from "./tables/offer-table.js";
import { withNetwork } from "./source/with-network.js";

const OTHER_NAMES: Readonly<Partial<Record<SideTable, readonly string[]>>> = {
  profile: ["demand", "load"],
  reserves: ["reserve"],
};

function sheetFor(book: Workbook, table: SideTable): Sheet | undefined {
  return sheetNamed(book, table, ...(OTHER_NAMES[table] ?? []));
}

/** The sheet to read where a workbook is given for a profile or the like. */
export function sideSheet(book: Workbook, table: SideTable, asked: string | undefined): Sheet {
  if (asked !== undefined) return chosenSheet(book, asked);
  return sheetFor(book, table) ?? onlySheet(book, book.sheets, table);
}

/** Whether a workbook is a network and no more. */
export function holdsOnlyNetwork(book: Workbook): boolean {
  return (
    networkSheets(book) !== undefined &&
    !offersNamed(book) &&
    !SIDE_TABLES.some((table) => sheetFor(book, table))
  );
}

function offersNamed(book: Workbook): Sheet | undefined {
  return sheetNamed(book, "offers", "bids", "units", ...(networkSheets(book) ? [] : ["generators"]));
}

/** A market whose tables are the sheets of a workbook, told by their names. */
export function marketOfWorkbook(
  book: Workbook,
  asked: string | undefined,
  options: TableReading,
): MarketSource {
  const named = asked === undefined ? offersNamed(book) : chosenSheet(book, asked);
  const sides = SIDE_TABLES.flatMap((table) => {
    const sheet = sheetFor(book, table);
    return sheet && sheet !== named ? [[table, sheet] as const] : [];
  });
  const grid = networkSheets(book, named);
  const rest = book.sheets.filter(
    (sheet) => !sides.some(([, side]) => side === sheet) && !Object.values(grid ?? {}).includes(sheet),
  );
  const candidates = (): Sheet[] =>
    rest.length > 1 ? rest.filter((sheet) => hasOfferHeader(sheet.content, options)) : rest;
  const offers = named ?? (grid ? undefined : onlySheet(book, candidates(), "offers"));
  const source = offers
    ? readOffers(offers.content, { ...options, file: offers.file })
    : marketOfNetwork(networkOfWorkbook(book), book.file);
  const unread = asked === undefined ? rest.filter((sheet) => sheet !== offers) : [];
  const warnings = [
    ...book.warnings,
    ...finding(`These sheets of ${fileName(book.file)} are not read:`, unread, ({ name }) => quote(name)),
    ...(source.input.warnings ?? []),
  ];
  const input = { ...source.input, name: nameOfFile(book.file), warnings };
  const market = { ...source, input, tables: Object.fromEntries(sides) };
  return offers && grid ? withNetwork(market, networkOfWorkbook(book, offers)) : market;
}
