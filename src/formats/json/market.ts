import type { MarketInputByPeriod } from "../../market/model/input.js";
import { createNetwork } from "../../network/create.js";
import type { NetworkInput } from "../../network/input.js";
import type { JsonDocument } from "../text/json.js";
import { openEnvelope } from "./envelope.js";

const UPPER_LIMITS = [
  ...["priceCap", "penalty", "responseMinutes", "maxMw", "offlineMw", "maxReserveMw", "maxEndLevelMwh"],
  ...["rampUpMw", "rampDownMw", "startupMw", "shutdownMw", "initialPeriods", "initialHours", "maxMvar"],
];
const LOWER_LIMITS = ["priceFloor", "minMw", "minMvar"];

/** What `null` stands for, by the name of the field. */
const NO_LIMIT: ReadonlyMap<string, number> = new Map([
  ...UPPER_LIMITS.map((key) => [key, Infinity] as const),
  ...LOWER_LIMITS.map((key) => [key, -Infinity] as const),
]);

/** What a `gridcone-market` file holds. `createMarket` validates it. */
export function marketFromJson(document: JsonDocument): MarketInputByPeriod {
  const { network, ...body } = openEnvelope(document, "market");
  const input = withOpenLimits(body) as MarketInputByPeriod;
  if (network === undefined) return input;
  return { ...input, network: document.locating(() => createNetwork(network as NetworkInput), ["network"]) };
}

function withOpenLimits(value: unknown, open: number | null = null): unknown {
  if (value === null) return open;
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((entry: unknown) => withOpenLimits(entry, open));
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [key, withOpenLimits(entry, NO_LIMIT.get(key))]),
  );
}
