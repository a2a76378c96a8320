import { InputError, type InputPlace } from "../../core/input-error.js";
import { didYouMean, nameKey, quote } from "../../core/wording.js";
import { type DecimalMark, readingsOf } from "./numbers.js";

/** What the rows of one table share. */
export interface RowContext {
  readonly file: string | undefined;
  /** The position of a column, or −1. */
  positionOf(column: string): number;
  /** What a message calls a column. */
  headingOf(column: string): string;
  isMissing(cell: string): boolean;
  /** The table's decimal mark, where it is known. */
  decimalMark(): DecimalMark | undefined;
}

/** A column's name, or its position from 0. */
export type Column = string | number;

/** Most cells are such numbers. Only three digits after a point could be thousands. */
const PLAIN = /^-?\d{1,15}(?:\.(?:\d{1,2}|\d{4,20}))?$/;
const FLAGS: ReadonlyMap<string, boolean> = new Map([
  ...["1", "true", "yes", "y", "on"].map((word) => [word, true] as const),
  ...["0", "false", "no", "n", "off"].map((word) => [word, false] as const),
]);

/** What a cell says, if it says yes or no. */
export function flagOf(cell: string): boolean | undefined {
  return FLAGS.get(cell.toLowerCase().replace(/[.,]0+$/, ""));
}

/** A row of a table. An absent column reads as an empty cell, and every complaint names file, line and column. */
export class Row {
  constructor(
    private readonly table: RowContext,
    readonly line: number,
    readonly cells: readonly string[],
  ) {}

  place(column?: Column): InputPlace {
    const field =
      typeof column === "number" ? `column ${column + 1}` : column && this.table.headingOf(column);
    return { file: this.table.file, line: this.line, field };
  }

  error(column: Column | undefined, reason: string): InputError {
    return new InputError(reason, this.place(column));
  }

  optionalText(column: Column): string | undefined {
    const cell = this.cells[typeof column === "number" ? column : this.table.positionOf(column)];
    return cell === undefined || this.table.isMissing(cell) ? undefined : cell;
  }

  text(column: Column): string {
    return this.optionalText(column) ?? this.refuseEmpty(column);
  }

  /** Never NaN. It is infinite only where the cell says "Inf". */
  optionalNumber(column: Column): number | undefined {
    const cell = this.optionalText(column);
    return cell === undefined ? undefined : this.numberIn(column, cell);
  }

  /** Reads `cell`, which is the text of a column or a part of it. */
  numberIn(column: Column, cell: string): number {
    if (PLAIN.test(cell)) return Number(cell) + 0;
    const readings = readingsOf(cell);
    const { ".": point, ",": comma } = readings;
    if (Number.isNaN(point) && Number.isNaN(comma))
      throw this.error(column, `${quote(cell)} is not a number`);
    if (Number.isNaN(comma) || point === comma) return point;
    if (Number.isNaN(point)) return comma;
    const mark = this.table.decimalMark();
    if (mark !== undefined) return readings[mark];
    const [small, large] = Math.abs(point) < Math.abs(comma) ? [point, comma] : [comma, point];
    throw this.error(
      column,
      `${quote(cell)} is ambiguous: write ${large} for ${large}, or ${cell}0 for ${small}`,
    );
  }

  number(column: Column): number {
    return this.optionalNumber(column) ?? this.refuseEmpty(column);
  }

  optionalFlag(column: Column): boolean | undefined {
    const cell = this.optionalText(column);
    if (cell === undefined) return undefined;
    const flag = flagOf(cell);
    if (flag === undefined) throw this.error(column, `must be true or false, or 1 or 0, not ${quote(cell)}`);
    return flag;
  }

  /** One of `choices`, in any letter case. */
  optionalChoice<Choice extends string>(column: Column, choices: readonly Choice[]): Choice | undefined {
    const cell = this.optionalText(column);
    if (cell === undefined) return undefined;
    const choice = choices.find((candidate) => nameKey(candidate) === nameKey(cell));
    if (choice !== undefined) return choice;
    throw this.error(
      column,
      `must be ${choices.join(" or ")}, not ${quote(cell)}${didYouMean(cell, choices)}`,
    );
  }

  private refuseEmpty(column: Column): never {
    throw this.error(column, "needs a value, but the cell is empty");
  }
}
