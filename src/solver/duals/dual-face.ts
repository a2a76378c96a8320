import { powerOfTwo } from "../../core/power-of-two.js";
import type { Run } from "../../core/run.js";
import { multiplySymmetric, transpose } from "../../linalg/sparse.js";
import { maxNorm } from "../../linalg/vector.js";
import { constant, Expression, term } from "../expression.js";
import { solveOnFace } from "../face.js";
import { type LinearSolver, openLinear } from "../highs/linear.js";
import { Model, type Row } from "../model.js";
import type { ConicProgram } from "../program.js";

/** A row or a bound is active if using up its room would move no term of any row by more than this. */
const ACTIVE = 1e-7;
/** So is a row whose room is this share of its terms. */
const ROUNDING = 1e-12;
/** Up to so many duals, a projection is much quicker than loading HiGHS and solving with it. */
const MAX_PROJECTED = 5000;
/** What the projection leaves of a shift that the equations force to 0. */
const FORCED_ZERO = 1e-11;
/** HiGHS drops the coefficients below this, so a row is scaled down only so far. */
const [SMALLEST, MAX_DIVISOR] = [1e-12, 1024];

/** A linear function of the shifts of some duals. */
export interface Form {
  readonly rows: readonly Row[];
  readonly values: readonly number[];
}

/** The shift of each row's dual. */
export type Shift = (row: Row) => number;

/**
 * All optimal duals of a program with linear rows, as shifts Δ from one of them, z. With x optimal and
 * d = Px + c − Gᵀz, they are those with
 *
 *     Δ = 0 on a slack row,  Δ ≥ −z on an active inequality,
 *     GᵀΔ = 0 for a variable between its bounds,  GᵀΔ ≤ d at a lower bound,  GᵀΔ ≥ d at an upper one.
 *
 * Since Δ = 0 meets these exactly, rounding in x and z can never make the set empty. Returns nothing
 * where the equations alone show that no shift has a `largestMove`. Dispose of any other result.
 * The solver's tolerances are absolute, so it counts the shifts in multiples of `unit`, a power of two.
 */
export async function openDualFace(
  program: ConicProgram,
  x: Float64Array,
  z: Float64Array,
  largestMove: (shift: Shift) => number,
  unit: number,
): Promise<DualFace | undefined> {
  const model = new Model();
  const { starts, indices, values } = transpose(program.rows, x.length);
  // A tiny share of a huge unit is still megawatts.
  const slight = x.map((_, j) => ACTIVE / Math.max(1, maxNorm(values.subarray(starts[j], starts[j + 1]))));
  const floors = floorsOf(program, x, z, slight).map((floor) => floor / unit);
  const variables = Int32Array.from(floors, (floor) => (Number.isNaN(floor) ? -1 : model.addVariable(floor)));
  const equations: Expression[] = [];
  const gradient = new Float64Array(program.cost.length);
  multiplySymmetric(program.quadratic, x, gradient);
  for (let j = 0; j < gradient.length; j++) {
    const [atLower, atUpper] = [x[j] - program.lower[j] <= slight[j], program.upper[j] - x[j] <= slight[j]];
    if (atLower && atUpper) continue;
    const change = new Expression();
    let reducedCost = gradient[j] + program.cost[j];
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      reducedCost -= values[p] * z[indices[p]];
      if (variables[indices[p]] >= 0) change.addTerm(variables[indices[p]], values[p]);
    }
    if (change.variables.length === 0) continue;
    if (atLower) model.addNonnegative(atMost(change, Math.max(reducedCost, 0) / unit));
    else if (atUpper) model.addNonnegative(atMost(change.times(-1), Math.max(-reducedCost, 0) / unit));
    else equations.push(atMost(change, 0));
  }
  if (model.variableCount <= MAX_PROJECTED) {
    const arbitrary = arbitrarySolution(equations, model.variableCount);
    if (largestMove((row) => (variables[row] >= 0 ? arbitrary[variables[row]] : 0)) < FORCED_ZERO)
      return undefined;
  }
  for (const equation of equations) model.addZero(equation);
  const tolerances = { primal_feasibility_tolerance: 1e-9, dual_feasibility_tolerance: 1e-9 };
  const solver = await openLinear(model.compile(), { ...tolerances, small_matrix_value: SMALLEST });
  return new DualFace(solver, variables, floors, unit);
}

