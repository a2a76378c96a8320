import type { Highs, Model as HighsModel, ModelData } from "highs";
import type { Status } from "../../core/result.js";
import type { Run } from "../../core/run.js";
import type { Expression, Variable } from "../expression.js";
import type { Row } from "../model.js";
import type { ConicProgram } from "../program.js";
import { RowList } from "../row-list.js";
import { createHighsModel, type HighsOptions, loadHighs, type Runtime, toModelData } from "./runtime.js";

/** A vertex and its duals, with the signs of a `ConicSolution`. The vectors mean something only if `optimal`. */
export interface LinearSolution {
  readonly status: Exclude<Status, "feasible">;
  readonly x: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly objective: number;
}

export interface Column {
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  /** Each row at most once. */
  readonly rows: readonly Row[];
  readonly values: readonly number[];
}

/** Which variables and rows are basic, in HiGHS's codes. A tree keeps thousands, so each takes a byte. */
export interface Basis {
  readonly columns: Uint8Array;
  readonly rows: Uint8Array;
}

const STEP_ITERATIONS = 2000;
/** Factorizing and reading the solution take about as long as so many iterations. */
const SETUP_ITERATIONS = 30;

/** Loads a linear program into HiGHS, with its integers relaxed. Dispose of the result. */
export async function openLinear(program: ConicProgram, options: HighsOptions = {}): Promise<LinearSolver> {
  return new LinearSolver(await loadHighs(), toModelData(program, false), options);
}

/**
 * A linear program that is changed and solved again, each time from the last basis. Once HiGHS has run out of
 * memory, changes do nothing and every solve is `failed`.
 */
export class LinearSolver {
  /** Iterations times rows and columns, over all solves: a measure of time that is the same in every run. */
  work: number = 0;
  private readonly runtime: Runtime;
  private readonly model: HighsModel | undefined;
  private numRows: number;
  private numCols: number;

  constructor(runtime: Runtime, data: ModelData, options: HighsOptions) {
    this.runtime = runtime;
    this.model = runtime.attempt((highs) => createHighsModel(highs, data, options));
    this.numRows = data.numRows;
    this.numCols = data.numCols;
  }

  /** Blocks the thread until it ends or the run's time is up. */
  solve(run?: Run): LinearSolution {
    const solution = this.use((model, highs) => solveModel(model, highs, run?.remainingSeconds ?? Infinity));
    const iterations = (solution && this.use(iterationsOf)) ?? 0;
    this.work += (iterations + SETUP_ITERATIONS) * (this.numRows + this.numCols);
    if (solution) return solution;
    const [x, duals, reducedCosts] = [this.numCols, this.numRows, this.numCols].map(
      (size) => new Float64Array(size),
    );
    return { status: "failed", x, duals, reducedCosts, objective: NaN };
  }

  /**
   * Solves in steps of some iterations, between which an abort can arrive; presolve should be off. A program
   * without a point cheaper than `cutoff` may end early, as `infeasible`.
   */
  async solveInSteps(run: Run, cutoff: number = Infinity): Promise<LinearSolution> {
    const patience = Math.ceil((this.numRows + this.numCols) / STEP_ITERATIONS);
    this.use((model) =>
      model.options.set({
        simplex_iteration_limit: STEP_ITERATIONS,
        objective_bound: Math.min(cutoff, 1e30),
      }),
    );
    let solution = this.solve(run);
    for (let step = 1; solution.status === "stopped" && !(await run.shouldStop()); step++) {
      // A method that cycles gets one fresh start.
      if (step === 2 * patience) this.use((model) => model.clearSolver());
      solution = step < 6 * patience ? this.solve(run) : { ...solution, status: "failed" };
    }
    this.use((model) => model.options.set({ simplex_iteration_limit: 2 ** 31 - 1, objective_bound: 1e30 }));
    return solution;
  }

  /** That of the last solve, which must have been optimal. */
  basis(): Basis | undefined {
    const basis = this.use((model) => model.getBasis());
    return basis && { columns: new Uint8Array(basis.colStatus), rows: new Uint8Array(basis.rowStatus) };
  }

  /** The next solve starts from an earlier basis, with the rows and columns that have been added since. */
  startFrom({ columns, rows }: Basis): void {
    this.use((model, { constants: { basisStatus } }) => {
      const colStatus = new Int32Array(this.numCols).fill(basisStatus.lower);
      const rowStatus = new Int32Array(this.numRows).fill(basisStatus.basic);
      colStatus.set(columns);
      rowStatus.set(rows);
      model.setBasis({ colStatus, rowStatus });
    });
  }

