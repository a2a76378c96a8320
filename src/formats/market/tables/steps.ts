import { listed, nameKey, quote } from "../../../core/wording.js";
import type { Row } from "../../text/row.js";
import type { Layout } from "./layout.js";
import { SIDE_WORDS } from "./offer-columns.js";
import type { OfferTable } from "./offer-table.js";

export type Side = "sell" | "buy";

/** So many MW more, at this price. */
export interface Step {
  readonly mw: number;
  readonly price: number;
  readonly row: Row;
}

/** What one unit offers in one period, in merit order. */
export interface Offer {
  readonly rows: readonly Row[];
  readonly steps: readonly Step[];
}

/** The offers under one name, side and bus. Several in one period are as many units. */
export interface Bidder {
  readonly name: string | undefined;
  readonly side: Side;
  readonly bus: string | undefined;
  readonly byPeriod: Map<number, Offer[]>;
}

/** Differences of cumulative volumes are rounded to a milliwatt, which removes their binary noise. */
const MW_DIGITS = 1e9;

/** Reads the side of a row, in a layout's words or the usual ones. */
export function sideReader(words: Layout["sides"] = SIDE_WORDS): (row: Row) => Side {
  const key = (word: string): string => nameKey(word) || word;
  const sides = new Map(
    (["sell", "buy"] as const).flatMap((side) => words[side].map((word) => [key(word), side])),
  );
  return (row) => {
    const cell = row.optionalText("side");
    const side = cell === undefined ? "sell" : (sides.get(cell) ?? sides.get(key(cell)));
    if (side) return side;
    throw row.error("side", `must be ${words.sell[0]} or ${words.buy[0]}, not ${quote(String(cell))}`);
  };
}

/** Gathers the rows of a table, long or wide, into each bidder's offers. */
export function readBidders(table: OfferTable): Bidder[] {
  const { rows, timeline } = table;
  const numbers = table.stepNumbers();
  const sideColumns = (["sell", "buy"] as const).filter((side) => table.has(`${side}_mw`));
  const sideOf = sideReader(table.layout.sides);
  const isCumulative = readsCumulative(table);
  const needsName = !table.hasLayout && rows.some((row) => row.optionalText("name") !== undefined);
  const periodOf = new Int32Array(rows.length);
  timeline?.slots.forEach((slot, period) => slot.rows.forEach((k) => (periodOf[k] = period)));

  const bidders = new Map<string, Bidder>();
  const add = (row: Row, period: number, side: Side, steps: Step[]): void => {
    const [name, bus] = [needsName ? row.text("name") : row.optionalText("name"), row.optionalText("bus")];
    const key = `${side}\0${bus ?? ""}\0${name ?? ""}`;
    const bidder = bidders.get(key) ?? { name, side, bus, byPeriod: new Map<number, Offer[]>() };
    const offers = bidder.byPeriod.get(period) ?? [];
    offers.push({ rows: [row], steps });
    if (offers.length === 1) bidders.set(key, bidder).get(key)?.byPeriod.set(period, offers);
  };
  rows.forEach((row, k) => {
    for (const side of numbers.length === 0 ? sideColumns : []) {
      const isFilled = table.optionalNumber(row, `${side}_mw`) !== undefined;
      if (isFilled) add(row, periodOf[k], side, [stepOf(table, row, `${side}_mw`, "marginal_cost")]);
    }
    if (numbers.length === 0 && sideColumns.length > 0) return;
    const side = sideOf(row);
    if (numbers.length === 0)
      return add(row, periodOf[k], side, [stepOf(table, row, "max_mw", "marginal_cost")]);
    const steps = wideSteps(table, row, numbers);
    add(row, periodOf[k], side, isCumulative ? increments(steps, side) : inMeritOrder(steps, side));
  });
  if (numbers.length > 0) return [...bidders.values()];
  for (const bidder of bidders.values()) {
    for (const [period, offers] of bidder.byPeriod) {
      bidder.byPeriod.set(period, joinRows(table, bidder, offers, isCumulative));
    }
  }
  return [...bidders.values()];
}

function readsCumulative({ layout, named }: OfferTable): boolean {
  return layout.cumulative ?? [...named.matches.values()].some(({ isCumulative }) => isCumulative);
}

