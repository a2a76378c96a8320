import type {
  EnergyPrice,
  Explanation,
  FlowResult,
  PricedMarket,
  PriceRange,
  StorageResult,
  UnitResult,
} from "../../../market/model/result.js";
import { type Column, type Medium, type Table, table } from "../../view.js";
import { islandingTables, limitPriceColumns } from "../limit-tables.js";
import { PART_COLUMNS, partRows } from "./accounts.js";
import { amount, byRule, label } from "./parts.js";
import { AWARD_COLUMNS, awardRows, STORAGE_COLUMNS, storageRows } from "./services.js";

/** A result, and its demand if it is one of a sweep. */
export type Point = PricedMarket & { readonly demandMw?: number };

/** The tables of `--out`: one observation a row. Those that depend on the rule have rows for each. */
export function fileTables(points: readonly Point[]): Table[] {
  const [{ reservePrices, model, prices, units, storage }] = points;
  const isLossy = model === "soc";
  const hasRanges = prices[0].low !== undefined;
  const busNames = prices.some(({ busName }) => busName !== undefined)
    ? [label("Bus name", (price: EnergyPrice) => price.busName)]
    : [];
  const file = <Item>(
    name: string,
    scope: Scope,
    items: (result: PricedMarket) => Item[],
    columns: Column<Item>[],
    last: Column<Item>[] = [],
  ): Table => fileTable(points, name, scope, items, columns, last);
  const tables = [
    file<EnergyPrice>(
      "prices",
      "rule",
      (result) => result.prices,
      [
        label("Period", (price) => price.period),
        label("Bus", (price) => price.bus),
        ...(["lmp", "energy", "congestion", "loss"] as const).map((key) =>
          amount(key, "$/MWh", (price: EnergyPrice) => price[key]),
        ),
        ...(hasRanges ? RANGE_COLUMNS : []),
        ...(isLossy
          ? [label("lmp_usd_per_mvarh", (price: { lmpReactive?: number }) => price.lmpReactive)]
          : []),
        amount("Demand", "MW", (price) => price.demandMw),
        amount("Unserved", "MW", (price) => price.unservedMw),
      ],
      [UNIQUE_COLUMN, ...(prices[0].spilledMw === undefined ? [] : [SPILLED_COLUMN]), ...busNames],
    ),
    file(
      "schedule",
      "schedule",
      scheduleRows,
      [
        label("Unit", ({ unit }) => unit.name),
        label("Bus", ({ unit }) => unit.bus),
        label("Period", ({ t }) => t + 1),
        label("On", ({ unit, t }) => unit.on[t]),
        amount("Output", "MW", ({ unit, t }) => unit.outputMw[t]),
        ...(isLossy ? [amount("Output", "MVAr", ({ unit, t }: Slot) => unit.outputMvar?.[t])] : []),
        amount("Reserve", "MW", ({ unit, t }) => unit.reserveMw[t]),
        amount("Commitment price", "$", ({ unit, t }) => unit.commitmentPrice[t]),
      ],
      [
        ...busNames.map((column) => ({ ...column, value: ({ unit }: Slot) => unit.busName })),
        ...(units.some(({ temporalPrice }) => temporalPrice) ? [TEMPORAL_COLUMN] : []),
      ],
    ),
    {
      ...file("settlement", "rule", (result) => [...result.units, ...result.storage], SETTLEMENT_COLUMNS),
      ...settlementPage(points),
    },
    file("totals", "rule", (result) => [result], TOTAL_COLUMNS, points[0].cleared ? CLEARED_COLUMNS : []),
    file<Reason>("explanations", "rule", (result) => result.explanations.flatMap(reasonRows), [
      label("Period", ([period]) => period),
      label("Kind", ([, kind]) => kind),
      label("Subject", ([, , subject]) => subject),
    ]),
  ];
  if (reservePrices.length > 0) {
    const columns: Column<PricedMarket["reservePrices"][number]>[] = [
      label("Period", (price) => price.period),
      label("Zone", (price) => price.zone),
      amount("Price", "$/MWh", (price) => price.price),
      ...(hasRanges ? RANGE_COLUMNS : []),
      amount("Requirement", "MW", (price) => price.requirementMw),
      amount("Held", "MW", (price) => price.heldMw),
    ];
    const last: typeof columns = [
      UNIQUE_COLUMN,
      label("Product", (price) => price.product),
      amount("Shortfall", "MW", (price) => price.shortfallMw),
    ];
    tables.push(file("reserves", "rule", (result) => result.reservePrices, columns, last));
  }
  if (storage.length > 0) tables.push(file("storage", "schedule", storageRows, STORAGE_COLUMNS));
  if ([...units, ...storage].some(({ reserveAwards = {} }) => Object.keys(reserveAwards).length > 0))
    tables.push(file("awards", "schedule", awardRows, AWARD_COLUMNS));
  if (model !== "copper") {
    const reactive = [
      amount("Q from", "MVAr", (flow: FlowResult) => flow.qFromMvar),
      amount("Q to", "MVAr", (flow: FlowResult) => flow.qToMvar),
    ];
    const columns: Column<FlowResult>[] = [
      ...(["period", "kind", "row"] as const).map((key) => label(key, (flow: FlowResult) => flow[key])),
      label("From bus", (flow) => flow.from),
      label("To bus", (flow) => flow.to),
      amount("P from", "MW", (flow) => flow.pFromMw),
      amount("P to", "MW", (flow) => flow.pToMw),
      ...(isLossy ? reactive : []),
      amount("Loading", "%", (flow) => flow.loadingPercent),
    ];
    const names = [
      label("Name", (flow: FlowResult) => flow.name),
      label("From name", (flow: FlowResult) => flow.fromName),
      label("To name", (flow: FlowResult) => flow.toName),
    ];
    const isNamed = busNames.length > 0 || points[0].flows.some(({ name }) => name !== undefined);
    tables.push(file("flows", "schedule", (result) => result.flows, columns, isNamed ? names : []));
  }
  if (
    model !== "copper" ||
    points.some((point) => byRule(point).some(({ limitPrices }) => limitPrices.length > 0))
  )
    tables.push(file("limit-prices", "rule", (result) => result.limitPrices, limitPriceColumns([], 1)));
  if (points[0].priceAccounts) tables.push(file("price-parts", "rule", partRows, PART_COLUMNS));
  tables.push(...islandingTables(points[0].contingencies));
  return tables;
}

