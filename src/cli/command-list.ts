import { solvingCommands } from "./commands/solving-commands.js";
import type { CommandEntry } from "./frame/command.js";

/** Only the command that runs is loaded. */
export const commandList: Readonly<Record<string, CommandEntry>> = {
  ...solvingCommands,

  compare: { summary: "show what differs between two results", load: () => import("./commands/compare.js") },

  verify: { summary: "check the certificate of a bound", load: () => import("./commands/verify.js") },
  info: { summary: "say what a file holds and what looks wrong", load: () => import("./commands/info.js") },
  convert: { summary: "convert between MATPOWER, CSV and JSON", load: () => import("./commands/convert.js") },
  fetch: { summary: "download a public PGLib case", load: () => import("./commands/fetch.js") },

  batch: {
    summary: "run one command on many files, in parallel",
    load: () => import("./batch/batch-command.js"),
  },
  worker: { summary: "solve the jobs of queued batches", load: () => import("./batch/worker-command.js") },
};
