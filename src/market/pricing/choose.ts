import type { Run } from "../../core/run.js";
import { type Form, openDualFace, type Shift } from "../../solver/duals/dual-face.js";
import type { Row } from "../../solver/model.js";
import { entryForms, pricedRows, pricesAt } from "../formulation/prices.js";
import type { PriceRows, SolvedDispatch } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import { NO_DUAL } from "../model/tolerances.js";
import type { ChosenPrices, RuleOptions } from "./rule.js";
import {
  type LazyConditions,
  priceUnit,
  SearchEnded,
  sumOfForms,
  ValidPrices,
  valueOf,
} from "./valid-prices.js";

/** Shift factors that agree to this differ by rounding, as those of the buses along a spur do. */
const SAME_FACTOR = 1e-10;
/** The valid prices of a program with up to so many variables are found in a moment, even once the time is up. */
const QUICK_VARIABLES = 20_000;

/**
 * Picks among the optimal duals of a solved program, in a way that no solver and no order of the input can change:
 * those that cost demand least, and among them the lowest for each price in turn.
 */
export async function choosePrices(
  problem: Problem,
  solved: SolvedDispatch,
  options: RuleOptions,
  run: Run,
  lazy?: LazyConditions,
): Promise<ChosenPrices> {
  const complete = solved.withLimitsReached ? await solved.withLimitsReached(run.withGrace(1)) : solved;
  const { program, rows, x, duals } = complete ?? solved;
  const shifted = (shift: Shift): Prices => pricesAt(problem, rows, (row) => duals[row] + shift(row));
  let isUnique: ChosenPrices["isUnique"];
  const unchosen = (shift: Shift): ChosenPrices => {
    const cause = run.stopReason ? `the ${run.stopReason} came first` : "its linear programs failed";
    const missing = options.ranges ? "there are no ranges and no choice" : "there is no choice";
    return {
      prices: shifted(shift),
      isUnique,
      whyUnknown: isUnique ? undefined : cause,
      warnings: [`The prices are valid, but ${missing} among equally valid ones: ${cause}.`],
    };
  };
  if (!complete || (run.stopReason && program.cost.length > QUICK_VARIABLES)) return unchosen(() => 0);
  const first = shifted(() => 0);
  const largestMove = (shift: Shift): number => largestPriceMove(problem, rows, shift);
  const face = complete.hasUniqueDuals
    ? undefined
    : await openDualFace(program, x, duals, largestMove, priceUnit(problem));
  if (face === undefined)
    return {
      prices: first,
      isUnique: problem.requirements.table(() => true),
      ranges: options.ranges ? { low: first, high: first } : undefined,
    };
  const valid = new ValidPrices(face, run, lazy);
  try {
    // Few duals can move, and only the prices that are made of those need a form.
    valid.open = pricedRows(rows)
      .filter((row) => face.canShift(row))
      .map((row) => ({ rows: [row], values: [1] }));
    await valid.dropUnique();
    const movable = new Set(valid.open.map((form) => form.rows[0]));
    const open = openPrices(problem, rows, first, movable);
    valid.open = [...open.keys()];
    if (valid.open.some((form) => form.rows.length > 1)) await valid.dropUnique();
    const unique = problem.requirements.table(() => true);
    for (const [r, t] of valid.open.flatMap((form) => open.get(form)?.places ?? [])) unique[r][t] = false;
    isUnique = unique;
    const [low, high] = options.ranges ? [await ends(valid, -1), await ends(valid, 1)] : [];
    await payLeast(valid, open);
    await pinInTurn(valid, open);
    const prices = shifted(valid.point);
    // The choice and the ends come from different solves, whose tolerances must not leave it outside its range.
    const range = (shifts: ReadonlyMap<Form, number>, outer: (a: number, b: number) => number): Prices => {
      const table = prices.map((series) => [...series]);
      for (const [form, shift] of shifts) {
        for (const [r, t] of open.get(form)?.places ?? []) {
          const least = problem.requirements.all[r].isBalance ? -Infinity : 0;
          table[r][t] = outer(table[r][t], Math.max(least, first[r][t] + shift));
        }
      }
      return table;
    };
    return {
      prices,
      isUnique,
      ranges: low && high && { low: range(low, Math.min), high: range(high, Math.max) },
    };
  } catch (error) {
    if (!(error instanceof SearchEnded)) throw error;
    return unchosen(valid.point);
  } finally {
    face.dispose();
  }
}

