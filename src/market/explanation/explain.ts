import type { Run } from "../../core/run.js";
import type { Clearing } from "../model/outcome.js";
import type { PriceAccounts } from "../model/price-account.js";
import type { EnergyPrice, Explanation } from "../model/result.js";
import type { Pricing } from "../pricing/rule.js";
import { Ledger } from "./ledger.js";
import { plainMargins } from "./margins/margins.js";
import { PricedDispatch, type PriceGroup } from "./margins/priced-dispatch.js";
import { Setters } from "./margins/setters.js";
import { summarize } from "./summary.js";

/** `brief` gives the explanation of each period, and `full` also the account of every price. */
export type Detail = "brief" | "full";

/** How long the search for margins may go on after the time limit. */
const GRACE_SECONDS = { brief: 1, full: 10 };
/** Nobody asked for a brief explanation, so its search must not hold the prices up for long. */
const BRIEF_SECONDS = 5;

const CUT_SHORT =
  "The search for what sets each price was cut short, so some explanations name no cause. With --explain it may use the whole time limit.";

export interface Listed {
  /** By period and node, split into energy, congestion and loss. */
  readonly prices: readonly (readonly EnergyPrice[])[];
  /** By period. */
  readonly lineLimits: readonly Explanation["lineLimits"][];
}

export interface Explained {
  readonly explanations: Explanation[];
  readonly priceAccounts?: PriceAccounts;
  /** By the name of the unit. */
  readonly temporalPrices?: ReadonlyMap<string, number[]>;
  readonly warning?: string;
}

/** Why the prices are what they are. */
export async function explain(
  clearing: Clearing,
  pricing: Pricing,
  listed: Listed,
  detail: Detail,
  run: Run,
): Promise<Explained> {
  const isFull = detail === "full";
  const dispatch = new PricedDispatch(clearing, pricing);
  const setters = new Setters(dispatch);
  setters.addMargins(plainMargins(dispatch));
  const open = openGroups(dispatch, setters, isFull);
  const searchRun = open.length > 0 || isFull ? run.withGrace(GRACE_SECONDS[detail]) : run;
  let warning: string | undefined;
  if (open.length > 0) {
    const { searchSetters } = await import("./moves/search.js");
    const allowed = isFull ? searchRun : searchRun.nested(BRIEF_SECONDS);
    run.report({ stage: "explanations" });
    await searchSetters(dispatch, setters, open, allowed);
    if (allowed.stopReason && openGroups(dispatch, setters, isFull).length > 0) warning = CUT_SHORT;
  }
  const findTerms = dispatch.problem.network && (await import("./network-terms.js")).networkTerms;
  const ledger = new Ledger(dispatch, setters, listed.prices, findTerms);
  const explanations = summarize(ledger, listed.lineLimits);
  if (!isFull) return { explanations, warning };

  const { listAccounts } = await import("./accounts.js");
  const temporalPrices = dispatch.isRelaxed
    ? undefined
    : await (await import("./temporal-prices.js")).temporalPrices(dispatch, searchRun);
  const priceAccounts = listAccounts(ledger, notesOn(clearing, pricing, searchRun));
  return { explanations, priceAccounts, temporalPrices, warning };
}

function openGroups(dispatch: PricedDispatch, setters: Setters, withReserves: boolean): PriceGroup[] {
  const { market, requirements, timeline } = dispatch.problem;
  const groups: PriceGroup[] = [];
  for (let period = 0; period < timeline.periods; period++) {
    groups.push(...dispatch.islandsIn(period));
    for (let place = 0; withReserves && place < market.reserves.length; place++)
      groups.push(
        dispatch.groupOf({ requirement: requirements.positionOf({ kind: "reserve", place }), period }),
      );
  }
  return groups.filter((group) => setters.isOpen(dispatch.keyOf(group)));
}

function notesOn({ message, problem }: Clearing, pricing: Pricing, run: Run): string[] {
  const notes = [
    pricing.relaxedDispatch
      ? "This rule takes its prices from a relaxed dispatch. The account is that of the relaxed dispatch, whose outputs " +
        "and flows may differ from the schedule's."
      : "The commitment is fixed, so no start-up or no-load cost enters the price.",
    message,
    pricing.message,
    pricing.mixtures &&
      pricing.isRough &&
      "The search for convex hull prices ended near them, where no unit need break even. What that leaves is unexplained.",
    problem.model === "soc" &&
      "The soc model has no shift factors, so its limits are one part: what losses leave.",
    run.stopReason &&
      `The ${run.stopReason} ended the search for causes. What it had not reached is unexplained.`,
  ];
  return notes.filter((note) => typeof note === "string");
}
