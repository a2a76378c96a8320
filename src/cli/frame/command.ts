import type { Option } from "commander";
import type { Result } from "../../core/result.js";
import type { RunOptions } from "../../core/run.js";
import type { Markup } from "../../report/markup.js";
import type { View } from "../../report/view.js";

/** What `--help` says of a command. */
interface Usage {
  /** Each argument, as `<case>`, with what it is. */
  readonly arguments: Readonly<Record<string, string>>;
  /** See options/flags.ts. `--ramp-cost` arrives as `flags.rampCost`. */
  readonly flags: readonly Option[];
  /** Command lines, without the leading `gridcone`. */
  readonly examples: readonly string[];
}

/**
 * A command that reads one input and solves it. The frame adds --json, --time-limit, --out and --html, the
 * progress line, Ctrl-C, warnings, the time to read and the exit code; and `batch` can run it.
 * Flags and input travel to other threads and machines, so they are plain data, and only `read` opens files.
 */
export interface SolvingCommand<
  Flags = object,
  Input = unknown,
  Answer extends Result = Result,
> extends Usage {
  read(path: string, flags: Flags): Promise<Input>;
  solve(input: Input, flags: Flags, run: RunOptions): Promise<Answer>;
  /** Called only on a result that has an answer, as are the two below. */
  view(result: Answer, input: Input, flags: Flags): View;
  /** The charts of --html. Import their code here, lazily. */
  figures?(result: Answer, input: Input): Promise<Markup[]>;
  /** Further files that the command's own flags ask for: their text by path. */
  files?(result: Answer, input: Input, flags: Flags): Promise<Record<string, string>>;
  /** Files that back the result up. Unlike `files`, they are written without an answer too. */
  proofs?(result: Answer, flags: Flags): Promise<Record<string, string>>;
  /** What --json prints, where that is less than the whole result. */
  printed?(result: Answer): Result;
}

/** Any other command. It prints through terminal/output.ts, and throws InputError on bad input. */
export interface PlainCommand<Flags = object> extends Usage {
  /** Further flags, which depend on the rest of the command line. */
  moreFlags?(args: readonly string[]): Promise<readonly Option[]>;
  /** Resolves to the exit code. */
  run(values: readonly string[], flags: Flags): Promise<number>;
}

export type CommandSpec = SolvingCommand | PlainCommand;

export interface CommandEntry<Spec extends CommandSpec = CommandSpec> {
  /** One line for `gridcone --help`. */
  readonly summary: string;
  readonly load: () => Promise<{ command: Spec }>;
}
