import { readBytes } from "../../files/read.js";
import type { Outage, SecurityOptions } from "../../network/dc/contingencies.js";
import { FURTHER_RATINGS, type Network } from "../../network/network.js";
import { inputFlag, numberFlag, Option, parsedFlag } from "./flags.js";
import type { NetworkFlags } from "./network-input.js";

export interface SecurityFlags extends Omit<SecurityOptions, "contingencies"> {
  /** `all`, or a path. */
  readonly contingencies?: string;
}

/** The flags of the DC model, in `opf` and `price`. */
export const securityFlags: readonly Option[] = [
  inputFlag("--contingencies <all|csv>", "withstand the loss of any one branch, or of those listed"),
  numberFlag("--emergency-factor <f>", "after an outage, allow so many times the rating", {
    above: 0,
    max: 1e6,
  }),
  parsedFlag(
    "--emergency-rating <column>",
    "or take this rating; RATE_C, else RATE_B, by default",
    (text) =>
      FURTHER_RATINGS.find((column) => [column, column.slice("RATE_".length)].includes(text.toUpperCase())) ??
      text,
  ),
  numberFlag("--overload-penalty <p>", "$/MWh past an emergency rating; with no outages, past a rating", {
    min: 0,
    max: 1e12,
  }),
  new Option("--losses", "give the dc model losses, and its prices a loss part"),
];

/** What `--contingencies` asks for, with its file read. */
export async function readOutages(
  network: Network,
  { contingencies, encoding }: SecurityFlags & NetworkFlags,
): Promise<{ outages?: "all" | Outage[]; warnings: readonly string[] }> {
  if (contingencies === undefined) return { warnings: [] };
  if (contingencies.toLowerCase() === "all") return { outages: "all", warnings: [] };
  const { parseOutages } = await import("../../formats/csv/outages.js");
  return parseOutages(await readBytes(contingencies), network, { file: contingencies, encoding });
}

export function securityOptions(flags: SecurityFlags): Omit<SecurityOptions, "contingencies"> {
  const { emergencyFactor, emergencyRating, overloadPenalty, losses } = flags;
  return { emergencyFactor, emergencyRating, overloadPenalty, losses };
}
