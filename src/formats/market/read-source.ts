import { InputError } from "../../core/input-error.js";
import { detectFormat } from "../detect.js";
import { jsonKind } from "../json/envelope.js";
import { marketFromJson } from "../json/market.js";
import { networkOfText } from "../network-text.js";
import { isPowerModels } from "../powermodels/read.js";
import { encodingWarnings } from "../text/decode.js";
import { JsonDocument } from "../text/json.js";
import { isEgret, readEgret } from "./egret/read.js";
import { marketOfNetwork } from "./network-case.js";
import { readOffers } from "./offers.js";
import { readPglibUc } from "./pglib-uc.js";
import type { MarketSource } from "./source/source.js";
import { type TableReading, refuseLayout } from "./tables/offer-table.js";
import { isUnitCommitmentJl, readUnitCommitmentJl } from "./unitcommitment/read.js";

/** Whether decoded text is a network's. JSON that names no format is one if it has buses, and else a market of another program. */
export function holdsNetwork(text: string, file: string | undefined): boolean {
  const format = detectFormat(text, file);
  return format === "json"
    ? isNetwork(new JsonDocument(text, { file }))
    : format === "matpower" || format === "psse";
}

function isNetwork(document: JsonDocument): boolean {
  if (isPowerModels(document)) return true;
  const kind = jsonKind(document);
  return kind === undefined ? document.at(["buses"]) !== undefined : kind === "network";
}

/** Reads decoded text in whichever format it has. */
export function readSource(text: string, reading: TableReading): MarketSource {
  const { file, encoding } = reading;
  const options = { file, encoding };
  const format = detectFormat(text, file);
  if (format === "table") return readOffers(text, reading);
  refuseLayout(reading);
  if (format === "pop") throw new InputError("this is a polynomial problem, not a market", { file });
  const document = format === "json" ? new JsonDocument(text, options) : undefined;
  if (!document || isNetwork(document)) return marketOfNetwork(networkOfText(text, file), file);
  const source = readJson(document);
  const { warnings = [] } = source.input;
  // What is no list is left for `createMarket` to refuse. A converted market may hold the warning already.
  if (!Array.isArray(warnings)) return source;
  const all = [...new Set([...warnings, ...encodingWarnings(text)])];
  return { ...source, input: { ...source.input, warnings: all } };
}

function readJson(document: JsonDocument): MarketSource {
  if (document.at(["format"]) !== undefined)
    return { input: marketFromJson(document), place: (path) => document.place(path) };
  if (isEgret(document)) return readEgret(document);
  return isUnitCommitmentJl(document) ? readUnitCommitmentJl(document) : readPglibUc(document);
}
