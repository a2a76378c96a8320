import type { Variable } from "../../../solver/expression.js";
import type { Row } from "../../../solver/model.js";
import { dualsOf, pricedRows } from "../../formulation/prices.js";
import type { Prices } from "../../model/requirement.js";
import { UNUSED } from "./bracket.js";
import type { Master } from "./master.js";
import type { Column as LinearColumn, LinearSolver } from "../../../solver/highs/linear.js";

/**
 * The first radius, as a share of the upper quartile of the prices. Most convex hull prices lie close to the relaxed
 * ones, and a box that is too small costs only a step for each doubling. Tried on the Belgian and RTS-GMLC days.
 */
const FIRST_RADIUS = 0.005;

/** Limits on the duals of the price rows. To the master they are a purchase and a sale at each. */
export class Box {
  /** $/MWh */
  radius: number;
  private readonly rows: readonly Row[];
  private readonly first: Variable;

  constructor(
    private readonly solver: LinearSolver,
    private readonly master: Master,
    prices: Prices,
  ) {
    const { rows, problem } = master;
    this.rows = pricedRows(rows);
    const trade = (row: Row, sign: number): LinearColumn => ({
      cost: 0,
      lower: 0,
      upper: Infinity,
      rows: [row],
      values: [sign],
    });
    this.first = solver.addColumns(this.rows.flatMap((row) => [trade(row, 1), trade(row, -1)]));
    const sizes = Float64Array.from(problem.requirements.ofKind("energy", prices).flat(), Math.abs).sort();
    this.radius = FIRST_RADIUS * (sizes[Math.floor(0.75 * sizes.length)] || 1);
  }

  centre(prices: Prices): void {
    const duals = dualsOf(this.master.problem, this.master.rows, prices);
    this.rows.forEach((row, k) => {
      const price = duals.get(row) ?? 0;
      this.solver.setCost(this.first + 2 * k, this.radius + price);
      this.solver.setCost(this.first + 2 * k + 1, this.radius - price);
    });
  }

  /** If it does, the master has traded with it: its solution is no dispatch, and its cost no bound. */
  holdsBack(x: Float64Array): boolean {
    return x.subarray(this.first, this.first + 2 * this.rows.length).some((mw) => mw > UNUSED);
  }
}
