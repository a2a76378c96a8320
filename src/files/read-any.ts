import { detectFormat } from "../formats/detect.js";
import { isMatFile } from "../formats/mat/signature.js";
import { holdsNetwork, readSource } from "../formats/market/read-source.js";
import { type MarketSource, SIDE_TABLES } from "../formats/market/source/source.js";
import { holdsOnlyNetwork } from "../formats/market/workbook.js";
import { parsePolynomialProblem } from "../formats/pop/read.js";
import { decodeText } from "../formats/text/decode.js";
import { fileName } from "../formats/text/file-name.js";
import { openWorkbook } from "../formats/workbook/workbook.js";
import type { Network } from "../network/network.js";
import type { PolynomialProblem } from "../polynomial/methods/problem/problem.js";
import {
  type ReadMarketOptions,
  findRtsFolder,
  marketOfBook,
  readSourceAt,
  refuseCosts,
} from "./read-market.js";
import { networkOfBook, networkOfFile, readNetwork } from "./read-network.js";
import { isFolder, readBytes } from "./read.js";

export type AnyInput =
  | { readonly kind: "network"; readonly network: Network }
  | { readonly kind: "market"; readonly source: MarketSource }
  | { readonly kind: "polynomial"; readonly problem: PolynomialProblem };

const OF_MARKETS = [
  "day",
  "demand",
  "network",
  "periodMinutes",
  "columns",
  "layout",
  "sheet",
  ...SIDE_TABLES,
] as const;

/** Reads a file or folder as whatever it is. An option that only a market takes makes a network a market. */
export async function readAny(path: string, options: ReadMarketOptions): Promise<AnyInput> {
  const { costs, encoding } = options;
  const folder = await isFolder(path);
  const wantsMarket = OF_MARKETS.some((option) => options[option] !== undefined);
  if (wantsMarket || (folder && (await findRtsFolder(path)))) {
    return { kind: "market", source: await readSourceAt(path, options) };
  }
  if (folder) return { kind: "network", network: await readNetwork(path, { costs, encoding }) };
  const bytes = await readBytes(path);
  if (isMatFile(bytes)) return { kind: "network", network: await networkOfFile(bytes, path, options) };
  const book = await openWorkbook(bytes, path);
  if (book && holdsOnlyNetwork(book)) return { kind: "network", network: await networkOfBook(book, options) };
  if (book) return { kind: "market", source: await marketOfBook(book, options, { file: path }) };
  const text = decodeText(bytes, { file: path, encoding });
  if (isTableOfNetwork(text, path) || holdsNetwork(text, path)) {
    return { kind: "network", network: await networkOfFile(text, path, options) };
  }
  refuseCosts(costs, path);
  return detectFormat(text, path) === "pop"
    ? { kind: "polynomial", problem: parsePolynomialProblem(text, { file: path }) }
    : { kind: "market", source: readSource(text, { file: path }) };
}

/** For one table of a network's folder, the network reader says to give the folder instead. */
function isTableOfNetwork(text: string, file: string): boolean {
  return (
    /^(bus|gen|branch|gencost)\.csv$/i.test(fileName(file)) &&
    /^(?!.*max.?mw).*(bus_i|gen_bus|f_?bus|ncost|\bmbase\b|\bvg\b|\bpd\b|br_x)/is.test(text.slice(0, 2000))
  );
}
