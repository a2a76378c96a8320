// The library reads an error, or a formula that was never calculated, as an empty cell, and 40% as 0.4. Each would
// be misread in silence, so they are rewritten first as the text that a CSV file of the sheet would hold.
import { tidy } from "../columns/measures.js";

const CELL = /<((?:\w{1,20}:)?)c\s([^<>]*?)(?<!\/)>((?:[^<]*<(?!\/?\1c[\s>])){0,200}[^<]*)<\/\1c>/g;
const FILLED_CELL = /\sr\s*=\s*["']([A-Za-z]+)(\d+)[^<>]{0,200}(?<!\/)>/g;
const VALUE = /<(?:\w{1,20}:)?v(?:\s[^<>]*)?>([^<]+)</;
const FORMULA = /<(?:\w{1,20}:)?f[\s>/]/;
/** The formats "0%" and "0.00%" of ECMA-376, part 1, 18.8.30. */
const PERCENT_FORMATS = ["9", "10"];

export const UNCALCULATED = "#UNCALCULATED";

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`(?:^|\\s)${name}=(["'])(.*?)\\1`).exec(tag)?.[2];
}

function tagsOf(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w{1,20}:)?${name}\\s[^<>]*>`, "g")) ?? [];
}

/** The numbers of the cell styles that show a percentage. */
export function percentStyles(styles: string): Set<string> {
  const isPercent = (tag: string): boolean =>
    /%/.test(attribute(tag, "formatCode")?.replace(/&quot;[^&]*&quot;|\\./g, "") ?? "");
  const own = tagsOf(styles, "numFmt").filter(isPercent);
  const formats = new Set([...PERCENT_FORMATS, ...own.map((tag) => attribute(tag, "numFmtId"))]);
  const ofCells = (styles.split(/cellXfs\b/)[1] ?? "").match(/<(?:\w{1,20}:)?xf\b[^<>]*>/g) ?? [];
  return new Set(
    ofCells.flatMap((tag, k) => (formats.has(attribute(tag, "numFmtId") ?? "0") ? String(k) : [])),
  );
}

export interface MendedSheet {
  readonly xml: string;
  /** The last row that is mentioned, and the rectangle that the filled cells span. */
  readonly rows: number;
  readonly cells: number;
  /** Formulas whose stored value is 0. */
  readonly zeros: number;
}

export function mendSheet(sheet: string, percents: ReadonlySet<string>): MendedSheet {
  let [rows, height, width, zeros] = [0, 0, 0, 0];
  const xml = sheet.replace(CELL, (whole, prefix: string, tag: string, content: string) => {
    const [, letters = "", digits = "0"] = /(?:^|\s)r=["']([A-Z]+)(\d+)/.exec(tag) ?? [];
    const type = /(?:^|\s)t=["'](\w+)/.exec(tag)?.[1] ?? "n";
    const value = VALUE.exec(content)?.[1];
    const asText = (text: string): string =>
      `<${prefix}c r="${letters}${digits}" t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    if (type === "e") return asText(value ?? "#N/A");
    if (FORMULA.test(content)) {
      // A formula whose result is empty text stores an empty value.
      if (value === undefined && !(type === "str" && /v\s*\/?>/.test(content))) return asText(UNCALCULATED);
      if (value === "0") zeros++;
    }
    const isPercent =
      type === "n" && value !== undefined && percents.size > 0 && percents.has(attribute(tag, "s") ?? "0");
    return isPercent ? asText(`${numberText(tidy(100 * Number(value)))}%`) : whole;
  });
  for (const [, letters, digits] of sheet.matchAll(FILLED_CELL)) {
    const column = [...letters].reduce((before, letter) => 26 * before + letter.charCodeAt(0) - 64, 0);
    [height, width] = [Math.max(height, Number(digits)), Math.max(width, column)];
  }
  for (const [, digits] of sheet.matchAll(/\sr\s*=\s*["'][A-Z]*([^"'<>]{1,30})/g)) {
    rows = Math.max(rows, Number.isNaN(Number(digits)) ? Infinity : Number(digits));
  }
  return { xml, rows, cells: height * width, zeros };
}

/** With a fourth decimal where there are three, since "1.250" might be read as thousands. */
export function numberText(value: number): string {
  return String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0");
}
