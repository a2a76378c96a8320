import { Fields } from "../core/fields.js";
import { applyCosts } from "../formats/csv/generator-costs.js";
import { FOLDER_TABLES, type FolderFiles, parseCsvFolder } from "../formats/csv/read.js";
import { type ParseNetworkOptions, parseNetwork } from "../formats/parse-network.js";
import { networkOfWorkbook } from "../formats/workbook/network.js";
import { type Workbook, onlySheet, openWorkbook, sheetNamed } from "../formats/workbook/workbook.js";
import type { Network } from "../network/network.js";
import { findPath, isFolder, readBytes } from "./read.js";

export interface ReadNetworkOptions extends Pick<ParseNetworkOptions, "encoding"> {
  /** The path of a CSV file of generator costs. */
  readonly costs?: string;
}

/** Reads a network from a MATPOWER, PSS/E or JSON file, a workbook, or a folder of CSV tables. */
export async function readNetwork(path: string, options: ReadNetworkOptions = {}): Promise<Network> {
  new Fields(options, "", ["encoding", "costs"]);
  if (await isFolder(path))
    return withCostsFile(parseCsvFolder(await readFolder(path), path, options.encoding), options);
  const bytes = await readBytes(path);
  const book = await openWorkbook(bytes, path);
  return book ? networkOfBook(book, options) : networkOfFile(bytes, path, options);
}

export async function networkOfBook(book: Workbook, options: ReadNetworkOptions): Promise<Network> {
  return withCostsFile(networkOfWorkbook(book), options);
}

/** The network of a file that has been read. */
export async function networkOfFile(
  content: string | Uint8Array,
  file: string,
  options: ReadNetworkOptions,
): Promise<Network> {
  return withCostsFile(parseNetwork(content, { file, encoding: options.encoding }), options);
}

async function withCostsFile(network: Network, { costs, encoding }: ReadNetworkOptions): Promise<Network> {
  if (costs === undefined) return network;
  const bytes = await readBytes(costs);
  const book = await openWorkbook(bytes, costs);
  if (!book) return applyCosts(network, bytes, { file: costs, encoding });
  const { content, file } = sheetNamed(book, "costs", "gencost") ?? onlySheet(book, book.sheets, "costs");
  return applyCosts({ ...network, warnings: [...network.warnings, ...book.warnings] }, content, { file });
}

async function readFolder(folder: string): Promise<FolderFiles> {
  const files: FolderFiles = {};
  for (const name of FOLDER_TABLES) {
    const file = await findPath(folder, `${name}.csv`);
    if (file !== undefined) files[name] = { file, content: await readBytes(file) };
  }
  return files;
}
