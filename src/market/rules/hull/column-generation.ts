import type { Run } from "../../../core/run.js";
import {
  type Column,
  type LinearSolution,
  type LinearSolver,
  openLinear,
} from "../../../solver/highs/linear.js";
import type { Variable } from "../../../solver/expression.js";
import type { Row } from "../../../solver/model.js";
import type { Prices } from "../../schedule.js";
import { pricesAt } from "../choose.js";
import { type Bracket, UNUSED } from "./bracket.js";
import type { Master } from "./master.js";

const MAX_STEPS = 5000;
/** HiGHS's codes. New columns and costs leave the last basis feasible, which suits the primal method. */
const [DUAL_SIMPLEX, PRIMAL_SIMPLEX] = [1, 4];

/**
 * Maximizes q(prices) = prices·demand − Σ best own profit by column generation, until it is exact or `isDone`.
 * The master's duals are the next prices, and each fleet's best response to them is a new column. Left
 * alone those duals swing wildly, so they are held in a box around the best prices so far.
 */
export async function ascend(
  master: Master,
  bracket: Bracket,
  isDone: (step: number) => boolean,
  run: Run,
): Promise<void> {
  const solver = await openLinear(master.program, { simplex_strategy: PRIMAL_SIMPLEX, presolve: "off" });
  try {
    const box = new Box(solver, master, bracket.prices);
    const { plans } = bracket;
    const columns = plans.map((plan) => master.column(plan));
    const first = solver.addColumns(columns);
    for (let step = 0; step < MAX_STEPS; step++) {
      box.centre(bracket.prices);
      const { status, x, duals, objective } = await solveMaster(solver, run);
      if (status !== "optimal") return;
      const rivals = master.rivals((row) => duals[row]);
      const better = rivals.filter((rival) => rival.isBetter && !bracket.knows(rival));
      const before = bracket.low;
      const value = bracket.offerPrices(
        pricesAt(master.rows, (row) => duals[row]),
        objective,
        rivals,
      );
      const isHeld = box.holdsBack(x);
      if (!isHeld) {
        const shares = plans.flatMap((plan, k) =>
          x[first + k] > UNUSED ? [{ ...plan, count: x[first + k] }] : [],
        );
        const point = Float64Array.from([...x.subarray(0, master.program.cost.length), ...x.subarray(first)]);
        bracket.offerMix(
          { master, columns: [...columns], x: point, duals, shares },
          objective,
          better.length === 0,
        );
      }
      bracket.report(run);
      if (bracket.isExact || isDone(step) || (await run.shouldStop())) return;

      const promised = objective - before;
      const isSpent = better.length === 0 || promised < 0.1 * (bracket.high - bracket.low);
      if (isHeld && (isSpent || value - before > 0.5 * promised)) box.radius *= 2;
      else if (value - before < -promised) box.radius *= 0.7;
      const added = better.map((plan) => master.column(plan));
      solver.addColumns(added);
      for (const column of added) columns.push(column);
      bracket.addPlans(better);
    }
  } finally {
    solver.dispose();
  }
}

async function solveMaster(solver: LinearSolver, run: Run): Promise<LinearSolution> {
  const solution = await solver.solveInSteps(run);
  if (solution.status === "optimal" || solution.status === "stopped") return solution;
  solver.restart({ simplex_strategy: DUAL_SIMPLEX });
  return solver.solveInSteps(run);
}

/** Limits on the duals of the price rows. To the master they are a purchase and a sale at each. */
class Box {
  /** $/MWh */
  radius: number;
  private readonly rows: readonly Row[];
  private readonly first: Variable;

  constructor(
    private readonly solver: LinearSolver,
    { rows }: Master,
    prices: Prices,
  ) {
    this.rows = [...rows.energy.flat(), ...rows.reserve.flat()];
    const trade = (row: Row, sign: number): Column => {
      return {
        cost: 0,
        lower: 0,
        upper: row < 0 ? 0 : Infinity,
        rows: row < 0 ? [] : [row],
        values: row < 0 ? [] : [sign],
      };
    };
    this.first = solver.addColumns(this.rows.flatMap((row) => [trade(row, 1), trade(row, -1)]));
    const sizes = Float64Array.from(prices.energy.flat(), Math.abs).sort();
    this.radius = 0.1 * (sizes[Math.floor(0.75 * sizes.length)] || 1);
  }

  centre({ energy, reserve }: Prices): void {
    [...energy.flat(), ...reserve.flat()].forEach((price, k) => {
      this.solver.setCost(this.first + 2 * k, this.radius + price);
      this.solver.setCost(this.first + 2 * k + 1, this.radius - price);
    });
  }

  /** If it does, the master has traded with it: the mix is no dispatch, and its cost no bound. */
  holdsBack(x: Float64Array): boolean {
    return x.subarray(this.first, this.first + 2 * this.rows.length).some((mw) => mw > UNUSED);
  }
}
