import type { Run } from "../../core/run.js";
import { openDualFace, type Shift } from "../../solver/dual-face.js";
import type { Row } from "../../solver/model.js";
import { pricesAt } from "../formulation/formulate.js";
import type { PriceRows, SolvedDispatch } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import type { ChosenPrices, RuleOptions } from "./rule.js";
import { type LazyConditions, priceUnit, SearchEnded, ValidPrices } from "./valid-prices.js";

/**
 * Picks among the optimal duals of a solved program, in a way that no solver and no order of the input can change:
 * those that cost demand least, and among them the lowest for each price in turn.
 */
export async function choosePrices(
  problem: Problem,
  { program, rows, x, duals }: SolvedDispatch,
  options: RuleOptions,
  run: Run,
  lazy?: LazyConditions,
): Promise<ChosenPrices> {
  const shifted = (shift: Shift): Prices => pricesAt(problem, rows, (row) => duals[row] + shift(row));
  const quantities = quantitiesInOrder(problem, rows);
  const uniqueBut = (open: readonly Row[]): boolean[][] => {
    const others = new Set(open);
    return rows.map((series) => series.map((row) => !others.has(row)));
  };
  const priced = [...quantities.keys()];
  const face = await openDualFace(program, x, duals, priced, priceUnit(problem));
  if (face === undefined) {
    const prices = shifted(() => 0);
    return {
      prices,
      isUnique: uniqueBut([]),
      ranges: options.ranges ? { low: prices, high: prices } : undefined,
    };
  }
  const valid = new ValidPrices(face, priced, run, lazy);
  let isUnique: ChosenPrices["isUnique"];
  try {
    await valid.dropUnique();
    isUnique = uniqueBut(valid.open);
    const [low, high] = options.ranges ? [await ends(valid, -1), await ends(valid, 1)] : [];
    await payLeast(valid, quantities, duals);
    await pinInTurn(valid, duals);
    const { point } = valid;
    // The choice and the ends come from different solves, whose tolerances must not leave it outside its range.
    const ranges = low &&
      high && {
        low: shifted((row) => Math.min(low(row), point(row))),
        high: shifted((row) => Math.max(high(row), point(row))),
      };
    return { prices: shifted(point), isUnique, ranges };
  } catch (error) {
    if (!(error instanceof SearchEnded)) throw error;
    const cause = run.stopReason ? `the ${run.stopReason} came first` : "its linear programs failed";
    const missing = options.ranges ? "there are no ranges and no choice" : "there is no choice";
    const warning = `The prices are valid, but ${missing} among equally valid ones: ${cause}.`;
    return {
      prices: shifted(valid.point),
      isUnique,
      whyUnknown: isUnique ? undefined : cause,
      warnings: [warning],
    };
  } finally {
    face.dispose();
  }
}

/** The MW that demand buys at each price: by period, energy by bus number and then reserve by zone name. */
function quantitiesInOrder({ requirements, timeline }: Problem, rows: PriceRows): Map<Row, number> {
  const { all } = requirements;
  const compare = (a: number | string, b: number | string): number => (a < b ? -1 : a > b ? 1 : 0);
  const order = [...all.keys()].sort(
    (a, b) => compare(all[a].kind, all[b].kind) || compare(all[a].id, all[b].id),
  );
  const quantities = new Map<Row, number>();
  for (let t = 0; t < timeline.periods; t++)
    for (const r of order) quantities.set(rows[r][t], all[r].quantityMw[t]);
  quantities.delete(-1);
  return quantities;
}

async function ends(valid: ValidPrices, side: 1 | -1): Promise<Shift> {
  const found = new Map<Row, number>();
  for (const row of valid.open) found.set(row, (await valid.extreme(row, side))?.(row) ?? side * Infinity);
  return (row) => found.get(row) ?? 0;
}

/** Where the payment has no least value, the prices that let it fall are first pinned, each in turn. */
async function payLeast(
  valid: ValidPrices,
  quantities: Map<Row, number>,
  duals: Float64Array,
): Promise<void> {
  const rows = valid.open.filter((row) => quantities.get(row) !== 0);
  if (rows.length === 0) return;
  const largest = rows.reduce((most, row) => Math.max(most, Math.abs(quantities.get(row) ?? 0)), 0);
  const payment = { rows, values: rows.map((row) => (quantities.get(row) ?? 0) / largest) };
  let cheapest = await valid.minimize(payment);
  for (let k = 0; cheapest === undefined && k < rows.length; k++) {
    if (await valid.extreme(rows[k], payment.values[k] > 0 ? -1 : 1)) continue;
    await pinAtEnd(valid, rows[k], duals);
    cheapest = await valid.minimize(payment);
  }
  if (cheapest) valid.settle(payment, cheapest);
}

async function pinInTurn(valid: ValidPrices, duals: Float64Array): Promise<void> {
  // One pin often settles many prices, but finding out costs several programs.
  for (let pins = 1; valid.open.length > 0; pins *= 2) {
    if (valid.open.length > 2) await valid.dropUnique();
    for (const row of valid.open.slice(0, pins)) await pinAtEnd(valid, row, duals);
  }
}

/** At its low end, or else at its high end, or else at 0. */
async function pinAtEnd(valid: ValidPrices, row: Row, duals: Float64Array): Promise<void> {
  const end = (await valid.extreme(row, -1)) ?? (await valid.extreme(row, 1));
  await valid.pin(row, end ?? -duals[row]);
}