function largestPriceMove(problem: Problem, rows: PriceRows, shift: Shift): number {
  const moving = new Set(pricedRows(rows).filter((row) => Math.abs(shift(row)) > NO_DUAL));
  if (moving.size === 0) return 0;
  const formOf = entryForms(problem, rows, (row) => moving.has(row));
  let most = 0;
  rows.own.forEach((series, r) =>
    series.forEach((_, t) => (most = Math.max(most, Math.abs(valueOf(formOf(r, t), shift))))),
  );
  return most;
}

/** Prices that move as one. */
interface OpenPrice {
  /** Each as a requirement and a period. */
  readonly places: [number, number][];
  /** The value of the first, before any shift. */
  readonly start: number;
  /** What demand buys at them all. */
  quantityMw: number;
}

/** The prices that hold a movable dual: by period, energy by bus number and then reserve by zone name. */
function openPrices(
  problem: Problem,
  rows: PriceRows,
  start: Prices,
  movable: ReadonlySet<Row>,
): Map<Form, OpenPrice> {
  const open = new Map<Form, OpenPrice>();
  if (movable.size === 0) return open;
  const { all } = problem.requirements;
  const compare = (a: number | string, b: number | string): number => (a < b ? -1 : a > b ? 1 : 0);
  const order = [...all.keys()].sort(
    (a, b) => compare(all[a].kind, all[b].kind) || compare(all[a].id, all[b].id),
  );
  const formOf = entryForms(problem, rows, (row) => movable.has(row));
  const known = new Map<string, OpenPrice>();
  for (let t = 0; t < problem.timeline.periods; t++) {
    for (const r of order) {
      const form = formOf(r, t);
      if (form.rows.length === 0) continue;
      const key = `${form.rows} ${form.values.map((value) => Math.round(value / SAME_FACTOR))}`;
      const price = known.get(key) ?? { places: [], start: start[r][t], quantityMw: 0 };
      if (!known.has(key)) open.set(form, price);
      known.set(key, price);
      price.places.push([r, t]);
      price.quantityMw += all[r].quantityMw[t];
    }
  }
  return open;
}

async function ends(valid: ValidPrices, side: 1 | -1): Promise<Map<Form, number>> {
  const found = new Map<Form, number>();
  for (const price of valid.open) {
    const end = await valid.extreme(price, side);
    found.set(price, end ? valueOf(price, end) : side * Infinity);
  }
  return found;
}

/** Where the payment has no least value, the prices that let it fall are first pinned, each in turn. */
async function payLeast(valid: ValidPrices, open: ReadonlyMap<Form, OpenPrice>): Promise<void> {
  const quantityOf = (price: Form): number => open.get(price)?.quantityMw ?? 0;
  const paid = valid.open.filter((price) => quantityOf(price) !== 0);
  if (paid.length === 0) return;
  const largest = paid.reduce((most, price) => Math.max(most, Math.abs(quantityOf(price))), 0);
  const payment = sumOfForms(paid, (k) => quantityOf(paid[k]) / largest);
  let cheapest = await valid.minimize(payment);
  for (let k = 0; cheapest === undefined && k < paid.length; k++) {
    if (await valid.extreme(paid[k], quantityOf(paid[k]) > 0 ? -1 : 1)) continue;
    await pinAtEnd(valid, paid[k], open);
    cheapest = await valid.minimize(payment);
  }
  if (cheapest) valid.settle(payment, cheapest);
}

async function pinInTurn(valid: ValidPrices, open: ReadonlyMap<Form, OpenPrice>): Promise<void> {
  // One pin often settles many prices, but finding out costs several programs. So pins come in batches while it does not.
  for (let pins = 1; valid.open.length > 0;) {
    const before = valid.open.length;
    if (before > 2) await valid.dropUnique();
    const isFruitful = before - valid.open.length > pins;
    for (const price of valid.open.slice(0, pins)) await pinAtEnd(valid, price, open);
    if (!isFruitful) pins *= 2;
  }
}

/** At its low end, or else at its high end, or else at 0. */
async function pinAtEnd(valid: ValidPrices, price: Form, open: ReadonlyMap<Form, OpenPrice>): Promise<void> {
  const end = (await valid.extreme(price, -1)) ?? (await valid.extreme(price, 1));
  await valid.pin(price, end ?? -(open.get(price)?.start ?? 0));
}
