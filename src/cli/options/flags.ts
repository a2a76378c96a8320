import { Option } from "commander";
import { InputError } from "../../core/input-error.js";
import { didYouMean, quote } from "../../core/wording.js";
import { orBundled } from "./bundled.js";

export { Option };

export interface NumberRange {
  readonly min?: number;
  /** A lower limit that is itself excluded. */
  readonly above?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A finite decimal number. `Number` alone would take "", "0x10" and "Infinity". */
export function parseNumber(text: string, field: string, range: NumberRange = {}): number {
  const { min = -Infinity, above = -Infinity, max = Infinity, integer = false } = range;
  const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
  const refuse = (reason: string): never => {
    throw new InputError(reason, { field });
  };
  if (!Number.isFinite(value)) {
    const hint = /\d,\d/.test(text) ? "; write decimals with a point, and no thousands separator" : "";
    refuse(`${quote(text)} is not a number${hint}`);
  }
  if (integer && !Number.isInteger(value)) refuse(`must be a whole number, not ${text}`);
  if (value < min) refuse(`must be at least ${min}, not ${text}`);
  if (value <= above) refuse(`must be above ${above}, not ${text}`);
  if (value > max) refuse(`must be at most ${max}, not ${text}`);
  return value;
}

/** A flag with a value. `parse` throws InputError, and gets the flag's name for its `field`. */
export function parsedFlag<T>(
  usage: string,
  help: string,
  parse: (text: string, field: string) => T,
): Option {
  const option = new Option(usage, help);
  return option.argParser((text) => parse(text, `--${option.name()}`));
}

export function numberFlag(usage: string, help: string, range?: NumberRange): Option {
  return parsedFlag(usage, help, (text, field) => parseNumber(text, field, range));
}

export function parseChoice<Choice extends string>(
  text: string,
  field: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((name) => name === text.toLowerCase());
  if (choice !== undefined) return choice;
  throw new InputError(`${quote(text)} is not one of ${choices.join(", ")}${didYouMean(text, choices)}`, {
    field,
  });
}

export function choiceFlag(usage: string, help: string, choices: readonly string[]): Option {
  const option = parsedFlag(usage, help, (text, field) => parseChoice(text, field, choices));
  option.argChoices = [...choices];
  return option;
}

function parsePath(text: string, field: string): string {
  // A path left out would otherwise swallow the next flag.
  if (text === "" || text.startsWith("--")) throw new InputError("needs a path", { field });
  return text;
}

/** A file or folder, by what the command does with it. */
export class PathOption extends Option {
  constructor(
    usage: string,
    help: string,
    readonly use: "input" | "output",
  ) {
    super(usage, help);
    const locate = use === "input" ? orBundled : (path: string): string => path;
    this.argParser((text) => locate(parsePath(text, `--${this.name()}`)));
  }
}

/** A file that the command reads. No output may replace it. */
export function inputFlag(usage: string, help: string): Option {
  return new PathOption(usage, help, "input");
}

/** A file that the command writes. `batch` does not offer it. */
export function outputFlag(usage: string, help: string): Option {
  return new PathOption(usage, help, "output");
}

/** The paths given to the input or output flags among `options`. */
export function pathsGiven(options: readonly Option[], flags: object, use: PathOption["use"]): string[] {
  const values = new Map<string, unknown>(Object.entries(flags));
  return options
    .filter((option) => option instanceof PathOption && option.use === use)
    .map((option) => values.get(option.attributeName()))
    .filter((path) => typeof path === "string");
}

export interface SolvingFlags {
  readonly json?: boolean;
  readonly timeLimit?: number;
  readonly out?: string;
  readonly html?: string;
}

export const jsonFlag: Option = new Option("--json", "print the whole result as JSON");

export const timeLimitFlag: Option = numberFlag(
  "--time-limit <seconds>",
  "stop after this long, with the best answer so far",
  { min: 0 },
);

/** The forms in which a result can be had. */
export const resultFlags: readonly Option[] = [
  jsonFlag,
  outputFlag("--out <dir>", "write every table as a CSV file"),
  outputFlag("--html <file>", "write a report: one page that works offline"),
];

export const solvingFlags: readonly Option[] = [timeLimitFlag, ...resultFlags];

/** Only those of `flags` that one of `options` gives. */
export function flagsOf(options: readonly Option[], flags: object): Record<string, unknown> {
  const names = new Set(options.map((option) => option.attributeName()));
  return Object.fromEntries(Object.entries(flags).filter(([name]) => names.has(name)));
}
