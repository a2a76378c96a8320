import { listed } from "../../core/wording.js";
import type { Rule } from "../model/result.js";
import type { ChosenPrices } from "../pricing/rule.js";
import type { Books } from "./totals.js";

/** The warning for prices that are not unique, or not known to be. */
export function uniquenessWarning(
  rule: Rule,
  { prices, reservePrices }: Books,
  { whyUnknown }: ChosenPrices,
): string[] {
  if (whyUnknown) return [`Some ${rule} prices may be not unique: ${whyUnknown}, so there is no telling.`];
  const open = [...prices, ...reservePrices].filter(({ unique }) => unique === false);
  if (open.length === 0) return [];
  const periods = [...new Set(open.map(({ period }) => period))].sort((a, b) => a - b);
  const when = prices[prices.length - 1].period > 1 ? ` in period ${listed(periods)}` : "";
  const subject =
    open.length > 1 ? `${open.length} ${rule} prices${when} are` : `The ${rule} price${when} is`;
  return [`${subject} not unique: other values are just as valid.`];
}