function stepOf(table: OfferTable, row: Row, volume: string, price: string): Step {
  const mw = table.number(row, volume);
  if (mw < 0)
    throw row.error(volume, `must be 0 or more, not ${mw}; a purchase is a row with the side "buy"`);
  const lossFactor = table.optionalNumber(row, "loss_factor") ?? 1;
  if (!(lossFactor > 0 && lossFactor < Infinity)) throw row.error("loss_factor", "must be above 0");
  return { mw, price: table.number(row, price) / lossFactor, row };
}

/** A step without MW needs no price, and a price without MW is a band that is not used. */
function wideSteps(table: OfferTable, row: Row, numbers: readonly number[]): Step[] {
  const used = numbers.filter((number) => table.optionalNumber(row, `mw${number}`));
  return used.map((number) => stepOf(table, row, `mw${number}`, `price${number}`));
}

/** A named unit's rows are one offer if they are numbered as steps, or are the points of a curve. */
function joinRows(
  table: OfferTable,
  { name, side }: Bidder,
  offers: Offer[],
  isCumulative: boolean,
): Offer[] {
  const isJoined = name !== undefined && (isCumulative || table.has("step"));
  if (!isJoined && !isCumulative) return offers;
  const given = offers.flatMap(({ steps }) => steps);
  const steps = isCumulative ? increments(given, side) : inMeritOrder(byNumber(given), side);
  if (isJoined) return [{ rows: given.map(({ row }) => row), steps }];
  return steps.map((step) => ({ rows: [step.row], steps: [step] }));
}

function byNumber(steps: readonly Step[]): Step[] {
  const label = ({ row }: Step): string => row.optionalText("step") ?? "";
  const number = (step: Step): number => Number(/\d+/.exec(label(step))?.[0] ?? 0);
  const twice = steps.findLast((step, k) => steps.findIndex((other) => label(other) === label(step)) < k);
  if (twice) throw twice.row.error("step", `this unit has a step ${quote(label(twice))} already`);
  return steps.toSorted((a, b) => number(a) - number(b));
}

/** A seller's later steps may not be cheaper. Bids come in either order: AEMO lists a load's from the lowest. */
function inMeritOrder(given: readonly Step[], side: Side): Step[] {
  const steps = given.filter(({ mw }) => mw > 0);
  if (side === "buy") return steps.sort((a, b) => b.price - a.price);
  const fall = steps.findIndex(({ price }, k) => k > 0 && price < steps[k - 1].price);
  if (fall < 0) return steps;
  const reason = `a seller's steps must not fall in price, but ${steps[fall].price} follows ${steps[fall - 1].price}`;
  throw steps[fall].row.error(undefined, reason);
}

/** The steps of a curve whose points say how much is sold at a price or below, or bought at it or above. */
function increments(points: readonly Step[], side: Side): Step[] {
  const sign = side === "sell" ? 1 : -1;
  const sorted = points.toSorted((a, b) => sign * (a.price - b.price) || a.mw - b.mw);
  return sorted.flatMap((point, k) => {
    const before = sorted[k - 1]?.mw ?? 0;
    if (point.mw >= before) {
      return point.mw === before
        ? []
        : [{ ...point, mw: Math.round((point.mw - before) * MW_DIGITS) / MW_DIGITS }];
    }
    const fall = `${before} MW at a price of ${sorted[k - 1].price} to ${point.mw} MW at ${point.price}`;
    throw point.row.error(undefined, `a cumulative curve to ${side} cannot fall, from ${fall}`);
  });
}

/** Steps side by side whose MW rise in every row may be a curve. */
export function cumulativeWarnings(table: OfferTable, bidders: readonly Bidder[]): string[] {
  const numbers = table.stepNumbers();
  if (numbers.length < 2 || table.layout.cumulative !== undefined || readsCumulative(table)) return [];
  const sold = bidders
    .filter(({ side }) => side === "sell")
    .flatMap(({ byPeriod }) => [...byPeriod.values()].flat());
  const stacks = sold.map(({ steps }) => steps).filter((steps) => steps.length > 1);
  const rises = (steps: readonly Step[]): boolean =>
    steps.every(({ mw }, k) => k === 0 || mw > steps[k - 1].mw);
  if (stacks.length === 0 || !stacks.every(rises)) return [];
  const headings = listed(
    numbers.map((number) => quote(table.named.headingOf(`mw${number}`))),
    3,
  );
  return [
    `${headings} are added up as increments, though they rise in every row. For curves, give --layout cumulative.`,
  ];
}
