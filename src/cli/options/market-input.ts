import { InputError } from "../../core/input-error.js";
import { quote } from "../../core/wording.js";
import type { ReadMarketOptions } from "../../files/read-market.js";
import { Option, flagsOf, inputFlag, numberFlag, parsedFlag } from "./flags.js";

export type MarketFlags = Omit<ReadMarketOptions, "demand" | "rampCost" | "network" | "layout"> & {
  readonly network?: string;
  readonly layout?: string;
};

/** A comma parts two choices only where an "=" follows it, so a heading may hold one. */
function parseColumns(text: string, field: string): Record<string, string> {
  const pairs = text.split(/,(?=[^,=]*=)/).map((pair): [string, string] => {
    const [, ours, theirs] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(pair) ?? [];
    if (ours === undefined)
      throw new InputError(`${quote(pair)} is not OURS=THEIRS, as in max_mw=Capacity`, { field });
    return [ours, theirs.trim()];
  });
  const twice = pairs.find(([ours], k) => pairs.findIndex(([other]) => other === ours) < k);
  if (twice) throw new InputError(`${quote(twice[0])} is given twice`, { field });
  return Object.fromEntries(pairs);
}

/** The flags of every command that reads a market, but for its demand. */
export const marketFlags: readonly Option[] = [
  inputFlag("--network <case>", "the network of offers or units that name their bus"),
  inputFlag("--profile <table>", "demand by period: a scale, demand_mw, or MW by bus or zone"),
  inputFlag("--storage <table>", "stores, such as batteries"),
  inputFlag("--reserves <table>", "offers of reserve, and requirements for it"),
  inputFlag("--links <table>", "what the zones of the offers may trade, in place of a network"),
  numberFlag("--period-minutes <n>", "the length of a period; 60, unless the input tells", { min: 5 }),
  new Option("--day <yyyy-mm-dd>", "the day to take from an RTS-GMLC folder"),
  parsedFlag("--columns <ours=theirs,…>", "which heading is which column", parseColumns),
  inputFlag("--layout <name|file>", "how the offers are written: omie, jepx, aemo, pypsa, … or your own"),
  new Option("--sheet <name>", "the sheet of a workbook to read"),
];

/** Those of a command's flags that `marketFlags` give. */
export function marketOptions(flags: MarketFlags): MarketFlags {
  return flagsOf(marketFlags, flags);
}
