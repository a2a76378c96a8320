import { DownloadError, fetchCase } from "../../files/fetch-case.js";
import { printable } from "../../report/format.js";
import { wrap } from "../../report/terminal.js";
import type { PlainCommand } from "../frame/command.js";
import { Option, jsonFlag, numberFlag, outputFlag } from "../options/flags.js";
import { interruptibly } from "../terminal/interrupt.js";
import { print, printError, printJson, stderr } from "../terminal/output.js";

interface Flags {
  readonly baseUrl?: string;
  readonly cache?: string;
  readonly refresh?: boolean;
  readonly timeout?: number;
  readonly json?: boolean;
}

export const command: PlainCommand<Flags> = {
  arguments: { "<name>": "a case of PGLib-OPF v23.07 or PGLib-UC v19.08" },
  flags: [
    outputFlag("--cache <dir>", "where to keep cases; by default in your cache folder").env("GRIDCONE_CACHE"),
    new Option("--base-url <url>", "a mirror of the libraries").env("GRIDCONE_BASE_URL"),
    new Option("--refresh", "download it even if it is in the cache"),
    numberFlag("--timeout <seconds>", "give up when nothing arrives for this long (default: 30)", {
      above: 0,
      max: 300,
    }),
    jsonFlag,
  ],
  examples: ["fetch pglib_opf_case118_ieee", "fetch rts_gmlc/2020-01-27"],

  async run([name], { baseUrl, cache, refresh, timeout, json }) {
    try {
      const fetched = await interruptibly((signal) =>
        fetchCase(name, { baseUrl, cache, refresh, stallSeconds: timeout, signal }),
      );
      if (json) printJson(fetched);
      else {
        // Standard output holds only the path, so that a script can pass it on.
        print(`${printable(fetched.path)}\n`);
        stderr.write(`${wrap(fetched.credit, "credit: ")}\n`);
      }
      return 0;
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      if (json) printJson({ status: "failed", message: error.message });
      printError(error.message);
      return 1;
    }
  },
};
