// Numbers are formatted here and not by Intl, whose first use costs more than clearing a small market.

type Figure = number | null | undefined;

/** Stands for an absent or infinite number. */
export const ABSENT: string = "–";

/** `1,234.50`, and never a negative zero. */
export function formatNumber(value: Figure, digits: number = 2): string {
  if (typeof value !== "number" || !Number.isFinite(value)) return ABSENT;
  if (Math.abs(value) >= 1e15) return value.toExponential(4);
  const [whole, fraction] = Math.abs(value).toFixed(digits).split(".");
  const text = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction === undefined ? "" : `.${fraction}`);
  return value < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}

/** The number that `formatNumber` shows. */
export function rounded(value: number, digits: number): number {
  return Number(value.toFixed(digits)) + 0;
}

/** Seven digits, for a number of any size. */
export function formatSignificant(value: number | null): string {
  return value === null ? ABSENT : String(Number(value.toPrecision(7)));
}

/** `$1,234.50` or `-$3.00`. */
export function formatMoney(value: Figure, digits: number = 2): string {
  return formatNumber(value, digits).replace(/^-?(?=\d)/, (sign) => `${sign}$`);
}

/** `0.12%`, of a value that is already in percent. */
export function formatPercent(value: Figure, digits: number = 2): string {
  const text = formatNumber(value, digits);
  return text === ABSENT ? text : `${text}%`;
}

/** `1 bus`, `2,000 buses`. */
export function formatCount(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${formatNumber(count, 0)} ${count === 1 ? singular : plural}`;
}

/** A cell for a person. Without `digits` a number is a label, with no separators. */
export function formatCell(cell: string | boolean | Figure, digits?: number): string {
  if (typeof cell === "string") return printable(cell);
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  if (digits !== undefined || typeof cell !== "number" || !Number.isFinite(cell))
    return formatNumber(cell, digits);
  return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(8)));
}

// eslint-disable-next-line no-control-regex -- finding them is the point
const CONTROL = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Spells out control characters, so that a name cannot move the cursor, break a line or reverse the text. */
export function printable(text: string): string {
  return text.replace(CONTROL, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Cuts the middle out of a long name, as its end often tells it from its neighbours: "unit#12". */
export function shorten(text: string, length: number): string {
  const letters = [...text];
  if (letters.length <= length) return text;
  const tail = Math.floor((length - 1) / 2);
  return `${letters.slice(0, length - 1 - tail).join("")}…${letters.slice(-tail).join("")}`;
}
