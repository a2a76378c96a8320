import type {
  Change,
  Comparison,
  LimitChange,
  PartyChange,
  PriceChange,
  ReservePriceChange,
  ScheduleChange,
} from "../../../compare/comparison.js";
import { groupBy } from "../../group.js";
import { type Column, table, type Table, type TableSpec } from "../../view.js";
import { amount, label } from "../price/parts.js";
import { busLabel, describePeriods, differs, largestFirst, sizeOf } from "./parts.js";

type Unit = Parameters<typeof amount>[1];

const LARGEST = "that change most";

/** A person sees what differs. The files hold every row. */
export function comparisonTables(comparison: Comparison): Table[] {
  return [
    ...periodTables(comparison),
    ...priceTables(comparison),
    ...reserveTables(comparison),
    ...scheduleTables(comparison),
    ...limitTables(comparison),
    ...partyTables(comparison),
    fileTable(
      "totals",
      [comparison],
      [
        ...changeColumns<Comparison>("$", ({ cost }) => cost, "Cost"),
        amount("Cost change low", "$", ({ cost }) => cost.low),
        amount("Cost change high", "$", ({ cost }) => cost.high),
        label("Within gaps", ({ cost }) => cost.withinGaps),
        ...changeColumns<Comparison>("MWh", ({ demandMwh }) => demandMwh, "Demand"),
        ...changeColumns<Comparison>("MWh", ({ unservedMwh }) => unservedMwh, "Unserved"),
      ],
    ),
  ];
}

function fileTable<Row>(file: string, rows: readonly Row[], columns: TableSpec<Row>["columns"]): Table {
  return table({ title: file, file, shownIn: [], rows, columns });
}

function changeColumns<Row>(unit: Unit, figure: (row: Row) => Change, subject?: string): Column<Row>[] {
  return [
    amount(subject ? `${subject} A` : "A", unit, (row) => figure(row).a),
    amount(subject ? `${subject} B` : "B", unit, (row) => figure(row).b),
    amount(subject ? `${subject} change` : "Change", unit, (row) => figure(row).change),
  ];
}

function itself<Row>(row: Row): Row {
  return row;
}

/** The column, if any row has something in it. */
function ifUsed<Row>(rows: readonly Row[], column: Column<Row>): Column<Row>[] {
  return rows.some((row) => (column.value(row) ?? "") !== "") ? [column] : [];
}

const PERIOD: Column<{ period: number }> = label("Period", ({ period }) => period);

/** On a network over several periods, each period in a row, before the single prices. */
function periodTables({ prices, periods }: Comparison): Table[] {
  if (periods === 1 || prices.length === periods) return [];
  const rows = groupBy(prices, ({ period }) => period)
    .filter((group) => group.some(differs))
    .map((group) => {
      const sorted = group
        .filter(({ change }) => change !== null)
        .sort((x, y) => (x.change ?? 0) - (y.change ?? 0));
      return {
        period: group[0].period,
        count: group.filter(differs).length,
        least: sorted[0],
        most: sorted[sorted.length - 1],
      };
    });
  const busOf = (price: PriceChange, { least, most }: (typeof rows)[number]): string =>
    differs({ change: (most.change ?? 0) - (least.change ?? 0) }) ? busLabel(price) : "all";
  return [
    table<(typeof rows)[number]>({
      title: "Price changes by period",
      rows,
      columns: [
        PERIOD,
        label("Buses", ({ count }) => count),
        amount("Least change", "$/MWh", ({ least }) => least.change),
        label("at bus", (row) => busOf(row.least, row)),
        amount("Greatest change", "$/MWh", ({ most }) => most.change),
        label("at bus", (row) => busOf(row.most, row)),
      ],
      rank: { label: LARGEST, score: ({ least, most }) => Math.max(sizeOf(least), sizeOf(most)) },
    }),
  ];
}

function priceTables({ prices, periods }: Comparison): Table[] {
  const rows = prices.length > 1 ? prices.filter((price) => differs(price) || price.change === null) : [];
  const bus = label("Bus", (price: PriceChange) => price.bus);
  const rest = [
    ...ifUsed(
      prices,
      label("Bus name", (price: PriceChange) => price.busName ?? ""),
    ),
    ...changeColumns<PriceChange>("$/MWh", itself),
    ...ifUsed(
      prices,
      label("Note", ({ unique }: PriceChange) => (unique === false ? "not unique" : "")),
    ),
  ];
  return [
    table({
      title: "Prices",
      rows,
      columns: [...(periods > 1 ? [PERIOD] : []), ...ifUsed(prices, bus), ...rest],
      rank: { label: LARGEST, score: sizeOf },
    }),
    fileTable("prices", prices, [PERIOD, bus, ...rest]),
  ];
}

function reserveTables({ reservePrices }: Comparison): Table[] {
  if (reservePrices.length === 0) return [];
  const columns: Column<ReservePriceChange>[] = [
    PERIOD,
    label("Zone", ({ zone }) => zone),
    label("Product", ({ product }) => product),
    ...changeColumns<ReservePriceChange>("$/MWh", itself),
  ];
  const rows = reservePrices.filter((price) => differs(price) || price.change === null);
  return [
    table({ title: "Reserve prices", rows, columns, rank: { label: LARGEST, score: sizeOf } }),
    fileTable("reserves", reservePrices, columns),
  ];
}

