// The steps of one job. Threads run this module's exports, so their arguments and replies are plain data.
import { decode, encode, fingerprint } from "../../batch/codec.js";
import type { Job } from "../../batch/jobs.js";
import { findFinished, type Outcome } from "../../batch/store.js";
import { InputError } from "../../core/input-error.js";
import { failedResult, type Result } from "../../core/result.js";
import { csvFiles } from "../../report/csv.js";
import { solvingCommands } from "../commands/solving-commands.js";
import type { SolvingCommand } from "../frame/command.js";
import { flagsOf, PathOption, timeLimitFlag } from "../options/flags.js";
import { readRequest, renderReport, solveRequest, viewResult, type Request } from "../frame/request.js";
import { version } from "../../files/installation.js";

export const SOLVING_COMMANDS: readonly string[] = Object.keys(solvingCommands);

/** What all jobs of a batch share. */
export interface BatchSettings {
  readonly command: string;
  /** The command's own. */
  readonly flags: object;
  readonly out: string;
  readonly tables: boolean;
  readonly reports: boolean;
}

const TASK_VERSION = 1;

/** All that a worker needs, input included. */
export interface Task extends Pick<BatchSettings, "tables" | "reports"> {
  readonly version: number;
  readonly request: Request;
  readonly fingerprint: string;
}

export interface Assignment {
  readonly batch: BatchSettings;
  readonly job: Job;
}

/** How a job ends: with the result of an earlier run, or with something new to store. */
export type Ending = { readonly kept: Result } | { readonly outcome: Outcome };

export async function loadSolving(name: string): Promise<SolvingCommand> {
  if (!SOLVING_COMMANDS.includes(name)) throw new Error(`${name} is not a solving command`);
  return (await solvingCommands[name].load()).command;
}

/** A job that bad input or a crash has ended. It has no fingerprint, so the next run tries it again. */
export function failure(error: unknown): Outcome {
  const message =
    error instanceof InputError
      ? error.message
      : `the job did not finish: ${error instanceof Error ? error.message : String(error)}`;
  return { result: failedResult(message), fingerprint: null, files: {} };
}

/**
 * Reads the input, and looks for an earlier result. The fingerprint is of the input as read, so it sees a change in
 * any file behind it, and none in a file that was only moved.
 */
export async function prepare({ batch, job }: Assignment): Promise<Ending | { readonly task: Task }> {
  try {
    const { command: name, out, tables, reports } = batch;
    const command = await loadSolving(name);
    // A command may put more in its result when it knows that a report or tables will be written.
    const outputs = { ...(reports && { html: `${job.name}.html` }), ...(tables && { out: job.name }) };
    const flags = { ...batch.flags, ...outputs, ...(job.day !== undefined && { day: job.day }) };
    const request = await readRequest(command, { name, path: job.path, flags });
    const settings = [...command.flags, timeLimitFlag].filter((option) => !(option instanceof PathOption));
    const given = Object.entries(flagsOf(settings, flags)).sort(([a], [b]) => (a < b ? -1 : 1));
    const digest = fingerprint([version(), name, given, tables, reports, request.input]);
    const kept = await findFinished(out, job, digest);
    return kept
      ? { kept }
      : { task: { version: TASK_VERSION, request, fingerprint: digest, tables, reports } };
  } catch (error) {
    return { outcome: failure(error) };
  }
}

async function solve({ request, fingerprint, tables, reports }: Task): Promise<Outcome> {
  try {
    const command = await loadSolving(request.name);
    const result = await solveRequest(command, request);
    const files: Record<string, string> = {};
    if (reports) files[".html"] = await renderReport(command, request, result);
    if (tables) {
      const texts = csvFiles(viewResult(command, request, result));
      for (const [name, text] of Object.entries(texts)) files[`/${name}`] = text;
    }
    return { result, fingerprint, files };
  } catch (error) {
    return failure(error);
  }
}

/** A whole job, on the machine that has its files. */
export async function runHere(assignment: Assignment): Promise<Ending> {
  const step = await prepare(assignment);
  return "task" in step ? { outcome: await solve(step.task) } : step;
}

/** A task from the queue. It opens no file. */
export async function runQueued(text: string): Promise<string> {
  const task = decode(text) as Task;
  if (task.version === TASK_VERSION) return encode(await solve(task));
  const versions = `it is of version ${task.version}, and the worker takes version ${TASK_VERSION}`;
  return encode(failure(`${versions}: run the same release of gridcone on every machine`));
}
