import { CsvError, parse } from "#csv-parse";
import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";

export interface TextRecord {
  /** Where it starts. */
  readonly line: number;
  /** Without their quotes and the spaces around them. */
  readonly cells: readonly string[];
}

/** Where a table starts in its file, and what separates its cells. */
export interface Heading {
  readonly offset: number;
  readonly line: number;
  readonly delimiter: string;
}

/** A semicolon is first, so that in a table of one column a comma is a decimal mark. */
const DELIMITERS = [";", ",", "\t", "|"];
/** The start of a line, in characters and in cells, is enough to tell whether it is the header. */
const LONGEST_HEADER = 10_000;
const MOST_NAMES_SCORED = 200;
const MOST_TITLE_LINES = 100;
export const MOST_COLUMNS = 100_000;

/**
 * Finds the header: the first of the opening lines, and the delimiter, that give the most known names.
 * Title lines above it and Excel's `sep=;` line thus need no rule of their own.
 */
export function findHeading(text: string, worth: (name: string) => number): Heading {
  let best = { offset: 0, line: 1, delimiter: ",", score: -1 };
  let [offset, line, filled] = [0, 1, 0];
  for (; offset < text.length && filled < MOST_TITLE_LINES && (best.score < 1 || filled < 20); line++) {
    const end = text.indexOf("\n", offset) + 1 || text.length;
    const content = text.slice(offset, Math.min(end, offset + LONGEST_HEADER));
    if (/[^\s,;|"]/.test(content)) {
      filled++;
      for (const delimiter of DELIMITERS) {
        const names = [...new Set(content.split(delimiter, MOST_NAMES_SCORED))];
        const score = names.reduce((sum, name) => sum + worth(name), 0);
        const widens =
          score === best.score && line === best.line && names.length > 1 && !content.includes(best.delimiter);
        if (score > best.score || widens) best = { offset, line, delimiter, score };
      }
    }
    offset = end;
  }
  return best;
}

/** The records from the header on, without the empty ones. */
export function splitRecords(
  text: string,
  { offset, line, delimiter }: Heading,
  file?: string,
): TextRecord[] {
  const body = text.slice(offset);
  checkLimit(occurrences(body, "\n") - 1, limits.rows, "rows", { file, line });
  checkLimit(occurrences(body, delimiter), limits.cells, "cells", { file, line });
  const records: TextRecord[] = [];
  const add = (cells: string[]): null => {
    checkLimit(cells.length, MOST_COLUMNS, "columns", { file, line });
    const record = { line, cells: cells.map((cell) => cell.trim()) };
    if (record.cells.some((cell) => cell !== "")) records.push(record);
    line += cells.reduce((lines, cell) => lines + occurrences(cell, "\n"), 1);
    return null;
  };
  // Without quotes there is nothing to parse, and splitting is several times quicker.
  if (!body.includes('"')) body.split("\n").forEach((content) => add(content.split(delimiter)));
  else {
    try {
      // The parser's own trimming would swallow the empty cells between tabs.
      const trim = delimiter !== "\t";
      parse(body, {
        delimiter,
        record_delimiter: "\n",
        trim,
        relax_column_count: true,
        relax_quotes: true,
        on_record: add,
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const reason =
        error.code === "CSV_QUOTE_NOT_CLOSED"
          ? "a quote is never closed: is the file cut short?"
          : "there is text after a closing quote";
      throw new InputError(reason, { file, line });
    }
  }
  return records;
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
