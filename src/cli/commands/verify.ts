import { readNetwork } from "../../files/read-network.js";
import { readBytes } from "../../files/read.js";
import { JsonDocument } from "../../formats/text/json.js";
import { viewVerification } from "../../report/views/verify.js";
import { verifyCertificate } from "../../verifier/verify.js";
import type { PlainCommand } from "../frame/command.js";
import { jsonFlag } from "../options/flags.js";
import { type NetworkFlags, networkFlags, readingOptions } from "../options/network-input.js";
import { printJson, printView, printWarnings } from "../terminal/output.js";

type Flags = NetworkFlags & { readonly json?: boolean };

export const command: PlainCommand<Flags> = {
  arguments: { "<case>": "the network", "<certificate>": "a file of `gridcone bound --certificate`" },
  flags: [...networkFlags, jsonFlag],
  examples: ["verify cases/mesh5.m proof.json"],

  async run([casePath, path], flags) {
    const started = performance.now();
    const network = await readNetwork(casePath, readingOptions(flags));
    const document = new JsonDocument(await readBytes(path), { file: path });
    const read = (performance.now() - started) / 1000;
    const result = document.locating(() => verifyCertificate(network, document.value));
    printWarnings(result.warnings);
    if (flags.json)
      printJson({ ...result, seconds: { ...result.seconds, read, total: read + result.seconds.total } });
    else printView(viewVerification(result, network));
    return result.valid ? 0 : 1;
  },
};
