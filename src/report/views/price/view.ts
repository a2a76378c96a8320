import { listed } from "../../../core/wording.js";
import type { Market } from "../../../market/model/market.js";
import type { DemandSweep, MarketResult, PricedMarket } from "../../../market/model/result.js";
import { formatMoney } from "../../format.js";
import { termsOf, viewInTerms } from "../../market-terms.js";
import type { View } from "../../view.js";
import { viewAccount } from "./accounts.js";
import { comparedPriceTable, ruleTable } from "./compared.js";
import { headlineOf, hullFacts, moneyFacts, priceFacts, priceSpan, scheduleFacts } from "./facts.js";
import { fileTables } from "./files.js";
import { byRule } from "./parts.js";
import { reserveTable, storageTable } from "./services.js";
import { viewSweep } from "./sweep.js";
import { busTable, limitTable, openPriceTable, periodTable, unitTable } from "./tables.js";
import { clearedFacts, withIdleOff } from "./two-sided.js";

const MOST_CAUSES = 4;

export function viewPrice(result: MarketResult | DemandSweep, market: Market): View {
  const view = viewInTerms(viewInDollars(result, market), termsOf(market));
  return "prices" in result && result.explained
    ? { ...view, asked: viewAccount(result, result.explained) }
    : view;
}

function viewInDollars(result: MarketResult | DemandSweep, market: Market): View {
  if ("sweep" in result) return viewSweep(result);
  if (!("prices" in result)) return { headline: result.message };
  if (result.rules) return viewRules(result, market);
  const shown = withIdleOff(result, market);
  const isNodal = result.model !== "copper";
  const prices =
    result.periods > 1 ? [periodTable(result), ...(isNodal ? [openPriceTable(result)] : [])] : [];
  if (result.periods === 1 && isNodal) prices.push(busTable(result));
  return {
    headline: headlineOf(result),
    facts: [
      ...scheduleFacts(shown, market.name),
      ...clearedFacts(result, market),
      ...priceFacts(result),
      ...hullFacts(result),
      ...moneyFacts(result),
    ],
    tables: [
      ...prices,
      reserveTable(result),
      limitTable(result),
      unitTable(shown),
      storageTable(result),
      ...fileTables([result]),
    ],
    notes: causesOf(result),
  };
}

function viewRules(result: PricedMarket, market: Market): View {
  const rules = byRule(result);
  const restricted = rules.find(({ rule }) => rule === "restricted");
  const prices = rules.map(
    ({ rule, prices }) => `${priceSpan(prices)} ${rule === "convex-hull" ? "by convex hull" : rule}`,
  );
  const subject = result.prices.length > 1 ? "Prices are" : "The price is";
  return {
    headline: `${subject} ${new Intl.ListFormat("en-GB").format(prices)}.`,
    facts: [
      ...scheduleFacts(withIdleOff(result, market), market.name),
      ...clearedFacts(result, market),
      ["Total cost", formatMoney(result.totalCost)],
      ...rules.flatMap(hullFacts),
    ],
    tables: [ruleTable(result), comparedPriceTable(result), ...fileTables([result])],
    notes: [
      "Uplift is at the energy and reserve prices alone." +
        (restricted
          ? ` The restricted rule also pays ${formatMoney(restricted.settlement.commitmentRevenue)} in commitment prices, ` +
            `and with them the equilibrium ${restricted.equilibrium.holds ? "holds" : "does not hold"}.`
          : ""),
    ],
  };
}

function causesOf({ explanations, periods }: PricedMarket): string[] {
  const odd = explanations.filter(({ causes }) => causes.length > 0);
  const notes = odd
    .slice(0, MOST_CAUSES)
    .flatMap(({ period, causes }) =>
      causes.map((cause) => (periods > 1 ? `Period ${period}: ${cause}` : cause)),
    );
  const rest = odd.slice(MOST_CAUSES).map(({ period }) => period);
  return rest.length === 0
    ? notes
    : [...notes, `--json and --out give the causes for period ${listed(rest)}.`];
}
