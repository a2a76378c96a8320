import { InputError } from "../../core/input-error.js";
import { type Matrix, type Unread, asNumber, scalar, shape, tabulate, transpose, zeros } from "./value.js";

type Pairwise = (a: number, b: number) => number | boolean;

const PAIRWISE: Readonly<Record<string, Pairwise>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "==": (a, b) => a === b,
  "~=": (a, b) => a !== b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "&": (a, b) => a !== 0 && b !== 0,
  "&&": (a, b) => a !== 0 && b !== 0,
  "|": (a, b) => a !== 0 || b !== 0,
  "||": (a, b) => a !== 0 || b !== 0,
};

/** Entry by entry. A side of length 1 is repeated to match the other matrix. */
function pairwise(a: Matrix, b: Matrix, operation: Pairwise): Matrix {
  const side = (first: number, second: number): number => {
    if (first === second || second === 1) return first;
    if (first === 1) return second;
    throw new InputError(`the sizes ${shape(a)} and ${shape(b)} do not agree`);
  };
  const at = ({ data, rows, columns }: Matrix, row: number, column: number): number =>
    data[(row % rows) * columns + (column % columns)];
  const result = tabulate(side(a.rows, b.rows), side(a.columns, b.columns), (row, column) =>
    Number(operation(at(a, row, column), at(b, row, column))),
  );
  return { ...result, logical: typeof operation(0, 0) === "boolean" };
}

function each(matrix: Matrix, operation: (entry: number) => number | boolean): Matrix {
  return pairwise(matrix, scalar(0), (entry) => operation(entry));
}

export function applyBinary(operator: string, a: Matrix, b: Matrix): Matrix {
  const [aIsScalar, bIsScalar] = [a.data.length === 1, b.data.length === 1];
  if (operator === "*" && !aIsScalar && !bIsScalar && a.columns === 1 && b.rows === 1) operator = ".*";
  const isMatrixAlgebra =
    (operator === "*" && !aIsScalar && !bIsScalar) ||
    (operator === "/" && !bIsScalar) ||
    (operator === "^" && !(aIsScalar && bIsScalar));
  if (isMatrixAlgebra) {
    throw new InputError(
      `${operator} between matrices is not supported: for entry by entry, write .${operator}`,
    );
  }
  return pairwise(a, b, PAIRWISE[operator.replace(".", "")]);
}

export function applyUnary(operator: string, operand: Matrix): Matrix {
  if (operator === "'") return transpose(operand);
  return each(operand, (entry) => (operator === "-" ? -entry : operator === "+" ? entry : entry === 0));
}

/** Keeps the last entry of a range such as 0:0.1:0.3, which rounding would lose. */
const RANGE_TOLERANCE = 1e-10;

/** `from:to` or `from:step:to`. */
export function range(parts: readonly number[]): Matrix {
  if (parts.length > 3) throw new InputError("a range has at most two colons");
  const [from, step, to] = parts.length === 3 ? parts : [parts[0], 1, parts[1]];
  const count = step === 0 ? 0 : Math.max(0, Math.floor((to - from) / step + RANGE_TOLERANCE) + 1);
  return tabulate(1, count, (_, k) => from + k * step);
}

/** The positions, from 0 and down the columns, of the entries that are not zero. */
export function nonzeroPositions(matrix: Matrix): number[] {
  const positions: number[] = [];
  transpose(matrix).data.forEach((entry, position) => entry !== 0 && positions.push(position));
  return positions;
}

function find(matrix: Matrix): Matrix {
  const positions = nonzeroPositions(matrix);
  const column = tabulate(positions.length, 1, (row) => positions[row] + 1);
  return matrix.rows === 1 ? transpose(column) : column;
}

function size(matrix: Matrix, side?: Matrix): Matrix {
  const sides = [matrix.rows, matrix.columns];
  return side ? scalar(sides[asNumber(side) - 1] ?? 1) : tabulate(1, 2, (_, k) => sides[k]);
}

/** Down each column, or along a single row. */
function sum(matrix: Matrix): Matrix {
  const { columns, data } = matrix.rows === 1 ? transpose(matrix) : matrix;
  const totals = zeros(1, Math.max(1, columns));
  data.forEach((entry, position) => (totals.data[position % columns] += entry));
  return totals;
}

function filled(value: number): Builtin {
  const apply = (rows: Matrix = scalar(1), columns?: Matrix): Matrix => {
    const sides = columns ? [asNumber(rows), asNumber(columns)] : rows.data;
    if (sides.length > 2) throw new InputError("a matrix has only two sides");
    return tabulate(sides[0], sides[sides.length - 1], () => value);
  };
  return { counts: [0, 1, 2], apply };
}

/** `savecase` writes user constraints as `sparse(i, j, s, m, n)`, or as `sparse(m, n)` where all are zero. */
function sparse(...parts: Matrix[]): Unread {
  return { kind: "unread", what: "a sparse matrix", rows: asNumber(parts[parts.length === 2 ? 0 : 3]) };
}

interface Builtin {
  /** How many arguments it takes. */
  readonly counts: readonly number[];
  readonly apply: (...matrices: Matrix[]) => Matrix | Unread;
}

function entrywise(operation: (entry: number) => number | boolean): Builtin {
  return { counts: [1], apply: (matrix) => each(matrix, operation) };
}

const MATH = [
  "sqrt",
  "abs",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "exp",
  "log",
  "log10",
  "floor",
  "ceil",
  "sign",
] as const;

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...MATH.map((name): [string, Builtin] => [name, entrywise(Math[name])]),
  ["round", entrywise((entry) => Math.sign(entry) * Math.round(Math.abs(entry)))],
  ["isinf", entrywise((entry) => Math.abs(entry) === Infinity)],
  ["isnan", entrywise(Number.isNaN)],
  ["min", { counts: [2], apply: (a, b) => pairwise(a, b, Math.min) }],
  ["max", { counts: [2], apply: (a, b) => pairwise(a, b, Math.max) }],
  ["sum", { counts: [1], apply: sum }],
  ["find", { counts: [1], apply: find }],
  ["size", { counts: [1, 2], apply: size }],
  ["numel", { counts: [1], apply: ({ data }) => scalar(data.length) }],
  [
    "length",
    { counts: [1], apply: ({ rows, columns }) => scalar(rows && columns && Math.max(rows, columns)) },
  ],
  ["isempty", { counts: [1], apply: ({ data }) => each(scalar(data.length), (count) => count === 0) }],
  ["sparse", { counts: [2, 5], apply: sparse }],
  ["zeros", filled(0)],
  ["ones", filled(1)],
  ["inf", filled(Infinity)],
  ["nan", filled(NaN)],
  ["pi", { counts: [0], apply: () => scalar(Math.PI) }],
  ["eps", { counts: [0], apply: () => scalar(Number.EPSILON) }],
  ["true", { counts: [0], apply: () => ({ ...scalar(1), logical: true }) }],
  ["false", { counts: [0], apply: () => ({ ...scalar(0), logical: true }) }],
]);
