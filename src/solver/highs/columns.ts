import { type SparseMatrix, transpose } from "../../linalg/sparse.js";
import type { Column } from "./linear.js";
import type { ConicProgram } from "../program.js";

/** With `curvature`, its cost is cost·x + ½·curvature·x². */
export interface CurvedColumn extends Column {
  readonly curvature?: number;
}

/** A program with more variables after its own. */
export function withColumns(program: ConicProgram, columns: readonly CurvedColumn[]): ConicProgram {
  const extend = (values: Float64Array, key: "cost" | "lower" | "upper"): Float64Array =>
    Float64Array.from([...values, ...columns.map((column) => column[key])]);
  const byColumn = withLines(transpose(program.rows, program.cost.length), columns);
  return {
    ...program,
    quadratic: withLines(
      program.quadratic,
      columns.map(({ curvature }, k) =>
        curvature ? { rows: [program.cost.length + k], values: [curvature] } : { rows: [], values: [] },
      ),
    ),
    rows: transpose(byColumn, program.constants.length),
    cost: extend(program.cost, "cost"),
    lower: extend(program.lower, "lower"),
    upper: extend(program.upper, "upper"),
    boxLower: extend(program.boxLower, "lower"),
    boxUpper: extend(program.boxUpper, "upper"),
  };
}

function withLines(matrix: SparseMatrix, lines: readonly Pick<Column, "rows" | "values">[]): SparseMatrix {
  let end = matrix.starts[matrix.starts.length - 1];
  return {
    indices: Int32Array.from([...matrix.indices.subarray(0, end), ...lines.flatMap(({ rows }) => rows)]),
    values: Float64Array.from([...matrix.values.subarray(0, end), ...lines.flatMap(({ values }) => values)]),
    starts: Int32Array.from([...matrix.starts, ...lines.map(({ rows }) => (end += rows.length))]),
  };
}