/** most − sum, with large coefficients scaled down: rounding grows with them, and the tolerance does not. */
function atMost(sum: Expression, most: number): Expression {
  const size = sum.coefficients.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
  return constant(most)
    .add(sum, -1)
    .times(1 / Math.min(powerOfTwo(size), MAX_DIVISOR));
}

/** Projects an arbitrary point onto the solutions of the equations: what they force to 0 comes out as 0. */
function arbitrarySolution(equations: readonly Expression[], count: number): Float64Array {
  const model = new Model();
  const x = new Float64Array(count).map((_, k) => arbitraryWeight(k));
  for (const target of x) model.addSquaredCost(0.5, term(model.addVariable()).addConstant(-target));
  for (const equation of equations) model.addZero(equation);
  const face = { rows: new Uint8Array(equations.length).fill(1), values: x.map(() => NaN) };
  return solveOnFace(model.compile(), face, { x, duals: new Float64Array(equations.length) }).x;
}

/** Positive weights with no simple relation among them, the same in every run. */
export function arbitraryWeight(k: number): number {
  return 1.5 + Math.sin(k * k + 1);
}

/** The least shift of each row's dual, or NaN where it cannot shift. A `slight` move of a variable counts for nothing. */
function floorsOf(
  { rows, constants, cones }: ConicProgram,
  x: Float64Array,
  z: Float64Array,
  slight: Float64Array,
): Float64Array {
  const floors = new Float64Array(constants.length).fill(NaN);
  for (const { kind, start, size } of cones) {
    if (kind === "zero") floors.fill(-Infinity, start, start + size);
    for (let row = start; kind === "nonnegative" && row < start + size; row++) {
      let [room, noRoom, size] = [constants[row], ACTIVE, 1];
      for (let p = rows.starts[row]; p < rows.starts[row + 1]; p++) {
        const [value, j] = [rows.values[p], rows.indices[p]];
        room += value * x[j];
        size += Math.abs(value * x[j]);
        noRoom = Math.min(noRoom, Math.abs(value) * slight[j]);
      }
      if (room <= noRoom + ROUNDING * size) floors[row] = Math.min(-z[row], 0);
    }
  }
  return floors;
}

export class DualFace {
  private costed: Expression = new Expression();

  constructor(
    private readonly solver: LinearSolver,
    private readonly variables: Int32Array,
    private readonly floors: Float64Array,
    readonly unit: number,
  ) {}

  canShift(row: Row): boolean {
    return this.variables[row] >= 0;
  }

  minimize(form: Form, run?: Run): Shift | "unbounded" | "failed" {
    const { solver, variables, unit } = this;
    for (const variable of this.costed.variables) solver.setCost(variable, 0);
    this.costed = this.expressionOf(form);
    this.costed.variables.forEach((variable, k) => solver.setCost(variable, this.costed.coefficients[k]));
    let { status, x } = solver.solve(run);
    // The set is never empty, but presolve can think so where its equations are nearly dependent.
    for (const tolerance of [1e-9, 1e-7]) {
      if (status === "optimal" || status === "unbounded" || status === "stopped") break;
      solver.restart({
        presolve: "off",
        primal_feasibility_tolerance: tolerance,
        dual_feasibility_tolerance: tolerance,
      });
      ({ status, x } = solver.solve(run));
    }
    if (status === "optimal") return (row) => (variables[row] >= 0 ? unit * x[variables[row]] : 0);
    return status === "unbounded" ? status : "failed";
  }

  /** Keeps one row's shift between two limits, in place of any earlier ones. */
  confine(row: Row, least: number, most: number): void {
    if (!this.canShift(row)) return;
    const [lower, upper] = [least, most].map((limit) => Math.max(limit / this.unit, this.floors[row]));
    this.solver.setBounds(this.variables[row], lower, upper);
  }

  /** form ≤ most, for each. */
  addLimits(limits: readonly (Form & { readonly most: number })[]): void {
    this.solver.addRows(limits.map((limit) => atMost(this.expressionOf(limit), limit.most / this.unit)));
  }

  dispose(): void {
    this.solver.dispose();
  }

  private expressionOf({ rows, values }: Form): Expression {
    const sum = new Expression();
    rows.forEach((row, k) => this.canShift(row) && sum.addTerm(this.variables[row], values[k]));
    return sum;
  }
}
