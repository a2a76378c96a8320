import { InputError } from "../core/input-error.js";
import type { Network } from "../network/network.js";
import { type FileFormat, detectFormat } from "./detect.js";
import { networkFromJson } from "./json/network.js";
import { parseMatpower } from "./matpower/read.js";
import { isPowerModels, networkFromPowerModels } from "./powermodels/read.js";
import { parsePsse } from "./psse/read.js";
import { encodingWarnings } from "./text/decode.js";
import { fileStem, withoutGzip } from "./text/file-name.js";
import { JsonDocument } from "./text/json.js";

/** Reads a network from decoded text: a MATPOWER case, a PSS/E RAW file, or JSON of ours or of PowerModels. */
export function networkOfText(
  text: string,
  file: string | undefined,
  format: FileFormat = detectFormat(text, file),
): Network {
  const network = readAs(format, text, file);
  const names = [network, ...network.buses, ...network.generators].map((named) => named.name).join(" ");
  return { ...network, warnings: [...new Set([...network.warnings, ...encodingWarnings(names)])] };
}

function readAs(format: FileFormat, text: string, file: string | undefined): Network {
  const name = file === undefined ? "network" : fileStem(withoutGzip(file));
  if (format === "matpower") return parseMatpower(text, file, name);
  if (format === "psse") return parsePsse(text, file, name);
  if (format !== "json") throw notANetwork(text, file);
  const document = new JsonDocument(text, { file });
  return isPowerModels(document) ? networkFromPowerModels(document, name) : networkFromJson(document, name);
}

function notANetwork(text: string, file: string | undefined): InputError {
  const hint = /^.{0,200}(bus_i|gen_bus|f_?bus|pmax|ncost)/im.test(text.slice(0, 2000))
    ? "for a network of CSV tables, give their folder"
    : "a network is a MATPOWER .m or .mat, PSS/E .raw or JSON file, or a folder of CSV tables";
  return new InputError(`this is not a network: ${hint}`, { file, line: 1 });
}
