import { InputError, type InputPlace } from "../../../core/input-error.js";
import { checkLimit, limits } from "../../../core/limits.js";
import { createMarket } from "../../../market/input/create.js";
import type { ByPeriod, MarketInputByPeriod, UnitInputByPeriod } from "../../../market/model/input.js";
import type { Market } from "../../../market/model/market.js";
import type { Network } from "../../../network/network.js";
import { fileStem, withoutGzip } from "../../text/file-name.js";
import { stepsOf } from "../../text/json.js";
import type { TableFile } from "../../workbook/workbook.js";
import { withNetwork } from "./with-network.js";
import { type Zones, settleZones } from "./zones.js";

/** A field of `MarketInput`, as in ["units", 3, "maxMw"]. */
export type InputPath = readonly (string | number)[];

/** The tables that may stand beside a market's offers. */
export const SIDE_TABLES = ["profile", "storage", "reserves", "links"] as const;
export type SideTable = (typeof SIDE_TABLES)[number];
export type SideTables = Readonly<Partial<Record<SideTable, TableFile>>>;

/** What a reader found, not yet validated. */
export interface MarketSource {
  readonly input: MarketInputByPeriod;
  /** Where a field stands in the file. */
  place(path: InputPath): InputPlace;
  /** Whether the file states no demand, so that the caller must. */
  readonly needsDemand?: boolean;
  readonly zones?: Zones;
  /** Of a workbook: its other sheets. */
  readonly tables?: SideTables;
  /** Our names among the caller's `columns` that a table has used. */
  readonly choicesMet?: readonly string[];
}

/** What a caller may add to a market file, or change in it. */
export interface MarketChanges {
  /** MW, in place of the file's own. On a network it is spread in proportion to the loads. */
  readonly demand?: ByPeriod;
  /** For a file whose units name their `bus`. */
  readonly network?: Network;
  /** $/MW² for every seller that is not renewable, in place of its own. */
  readonly rampCost?: number;
  /** The length of a period, in place of the file's own. */
  readonly periodMinutes?: number;
}

/** The options that `parseMarket` and `readMarket` share. */
export const MARKET_OPTIONS = [
  "encoding",
  "demand",
  "network",
  "rampCost",
  "periodMinutes",
  "columns",
  "layout",
  ...SIDE_TABLES,
] as const;

/** Validates a source under the caller's changes. `complete` lays further tables over it. */
export function buildMarket(
  given: MarketSource,
  changes: MarketChanges,
  complete: (source: MarketSource) => MarketSource = (source) => source,
): Market {
  const source = settleZones(complete(changed(given, changes)));
  const { input } = source;
  const create = (): Market => {
    try {
      return createMarket(input);
    } catch (error) {
      if (!(error instanceof InputError) || error.file !== undefined) throw error;
      const path = stepsOf(error.field);
      const [part] = path;
      const isChange =
        part === "network" ||
        ((part === "demand" || part === "periodMinutes") && changes[part] !== undefined);
      throw isChange ? error : new InputError(error.reason, source.place(path));
    }
  };
  const market = create();
  checkLimit(market.periods, limits.periods, "periods", source.place([]));
  if (source.needsDemand && input.demand === undefined && !hasOwnLoad(input)) {
    const reason = "has no buyers, so it needs a demand: give --demand, --profile or --network";
    throw new InputError(reason, { file: source.place([]).file });
  }
  return market;
}

/** A network that is made of zones has neither branches nor load. */
function hasOwnLoad({ network, loads }: MarketInputByPeriod): boolean {
  if (!network) return false;
  return (
    loads !== undefined || network.branches.length > 0 || network.buses.some(({ loadMw }) => loadMw !== 0)
  );
}

function changed(
  given: MarketSource,
  { demand, network, rampCost, periodMinutes }: MarketChanges,
): MarketSource {
  if (rampCost !== undefined && !(Number.isFinite(rampCost) && rampCost >= 0)) {
    throw new InputError("must be a number, 0 or more", { field: "rampCost" });
  }
  if (network !== undefined && given.input.network !== undefined) {
    throw new InputError("has a network of its own, so it takes no other", { file: given.place([]).file });
  }
  const source = network === undefined ? given : withNetwork(given, network);
  let { input } = source;
  if (demand !== undefined) input = { ...input, demand };
  if (periodMinutes !== undefined) input = { ...input, periodMinutes };
  if (rampCost !== undefined) input = { ...input, units: input.units.map((unit) => ramped(unit, rampCost)) };
  return { ...source, input };
}

function ramped(unit: UnitInputByPeriod, rampCost: number): UnitInputByPeriod {
  const hasNoOutput = typeof unit?.maxMw === "number" && unit.maxMw <= 0;
  return unit?.renewable || unit?.side === "buy" || hasNoOutput ? unit : { ...unit, rampCost };
}

/** A market's name: that of its file. */
export function nameOfFile(file: string = ""): string {
  return fileStem(withoutGzip(file)) || "market";
}
