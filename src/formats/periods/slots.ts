import { quote } from "../../core/wording.js";
import type { Row } from "../text/row.js";
import { DAY_MINUTES, type DateOrder, type Stamp, dayText, minuteText, readStamp } from "./stamps.js";

/** A period, and the rows that belong to it. */
export interface Slot extends Stamp {
  readonly label: string;
  /** Positions among the table's rows, rising. */
  readonly rows: readonly number[];
}

/** The rows whose cells under `date` and `period` are the same. */
interface Group {
  readonly row: Row;
  readonly rows: number[];
}

/** Minutes since 1970, or the number of the period within its day. */
export function instantOf({ day = 0, minute = 0, offset = 0, count }: Stamp): number {
  // Above any number that a period may have.
  return count === undefined ? day * DAY_MINUTES + minute - offset : day * 1e6 + count;
}

/** The periods that rows name under `columns`, which are "date", "period" or both, in the order of time. */
export function slotsOf(rows: readonly Row[], columns: readonly string[], order?: DateOrder): Slot[] {
  const groups = new Map<string, Group>();
  rows.forEach((row, k) => {
    const key =
      columns.length === 1 ? row.text(columns[0]) : columns.map((column) => row.text(column)).join(" ");
    const group = groups.get(key);
    if (group) group.rows.push(k);
    else groups.set(key, { row, rows: [k] });
  });
  const all = [...groups.values()];
  const { stamps, writtenDay } = readInOrder(all, columns, order);
  const [first] = stamps;
  const odd = stamps.findIndex((stamp) => kindOf(stamp) !== kindOf(first));
  if (odd >= 0) {
    const [column] = columns.slice(-1);
    const [cell, model] = [all[odd], all[0]].map(({ row }) => quote(row.text(column)));
    throw all[odd].row.error(column, `${cell} is not written like ${model} in line ${all[0].row.line}`);
  }
  // A spreadsheet gives a date the time 00:00.
  const hasTimes = stamps.some(({ minute }) => (stamps.length > 1 ? minute : minute !== undefined));
  const slots = new Map<string, Slot>();
  pastMidnight(stamps).forEach((stamp, k) => {
    const key = `${instantOf(stamp)} ${stamp.isRepeat ?? false}`;
    const twin = slots.get(key);
    const label = labelOf(stamps[k], hasTimes, writtenDay);
    const own = twin ? [...twin.rows, ...all[k].rows].sort((a, b) => a - b) : all[k].rows;
    slots.set(key, { ...stamp, label, ...twin, rows: own });
  });
  const rank = (slot: Slot): number => instantOf(slot) + (slot.isRepeat ? 0.5 : 0);
  return [...slots.values()].sort((a, b) => rank(a) - rank(b));
}

function kindOf({ day, count, offset }: Stamp): string {
  return [day, count, offset].map((part) => part === undefined).join();
}

/** Times without a date that pass midnight once, as from 01:00 to 00:00, keep the order of the file. */
function pastMidnight(stamps: readonly Stamp[]): readonly Stamp[] {
  if (stamps[0].day !== undefined || stamps[0].minute === undefined) return stamps;
  const at = stamps.map(instantOf);
  const falls = [...at.keys()].filter((k) => k > 0 && at[k] < at[k - 1]);
  const leaps = at.slice(1).map((next, k) => (next - at[k] + DAY_MINUTES) % DAY_MINUTES);
  if (falls.length !== 1 || leaps.some((leap) => leap !== leaps[0] || leap >= DAY_MINUTES / 2)) return stamps;
  return stamps.map((stamp, k) =>
    k < falls[0] ? stamp : { ...stamp, minute: (stamp.minute ?? 0) + DAY_MINUTES },
  );
}

/**
 * Where 01/02/2031 can be read both ways, the reading holds in which the days follow each other. A single such
 * day needs no reading, and keeps its spelling.
 */
function readInOrder(
  groups: readonly Group[],
  columns: readonly string[],
  order: DateOrder | undefined,
): { stamps: Stamp[]; writtenDay?: string } {
  const orders: DateOrder[] = order ? [order] : ["day-first", "month-first"];
  const readings = orders.map((each) => groups.map(({ row }) => stampOf(row, columns, each)));
  const whole = readings.filter((stamps): stamps is Stamp[] =>
    stamps.every((stamp) => typeof stamp !== "string"),
  );
  if (whole.length === 0) {
    const at = readings.map((stamps) => stamps.findIndex((stamp) => typeof stamp === "string"));
    const k = Math.max(...at);
    throw unreadable(groups[k].row, String(readings[at.indexOf(k)][k]));
  }
  const differs = whole.length > 1 ? whole[0].findIndex(({ day }, k) => day !== whole[1][k].day) : -1;
  if (differs < 0) return { stamps: whole[0] };
  const days = whole.map((stamps) => [...new Set(stamps.map(({ day = 0 }) => day))].sort((a, b) => a - b));
  const { row } = groups[differs];
  const [written] = row.text(columns[0]).split(/[\sT]/);
  if (days[0].length === 1) return { stamps: whole[0], writtenDay: written };
  const running = days.findIndex((list) => list[list.length - 1] - list[0] === list.length - 1);
  if (running >= 0) return { stamps: whole[running] };
  throw row.error(
    columns[0],
    `${quote(written)} is ambiguous: write dates as ${dayText(whole[0][differs].day ?? 0)}`,
  );
}

/** A row's stamp, or else the column that cannot be read. */
function stampOf(row: Row, columns: readonly string[], order: DateOrder): Stamp | string {
  const read = (column: string): Stamp | undefined => {
    const cell = row.text(column);
    const stamp = readStamp(cell, order);
    if (stamp || column === "date" || !/^\d[\d\s'’]*(?:[.,]\d+)?$/.test(cell)) return stamp;
    const count = row.number(column);
    return Number.isInteger(count) && count < 1e6 ? { count } : undefined;
  };
  const [first, second] = columns.map(read);
  if (!first || (columns[0] === "date" && first.day === undefined)) return columns[0];
  if (columns.length === 1) return first;
  return second ? { day: first.day, ...second } : columns[1];
}

function unreadable(row: Row, column: string): Error {
  const kinds =
    column === "date" ? "date such as 2031-03-04" : "period: write a number, 07:30 or 2031-03-04 07:30";
  return row.error(
    column,
    `${quote(row.text(column))} is no ${kinds}. --columns ${column}= ignores the column`,
  );
}

function labelOf(stamp: Stamp, hasTimes: boolean, writtenDay: string | undefined): string {
  const { day, minute = 0, offset, count, isRepeat } = stamp;
  const date = day === undefined ? [] : [writtenDay ?? dayText(day)];
  const zone = offset === undefined ? "" : `${offset < 0 ? "-" : "+"}${minuteText(Math.abs(offset))}`;
  const number = `${day === undefined ? "" : "#"}${count}${isRepeat ? REPEATED : ""}`;
  const within = count !== undefined ? [number] : hasTimes ? [minuteText(minute) + zone] : [];
  return [...date, ...within].join(" ");
}

/** Ends the label of the second pass of an hour. */
export const REPEATED = " again";
