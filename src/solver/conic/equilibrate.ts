import { maxNorm, setScaled } from "../../linalg/vector.js";
import type { StandardForm } from "./standard-form.js";

/** How a scaled problem's x and z turn back: x·columns, and z·rows/cost. Its objective is `cost` times the true one. */
export interface Scaling {
  readonly columns: Float64Array;
  readonly rows: Float64Array;
  readonly cost: number;
}

const ROUNDS = 2;
/** The most that a row or column is scaled by, so that one of mere rounding is not blown up. */
const LIMIT = 1e4;

/** Rescales a problem in place so that its rows, columns, constants and costs are all of size about 1 (Ruiz). */
export function equilibrate(form: StandardForm): Scaling {
  const { starts, indices, values } = form.rows;
  const columns = new Float64Array(form.cost.length).fill(1);
  const rows = new Float64Array(form.constants.length).fill(1);
  const largest = new Float64Array(columns.length);
  for (let round = 0; round < ROUNDS; round++) {
    largest.fill(0);
    balanceRows(form, rows, columns, largest);
    for (let j = 0; j < columns.length; j++) columns[j] = rebalanced(columns[j], largest[j]);
  }
  for (let row = form.firstBound; row < form.firstConeRow; row++)
    rows[row] = 1 / columns[indices[starts[row]]];

  const unit = typicalConstant(form, rows);
  setScaled(columns, unit, columns);
  setScaled(rows, 1 / unit, rows);
  for (let row = 0; row < rows.length; row++) {
    for (let p = starts[row]; p < starts[row + 1]; p++) values[p] *= rows[row] * columns[indices[p]];
    form.constants[row] *= rows[row];
  }
  return { columns, rows, cost: scaleObjective(form, columns) };
}

function rebalanced(scale: number, largest: number): number {
  return largest === 0 ? scale : Math.min(LIMIT, Math.max(1 / LIMIT, scale / Math.sqrt(largest)));
}

/** One step for the rows, which also finds each column's largest entry. A cone's rows share one scale. */
function balanceRows(
  form: StandardForm,
  rows: Float64Array,
  columns: Float64Array,
  largest: Float64Array,
): void {
  const { starts, indices, values } = form.rows;
  const groups = form.firstBound + form.blocks.length;
  for (let group = 0; group < groups; group++) {
    const scalar = group < form.firstBound;
    const first = scalar ? group : form.blocks[group - form.firstBound].start;
    const end = first + (scalar ? 1 : form.blocks[group - form.firstBound].size);
    let size = 0;
    for (let p = starts[first]; p < starts[end]; p++) {
      const entry = Math.abs(values[p]) * rows[first] * columns[indices[p]];
      if (entry > size) size = entry;
      if (entry > largest[indices[p]]) largest[indices[p]] = entry;
    }
    const scale = rebalanced(rows[first], size);
    for (let row = first; row < end; row++) rows[row] = scale;
  }
}

/** The mean size of the constants, with the upper tail cut off so that a few loose limits do not decide it. */
function typicalConstant({ constants }: StandardForm, rows: Float64Array): number {
  let mean = Infinity;
  for (let pass = 0; pass < 3; pass++) {
    let sum = 0;
    let count = 0;
    for (let row = 0; row < rows.length; row++) {
      const size = Math.abs(constants[row]) * rows[row];
      if (size === 0 || size > 3 * mean) continue;
      sum += size;
      count++;
    }
    mean = count === 0 ? 1 : sum / count;
  }
  return mean;
}

function scaleObjective({ quadratic, cost }: StandardForm, columns: Float64Array): number {
  const { starts, indices, values } = quadratic;
  for (let j = 0; j < cost.length; j++) {
    cost[j] *= columns[j];
    for (let p = starts[j]; p < starts[j + 1]; p++) values[p] *= columns[j] * columns[indices[p]];
  }
  const scale = 1 / (Math.max(maxNorm(cost), maxNorm(values)) || 1);
  setScaled(cost, scale, cost);
  setScaled(values, scale, values);
  return scale;
}