/** Whether a table differs by rule, or belongs to the schedule that all rules share. */
type Scope = "rule" | "schedule";

/**
 * Its rows are made only when they are asked for: the terminal never does. New columns go in `last`, so that a
 * program which reads the others by position goes on working.
 */
function fileTable<Item>(
  points: readonly Point[],
  file: string,
  scope: Scope,
  items: (result: PricedMarket) => Item[],
  own: readonly Column<Item>[],
  last: readonly Column<Item>[],
): Table {
  type Row = { item: Item; result: PricedMarket; point: Point };
  const ofItem = (column: Column<Item>): Column<Row> => ({
    ...column,
    value: (row) => column.value(row.item),
  });
  const columns: Column<Row>[] = [
    ...(points[0].demandMw === undefined
      ? []
      : [amount("Sweep demand", "MW", (row: Row) => row.point.demandMw)]),
    ...own.map(ofItem),
    ...(scope === "rule" ? [label("Rule", (row: Row) => row.result.rule)] : []),
    ...last.map(ofItem),
  ];
  const rowsOf = (point: Point): Row[] =>
    (scope === "rule" ? byRule(point) : [point]).flatMap((result) =>
      items(result).map((item) => ({ item, result, point })),
    );
  const spec = { title: file, file, shownIn: [], columns };
  let rows: Table["rows"] | undefined;
  return {
    ...spec,
    get rows() {
      return (rows ??= table({ ...spec, rows: points.flatMap(rowsOf) }).rows);
    },
  };
}

