import { readOffers } from "../../src/formats/market/offers.js";
import { type ParseMarketOptions, clearMarket, parseMarket } from "../../src/index.js";

/** What a table of offers says, before it is validated. */
export const inputOf = (text: string, options: ParseMarketOptions = {}) =>
  readOffers(text, { file: "t.csv", ...options }).input;

/** A table's result, which must have prices. */
export async function cleared(text: string | Uint8Array, options: ParseMarketOptions = {}) {
  const result = await clearMarket(parseMarket(text, { file: "t.csv", ...options }));
  if (!("prices" in result)) throw new Error(result.message);
  return { ...result, lmps: result.prices.map(({ lmp }) => Number(lmp.toFixed(6))) };
}

export const lines = (...rows: string[]) => `${rows.join("\n")}\n`;
