import { Fields } from "../core/fields.js";
import type { Network } from "../network/network.js";
import { applyCosts } from "./csv/generator-costs.js";
import { parseMatFile } from "./mat/read.js";
import { isMatFile } from "./mat/signature.js";
import { networkOfText } from "./network-text.js";
import { type TextOptions, decodeText, isGzip } from "./text/decode.js";
import { Unpacker } from "./text/unpack.js";

export const NETWORK_FORMATS = ["matpower", "psse", "json"] as const;

export type NetworkFormat = (typeof NETWORK_FORMATS)[number];

export interface ParseNetworkOptions extends TextOptions {
  /** By default the extension of `file` tells, or else the text. */
  readonly format?: NetworkFormat;
  /** The text or bytes of a CSV file of generator costs. */
  readonly costs?: string | Uint8Array;
}

/** Reads a network from the text or bytes of a MATPOWER case (.m or .mat), a PSS/E RAW file or JSON. */
export function parseNetwork(input: string | Uint8Array, options: ParseNetworkOptions = {}): Network {
  const fields = new Fields(options, "", ["file", "encoding", "format", "costs"]);
  const { costs, encoding } = options;
  const file = options.file === undefined ? undefined : fields.text("file");
  const format = options.format === undefined ? undefined : fields.choice("format", NETWORK_FORMATS, "json");
  const content = isGzip(input) ? new Unpacker(file).gzip(input) : input;
  const network = isMatFile(content)
    ? parseMatFile(content, file)
    : networkOfText(decodeText(content, options), file, format);
  return costs === undefined ? network : applyCosts(network, costs, { file: "costs", encoding });
}