function settlementPage(points: readonly Point[]): { title: string; shownIn: Medium[] } {
  return { title: "Settlement", shownIn: points[0].demandMw === undefined ? ["html"] : [] };
}

const SPILLED_COLUMN: Column<EnergyPrice> = amount("Spilled", "MW", (price) => price.spilledMw);
const TEMPORAL_COLUMN: Column<Slot> = amount(
  "Temporal price",
  "$/MWh",
  ({ unit, t }) => unit.temporalPrice?.[t],
);
const UNIQUE_COLUMN: Column<PriceRange> = label("Unique", (price) => price.unique);

/** In CSV an infinite end is an empty cell. */
const RANGE_COLUMNS: Column<PriceRange>[] = [
  amount("Low", "$/MWh", (range) => range.low),
  amount("High", "$/MWh", (range) => range.high),
];

const SETTLEMENT_COLUMNS: Column<UnitResult | StorageResult>[] = [
  label("Unit", (unit) => unit.name),
  amount("Energy revenue", "$", (unit) => unit.energyRevenue),
  amount("Reserve revenue", "$", (unit) => unit.reserveRevenue),
  amount("Commitment revenue", "$", (unit) => unit.commitmentRevenue),
  amount("Production cost", "$", (unit) => unit.productionCost),
  amount("Startup cost", "$", (unit) => unit.startupCost),
  amount("Shutdown cost", "$", (unit) => unit.shutdownCost),
  amount("Ramp cost", "$", (unit) => unit.rampCost),
  amount("Profit", "$", (unit) => unit.profit),
  amount("Make-whole", "$", (unit) => unit.makeWhole),
  amount("Lost opportunity", "$", (unit) => unit.lostOpportunity),
];

const TOTAL_COLUMNS: Column<PricedMarket>[] = [
  amount("Total cost", "$", (result) => result.totalCost),
  amount("Ramp cost", "$", (result) => result.rampCost),
  amount("Demand payment", "$", ({ settlement }) => settlement.demandPayment),
  amount("Energy revenue", "$", ({ settlement }) => settlement.energyRevenue),
  amount("Reserve revenue", "$", ({ settlement }) => settlement.reserveRevenue),
  amount("Congestion rent", "$", ({ settlement }) => settlement.congestionRent),
  amount("Loss rent", "$", ({ settlement }) => settlement.lossRent),
  amount("Commitment revenue", "$", ({ settlement }) => settlement.commitmentRevenue),
  amount("Make-whole", "$", ({ uplift }) => uplift.makeWhole),
  amount("Lost opportunity", "$", ({ uplift }) => uplift.lostOpportunity),
];

const CLEARED_COLUMNS: Column<PricedMarket>[] = [
  amount("Cleared", "MWh", ({ cleared }) => cleared?.volumeMwh),
  amount("Buyers pay", "$", ({ cleared }) => cleared?.buyersPay),
];

interface Slot {
  readonly unit: UnitResult;
  readonly t: number;
}

function scheduleRows({ units }: PricedMarket): Slot[] {
  return units.flatMap((unit) => unit.on.map((_, t) => ({ unit, t })));
}

type Reason = [period: number, kind: string, subject: string];

function reasonRows(why: Explanation): Reason[] {
  const rows = (kind: string, subjects: readonly string[]): Reason[] =>
    subjects.map((subject) => [why.period, kind, subject]);
  return [
    ...rows(
      "marginal unit",
      why.marginalUnits.map(({ name }) => name),
    ),
    ...rows("partly on", why.partlyOnUnits),
    ...why.rampLimits.flatMap(({ name, limit }) => rows(`${limit} limit`, [name])),
    ...rows("reserve limit", why.reserveLimits),
    ...rows(
      "line limit",
      why.lineLimits.map(({ kind, row, from, to }) => `${kind} ${row} from ${from} to ${to}`),
    ),
    ...rows("cause", why.causes),
  ];
}
