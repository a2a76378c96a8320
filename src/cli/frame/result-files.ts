import { stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../core/input-error.js";
import { hasAnswer, type Result } from "../../core/result.js";
import { checkOutputs, writeAll, type WriteOptions } from "../../files/write.js";
import { csvFiles } from "../../report/csv.js";
import type { View } from "../../report/view.js";
import type { SolvingCommand } from "./command.js";
import { pathsGiven } from "../options/flags.js";
import { printWarnings } from "../terminal/output.js";
import { renderReport, viewResult, type Request } from "./request.js";

interface TextFile {
  readonly path: string;
  readonly content: string;
}

/** The files of --out. */
export function tableFiles(out: string, view: View): TextFile[] {
  return Object.entries(csvFiles(view)).map(([name, content]) => ({ path: join(out, name), content }));
}

function inputsOf(command: SolvingCommand, { path, flags }: Request): WriteOptions {
  return { inputs: [path, ...pathsGiven(command.flags, flags, "input")] };
}

/** Refuses an --out that is not a folder and cannot become one. */
export async function checkFolder(out: string): Promise<void> {
  const status = await stat(out).catch(() => undefined);
  if (status === undefined) await checkOutputs([out.replace(/(?<=.)[\\/]+$/, "")]);
  else if (!status.isDirectory())
    throw new InputError("cannot write: it is a file, not a folder", { file: out });
}

/** Finds a bad output path before the solve, where it costs no time. */
export async function checkResultFiles(command: SolvingCommand, request: Request): Promise<void> {
  const { html, out } = request.flags;
  const paths = pathsGiven(command.flags, request.flags, "output");
  await checkOutputs(html === undefined ? paths : [...paths, html], inputsOf(command, request));
  if (out !== undefined) await checkFolder(out);
}

/** Writes all that the flags ask for, or nothing. Without an answer there is only the report, which says why. */
export async function writeResultFiles(
  command: SolvingCommand,
  request: Request,
  result: Result,
): Promise<void> {
  const { input, flags } = request;
  const named = (texts: Record<string, string> = {}): TextFile[] =>
    Object.entries(texts).map(([path, content]) => ({ path, content }));
  const files = named(await command.proofs?.(result, flags));
  if (hasAnswer(result.status)) {
    files.push(...named(await command.files?.(result, input, flags)));
    if (flags.out !== undefined) files.push(...tableFiles(flags.out, viewResult(command, request, result)));
  } else if (flags.out !== undefined) {
    printWarnings([`there is no answer, so nothing was written to ${flags.out}; any tables there are older`]);
  }
  if (flags.html !== undefined)
    files.push({ path: flags.html, content: await renderReport(command, request, result) });
  await writeAll(files, inputsOf(command, request));
}
