/** Which of 01/02/2031 is the day. */
export type DateOrder = "day-first" | "month-first";

/** What a cell says of a time. */
export interface Stamp {
  /** Since 1970. */
  readonly day?: number;
  /** Since midnight, on the local clock. */
  readonly minute?: number;
  /** Minutes ahead of UTC. */
  readonly offset?: number;
  /** The number of a period, in place of a time. */
  readonly count?: number;
  /** In minutes, where the cell itself tells. */
  readonly length?: number;
  /** Whether it is marked as the second pass of the hour in which clocks go back: "2B", "02X". */
  readonly isRepeat?: boolean;
}

export const DAY_MINUTES = 1440;
const DAY_MILLISECONDS = 86_400_000;

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const ZONE_HOURS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9 },
    ...{ aest: 10, aedt: 11, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const DATE =
  /^(?:(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?|((?:19|20)\d\d)(\d\d)(\d\d)|(\d\d?|[a-z]{3,9})([-/. ])(\d\d?|[a-z]{3,9}),?\8(\d{4}|\d\d(?![\d:])))/;
const TIME =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,]0+)?)?\s*([ap]m)?\s*(?:\(?([a-z]{1,4})\)?)?(?:([+-])(\d\d):?(\d\d)?)?$/;
const RANGE = /^(.*\d:\d\d.*?)\s+(?:-|–|to)\s+(.*\d:\d\d.*)$|^(\d\d?:\d\d)[-–](\d\d?:\d\d)$/;
const NUMBERED = /^(?:he|h|hr|hour|t|p|sp|period)?[ _]?(\d{1,5})\s*(a|b|x|\*)?$/;
const LONGEST_STAMP = 100;

/** Reads a date, a time, both, a range of them, or a period's number such as "HE 7" and "H1Q1". */
export function readStamp(cell: string, order: DateOrder): Stamp | undefined {
  if (cell.length > LONGEST_STAMP) return undefined;
  const text = cell.toLowerCase();
  const range = RANGE.exec(text);
  if (range) return rangeOf(range[1] ?? range[3], range[2] ?? range[4], order);
  const date = DATE.exec(text);
  if (!date) return timeOf(text) ?? countOf(text);
  const day = dayOf(date, order);
  const rest = text.slice(date[0].length).replace(/^(?:t|,?\s+|_)/, "");
  if (day === undefined || rest === "") return day === undefined ? undefined : { day };
  const time = timeOf(rest.replace(/^(\d\d)(\d\d)(\d\d)?(?=z?$)/, (_, h, m, s = "00") => `${h}:${m}:${s}`));
  const within = time ?? countOf(rest);
  return within && { ...within, day };
}

function rangeOf(from: string, to: string, order: DateOrder): Stamp | undefined {
  const [start, end] = [readStamp(from, order), readStamp(to, order)];
  if (start?.minute === undefined || end?.minute === undefined) return undefined;
  return { ...start, length: (end.minute - start.minute + DAY_MINUTES) % DAY_MINUTES || undefined };
}

function dayOf(match: RegExpExecArray, order: DateOrder): number | undefined {
  const [first, separator, second, last] = match.slice(7);
  if (last === undefined) {
    const [year, month, day] = match.slice(match[1] ? 1 : 4).map(Number);
    return validDay(year, month, day);
  }
  const year = last.length === 4 ? Number(last) : Number(last) + (Number(last) < 70 ? 2000 : 1900);
  const [a, b] = [first, second].map((part) => MONTHS.indexOf(part.slice(0, 3)) + 1);
  if (a > 0 || b > 0) return validDay(year, a || b, Number(a > 0 ? second : first));
  // No country that writes the month first parts its dates with points.
  const isDayFirst = order === "day-first" || separator === ".";
  return validDay(year, Number(isDayFirst ? second : first), Number(isDayFirst ? first : second));
}

function validDay(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isValid = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && year >= 1900;
  return isValid ? date.getTime() / DAY_MILLISECONDS : undefined;
}

function timeOf(text: string): Stamp | undefined {
  const [, hours, minutes, seconds = "0", half, zone, sign, ...ahead] = TIME.exec(text) ?? [];
  if (hours === undefined || Number(minutes) > 59 || Number(seconds) > 0) return undefined;
  if (half !== undefined && Number(hours) > 12) return undefined;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half === "pm" ? 12 : 0);
  const minute = 60 * hour + Number(minutes);
  const zoneHours = zone === undefined ? 0 : ZONE_HOURS.get(zone);
  if (minute > DAY_MINUTES || zoneHours === undefined) return undefined;
  if (sign === undefined) return { minute, offset: zone === undefined ? undefined : 60 * zoneHours };
  return { minute, offset: Number(`${sign}1`) * (60 * Number(ahead[0]) + Number(ahead[1] ?? 0)) + 0 };
}

function countOf(text: string): Stamp | undefined {
  const quarter = /^h(\d\d?)q([1-4])$/.exec(text);
  if (quarter) return { count: 4 * (Number(quarter[1]) - 1) + Number(quarter[2]), length: 15 };
  const hours = /^(\d\d?)\s*[-–]\s*(\d\d?)$/.exec(text);
  if (hours && (Number(hours[1]) + 1) % 24 === Number(hours[2]) % 24) {
    return { minute: 60 * Number(hours[1]), length: 60 };
  }
  const [, digits, mark = "a"] = NUMBERED.exec(text) ?? [];
  return digits === undefined ? undefined : { count: Number(digits), isRepeat: mark !== "a" };
}

/** As "2031-03-04". */
export function dayText(day: number): string {
  return new Date(day * DAY_MILLISECONDS).toISOString().slice(0, 10);
}

/** As "07:30". */
export function minuteText(minute: number): string {
  return [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** Clocks change in the small hours of a Sunday, in March or April and from September to November. */
export function clocksMayChange(day: number | undefined, minute: number): boolean {
  if (day === undefined || minute > 4 * 60) return false;
  const date = new Date(day * DAY_MILLISECONDS);
  return date.getUTCDay() === 0 && [3, 4, 9, 10, 11].includes(date.getUTCMonth() + 1);
}
