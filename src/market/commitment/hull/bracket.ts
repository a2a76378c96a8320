import { gapPercent } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import type { Prices } from "../../model/requirement.js";
import type { Column, WeightedColumn } from "./fleets.js";
import type { Master, PricedColumn } from "./master.js";
import type { Column as LinearColumn } from "../../../solver/highs/linear.js";

/** A weight below this is rounding. */
export const UNUSED: number = 1e-9;

/** A solution of a master that is a dispatch of the relaxed market. */
export interface MasterSolution {
  readonly master: Master;
  readonly linearColumns: readonly LinearColumn[];
  readonly x: Float64Array;
  readonly duals: Float64Array;
  /** The columns with a weight. */
  readonly used: readonly WeightedColumn[];
}

/** Schedules that agree to eight decimals are one column. */
function keyOf({ fleet, schedule }: Column): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Math.round(1e8 * value) : value;
  return JSON.stringify([fleet.members[0], schedule], rounded);
}

/** What is known of the greatest value of the Lagrangian dual q. */
export class Bracket {
  /** q at `prices`, the best so far. */
  low: number;
  /** The cost of `solution`, or of the schedule while there is none. */
  high: number;
  prices: Prices;
  solution?: MasterSolution;
  /** Whether the duals of `solution` leave no unit a better schedule. Then they are convex hull prices. */
  isExact: boolean = false;
  /** Every schedule found. */
  readonly columns: Column[] = [];
  private readonly known: Set<string> = new Set();
  private steps: number = 0;

  constructor(
    { prices, dualValue }: { prices: Prices; dualValue: number },
    totalCost: number,
    columns: Column[],
  ) {
    this.prices = prices;
    this.low = dualValue;
    this.high = totalCost;
    this.addColumns(columns);
  }

  /** Relative to the cost. */
  get width(): number {
    return (this.high - this.low) / Math.max(1, Math.abs(this.high));
  }

  /** A column that a master holds already can seem better only by the tolerance of its solver. */
  knows(column: Column): boolean {
    return this.known.has(keyOf(column));
  }

  addColumns(columns: readonly Column[]): void {
    for (const column of columns) {
      if (!this.knows(column)) this.columns.push(column);
      this.known.add(keyOf(column));
    }
  }

  /** Takes note of a master's duals, and returns q at them: the master's cost less what the fleets gain. */
  offerPrices(prices: Prices, objective: number, priced: readonly PricedColumn[]): number {
    const value = objective - sumOf(priced, ({ fleet, gain }) => fleet.members.length * gain);
    if (value > this.low) [this.low, this.prices] = [value, prices];
    return value;
  }

  offerSolution(solution: MasterSolution, cost: number, isExact: boolean): void {
    if (cost > this.high + 1e-9 * (1 + Math.abs(cost)) && !isExact) return;
    [this.solution, this.high, this.isExact] = [solution, cost, isExact];
  }

  report(run: Run): void {
    const gap = gapPercent(this.low, this.high) ?? undefined;
    run.report({
      stage: "convex hull prices",
      iteration: ++this.steps,
      cost: this.high,
      bound: this.low,
      gapPercent: gap,
    });
  }
}