function scheduleTables({ schedules, periods }: Comparison): Table[] {
  const slots = schedules.flatMap((schedule) =>
    schedule.outputMw.a.map((a, t) => {
      const b = schedule.outputMw.b[t];
      return { schedule, period: t + 1, a, b, change: b - a };
    }),
  );
  const overTime: Column<ScheduleChange>[] = [
    ...ifUsed(
      schedules,
      label("On only in A", ({ onOnlyInA }: ScheduleChange) => describePeriods(onOnlyInA)),
    ),
    ...ifUsed(
      schedules,
      label("On only in B", ({ onOnlyInB }: ScheduleChange) => describePeriods(onOnlyInB)),
    ),
    ...changeColumns<ScheduleChange>("MWh", ({ energyMwh }) => energyMwh),
    amount("Largest move", "MW", ({ largestMoveMw }) => largestMoveMw),
  ];
  const atOnce = changeColumns<ScheduleChange>("MW", ({ outputMw, largestMoveMw }) => ({
    a: outputMw.a[0],
    b: outputMw.b[0],
    change: largestMoveMw,
  }));
  return [
    table<ScheduleChange>({
      title: "Who starts, stops or moves",
      rows: schedules,
      columns: [
        label("Unit", ({ name }) => name),
        label("Event", ({ event }) => event),
        ...(periods > 1 ? overTime : atOnce),
      ],
      rank: { label: "that move most", score: ({ largestMoveMw }) => Math.abs(largestMoveMw) },
    }),
    fileTable("schedule", slots, [
      label("Unit", ({ schedule }) => schedule.name),
      label("Event", ({ schedule }) => schedule.event),
      PERIOD,
      label("On only in A", ({ schedule, period }) => schedule.onOnlyInA.includes(period)),
      label("On only in B", ({ schedule, period }) => schedule.onOnlyInB.includes(period)),
      ...changeColumns<(typeof slots)[number]>("MW", itself),
    ]),
  ];
}

function limitTables({ limits, periods }: Comparison): Table[] {
  const rows = groupBy(
    limits.filter(({ event }) => event !== "stays"),
    ({ name, event }) => `${event} ${name}`,
  ).map((group) => ({ ...(largestFirst(group)[0] ?? group[0]), periods: group.map(({ period }) => period) }));
  type Row = (typeof rows)[number];
  // Its unit is that of the limit: money per MWh for a flow, but also per degree or per unit of voltage.
  const shadowPrice: Column<Row> = {
    ...label(periods > 1 ? "Top shadow price" : "Shadow price", ({ event, a, b }) =>
      event === "begins" ? b : a,
    ),
    digits: 2,
  };
  return [
    table<Row>({
      title: "Limits that begin or cease to bind",
      rows,
      columns: [
        label("Limit", ({ name }) => name),
        label("Event", ({ event }) => event),
        ...(periods > 1 ? [label("Periods", (row: Row) => describePeriods(row.periods))] : []),
        ...ifUsed(rows, shadowPrice),
      ],
      rank: {
        label: "dearest, the network's first",
        score: (row) => Number(row.kind === "network") + sizeOf(row) / (1 + sizeOf(row)),
      },
    }),
    fileTable<LimitChange>("limits", limits, [
      PERIOD,
      label("Kind", ({ kind }) => kind),
      label("Limit", ({ name }) => name),
      label("Event", ({ event }) => event),
      label("Shadow price A", ({ a }) => a),
      label("Shadow price B", ({ b }) => b),
    ]),
  ];
}

function partyTables({ parties, kind }: Comparison): Table[] {
  const accounts = {
    cost: "Cost",
    profit: "Profit",
    makeWhole: "Make-whole",
    commitmentRevenue: "Commitment revenue",
  };
  const keys = kind === "opf" ? [] : (Object.keys(accounts) as (keyof typeof accounts)[]);
  const name = label("Party", (party: PartyChange) => party.name);
  const revenue = changeColumns<PartyChange>("$", (party) => party.revenue, "Revenue");
  return [
    table({
      title: `Money${kind === "opf" ? " an hour, for real power" : ""} (a payment is a negative revenue)`,
      rows: parties.filter((party) => [party.revenue, ...keys.map((key) => party[key])].some(differs)),
      columns: [
        name,
        ...revenue,
        ...keys.map((key) => ({
          ...amount(`${accounts[key]} change`, "$", (party: PartyChange) => party[key].change),
          detail: key === "commitmentRevenue" || key === "profit",
        })),
      ],
      rank: { label: "whose revenue changes most", score: (party) => sizeOf(party.revenue) },
    }),
    fileTable("money", parties, [
      name,
      label("Kind", (party) => party.kind),
      ...revenue,
      ...keys.flatMap((key) => changeColumns<PartyChange>("$", (party) => party[key], accounts[key])),
    ]),
  ];
}
