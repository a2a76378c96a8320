import { Fields } from "../core/fields.js";
import { applyCosts } from "../formats/csv/generator-costs.js";
import { FOLDER_FILES, type FolderFiles, parseCsvFolder } from "../formats/csv/read.js";
import { isMatFile } from "../formats/mat/signature.js";
import { networkOfText } from "../formats/network-text.js";
import { type TextOptions, decodeText } from "../formats/text/decode.js";
import { networkOfWorkbook } from "../formats/workbook/network.js";
import { type Workbook, onlySheet, openWorkbook, sheetNamed } from "../formats/workbook/workbook.js";
import type { Network } from "../network/network.js";
import { findPath, isFolder, readBytes } from "./read.js";

export interface ReadNetworkOptions extends Pick<TextOptions, "encoding"> {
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
  // The reader of MAT-files loads on demand, since it brings a decompressor with it.
  const network = isMatFile(content)
    ? (await import("../formats/mat/read.js")).parseMatFile(content, file)
    : networkOfText(decodeText(content, { file, encoding: options.encoding }), file);
  return withCostsFile(network, options);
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
  for (const name of FOLDER_FILES) {
    const file = await findPath(folder, `${name}.csv`);
    if (file !== undefined) files[name] = { file, content: await readBytes(file) };
  }
  return files;
}
