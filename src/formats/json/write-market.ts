import { inputOf } from "../../market/input/from-market.js";
import type { Market } from "../../market/model/market.js";
import { formatEnvelope } from "./envelope.js";

export function formatMarketJson(market: Market): string {
  return formatEnvelope("market", inputOf(market));
}
