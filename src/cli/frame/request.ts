import { basename } from "node:path";
import { InputError } from "../../core/input-error.js";
import { hasAnswer, type Result } from "../../core/result.js";
import type { RunOptions } from "../../core/run.js";
import { viewOutcome } from "../../report/outcome.js";
import type { View } from "../../report/view.js";
import type { SolvingCommand } from "./command.js";
import type { SolvingFlags } from "../options/flags.js";

/** What is asked of one input. */
export interface Asked {
  /** The command's name. */
  readonly name: string;
  readonly path: string;
  readonly flags: SolvingFlags;
}

/** The same once the input is read: plain data, which can be solved anywhere. */
export interface Request extends Asked {
  readonly input: unknown;
  readonly readSeconds: number;
}

export async function readRequest(command: SolvingCommand, asked: Asked): Promise<Request> {
  const before = performance.now();
  const input = await command.read(asked.path, asked.flags);
  return { ...asked, input, readSeconds: (performance.now() - before) / 1000 };
}

export async function solveRequest(
  command: SolvingCommand,
  { path, input, flags, readSeconds }: Request,
  run: RunOptions = {},
): Promise<Result> {
  const result = await command
    .solve(input, flags, { ...run, timeLimit: flags.timeLimit })
    .catch((error: unknown) => {
      // A solver knows no file. What it refuses, if that is no option, lies in the input.
      const isUnplaced = error instanceof InputError && (error.file ?? error.field) === undefined;
      throw isUnplaced ? new InputError(error.reason, { file: path }) : error;
    });
  const { seconds } = result;
  return { ...result, seconds: { ...seconds, read: readSeconds, total: seconds.total + readSeconds } };
}

export function viewResult(command: SolvingCommand, { input, flags }: Request, result: Result): View {
  return viewOutcome(result, () => command.view(result, input, flags));
}

/** The report of --html. */
export async function renderReport(
  command: SolvingCommand,
  request: Request,
  result: Result,
): Promise<string> {
  const { name, path, input } = request;
  const { renderPage } = await import("../../report/html/page.js");
  const figures = hasAnswer(result.status) ? await command.figures?.(result, input) : undefined;
  return renderPage({
    title: `gridcone ${name} ${basename(path)}`,
    view: viewResult(command, request, result),
    warnings: result.warnings,
    figures: figures ?? [],
  });
}
