import { transpose } from "../../linalg/sparse.js";
import type { Variable } from "../expression.js";
import type { Row } from "../model.js";
import type { ConicProgram } from "../program.js";

/** epigraph ≥ intercept + slope·x. A `row` of −1 is the epigraph's own lower bound. */
export interface Line {
  readonly row: Row;
  readonly slope: number;
  readonly intercept: number;
  /** The epigraph's coefficient in the row. */
  readonly scale: number;
}

/** A variable with a convex cost of its own: linear, quadratic, and that of an epigraph over its lines. */
export interface Block {
  readonly variable: Variable;
  readonly curvature: number;
  readonly epigraph?: Variable;
  /** By rising slope. */
  readonly lines: readonly Line[];
}

/** A program as blocks that only a few rows tie together. */
export interface Blocks {
  readonly blocks: readonly Block[];
  readonly rows: readonly Row[];
}

/** Nothing where the program has another shape, or more than `mostRows` rows that tie its variables together. */
export function findBlocks(
  program: ConicProgram,
  isEquality: Uint8Array,
  mostRows: number,
): Blocks | undefined {
  const { quadratic, rows, cost, constants, lower, upper } = program;
  const curvatures = new Float64Array(cost.length);
  for (let j = 0; j < cost.length; j++) {
    for (let p = quadratic.starts[j]; p < quadratic.starts[j + 1]; p++) {
      if (quadratic.indices[p] !== j) return undefined;
      curvatures[j] = quadratic.values[p];
    }
  }
  const columns = transpose(rows, cost.length);
  /** The lines under a variable that costs something and only has to stay above lines in one other variable. */
  const linesUnder = (j: Variable): { of: Variable; lines: Line[] } | undefined => {
    if (!(cost[j] > 0) || curvatures[j] !== 0 || upper[j] < Infinity) return undefined;
    const lines: Line[] = lower[j] > -Infinity ? [{ row: -1, slope: 0, intercept: lower[j], scale: 1 }] : [];
    let of = -1;
    for (let p = columns.starts[j]; p < columns.starts[j + 1]; p++) {
      const [row, scale] = [columns.indices[p], columns.values[p]];
      const first = rows.starts[row];
      if (isEquality[row] || !(scale > 0) || rows.starts[row + 1] - first !== 2) return undefined;
      const other = rows.indices[first] === j ? first + 1 : first;
      if (of >= 0 && rows.indices[other] !== of) return undefined;
      of = rows.indices[other];
      lines.push({ row, slope: -rows.values[other] / scale, intercept: -constants[row] / scale, scale });
    }
    return of >= 0 && upper[of] < Infinity
      ? { of, lines: lines.sort((a, b) => a.slope - b.slope) }
      : undefined;
  };

  const epigraphs = new Map<Variable, Pick<Block, "epigraph" | "lines">>();
  const [isEpigraph, isLine] = [new Uint8Array(cost.length), new Uint8Array(constants.length)];
  for (let j = 0; j < cost.length; j++) {
    const found = linesUnder(j);
    if (!found || epigraphs.has(found.of)) continue;
    epigraphs.set(found.of, { epigraph: j, lines: found.lines });
    isEpigraph[j] = 1;
    for (const { row } of found.lines) if (row >= 0) isLine[row] = 1;
  }
  const tying: Row[] = [];
  for (let row = 0; row < isLine.length; row++)
    if (!isLine[row] && tying.push(row) > mostRows) return undefined;
  const blocks: Block[] = [];
  for (let variable = 0; variable < cost.length; variable++) {
    if (isEpigraph[variable]) continue;
    if (lower[variable] === -Infinity) return undefined;
    const own = epigraphs.get(variable);
    blocks.push({
      variable,
      curvature: curvatures[variable],
      epigraph: own?.epigraph,
      lines: own?.lines ?? [],
    });
  }
  return { blocks, rows: tying };
}

/** A stretch of a block over which one line is the highest. */
export interface Stretch {
  readonly line: Line | undefined;
  readonly from: number;
  readonly to: number;
}

/** In order, from `lower` to `upper`. There is at least one. */
export function stretchesOf({ lines }: Block, lower: number, upper: number): Stretch[] {
  if (lines.length === 0) return [{ line: undefined, from: lower, to: upper }];
  const heightOf = ({ slope, intercept }: Line): number => intercept + slope * lower;
  let line = lines.reduce((best, other) => (heightOf(other) >= heightOf(best) ? other : best));
  const stretches: Stretch[] = [];
  for (let from = lower; ;) {
    let [to, next] = [upper, line];
    for (const other of lines) {
      const crossing =
        other.slope > line.slope ? (line.intercept - other.intercept) / (other.slope - line.slope) : Infinity;
      if (crossing <= to) [to, next] = [Math.max(from, crossing), other];
    }
    stretches.push({ line, from, to });
    if (next === line) return stretches;
    [line, from] = [next, to];
  }
}
