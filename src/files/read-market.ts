import { dirname } from "node:path";
import { Fields } from "../core/fields.js";
import { InputError } from "../core/input-error.js";
import { detectFormat } from "../formats/detect.js";
import { readOffers } from "../formats/market/offers.js";
import { buildMarket, type MarketChanges, type MarketSource } from "../formats/market/source.js";
import { decodeText } from "../formats/text/decode.js";
import type { Market } from "../market/model/market.js";
import type { Network } from "../network/network.js";
import type { ReadNetworkOptions } from "./read-network.js";
import { findPath, isFolder, readBytes } from "./read.js";

export interface ReadMarketOptions extends ReadNetworkOptions, Omit<MarketChanges, "network"> {
  /** A network or its path, for a file whose units name their `bus`. */
  readonly network?: Network | string;
  /** The path of a table with a period a row. */
  readonly profile?: string;
  /** YYYY-MM-DD: the day to take from an RTS-GMLC folder. */
  readonly day?: string;
}

/**
 * Reads a market from a table of offers, a JSON file, a network case or an RTS-GMLC folder. All readers but the
 * first load on demand, since they take longer to load than a small market takes to clear.
 */
export async function readMarket(path: string, options: ReadMarketOptions = {}): Promise<Market> {
  new Fields(options, "", ["encoding", "costs", "demand", "network", "rampCost", "profile", "day"]);
  return completeMarket(await readSourceAt(path, options), options);
}

/** The market of a source, with the files and changes that the options add. */
export async function completeMarket(source: MarketSource, options: ReadMarketOptions): Promise<Market> {
  const { demand, rampCost, network: given, profile, costs, encoding } = options;
  const reading = { costs, encoding };
  const network = typeof given === "string" ? await networkAt(given, reading) : given;
  const changes = { demand, rampCost, network };
  if (profile === undefined) return buildMarket(source, changes);
  const { applyProfile } = await import("../formats/market/profile.js");
  const content = await readBytes(profile);
  return buildMarket(source, changes, (market) =>
    applyProfile(market, content, { file: profile, encoding: reading.encoding }, demand !== undefined),
  );
}

async function networkAt(path: string, options: ReadNetworkOptions): Promise<Network> {
  return (await import("./read-network.js")).readNetwork(path, options);
}

/** The folder of an RTS-GMLC system's tables, if `path` is one or holds one. */
export async function findRtsFolder(path: string): Promise<string | undefined> {
  const pointers =
    (await findPath(path, "timeseries_pointers.csv")) ??
    (await findPath(path, "SourceData", "timeseries_pointers.csv"));
  return pointers && dirname(pointers);
}

/** Refuses costs for an input that is no network, where they would be ignored. */
export function refuseCosts(costs: string | undefined, file: string): void {
  if (costs !== undefined) throw new InputError("is not a network case, so it takes no --costs", { file });
}

export async function readSourceAt(path: string, options: ReadMarketOptions): Promise<MarketSource> {
  const { day, encoding } = options;
  // Beside another network, the costs are that network's.
  const costs = options.network === undefined ? options.costs : undefined;
  const folder = await isFolder(path);
  const tables = folder && (await findRtsFolder(path));
  if (tables) {
    refuseCosts(costs, path);
    return readRtsFolder(tables, day, encoding);
  }
  const reading = { file: path, encoding };
  const text = folder ? undefined : decodeText(await readBytes(path), reading);
  if (day !== undefined) {
    throw new InputError("is no RTS-GMLC folder (it has no timeseries_pointers.csv), so it takes no --day", {
      file: path,
    });
  }
  if (text !== undefined && costs === undefined) {
    if (detectFormat(text, path) === "table") return readOffers(text, reading);
    return (await import("../formats/market/read-source.js")).readSource(text, reading);
  }
  const { marketOfNetwork } = await import("../formats/market/network-case.js");
  if (text === undefined) return marketOfNetwork(await networkAt(path, { costs, encoding }), path);
  const { holdsNetwork } = await import("../formats/market/read-source.js");
  if (!holdsNetwork(text, path)) refuseCosts(costs, path);
  // The file may be a pipe, which cannot be read again.
  const { networkOfFile } = await import("./read-network.js");
  return marketOfNetwork(await networkOfFile(text, path, { costs, encoding }), path);
}

async function readRtsFolder(folder: string, day?: string, encoding?: string): Promise<MarketSource> {
  const { readRtsGmlc } = await import("../formats/market/rts-gmlc/read.js");
  return readRtsGmlc(folder, day, async (relative) => {
    const file = await findPath(folder, ...relative.split(/[\\/]+/));
    return file === undefined
      ? undefined
      : { file, text: decodeText(await readBytes(file), { file, encoding }) };
  });
}
