import { Fields } from "../../core/fields.js";
import { InputError } from "../../core/input-error.js";
import type { RunOptions } from "../../core/run.js";
import {
  readSecurity,
  type Security,
  SECURITY_OPTIONS,
  type SecurityOptions,
} from "../../network/dc/contingencies.js";
import type { Market } from "../model/market.js";
import type { NetworkModel } from "../model/problem.js";
import { type Rule, RULES } from "../model/result.js";

export interface MarketOptions extends RunOptions, SecurityOptions {
  /** Default `restricted`. `all` is that, `relaxed` and `convex-hull`. */
  readonly rule?: Rule | "all" | readonly Rule[];
  /** Under `fast-start` and `dispatchable`: whether a unit that is off is kept from setting the price. */
  readonly onlineOnly?: boolean;
  /** Default: `dc` where the market has a network, else `copper`. */
  readonly model?: NetworkModel;
  /** $/MWh. With it, demand may go unserved at this cost. Default: the market's own. */
  readonly priceCap?: number;
  /** The gap, in percent, at which the search ends. Default: 0.1, and none for a small market. */
  readonly gapPercent?: number;
  /** Whether to find the interval of valid values of every price. */
  readonly ranges?: boolean;
  /** Whether the result holds the account of every price, and each unit's temporal price. */
  readonly explain?: boolean;
  /** How many threads the search may keep busy; it has work for three. The result is the same. Default 1. */
  readonly threads?: number;
  /** In seconds. Default 300. */
  readonly timeLimit?: number;
}

export type MarketSettings = MarketOptions &
  Required<Pick<MarketOptions, "rule" | "model" | "priceCap" | "ranges" | "timeLimit">> & {
    readonly security?: Security;
  };

/** Validates the options, and fills in their defaults. */
export function readOptions(market: Market, options: MarketOptions): MarketSettings {
  const known = [
    "rule",
    "onlineOnly",
    "model",
    "priceCap",
    "gapPercent",
    "ranges",
    "explain",
    "threads",
    ...SECURITY_OPTIONS,
    "timeLimit",
    "signal",
    "onProgress",
  ] as const;
  const fields = new Fields(options, "", known);
  if (typeof market?.periods !== "number" || !Array.isArray(market.demandMw)) {
    fields.fail("market", "must come from createMarket, parseMarket or readMarket");
  }
  const rule = Array.isArray(options.rule)
    ? readRules(fields)
    : fields.choice("rule", [...RULES, "all"], "restricted");
  if (
    fields.flag("onlineOnly", false) &&
    ![rule].flat().some((each) => each === "fast-start" || each === "dispatchable")
  )
    fields.fail("onlineOnly", "is for the rules fast-start and dispatchable");
  const model = fields.choice("model", ["copper", "dc", "soc"], market.network ? "dc" : "copper");
  if (model !== "copper" && !market.network) fields.fail("model", `${model} needs a market with a network`);
  const other = [rule].flat().find((each) => each !== "restricted");
  if (model === "soc" && other) fields.fail("rule", `${other} needs the copper or the dc model`);
  const asked = SECURITY_OPTIONS.find((option) => options[option] !== undefined && options[option] !== false);
  if (asked && model !== "dc")
    fields.fail(asked, market.network ? "needs the dc model" : "needs a market with a network");
  requireModelFor(market, model);
  return {
    ...options,
    security:
      market.network && model !== "copper"
        ? readSecurity(options, fields, market.network, market.contingencies)
        : undefined,
    rule,
    model,
    priceCap: fields.number("priceCap", market.priceCap ?? Infinity, { least: 0, infinite: true }),
    gapPercent: options.gapPercent === undefined ? undefined : fields.number("gapPercent", 0, { least: 0 }),
    ranges: fields.flag("ranges", false),
    explain: fields.flag("explain", false),
    threads: fields.number("threads", 1, { least: 1, whole: true }),
    timeLimit: fields.number("timeLimit", 300, { least: 0, infinite: true }),
  };
}

function readRules(fields: Fields<MarketOptions>): Rule[] {
  const names = fields.list<Rule>("rule");
  if (names.length === 0) fields.fail("rule", "must name at least one rule");
  return [
    ...new Set(names.map((rule) => new Fields({ rule }, "", ["rule"]).choice("rule", RULES, "restricted"))),
  ];
}

/** What a result says was asked for. */
export function ruleName({ rule }: MarketSettings): Rule | "all" {
  return typeof rule === "string" ? rule : "all";
}

/** Refuses a model that would leave out some of a market's limits. `copper` is asked for to do just that. */
export function requireModelFor(
  { contingencies, interfaces, branchLimits }: Market,
  model: NetworkModel,
): void {
  const isSoft = branchLimits?.some(({ penalty }) => penalty?.some(Number.isFinite));
  if (model === "soc" && (contingencies || interfaces?.length || isSoft))
    throw new InputError("soc takes no contingencies, interfaces or soft ratings: they need dc", {
      field: "model",
    });
}
