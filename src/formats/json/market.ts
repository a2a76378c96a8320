import type { MarketInput } from "../../market/model/input.js";
import { createNetwork } from "../../network/create.js";
import type { NetworkInput } from "../../network/input.js";
import type { JsonDocument } from "../text/json.js";
import { openEnvelope } from "./envelope.js";

const UPPER_LIMITS =
  "maxMw rampUpMw rampDownMw startupMw shutdownMw initialPeriods maxReserveMw maxMvar".split(" ");

/** What a `gridcone-market` file holds. `createMarket` validates it. */
export function marketFromJson(document: JsonDocument): MarketInput {
  const body = openEnvelope(document, "market");
  if (Array.isArray(body.units)) body.units = body.units.map(withOpenLimits);
  if (body.network !== undefined) {
    body.network = document.locating(() => createNetwork(body.network as NetworkInput), ["network"]);
  }
  return body as unknown as MarketInput;
}

/** In JSON, `null` stands for no limit. */
function withOpenLimits(unit: unknown): unknown {
  if (typeof unit !== "object" || unit === null || Array.isArray(unit)) return unit;
  const entries = Object.entries(unit).map(([key, value]: [string, unknown]) => {
    if (key === "minMvar") return [key, value ?? -Infinity];
    if (!UPPER_LIMITS.includes(key)) return [key, value];
    return [
      key,
      Array.isArray(value) ? value.map((entry: unknown) => entry ?? Infinity) : (value ?? Infinity),
    ];
  });
  return Object.fromEntries(entries);
}
