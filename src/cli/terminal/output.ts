import { printable } from "../../report/format.js";
import { renderTerminal, wrap } from "../../report/terminal.js";
import type { View } from "../../report/view.js";
import { StandardStream } from "./streams.js";

export const stderr: StandardStream = new StandardStream(
  2,
  () => process.stderr,
  () => undefined,
);

export const stdout: StandardStream = new StandardStream(
  1,
  () => process.stdout,
  (error) => {
    // A reader that has seen enough, as `head` has, is no fault. Any other failure to write is.
    if (error.code === "EPIPE" || error.code === "EOF") return;
    printError(`cannot write to standard output: ${error.message}`);
    process.exit(2);
  },
);

/** Text that is already safe for a terminal. */
export function print(text: string): void {
  stdout.write(text);
}

export function printView(view: View): void {
  print(renderTerminal(view));
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function printJson(value: unknown): void {
  print(toJson(value));
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) stderr.write(`${wrap(warning, "warning: ")}\n`);
}

/** On one line whatever its length, for scripts and for editors that jump to `file:line`. */
export function printError(message: string): void {
  stderr.write(`error: ${printable(message)}\n`);
}

/** What to say of an error that is not the user's. */
export function faultMessage(error: unknown): string {
  return `a fault in gridcone: ${String(error)} (GRIDCONE_DEBUG=1 shows where)`;
}
