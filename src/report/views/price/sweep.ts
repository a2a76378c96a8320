import type { DemandSweep, PricedMarket } from "../../../market/model/result.js";
import { formatCount, formatMoney, formatNumber } from "../../format.js";
import { type Column, table, type Table, type View } from "../../view.js";
import { perMwh } from "./facts.js";
import { fileTables } from "./files.js";
import { amount, byRule, describeRange, groupAlike, label, meanPrice, offerName } from "./parts.js";

type Point = PricedMarket & { readonly demandMw: number };

/** The prices of a sweep print whole up to here, and the dispatch up to so many offers. */
const MOST_ROWS = 60;
const MOST_OFFERS = 6;

export function viewSweep({ sweep, rule }: DemandSweep): View {
  const points = sweep.filter((point): point is Point => "prices" in point);
  const prices = points.flatMap(byRule).map((each) => meanPrice(each.prices));
  const [lowest, highest] = [
    prices.reduce((a, b) => Math.min(a, b)),
    prices.reduce((a, b) => Math.max(a, b)),
  ];
  const span =
    highest - lowest < 0.005
      ? `is ${perMwh(lowest)}`
      : `runs from ${formatMoney(lowest)} to ${perMwh(highest)}`;
  const failures = sweep.filter((point) => !("prices" in point));
  const notes = failures.slice(0, 3).map(({ demandMw, message }) => `At ${demandMw} MW: ${message}`);
  if (failures.length > 3) notes.push(`${formatCount(failures.length, "demand")} in all have no price.`);
  return {
    headline: `From ${points[0].demandMw} to ${points[points.length - 1].demandMw} MW of demand the price ${span}.`,
    facts: [["Rule", rule]],
    tables: [priceTable(points), ...offerTables(points), ...fileTables(points)],
    notes,
  };
}

const DEMAND: Column<Point> = {
  name: "demand_mw",
  title: "Demand",
  unit: "MW",
  value: (point) => point.demandMw,
};

function priceTable(points: readonly Point[]): Table {
  const [first] = points;
  const own: (Column<Point> | false)[] = first.rules
    ? [
        ...byRule(first).map(({ rule }, k) =>
          amount(rule, "$/MWh", (point: Point) => meanPrice(byRule(point)[k].prices)),
        ),
        amount("Lost opp.", "$", ({ uplift }) => uplift.lostOpportunity),
        "convex-hull" in first.rules &&
          amount("Least lost opp.", "$", ({ rules }) => rules?.["convex-hull"].uplift.lostOpportunity),
      ]
    : [
        amount(first.prices.length > 1 ? "Mean price" : "Price", "$/MWh", ({ prices }) => meanPrice(prices)),
        first.prices.length === 1 && label("Valid", ({ prices }) => describeRange(prices[0])),
        amount("Make-whole", "$", ({ uplift }) => uplift.makeWhole),
        amount("Lost opportunity", "$", ({ uplift }) => uplift.lostOpportunity),
      ];
  const columns: (Column<Point> | false)[] = [
    DEMAND,
    amount("Total cost", "$", ({ totalCost }) => totalCost),
    points.some(({ rampCost }) => rampCost > 0) && amount("Ramp cost", "$", ({ rampCost }) => rampCost),
    ...own,
  ];
  const kept = columns.filter((column) => column !== false);
  return table({
    title: "Prices",
    file: "sweep",
    rows: points,
    columns: kept,
    spread: true,
    terminalRows: points.length <= MOST_ROWS ? MOST_ROWS : undefined,
  });
}

/** What the copies of each offer do, and what they are paid for being on. */
function offerTables(points: readonly Point[]): Table[] {
  const offers = [...new Set(points[0].units.map(({ name }) => offerName(name)))];
  if (offers.length > MOST_OFFERS) return [];
  type Group = ReturnType<typeof groupAlike>[number];
  const byOffer = (title: string, describe: (groups: Group[]) => string): Table =>
    table({
      title,
      rows: points,
      spread: true,
      columns: [
        DEMAND,
        ...offers.map((offer) =>
          label(offer, ({ units }: Point) =>
            describe(groupAlike(units).filter(({ name }) => name === offer)),
          ),
        ),
      ],
    });
  const running = (groups: Group[]): string =>
    groups
      .flatMap(({ unit, count }) => (unit.on[0] ? [`${count} × ${formatNumber(unit.outputMw[0])}`] : []))
      .join(", ");
  const paid = (groups: Group[]): string =>
    groups
      .map(({ unit }) => `${formatNumber(unit.commitmentPrice[0])}${unit.on[0] ? "" : " off"}`)
      .join(", ");
  const hasPayments = byRule(points[0])[0].rule === "restricted";
  return [
    byOffer("Units on × MW each", running),
    ...(hasPayments ? [byOffer("Commitment prices in $", paid)] : []),
  ];
}
