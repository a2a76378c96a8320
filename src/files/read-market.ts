import { dirname } from "node:path";
import { Fields } from "../core/fields.js";
import { InputError } from "../core/input-error.js";
import { detectFormat } from "../formats/detect.js";
import { isMatFile } from "../formats/mat/signature.js";
import { readOffers } from "../formats/market/offers.js";
import type { LoadFile } from "../formats/market/rts-gmlc/series.js";
import {
  MARKET_OPTIONS,
  type MarketChanges,
  type MarketSource,
  type SideTable,
  buildMarket,
} from "../formats/market/source/source.js";
import { type TableOptions, type TableReading, refuseLayout } from "../formats/market/tables/offer-table.js";
import { decodeText } from "../formats/text/decode.js";
import { type Workbook, openWorkbook } from "../formats/workbook/workbook.js";
import type { Market } from "../market/model/market.js";
import type { Network } from "../network/network.js";
import type { ReadNetworkOptions } from "./read-network.js";
import { readSideTables, tableReading } from "./read-tables.js";
import { findPath, isFolder, readBytes } from "./read.js";

/** `profile`, `storage`, `reserves` and `links` are the paths of those tables. `layout` may be a path too. */
export interface ReadMarketOptions
  extends
    ReadNetworkOptions,
    Omit<MarketChanges, "network">,
    TableOptions,
    Readonly<Partial<Record<SideTable, string>>> {
  /** A network or its path, for a file whose units name their `bus`. */
  readonly network?: Network | string;
  /** The sheet of a workbook that holds the offers. If those are no workbook, that of the table that is one. */
  readonly sheet?: string;
  /** YYYY-MM-DD: the day to take from an RTS-GMLC folder. */
  readonly day?: string;
}

/**
 * Reads a market from a table of offers, a workbook, a JSON file, a network case or an RTS-GMLC folder. All readers
 * but the first load on demand, since they take longer to load than a small market takes to clear.
 */
export async function readMarket(path: string, options: ReadMarketOptions = {}): Promise<Market> {
  new Fields(options, "", [...MARKET_OPTIONS, "costs", "sheet", "day"]);
  return completeMarket(await readSourceAt(path, options), options);
}

/** The market of a source, with the files and changes that the options add. */
export async function completeMarket(source: MarketSource, options: ReadMarketOptions): Promise<Market> {
  const { demand, rampCost, periodMinutes, network: given, columns, costs, encoding } = options;
  const network = typeof given === "string" ? await networkAt(given, { costs, encoding }) : given;
  const changes = { demand, rampCost, periodMinutes, network };
  const { tables, warnings } = await readSideTables(options, source.tables ? undefined : options.sheet);
  if (columns === undefined && Object.keys({ ...source.tables, ...tables }).length === 0) {
    return buildMarket(source, changes);
  }
  const { withSideTables } = await import("../formats/market/side-tables.js");
  const market = buildMarket(source, changes, (changed) =>
    withSideTables(changed, tables, { columns, encoding, hasDemand: demand !== undefined }),
  );
  return { ...market, warnings: [...new Set([...warnings, ...market.warnings])] };
}

async function networkAt(path: string, options: ReadNetworkOptions): Promise<Network> {
  return (await import("./read-network.js")).readNetwork(path, options);
}

/** The folder of an RTS-GMLC system's tables, if `path` is one or holds one. */
export async function findRtsFolder(path: string): Promise<string | undefined> {
  const pointers =
    (await findPath(path, "timeseries_pointers.csv")) ??
    (await findPath(path, "SourceData", "timeseries_pointers.csv"));
  return pointers && dirname(pointers);
}

/** Refuses costs for an input that is no network, where they would be ignored. */
export function refuseCosts(costs: string | undefined, file: string): void {
  if (costs !== undefined) throw new InputError("is not a network case, so it takes no --costs", { file });
}

export async function readSourceAt(path: string, options: ReadMarketOptions): Promise<MarketSource> {
  const { day, encoding } = options;
  // Beside another network, the costs are that network's.
  const costs = options.network === undefined ? options.costs : undefined;
  const folder = await isFolder(path);
  const tables = folder && (await findRtsFolder(path));
  const reading = await tableReading(path, options);
  if (folder) refuseLayout(reading);
  if (tables) {
    refuseCosts(costs, path);
    return readRtsFolder(tables, options);
  }
  const bytes = folder ? undefined : await readBytes(path);
  const book = bytes && (await openWorkbook(bytes, path));
  const text = bytes && !book && !isMatFile(bytes) ? decodeText(bytes, reading) : undefined;
  if (day !== undefined) {
    throw new InputError("is no RTS-GMLC folder (it has no timeseries_pointers.csv), so it takes no --day", {
      file: path,
    });
  }
  if (book) return marketOfBook(book, { ...options, costs }, reading);
  if (text !== undefined && costs === undefined) {
    if (detectFormat(text, path) === "table") return readOffers(text, reading);
    return (await import("../formats/market/read-source.js")).readSource(text, reading);
  }
  const { marketOfNetwork } = await import("../formats/market/network-case.js");
  if (bytes === undefined) return marketOfNetwork(await networkAt(path, { costs, encoding }), path);
  const { holdsNetwork } = await import("../formats/market/read-source.js");
  if (text !== undefined && !holdsNetwork(text, path)) refuseCosts(costs, path);
  // The file may be a pipe, which cannot be read again.
  const { networkOfFile } = await import("./read-network.js");
  return marketOfNetwork(await networkOfFile(text ?? bytes, path, { costs, encoding }), path);
}

/** A workbook without offers is a network, which may take its costs from another file. */
export async function marketOfBook(
  book: Workbook,
  options: ReadMarketOptions,
  reading: TableReading,
): Promise<MarketSource> {
  const { holdsOnlyNetwork, marketOfWorkbook } = await import("../formats/market/workbook.js");
  if (options.costs === undefined) return marketOfWorkbook(book, options.sheet, reading);
  if (!holdsOnlyNetwork(book)) refuseCosts(options.costs, book.file);
  const { networkOfBook } = await import("./read-network.js");
  const { marketOfNetwork } = await import("../formats/market/network-case.js");
  return marketOfNetwork(await networkOfBook(book, options), book.file);
}

async function readRtsFolder(
  folder: string,
  { day, encoding, periodMinutes }: ReadMarketOptions,
): Promise<MarketSource> {
  const { readRtsGmlc } = await import("../formats/market/rts-gmlc/read.js");
  const load: LoadFile = async (relative) => {
    const file = await findPath(folder, ...relative.split(/[\\/]+/));
    return file === undefined
      ? undefined
      : { file, text: decodeText(await readBytes(file), { file, encoding }) };
  };
  return readRtsGmlc(folder, day, load, periodMinutes);
}
