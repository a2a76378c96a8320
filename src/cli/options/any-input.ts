import { type Option, numberFlag } from "./flags.js";
import { type MarketFlags, marketFlags } from "./market-input.js";
import { networkFlags } from "./network-input.js";

export type AnyInputFlags = MarketFlags & { readonly demand?: number };

/** The flags of a command that reads any kind of input. */
export const anyInputFlags: readonly Option[] = [
  numberFlag("--demand <mw>", "a market's demand"),
  ...marketFlags,
  ...networkFlags,
];
