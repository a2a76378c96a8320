import { InputError } from "../../core/input-error.js";
import { failedResult, hasAnswer } from "../../core/result.js";
import type { SolvingCommand } from "./command.js";
import { pathsGiven, solvingFlags } from "../options/flags.js";
import { interruptibly } from "../terminal/interrupt.js";
import { faultMessage, printJson, printView, printWarnings } from "../terminal/output.js";
import { readRequest, solveRequest, viewResult, type Asked } from "./request.js";

/** Runs a solving command from its file to its exit code. */
export async function runSolving(command: SolvingCommand, asked: Asked): Promise<number> {
  const { flags } = asked;
  const request = await readRequest(command, asked);
  const writes = pathsGiven([...command.flags, ...solvingFlags], flags, "output").length > 0;
  const files = writes ? await import("./result-files.js") : undefined;
  await files?.checkResultFiles(command, request);
  const result = await interruptibly((signal, line) =>
    solveRequest(command, request, { signal, onProgress: (progress) => line.update(progress) }),
  ).catch((error: unknown) => {
    if (flags.json && !(error instanceof InputError)) printJson(failedResult(faultMessage(error)));
    throw error;
  });
  printWarnings(result.warnings);
  if (flags.json) printJson(command.printed?.(result) ?? result);
  else printView(viewResult(command, request, result));
  await files?.writeResultFiles(command, request, result);
  return hasAnswer(result.status) ? 0 : 1;
}
