import { InputError, type InputPlace } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { counted } from "../../core/wording.js";

export interface Matrix {
  readonly kind: "matrix";
  readonly rows: number;
  readonly columns: number;
  /** Row after row. */
  readonly data: Float64Array;
  /** The result of a comparison, which as a subscript is a mask. */
  readonly logical?: boolean;
  /** Where each row was written. */
  readonly lines?: readonly (number | undefined)[];
  /** Present where rows were written with different lengths. The short ones are filled with NaN. */
  readonly widths?: readonly number[];
}

export interface Cell {
  readonly kind: "cell";
  readonly rows: readonly (readonly Value[])[];
}

export interface Struct {
  readonly kind: "struct";
  readonly fields: ReadonlyMap<string, Value>;
}

/** A value that no part of a case can be, so that only its size is kept, for a warning. */
export interface Unread {
  readonly kind: "unread";
  /** Such as "a sparse matrix". */
  readonly what: string;
  readonly rows: number;
}

export type Value = Matrix | Cell | Struct | Unread | { readonly kind: "text"; readonly value: string };

export function zeros(rows: number, columns: number): Matrix {
  if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new InputError("the size of a matrix must be a whole number, zero or more");
  }
  checkLimit(Math.max(rows, columns), limits.rows, "rows or columns");
  checkLimit(rows * columns, limits.cells, "numbers");
  return { kind: "matrix", rows, columns, data: new Float64Array(rows * columns) };
}

export function tabulate(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  const matrix = zeros(rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) matrix.data[row * columns + column] = entry(row, column);
  }
  return matrix;
}

export function scalar(value: number): Matrix {
  return { kind: "matrix", rows: 1, columns: 1, data: Float64Array.of(value) };
}

export function shape({ rows, columns }: Pick<Matrix, "rows" | "columns">): string {
  return `${rows}×${columns}`;
}

export function checkEvenRows({ widths, lines }: Matrix, place?: InputPlace): void {
  if (!widths) return;
  const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const row = widths.findIndex((width) => width !== usual);
  const reason = `this row has ${counted(widths[row], "value")} where others have ${usual}`;
  throw new InputError(reason, { ...place, line: lines?.[row] });
}

/** A value to compute with. Its rows must be even, as no result would show that one was short. */
export function asMatrix(value: Value): Matrix {
  if (value.kind === "unread") throw new InputError(`computing with ${value.what} is not supported`);
  if (value.kind !== "matrix") throw new InputError(`expected numbers, found a ${value.kind} value`);
  checkEvenRows(value);
  return value;
}

export function asNumber(value: Value): number {
  const matrix = asMatrix(value);
  if (matrix.data.length !== 1) throw new InputError(`expected one number, found a ${shape(matrix)} matrix`);
  return matrix.data[0];
}

export function transpose({ rows, columns, data, logical }: Matrix): Matrix {
  return { ...tabulate(columns, rows, (row, column) => data[column * columns + row]), logical };
}

/** `[a; b]`. Empty parts vanish. */
export function stack(parts: readonly Matrix[]): Matrix {
  const filled = parts.filter((part) => part.data.length > 0);
  const columns = filled[0]?.columns ?? 0;
  const odd = filled.find((part) => part.columns !== columns);
  if (odd) throw new InputError(`cannot join matrices of ${columns} and ${odd.columns} entries a side`);
  const matrix = zeros(
    filled.reduce((sum, part) => sum + part.rows, 0),
    columns,
  );
  const lines: (number | undefined)[] = [];
  for (const part of filled) {
    matrix.data.set(part.data, lines.length * columns);
    for (let row = 0; row < part.rows; row++) lines.push(part.lines?.[row]);
  }
  return { ...matrix, lines, logical: filled.length > 0 && filled.every((part) => part.logical) };
}

/** `[a, b]`. */
export function sideBySide(parts: readonly Matrix[]): Matrix {
  return { ...transpose(stack(parts.map(transpose))), lines: parts.find((part) => part.lines)?.lines };
}
