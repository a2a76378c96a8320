import { limitKey } from "../../network/dc/limits.js";
import type { Form } from "../../solver/duals/dual-face.js";
import type { Row } from "../../solver/model.js";
import type { LimitRow } from "../model/network.js";
import type { PriceRows } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import { NO_DUAL } from "../model/tolerances.js";

// A price is what one more MW earns in all the rows that it enters: its requirement's own, and under shift factors
// the row of each limit on flows.

/** The prices among a program's duals. A requirement without a row has the price 0. */
export function pricesAt({ requirements }: Problem, rows: PriceRows, dual: (row: Row) => number): Prices {
  const cleaned = (row: Row): number => (row < 0 || Math.abs(dual(row)) < NO_DUAL ? 0 : dual(row));
  const prices = rows.own.map((series, r) =>
    series.map((row) => (requirements.all[r].isBalance ? cleaned(row) : Math.max(0, cleaned(row)))),
  );
  const firstNode = requirements.positionOf({ kind: "energy", place: 0 });
  const limits = rows.limits.flatMap(({ limit, row, shiftFactors, unitMw = 1 }) => {
    const price = cleaned(row) / unitMw;
    if (!(price > 0)) return [];
    shiftFactors?.forEach(
      (factor, node) => (prices[firstNode + node][limit.period] -= limit.side * factor * price),
    );
    return [{ limit, price }];
  });
  return limits.length > 0 ? Object.assign(prices, { limits }) : prices;
}

/** Returns, for a requirement and a period, the rows that a MW supplied to it enters, of those that `counts`. */
export function entryForms(
  { requirements, timeline }: Problem,
  rows: PriceRows,
  counts: (row: Row) => boolean = () => true,
): (requirement: number, period: number) => Form {
  const byPeriod = timeline.series((): LimitRow[] => []);
  for (const each of rows.limits)
    if (each.shiftFactors && counts(each.row)) byPeriod[each.limit.period].push(each);
  return (r, t) => {
    const own = rows.own[r][t];
    const form: { rows: Row[]; values: number[] } =
      own >= 0 && counts(own) ? { rows: [own], values: [1] } : { rows: [], values: [] };
    const { kind, place } = requirements.all[r];
    for (const { limit, row, shiftFactors } of kind === "energy" ? byPeriod[t] : []) {
      if (!shiftFactors?.[place]) continue;
      form.rows.push(row);
      form.values.push(-limit.side * shiftFactors[place]);
    }
    return form;
  };
}

/** Every row that a price is made of. */
export function pricedRows({ own, limits }: PriceRows): Row[] {
  const rows = new Set<Row>();
  for (const series of own) for (const row of series) if (row >= 0) rows.add(row);
  for (const { row, shiftFactors } of limits) if (shiftFactors) rows.add(row);
  return [...rows];
}

/** The duals of those rows that give these prices, which may come from another program. */
export function dualsOf(problem: Problem, rows: PriceRows, prices: Prices): Map<Row, number> {
  const shadowPrices = new Map(prices.limits?.map(({ limit, price }) => [limitKey(limit), price]));
  const duals = new Map(rows.limits.map(({ limit, row }) => [row, shadowPrices.get(limitKey(limit)) ?? 0]));
  const formOf = entryForms(problem, rows);
  rows.own.forEach((series, r) =>
    series.forEach((own, t) => {
      if (own < 0 || duals.has(own)) return;
      const form = formOf(r, t);
      duals.set(
        own,
        form.rows.reduce((rest, row, k) => rest - form.values[k] * (duals.get(row) ?? 0), prices[r][t]),
      );
    }),
  );
  return duals;
}
