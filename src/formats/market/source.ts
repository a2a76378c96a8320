import { InputError, type InputPlace } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { createMarket } from "../../market/input/create.js";
import type { ByPeriod, MarketInput, UnitInput } from "../../market/model/input.js";
import type { Market } from "../../market/model/market.js";
import type { Network } from "../../network/network.js";
import { fileStem } from "../text/file-name.js";
import { withNetwork } from "./with-network.js";

/** A field of `MarketInput`, as in ["units", 3, "maxMw"]. */
export type InputPath = readonly (string | number)[];

/** What a reader found, not yet validated. */
export interface MarketSource {
  readonly input: MarketInput;
  /** Where a field stands in the file. */
  place(path: InputPath): InputPlace;
  /** Whether the file states no demand, so that the caller must. */
  readonly needsDemand?: boolean;
}

/** What a caller may add to a market file, or change in it. */
export interface MarketChanges {
  /** MW, in place of the file's own. On a network it is spread in proportion to the loads. */
  readonly demand?: ByPeriod;
  /** For a file whose units name their `bus`. */
  readonly network?: Network;
  /** $/MW² for every seller that is not renewable, in place of its own. */
  readonly rampCost?: number;
}

/** Validates a source under the caller's changes. `reshape` lays a profile over it. */
export function buildMarket(
  source: MarketSource,
  { demand, network, rampCost }: MarketChanges,
  reshape?: (input: MarketInput) => MarketInput,
): Market {
  if (rampCost !== undefined && !(Number.isFinite(rampCost) && rampCost >= 0)) {
    throw new InputError("must be a number, 0 or more", { field: "rampCost" });
  }
  if (network !== undefined && source.input.network !== undefined) {
    throw new InputError("has a network of its own, so it takes no other", { file: source.place([]).file });
  }
  let input = network === undefined ? source.input : withNetwork(source.input, network);
  if (demand !== undefined) input = { ...input, demand };
  if (rampCost !== undefined) input = { ...input, units: input.units.map((unit) => ramped(unit, rampCost)) };
  if (reshape) input = reshape(input);
  const create = (): Market => {
    try {
      return createMarket(input);
    } catch (error) {
      if (!(error instanceof InputError) || error.file !== undefined) throw error;
      const steps = [...(error.field ?? "").matchAll(/\[(\d+)\]|[^.[]+/g)];
      const path = steps.map(([name, index]) => (index ? Number(index) : name));
      const isChange = (path[0] === "demand" && demand !== undefined) || path[0] === "network";
      throw isChange ? error : new InputError(error.reason, source.place(path));
    }
  };
  const market = create();
  checkLimit(market.periods, limits.periods, "periods", source.place([]));
  if (source.needsDemand && input.demand === undefined && input.network === undefined) {
    const reason = "has no buyers, so it needs a demand: give --demand, --profile or --network";
    throw new InputError(reason, { file: source.place([]).file });
  }
  return market;
}

function ramped(unit: UnitInput, rampCost: number): UnitInput {
  const hasNoOutput = typeof unit?.maxMw === "number" && unit.maxMw <= 0;
  return unit?.renewable || unit?.side === "buy" || hasNoOutput ? unit : { ...unit, rampCost };
}

/** A market's name: that of its file. */
export function nameOfFile(file: string = ""): string {
  return fileStem(file) || "market";
}
