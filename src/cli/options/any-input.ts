import type { ReadMarketOptions } from "../../files/read-market.js";
import { Option, inputFlag, numberFlag } from "./flags.js";
import { networkFlags } from "./network-input.js";

export type AnyInputFlags = Pick<ReadMarketOptions, "costs" | "encoding" | "day" | "profile"> & {
  readonly demand?: number;
  readonly network?: string;
};

/** The flags of a command that reads any kind of input. */
export const anyInputFlags: readonly Option[] = [
  numberFlag("--demand <mw>", "a market's demand"),
  inputFlag("--network <case>", "the network of a market whose units name their bus"),
  inputFlag("--profile <csv>", "a market's demand by period"),
  new Option("--day <date>", "the day to take from an RTS-GMLC folder, as YYYY-MM-DD"),
  ...networkFlags,
];
