import type { Series } from "../peer/series.js";
import type { Value } from "../peer/value.js";

/** UnitCommitment.jl states costs, penalties and ramps per period, and we per hour. */
export function hourly(value: Value, fallback?: number, least?: number): Series {
  return value.series(fallback, least).map((amount) => value.file.timeline.perHour(amount));
}
