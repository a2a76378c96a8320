import { Fields } from "../../core/fields.js";
import type { Market } from "../../market/model/market.js";
import { parseMatFile } from "../mat/read.js";
import { isMatFile } from "../mat/signature.js";
import { marketOfNetwork } from "./network-case.js";
import { readSource } from "./read-source.js";
import { withSideTables } from "./side-tables.js";
import {
  MARKET_OPTIONS,
  type MarketChanges,
  SIDE_TABLES,
  type SideTable,
  buildMarket,
} from "./source/source.js";
import type { TableOptions } from "./tables/offer-table.js";
import { decodeText, type TextOptions, isGzip } from "../text/decode.js";
import { Unpacker } from "../text/unpack.js";

/** `profile`, `storage`, `reserves` and `links` are the text or bytes of those tables. */
export interface ParseMarketOptions
  extends
    TextOptions,
    MarketChanges,
    TableOptions,
    Readonly<Partial<Record<SideTable, string | Uint8Array>>> {}

/** Reads a market from the text or bytes of a file: a table of offers, JSON, or a network case. */
export function parseMarket(input: string | Uint8Array, options: ParseMarketOptions = {}): Market {
  new Fields(options, "", ["file", ...MARKET_OPTIONS]);
  const { file, encoding, columns, layout, periodMinutes } = options;
  const reading = { file, encoding, columns, layout, periodMinutes };
  const content = isGzip(input) ? new Unpacker(file).gzip(input) : input;
  const source = isMatFile(content)
    ? marketOfNetwork(parseMatFile(content, file), file)
    : readSource(decodeText(content, options), reading);
  const tables = SIDE_TABLES.flatMap((name) =>
    options[name] === undefined ? [] : [[name, { file: name, content: options[name] }]],
  );
  return buildMarket(source, options, (market) =>
    withSideTables(market, Object.fromEntries(tables), {
      ...reading,
      hasDemand: options.demand !== undefined,
    }),
  );
}
