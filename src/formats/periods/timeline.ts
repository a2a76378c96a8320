import { checkLimit, limits } from "../../core/limits.js";
import { finding } from "../../core/wording.js";
import type { Row } from "../text/row.js";
import type { Table } from "../text/table.js";
import { mayPrecedeChange, splitRepeatedHours } from "./clock-change.js";
import { type Slot, instantOf, slotsOf } from "./slots.js";
import { DAY_MINUTES, type DateOrder, clocksMayChange } from "./stamps.js";

/** The periods of a table. */
export interface Timeline {
  /** In the order of time. */
  readonly slots: readonly Slot[];
  /** Their length, where the table or the caller tells. */
  readonly minutes?: number;
  /** None where the periods are just numbered from 1. */
  readonly labels?: readonly string[];
  readonly warnings: readonly string[];
}

export interface TimelineOptions {
  /** The length of a period, if it is known. Periods may then lie apart. */
  readonly minutes?: number;
  readonly dateOrder?: DateOrder;
  /** Whose row it is. Without it, all rows are one series. */
  seriesOf?(row: Row): string;
}

/** The periods that the columns "date" and "period" name, if a table has either. */
export function readTimeline(table: Table, options: TimelineOptions): Timeline | undefined {
  const { rows } = table;
  const columns = ["date", "period"].filter((column) => table.has(column));
  if (columns.length === 0) return undefined;
  const named = slotsOf(rows, columns, options.dateOrder);
  checkLimit(named.length, limits.periods, "periods", table.place);
  const minutes = options.minutes ?? lengthOf(named);
  const slots = splitRepeatedHours(named, minutes ?? 60, rows, options.seriesOf ?? (() => ""));
  const [changes, gaps]: Slot[][] = [[], []];
  slots.slice(1).forEach((slot, k) => {
    const link = linkBetween(slots[k], slot, minutes ?? 60);
    const fail = (reason: string): never => {
      throw rows[slot.rows[0]].error(columns.at(-1), reason);
    };
    if (link === "clock change") changes.push(slot);
    if (link === "overlap")
      fail(`${slot.label} is less than a period of ${minutes} minutes after ${slots[k].label}`);
    if (link === "other offset")
      fail(`the offset from UTC changes at ${slot.label}: write a range as 00:00 - 01:00`);
    if (link !== "gap") return;
    if (options.minutes === undefined)
      fail(`${missingAfter(slots[k])}; with --period-minutes, periods may lie apart`);
    gaps.push(slot);
  });
  const labels = slots.map(({ label }) => label);
  return {
    slots,
    minutes,
    labels: labels.every((label, k) => label === String(k + 1)) ? undefined : labels,
    warnings: [
      ...finding("The clocks are taken to change just before", changes, ({ label }) => label),
      ...finding(
        "Periods are cleared as if they were adjacent, though time is missing before",
        gaps,
        ({ label }) => label,
      ),
    ],
  };
}

/** The least distance between stamps. Of periods that are numbered within a day, what fills the day. */
function lengthOf(slots: readonly Slot[]): number | undefined {
  const [first] = slots;
  if (first.length !== undefined) return first.length;
  if (first.count === undefined) {
    const steps = slots.slice(1).map((slot, k) => instantOf(slot) - instantOf(slots[k]));
    return steps.length > 0 ? Math.min(...steps) : undefined;
  }
  const count = slots.filter(({ day }) => day !== undefined && day === first.day).length;
  return [30, 15, 10, 5].find((minutes) => [-60, 0, 60].includes(count * minutes - DAY_MINUTES));
}

type Link = "next" | "clock change" | "gap" | "overlap" | "other offset";

function linkBetween(before: Slot, slot: Slot, minutes: number): Link {
  if (slot.isRepeat && !before.isRepeat) return "clock change";
  const isCounted = slot.count !== undefined;
  const days = (slot.day ?? 0) - (before.day ?? 0);
  if (isCounted && days > 0) {
    const { count = 0 } = before;
    const isDayOver = (count + 1) * minutes >= DAY_MINUTES - 60;
    return days === 1 && (slot.count === count + 1 || (isDayOver && Number(slot.count) <= 1))
      ? "next"
      : "gap";
  }
  // "2031-03-04 00:00-01:00" may be meant as a range.
  const isWestward = Number(slot.offset) < 0 && slot.offset !== before.offset;
  if (isWestward && !clocksMayChange(slot.day, slot.minute ?? 0)) return "other offset";
  const distance = (instantOf(slot) - instantOf(before)) * (isCounted ? minutes : 1);
  if (distance <= minutes) return distance === minutes ? "next" : "overlap";
  return distance === minutes + 60 && mayPrecedeChange(before, minutes) ? "clock change" : "gap";
}

function missingAfter({ count, day, label }: Slot): string {
  return count !== undefined && day === undefined
    ? `period ${count + 1} is missing`
    : `the period after ${label} is missing`;
}
