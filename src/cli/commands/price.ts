import { InputError } from "../../core/input-error.js";
import { checkLimit } from "../../core/limits.js";
import { readMarket } from "../../files/read-market.js";
import { clearMarket } from "../../market/clear.js";
import type { Market } from "../../market/model/market.js";
import type { NetworkModel } from "../../market/model/problem.js";
import { withFastStart, withOutages } from "../../market/input/what-if.js";
import { type DemandSweep, type MarketResult, type Rule, RULES } from "../../market/model/result.js";
import type { SecurityOptions } from "../../network/dc/contingencies.js";
import { viewPrice } from "../../report/views/price/view.js";
import type { SolvingCommand } from "../frame/command.js";
import { addExplained, readPricePlace } from "../options/explained-price.js";
import {
  choiceFlag,
  parseChoice,
  numberFlag,
  Option,
  parsedFlag,
  parseNumber,
  type SolvingFlags,
} from "../options/flags.js";
import { type MarketFlags, marketFlags, marketOptions } from "../options/market-input.js";
import { networkFlags, readingOptions } from "../options/network-input.js";
import { readOutages, securityFlags, type SecurityFlags, securityOptions } from "../options/security.js";
import { defaultThreads, threadsFlag } from "../options/threads.js";

interface Flags extends MarketFlags, SecurityFlags, SolvingFlags {
  /** A list is a sweep. */
  readonly demand?: number | readonly number[];
  readonly rule?: Rule | "all" | readonly Rule[];
  readonly onlineOnly?: boolean;
  readonly fastStart?: readonly string[];
  readonly outage?: readonly string[];
  readonly model?: NetworkModel;
  readonly rampCost?: number;
  readonly priceCap?: number;
  readonly gap?: number;
  readonly ranges?: boolean;
  readonly explain?: string;
  readonly threads?: number;
}

const MAX_DEMANDS = 10_000;

function parseDemand(text: string, field: string): number | number[] {
  const parts = text.split(":");
  if (parts.length === 1) return parseNumber(text, field);
  if (parts.length !== 3) throw new InputError("must be MW, or FROM:TO:STEP for a sweep", { field });
  const [from, to, step] = parts.map((part) => parseNumber(part, field));
  if (step <= 0) throw new InputError(`the step must be above 0, not ${step}`, { field });
  if (to < from) throw new InputError(`the sweep ends at ${to} MW, below its start at ${from} MW`, { field });
  // Decimal steps are not exact in binary: 0.1:0.3:0.1 must still reach 0.3.
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  checkLimit(length, MAX_DEMANDS, "demands in a sweep", { field });
  return Array.from({ length }, (_, k) => Number((from + k * step).toPrecision(14)));
}

/** A market, and the outages that `--contingencies` names. */
type Input = Market & { readonly askedOutages?: SecurityOptions["contingencies"] };

function parseRules(text: string, field: string): Flags["rule"] {
  if (!text.includes(",")) return parseChoice(text, field, [...RULES, "all"] as const);
  return text.split(",").map((name) => parseChoice(name.trim(), field, RULES));
}

export const command: SolvingCommand<Flags, Input, MarketResult | DemandSweep> = {
  arguments: {
    "<market>": "a table or workbook of offers, a JSON market, a network case or an RTS-GMLC folder",
  },
  flags: [
    parsedFlag("--demand <mw>", "the demand, or FROM:TO:STEP to sweep a market of one period", parseDemand),
    parsedFlag(
      "--rule <name,…>",
      `how to price: ${RULES.join(", ")}; a list of them; or all, the first three`,
      parseRules,
    ),
    parsedFlag(
      "--fast-start <unit,…>",
      "more units that are eligible for fast-start pricing, or all",
      (text) => text.split(",").map((name) => name.trim()),
    ),
    new Option("--online-only", "keep units that are off from setting a fast-start or dispatchable price"),
    new Option("--outage <name[:from-to]>", "take out a unit, store or line; may be repeated").argParser(
      (text: string, before: readonly string[] = []) => [...before, text],
    ),
    choiceFlag("--model <name>", "the network model; dc where there is a network", ["copper", "dc", "soc"]),
    ...marketFlags,
    ...securityFlags,
    numberFlag("--ramp-cost <r>", "$ per MW² of change in output, for every thermal unit", {
      min: 0,
      max: 1e12,
    }),
    numberFlag("--price-cap <p>", "let demand go unserved at this cost, in $/MWh", { min: 0, max: 1e12 }),
    numberFlag("--gap <percent>", "end the search at this gap; 0.1, or 0 for a small market", {
      min: 0,
      max: 100,
    }),
    new Option("--ranges", "find the interval of valid values of every price"),
    new Option("--explain <bus:period>", "split this price into its parts; PERIOD alone without a network"),
    threadsFlag,
    ...networkFlags,
  ],
  examples: [
    "price cases/scarf.csv --demand 60",
    "price cases/scarf-ramp.csv --demand 56:70:2 --rule all",
    "price cases/day-ahead.json --network cases/mesh30.m --out tables",
  ],
  async read(path, flags) {
    const { demand, profile, rampCost } = flags;
    if (typeof demand === "object" && profile !== undefined) {
      throw new InputError("a sweep sets the demand of one period, so it takes no --profile", {
        field: "--demand",
      });
    }
    if (typeof demand === "object" && flags.explain !== undefined)
      throw new InputError("needs one demand, not a sweep", { field: "--explain" });
    // A sweep spreads each demand over the loads, so they must not all be scaled to nothing first.
    const first = typeof demand === "object" ? (demand.find((mw) => mw > 0) ?? demand[0]) : demand;
    const read = await readMarket(path, {
      demand: first,
      rampCost,
      ...marketOptions(flags),
      ...readingOptions(flags),
    });
    const eligible = flags.fastStart ? withFastStart(read, flags.fastStart, "--fast-start") : read;
    const market = withOutages(eligible, flags.outage ?? [], "--outage");
    if (flags.contingencies === undefined) return market;
    if (!market.network) throw new InputError("needs a market with a network", { field: "--contingencies" });
    const { outages, warnings } = await readOutages(market.network, flags);
    return { ...market, askedOutages: outages, warnings: [...market.warnings, ...warnings] };
  },
  async solve({ askedOutages, ...market }, { demand, rule, model, priceCap, gap, ranges, ...flags }, run) {
    const security = { ...securityOptions(flags), contingencies: askedOutages };
    const options = {
      rule,
      onlineOnly: flags.onlineOnly,
      model,
      priceCap,
      gapPercent: gap,
      ranges,
      threads: flags.threads ?? defaultThreads(),
      ...security,
      ...run,
    };
    if (typeof demand === "object")
      return (await import("../../market/sweep.js")).sweepDemand(market, demand, options);
    const place = flags.explain === undefined ? undefined : readPricePlace(flags.explain, market, model);
    const explain = (place ?? flags.html ?? flags.out) !== undefined;
    const result = await clearMarket(market, { ...options, explain });
    if (place) addExplained(result, place);
    return result;
  },
  view: viewPrice,
  figures: async (result, market) =>
    (await import("../../report/figures/market.js")).marketFigures(result, market),
};
