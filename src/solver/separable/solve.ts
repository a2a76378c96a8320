import { multiplySymmetric } from "../../linalg/sparse.js";
import { dot, maxNorm } from "../../linalg/vector.js";
import type { PrimalDual } from "../polish.js";
import type { ConicProgram } from "../program.js";
import { type Block, findBlocks, type Line, stretchesOf } from "./blocks.js";
import { DualNewton, type Segment } from "./dual-newton.js";

export interface SeparableSolution extends PrimalDual {
  /** Whether the rows that tie the variables together have no other optimal duals. */
  readonly hasUniqueDuals: boolean;
}

/** The Newton systems are dense. Beyond so many rows the interior-point solver is as quick. */
const MAX_ROWS = 48;
/** The optimality conditions must hold to this, relative to the variables and the costs, as after a polish. */
const TOLERANCE = 1e-10;
/** Within this of a limit, a variable or a row counts as at it when duals are tested for being unique. */
const AT_LIMIT = 1e-5;

/**
 * Solves a program with linear rows in which each variable has a convex cost of its own, and only a few rows tie the
 * variables together: a dispatch of one period. It gives nothing for any other program, nor unless its answer passes
 * the optimality conditions of the whole program.
 */
export function solveSeparable(program: ConicProgram): SeparableSolution | undefined {
  const { rows, cones, cost, constants, lower, upper } = program;
  const isEquality = new Uint8Array(constants.length);
  for (const { kind, start, size } of cones) {
    if (kind === "zero") isEquality.fill(1, start, start + size);
    else if (kind !== "nonnegative") return undefined;
  }
  const found = findBlocks(program, isEquality, MAX_ROWS);
  if (!found) return undefined;
  const count = found.rows.length;
  const entries = new Float64Array(count * cost.length);
  const columnOf = (variable: number): Float64Array =>
    entries.subarray(count * variable, count * (variable + 1));
  const offsets = new Float64Array(count);
  found.rows.forEach((row, i) => {
    offsets[i] = constants[row];
    for (let p = rows.starts[row]; p < rows.starts[row + 1]; p++) {
      entries[count * rows.indices[p] + i] = rows.values[p];
      offsets[i] += rows.values[p] * lower[rows.indices[p]];
    }
  });
  const segments: Segment[] = [];
  const owners: number[] = [];
  for (const block of found.blocks) {
    const { variable, curvature, epigraph } = block;
    const column = columnOf(variable);
    for (const { line, from, to } of stretchesOf(block, lower[variable], upper[variable])) {
      if (!(to > from)) continue;
      const along = line && epigraph !== undefined ? cost[epigraph] * line.slope : 0;
      segments.push({ width: to - from, cost: cost[variable] + curvature * from + along, curvature, column });
      owners.push(variable);
    }
  }
  const newton = new DualNewton(
    segments,
    offsets,
    found.rows.map((row) => isEquality[row] === 1),
  );
  if (!newton.solve()) return undefined;

  const [x, duals] = [lower.slice(), new Float64Array(constants.length)];
  owners.forEach((variable, s) => (x[variable] = Math.min(upper[variable], x[variable] + newton.amounts[s])));
  found.rows.forEach((row, i) => (duals[row] = newton.duals[i]));
  for (const block of found.blocks)
    settleEpigraph(program, block, dot(columnOf(block.variable), newton.duals), x, duals);
  const reducedCosts = reducedCostsIfOptimal(program, isEquality, x, duals);
  const active = [...offsets.keys()].filter((i) => newton.slacks[i] <= AT_LIMIT);
  return reducedCosts && { x, duals, reducedCosts, hasUniqueDuals: newton.determines(active, AT_LIMIT) };
}

/** Puts the epigraph on its highest lines, and splits its cost between two of them so that they meet the price. */
function settleEpigraph(
  { cost }: ConicProgram,
  { variable, curvature, epigraph, lines }: Block,
  price: number,
  x: Float64Array,
  duals: Float64Array,
): void {
  if (epigraph === undefined) return;
  const heightOf = ({ slope, intercept }: Line): number => intercept + slope * x[variable];
  x[epigraph] = lines.reduce((most, line) => Math.max(most, heightOf(line)), -Infinity);
  const highest = lines.filter((line) => heightOf(line) >= x[epigraph] - 1e-11 * (1 + Math.abs(x[variable])));
  const [left, right] = [highest[0], highest[highest.length - 1]];
  const slope = (price - cost[variable] - curvature * x[variable]) / cost[epigraph];
  const share =
    right.slope > left.slope
      ? Math.min(1, Math.max(0, (slope - left.slope) / (right.slope - left.slope)))
      : 0;
  if (left.row >= 0) duals[left.row] += ((1 - share) * cost[epigraph]) / left.scale;
  if (right.row >= 0) duals[right.row] += (share * cost[epigraph]) / right.scale;
}

/** Nothing unless the point is feasible, its duals have the right signs, and only active limits have a dual. */
function reducedCostsIfOptimal(
  { quadratic, rows, cost, constants, lower, upper }: ConicProgram,
  isEquality: Uint8Array,
  x: Float64Array,
  duals: Float64Array,
): Float64Array | undefined {
  const reducedCosts = new Float64Array(x.length);
  multiplySymmetric(quadratic, x, reducedCosts);
  for (let j = 0; j < x.length; j++) reducedCosts[j] += cost[j];
  const [ofX, ofCost] = [TOLERANCE * (1 + maxNorm(x)), TOLERANCE * (maxNorm(reducedCosts) || 1)];
  for (let row = 0; row < duals.length; row++) {
    let slack = constants[row];
    for (let p = rows.starts[row]; p < rows.starts[row + 1]; p++) {
      slack += rows.values[p] * x[rows.indices[p]];
      const paid = rows.values[p] * duals[row];
      // Where the optimal duals have no limit, Newton's method can go so far out that they lose the digits of a price.
      if (Number.EPSILON * Math.abs(paid) > ofCost) return undefined;
      reducedCosts[rows.indices[p]] -= paid;
    }
    const holds =
      isEquality[row] || duals[row] > 0 ? Math.abs(slack) <= ofX : duals[row] === 0 && slack >= -ofX;
    if (!holds) return undefined;
  }
  for (let j = 0; j < x.length; j++) {
    const room = reducedCosts[j] > 0 ? x[j] - lower[j] : upper[j] - x[j];
    if (Math.abs(reducedCosts[j]) <= ofCost) reducedCosts[j] = 0;
    else if (!(room <= ofX)) return undefined;
  }
  return reducedCosts;
}
