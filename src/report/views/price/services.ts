import { sumOf } from "../../../core/sum.js";
import { PLAIN_RESERVE } from "../../../market/model/reserves.js";
import type { PricedMarket, ReservePrice, StorageResult } from "../../../market/model/result.js";
import { type Column, type Table, table } from "../../view.js";
import { amount, isOpen, label } from "./parts.js";

/** A shortfall below this is rounding. */
const NO_SHORTFALL_MW = 1e-6;

export function hasProducts({ reservePrices }: PricedMarket): boolean {
  return reservePrices.some(({ product }) => product !== PLAIN_RESERVE);
}

/** The MWh of a series of MW. */
export function energyOf({ periodMinutes }: PricedMarket, mw: readonly number[]): number {
  return (sumOf(mw, Number) * periodMinutes) / 60;
}

/** Each product in each zone over the horizon. The plain reserve alone has a column in the table of periods. */
export function reserveTable(result: PricedMarket): Table {
  const isShort = result.reservePrices.some(({ shortfallMw }) => shortfallMw > NO_SHORTFALL_MW);
  const entries = hasProducts(result) || isShort ? result.reservePrices.length / result.periods : 0;
  const rows = Array.from({ length: entries }, (_, k) =>
    result.reservePrices.filter((_, j) => j % entries === k),
  );
  const most = (series: readonly ReservePrice[], key: "price" | "requirementMw" | "shortfallMw"): number =>
    series.reduce((highest, each) => Math.max(highest, each[key]), 0);
  const columns: (Column<ReservePrice[]> | false)[] = [
    label("Product", ([{ product }]) => product),
    label("Zone", ([{ zone }]) => zone),
    amount("Required", "MW", (series) => most(series, "requirementMw"), 1),
    isShort && amount("Short", "MW", (series) => most(series, "shortfallMw"), 1),
    result.periods > 1 &&
      amount("Lowest", "$/MWh", (series) =>
        series.reduce((low, { price }) => Math.min(low, price), Infinity),
      ),
    amount(result.periods > 1 ? "Highest" : "Price", "$/MWh", (series) => most(series, "price")),
    result.reservePrices.some(isOpen) && label("Not unique", (series) => series.filter(isOpen).length),
  ];
  return table({
    title: result.periods > 1 ? "Reserves, with the most MW of any period" : "Reserves",
    rows: rows.filter((series) => most(series, "requirementMw") > 0),
    columns: columns.filter((column) => column !== false),
    rank: { label: "dearest", score: (series) => most(series, "price") },
  });
}

export function storageTable(result: PricedMarket): Table {
  return table<StorageResult>({
    title: "Storage",
    rows: result.storage,
    columns: [
      label("Store", ({ name }) => name),
      amount("Charged", "MWh", ({ chargeMw }) => energyOf(result, chargeMw), 1),
      amount("Discharged", "MWh", ({ dischargeMw }) => energyOf(result, dischargeMw), 1),
      amount("End level", "MWh", ({ levelMwh }) => levelMwh.at(-1), 1),
      amount("Revenue", "$", ({ revenue }) => revenue),
      amount("Cost", "$", ({ cost }) => cost),
      amount("Make-whole", "$", ({ makeWhole }) => makeWhole),
      amount("Lost opp.", "$", ({ lostOpportunity }) => lostOpportunity),
    ],
    rank: { label: "with most revenue", score: ({ revenue }) => Math.abs(revenue) },
  });
}

export interface StorePeriod {
  readonly store: StorageResult;
  readonly t: number;
}

export function storageRows({ storage }: PricedMarket): StorePeriod[] {
  return storage.flatMap((store) => store.levelMwh.map((_, t) => ({ store, t })));
}

export const STORAGE_COLUMNS: Column<StorePeriod>[] = [
  label("Store", ({ store }) => store.name),
  label("Bus", ({ store }) => store.bus),
  label("Period", ({ t }) => t + 1),
  amount("Charge", "MW", ({ store, t }) => store.chargeMw[t]),
  amount("Discharge", "MW", ({ store, t }) => store.dischargeMw[t]),
  amount("Level", "MWh", ({ store, t }) => store.levelMwh[t]),
  amount("Commitment price", "$", ({ store, t }) => store.commitmentPrice[t]),
];

export type AwardRow = readonly [provider: string, product: string, period: number, mw: number];

export function awardRows({ units, storage }: PricedMarket): AwardRow[] {
  return [...units, ...storage].flatMap(({ name, reserveAwards = {} }) =>
    Object.entries(reserveAwards).flatMap(([product, series]) =>
      series.map((mw, t): AwardRow => [name, product, t + 1, mw]),
    ),
  );
}

export const AWARD_COLUMNS: Column<AwardRow>[] = [
  label("Provider", ([provider]) => provider),
  label("Product", ([, product]) => product),
  label("Period", ([, , period]) => period),
  amount("Award", "MW", ([, , , mw]) => mw),
];
