import { Option, inputFlag } from "./flags.js";

export interface NetworkFlags {
  readonly costs?: string;
  readonly encoding?: string;
}

export const encodingFlag: Option = new Option(
  "--encoding <name>",
  "of input that is not UTF-8, UTF-16 or Windows-1252, such as shift_jis",
);

/** The flags of every command that reads a network. */
export const networkFlags: readonly Option[] = [
  inputFlag("--costs <csv>", "generator costs, for a file that has none (PSS/E)"),
  encodingFlag,
];

/** Those of a command's flags that `readNetwork` and `readMarket` take. */
export function readingOptions({ costs, encoding }: NetworkFlags): NetworkFlags {
  return { costs, encoding };
}

/** Of the commands that optimize a network. */
export const tieLoadFlag: Option = new Option(
  "--tie-load-q",
  "keep price-sensitive loads at one power factor, as MATPOWER does",
);
