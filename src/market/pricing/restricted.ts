import { once } from "../../core/once.js";
import type { Run } from "../../core/run.js";
import { auctionPriceRange } from "../commitment/auction/dispatch.js";
import type { Clearing } from "../model/outcome.js";
import { scheduleIn } from "../model/schedule.js";
import { commitmentPrices } from "./commitment-prices.js";
import { chooseInRange, type ChosenPrices, joinPrices, type PricingRule, type RuleOptions } from "./rule.js";

const loadChoice = once(() => import("./choose.js"));

/** The duals of the dispatch with the commitment fixed, and a price for each commitment (Kuang, chapter 4). */
export const restricted: PricingRule = async (clearing, options, run) => {
  const { problem, schedule } = clearing;
  const chosen = problem.auctions
    ? joinPrices(
        problem.auctions.map((auction, t) =>
          chooseInRange(auction, ...auctionPriceRange(auction, scheduleIn(schedule, t))),
        ),
      )
    : await chooseDuals(clearing, options, run);
  return { ...chosen, commitmentPrices: await commitmentPrices(problem, schedule, chosen.prices) };
};

async function chooseDuals(clearing: Clearing, options: RuleOptions, run: Run): Promise<ChosenPrices> {
  const { problem, dispatch, duals } = clearing;
  if (dispatch === undefined || problem.model === "soc") {
    const warnings = options.ranges ? ["Price ranges need the copper or the dc model."] : [];
    return { prices: duals, warnings };
  }
  const { choosePrices } = await loadChoice();
  return choosePrices(problem, dispatch, options, run);
}