  /** Forgets the basis, and solves with these options from now on. */
  restart(options: HighsOptions): void {
    this.use((model) => model.clearSolver());
    this.use((model) => model.options.set(options));
  }

  setCost(variable: Variable, cost: number): void {
    this.use((model) => model.changeColCost(variable, cost));
  }

  /** Replaces the cost of every variable. */
  setCosts(costs: Float64Array): void {
    if (costs.length > 0)
      this.use((model) => model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs));
  }

  setBounds(variable: Variable, lower: number, upper: number): void {
    this.use((model) => model.changeColBounds(variable, lower, upper));
  }

  /** Limits a row's terms, without its constant. */
  setRowBounds(row: Row, lower: number, upper: number): void {
    this.use((model) => model.changeRowBounds(row, lower, upper));
  }

  /** Returns the first new variable. */
  addColumns(columns: readonly Column[]): Variable {
    const { numCols: first, numRows } = this;
    if (columns.length === 0) return first;
    const starts = new Int32Array(columns.length + 1);
    columns.forEach(({ rows }, k) => (starts[k + 1] = starts[k] + rows.length));
    const indices = Int32Array.from(columns.flatMap(({ rows }) => rows));
    const values = Float64Array.from(columns.flatMap((column) => column.values));
    this.use((model) =>
      model.addCols({
        cost: Float64Array.from(columns, ({ cost }) => cost),
        lower: Float64Array.from(columns, ({ lower }) => lower),
        upper: Float64Array.from(columns, ({ upper }) => upper),
        matrix: { format: "csc", numRows, numCols: columns.length, starts, indices, values },
      }),
    );
    this.numCols += columns.length;
    return first;
  }

  /** Adds expression ≥ 0, or = 0, for each. Returns the first new row. */
  addRows(expressions: readonly Expression[], kind: "nonnegative" | "zero" = "nonnegative"): Row {
    const { numRows: first, numCols } = this;
    if (expressions.length === 0) return first;
    const list = new RowList();
    for (const expression of expressions) list.push(expression);
    const lower = list.constants().map((constant) => -constant);
    const upper = kind === "zero" ? lower : lower.map(() => Infinity);
    this.use((model) =>
      model.addRows({
        lower,
        upper,
        matrix: { format: "csr", numRows: list.count, numCols, ...list.matrix() },
      }),
    );
    this.numRows += list.count;
    return first;
  }

  /** Adds the variables of a grown program from `firstVariable` on, and then these inequalities. */
  extend({ cost, lower, upper }: ConicProgram, firstVariable: Variable, rows: readonly Expression[]): void {
    const added = Array.from(cost.subarray(firstVariable), (price, k) => {
      return {
        cost: price,
        lower: lower[firstVariable + k],
        upper: upper[firstVariable + k],
        rows: [],
        values: [],
      };
    });
    this.addColumns(added);
    this.addRows(rows);
  }

  dispose(): void {
    this.use((model) => model.dispose());
  }

  private use<T>(work: (model: HighsModel, highs: Highs) => T): T | undefined {
    return this.runtime.attempt((highs) => this.model && work(this.model, highs));
  }
}

function iterationsOf(model: HighsModel): number {
  return Math.max(0, Number(model.info.get("simplex_iteration_count")));
}

/** Gives `undefined` for a failure, after some of which HiGHS throws when it is asked for a solution. */
function solveModel(model: HighsModel, highs: Highs, seconds: number): LinearSolution | undefined {
  model.zeroAllClocks();
  model.options.set("time_limit", Math.min(seconds, 1e9));
  let status = runModel(model, highs);
  if (status === "failed") {
    // A stale basis can defeat the simplex method, and presolve cannot tell infeasible from unbounded.
    const presolve = model.options.get("presolve");
    model.clearSolver();
    model.options.set("presolve", "off");
    status = runModel(model, highs);
    model.options.set("presolve", presolve);
  }
  if (status === "failed") return undefined;
  const { colValue, rowDual, colDual } = model.getSolution();
  return { status, x: colValue, duals: rowDual, reducedCosts: colDual, objective: model.getObjectiveValue() };
}

function runModel(model: HighsModel, highs: Highs): LinearSolution["status"] {
  const codes = highs.constants.modelStatus;
  model.raw.run();
  const code = model.getModelStatus();
  if (code === codes.optimal || code === codes.empty) return "optimal";
  if (code === codes.infeasible || code === codes.objectiveBound) return "infeasible";
  if (code === codes.unbounded) return "unbounded";
  return code === codes.timeLimit || code === codes.iterationLimit ? "stopped" : "failed";
}
