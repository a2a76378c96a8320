import { Fields } from "../core/fields.js";
import type { Market } from "../market/model/market.js";
import { applyProfile } from "./market/profile.js";
import { readSource } from "./market/read-source.js";
import { buildMarket, type MarketChanges } from "./market/source.js";
import { decodeText, type TextOptions } from "./text/decode.js";

export interface ParseMarketOptions extends TextOptions, MarketChanges {
  /** The text or bytes of a table with a period a row. */
  readonly profile?: string | Uint8Array;
}

/** Reads a market from the text or bytes of a file: a table of offers, JSON, or a network case. */
export function parseMarket(input: string | Uint8Array, options: ParseMarketOptions = {}): Market {
  new Fields(options, "", ["file", "encoding", "demand", "network", "rampCost", "profile"]);
  const { file, encoding, profile, demand } = options;
  const source = readSource(decodeText(input, options), { file, encoding });
  if (profile === undefined) return buildMarket(source, options);
  return buildMarket(source, options, (market) =>
    applyProfile(market, profile, { file: "profile", encoding }, demand !== undefined),
  );
}
