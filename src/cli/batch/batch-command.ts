import { availableParallelism } from "node:os";
import { parseDays } from "../../batch/days.js";
import { listJobs } from "../../batch/jobs.js";
import { InputError } from "../../core/input-error.js";
import { didYouMean, quote } from "../../core/wording.js";
import { isAnswered, viewBatch } from "../../report/views/batch.js";
import { jobsFlag, queueFlag } from "./flags.js";
import { runBatch } from "./run.js";
import { loadSolving, SOLVING_COMMANDS } from "./task.js";
import { orBundled } from "../options/bundled.js";
import type { PlainCommand } from "../frame/command.js";
import {
  flagsOf,
  Option,
  outputFlag,
  parsedFlag,
  PathOption,
  pathsGiven,
  timeLimitFlag,
} from "../options/flags.js";
import { printJson, printView } from "../terminal/output.js";

interface Flags {
  readonly out: string;
  readonly jobs?: number;
  readonly queue?: string;
  readonly days?: readonly string[];
  readonly tables?: boolean;
  readonly reports?: boolean;
  readonly json?: boolean;
}

/** Enough to keep any likely number of workers busy, and few enough to spare the memory of Redis. */
const QUEUED_AT_ONCE = 200;

/** The flags that a batch passes on to its command. One output path could not serve many jobs. */
async function passedFlags(name: string): Promise<Option[]> {
  if (!SOLVING_COMMANDS.includes(name)) {
    const choices = SOLVING_COMMANDS.join(", ");
    throw new InputError(`batch runs ${choices}, not ${quote(name)}${didYouMean(name, SOLVING_COMMANDS)}`);
  }
  const { flags } = await loadSolving(name);
  return [...flags.filter((flag) => !(flag instanceof PathOption && flag.use === "output")), timeLimitFlag];
}

export const command: PlainCommand<Flags> = {
  arguments: {
    "<command>": `${SOLVING_COMMANDS.join(", ")}; its own options apply to every job`,
    "<files...>": "inputs, or folders of them",
  },
  flags: [
    outputFlag(
      "--out <dir>",
      "where the results go; those already there are not redone",
    ).makeOptionMandatory(),
    jobsFlag(`how many jobs run at once (default: one a core, or ${QUEUED_AT_ONCE} in a queue)`),
    queueFlag("have workers solve the jobs, through this Redis server"),
    new Option("--tables", "also write each job's CSV tables"),
    new Option("--reports", "also write each job's HTML report"),
    new Option("--json", "print the summary as JSON"),
  ],
  examples: [
    "batch bound cases/mesh5.m cases/mesh30.m --out results",
    "batch price markets --rule convex-hull --out results --queue redis://localhost:6379",
  ],

  async moreFlags(args) {
    const name = args[0]?.startsWith("-") ? args.find((arg) => SOLVING_COMMANDS.includes(arg)) : args[0];
    if (name === undefined) return [];
    const flags = await passedFlags(name);
    if (!flags.some((flag) => flag.name() === "day")) return flags;
    return [
      ...flags,
      parsedFlag("--days <from:to>", "one job for each of these days", parseDays).conflicts("day"),
    ];
  },

  async run([name, ...paths], flags) {
    const { out, queue, tables = false, reports = false } = flags;
    const passed = await passedFlags(name);
    const sharedInputs = pathsGiven(passed, flags, "input");
    const jobs = await listJobs(paths.map(orBundled), out, flags.days, sharedInputs);
    const rows = await runBatch({
      batch: { command: name, flags: flagsOf(passed, flags), out, tables, reports },
      jobs,
      sharedInputs,
      lanes: Math.min(
        jobs.length,
        flags.jobs ?? (queue === undefined ? availableParallelism() : QUEUED_AT_ONCE),
      ),
      queue,
    });
    if (flags.json)
      printJson({
        jobs: rows.map(({ job, input, status, message, kept }) => ({ job, input, status, message, kept })),
      });
    else printView(viewBatch(rows, out));
    return rows.every(isAnswered) ? 0 : 1;
  },
};
