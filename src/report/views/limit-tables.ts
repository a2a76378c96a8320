import type { ContingencySummary } from "../../network/dc/contingencies.js";
import type { LimitPrice } from "../../network/dc/limit-prices.js";
import { formatCount } from "../format.js";
import { type Column, table, type Table, type TableSpec } from "../view.js";
import { details, figure } from "./network-tables.js";

/** The shadow prices of a network's limits, for `opf` and `price` alike. The terminal has room for only some. */
export function limitPriceColumns(limits: readonly LimitPrice[], periods: number): Column<LimitPrice>[] {
  const hasOutages = limits.some(({ outage }) => outage !== null);
  const hasOverloads = limits.some(({ overloadMw }) => overloadMw > 0);
  return [
    { name: "period", title: "Period", detail: periods === 1, value: ({ period }) => period },
    { name: "kind", title: "Kind", detail: hasOutages, value: ({ kind }) => kind },
    { name: "name", title: "Limit", value: ({ name }) => name },
    { name: "row", title: "Row", detail: true, value: ({ row }) => row },
    { name: "outage", title: "After losing", detail: !hasOutages, value: ({ outage }) => outage ?? "" },
    { name: "side", title: "Side", detail: true, value: ({ side }) => side },
    ...details([figure<LimitPrice>("flowMw", "flow_mw", "Flow", "MW", 1)], hasOutages && hasOverloads),
    figure<LimitPrice>("limitMw", "limit_mw", "At", "MW", 1),
    ...details([figure<LimitPrice>("overloadMw", "overload_mw", "Over", "MW", 1)], !hasOverloads),
    figure<LimitPrice>("shadowPrice", "shadow_price_usd_per_mwh", "Shadow price", "$/MWh"),
  ];
}

export function limitPriceTable(
  limits: readonly LimitPrice[],
  periods: number,
  place: Pick<TableSpec<LimitPrice>, "file" | "shownIn" | "terminalRows">,
): Table {
  return table({
    title: "Network limits",
    ...place,
    rows: limits,
    rank: { label: "dearest", score: ({ shadowPrice }) => shadowPrice },
    columns: limitPriceColumns(limits, periods),
  });
}

export function islandingTables(contingencies: ContingencySummary | undefined): Table[] {
  if (!contingencies) return [];
  return [
    table({
      title: "Outages left out for islanding buses",
      file: "islanding-outages",
      shownIn: ["html"],
      rows: contingencies.islanding,
      columns: [
        { name: "branch", title: "Branch", value: ({ row }) => row },
        { name: "name", title: "Name", value: ({ name }) => name },
        { name: "from_bus", title: "From", value: ({ from }) => from },
        { name: "to_bus", title: "To", value: ({ to }) => to },
      ],
    }),
  ];
}

export function contingencyFacts(contingencies: ContingencySummary | undefined): [string, string][] {
  if (!contingencies) return [];
  const { outages, islanding } = contingencies;
  const leftOut =
    islanding.length > 0 ? `; ${formatCount(islanding.length, "other")} would island buses` : "";
  return [["Contingencies", formatCount(outages, "outage") + leftOut]];
}
