import { InputError } from "../core/input-error.js";
import { quote } from "../core/wording.js";
import type { CompareOptions } from "./comparison.js";
import { Entry } from "./entry.js";
import { readMarketResult } from "./market-snapshot.js";
import { readOpfResult } from "./opf-snapshot.js";
import type { Snapshot } from "./snapshot.js";

/** Checks a result of `price` or `opf`, and takes from it what a comparison needs. */
export function takeSnapshot(value: unknown, { rule }: CompareOptions): Snapshot {
  const whole = new Entry(value);
  if (whole.has("sweep"))
    throw new InputError("is a sweep of several demands: price one demand to compare it");
  const isMarket = whole.has("rule");
  const isOpf = whole.has("model") && whole.has("cost");
  const status = whole.textOrNull("status");
  if (status !== null && status !== "optimal" && status !== "feasible")
    throw new InputError(`has no answer to compare: its status is ${quote(status)}`);
  if (status === null || !(isMarket || isOpf))
    throw new InputError("is not a result of price or opf, as --json prints it");
  const result = rule === undefined ? whole : underRule(whole, rule);
  const caveat = result.text("status") === "feasible" ? (result.textOrNull("message") ?? "") : null;
  return { ...(isMarket ? readMarketResult(result) : readOpfResult(result)), caveat };
}

function underRule(result: Entry, rule: string): Entry {
  if (!result.has("rule")) throw new InputError("is a result of opf, which has no pricing rule to choose");
  const rules = result.has("rules") ? result.entry("rules").keys() : [result.text("rule")];
  if (!rules.includes(rule))
    throw new InputError(`has no prices by the rule ${quote(rule)}, only by ${rules.join(", ")}`);
  return result.has("rules") ? result.entry("rules").entry(rule) : result;
}
