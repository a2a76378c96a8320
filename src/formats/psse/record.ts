import { InputError, type InputPlace } from "../../core/input-error.js";
import { quote } from "../../core/wording.js";
import type { Layout } from "./layouts.js";

export interface RawLine {
  readonly file: string | undefined;
  readonly line: number;
  readonly text: string;
}

/** A value in either kind of quotes or in none, then the comma after it, if there is one. */
const FIELD = /\s*(?:'([^']*)'|"([^"]*)"|([^\s,/'"]*))\s*(,?)/y;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
/** A name such as 'O'HARE' or 'MILLERS' END', which some programs write. It ends at the quote before a comma. */
const NAME_WITH_APOSTROPHE = /\s*'(.{1,80}?)'\s*(?:,|$|(?=\/))/y;
/** What follows a name that has ended, in a line whose values are separated by spaces. */
const ONLY_SPACED_VALUES = /^(?:[\s,]+(?:'[^']*'|[^\s,']+))*[\s,]*$/;
const MOST_FIELDS = 64;

/** Commas or spaces separate values, a value may be left empty, and "/" starts a comment. */
export function splitFields({ text, file, line }: RawLine): string[] {
  const fields: string[] = [];
  for (let at = 0; at < text.length && text[at] !== "/" && fields.length < MOST_FIELDS;) {
    FIELD.lastIndex = NAME_WITH_APOSTROPHE.lastIndex = at;
    const [match = "", single, double, bare, comma] = FIELD.exec(text) ?? [];
    const end = at + match.length;
    const runsOn = single !== undefined && comma === "" && end < text.length && text[end] !== "/";
    const longer = runsOn ? NAME_WITH_APOSTROPHE.exec(text) : null;
    const name = longer && !ONLY_SPACED_VALUES.test(longer[0].slice(match.trimEnd().length)) ? longer : null;
    if (bare === "" && comma === "") {
      if (/['"]/.test(text.charAt(end))) throw new InputError("a quote is never closed", { file, line });
      break;
    }
    fields.push((name?.[1] ?? single ?? double ?? bare).trim());
    at = name ? at + name[0].length : end;
  }
  return fields;
}

export function numberIn(text: string, { file, line }: RawLine, field?: string): number {
  const value = NUMBER.test(text) ? Number(text.replace(/d/i, "e")) + 0 : NaN;
  if (!Number.isFinite(value)) throw new InputError(`${quote(text)} is not a number`, { file, line, field });
  return value;
}

/** One line of a RAW file, read by the names of its fields. */
export class RawRecord {
  readonly fields: readonly string[];

  constructor(
    readonly source: RawLine,
    private readonly layout: Layout,
  ) {
    this.fields = splitFields(source);
  }

  place(field?: string): InputPlace {
    return { file: this.source.file, line: this.source.line, field };
  }

  error(field: string, reason: string): InputError {
    return new InputError(reason, this.place(field));
  }

  /** Empty where it is left out. */
  text(field: string): string {
    return this.fields[this.layout.get(field) ?? MOST_FIELDS] ?? "";
  }

  /** Without a default the field is required. */
  number(field: string, fallback?: number): number {
    const text = this.text(field);
    if (text === "" && fallback !== undefined) return fallback;
    if (text === "") throw this.error(field, "is missing: is the line cut short?");
    return numberIn(text, this.source, field);
  }

  /** A whole number from `least` to `most`. */
  code(field: string, fallback: number, least: number, most: number): number {
    const value = this.number(field, fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.error(field, `must be a whole number from ${least} to ${most}, not ${value}`);
  }

  /** A status, which is 1 where it is left out. */
  isOn(field: string): boolean {
    return this.code(field, 1, 0, 1) === 1;
  }
}
