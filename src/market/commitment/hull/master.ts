import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import type { Shift } from "../../../solver/duals/dual-face.js";
import { constant } from "../../../solver/expression.js";
import type { Row } from "../../../solver/model.js";
import type { ConicProgram } from "../../../solver/program.js";
import { bestResponse } from "../../formulation/best-response.js";
import { formulate, type Formulation, scheduleOf } from "../../formulation/formulate.js";
import { AT_LIMIT_MW, watchBroken } from "../../formulation/lazy-limits.js";
import { entryForms, pricesAt } from "../../formulation/prices.js";
import type { PriceRows } from "../../model/outcome.js";
import { pricesFor, type Problem } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import { binariesOf, mapPosition, type ResourceSchedule } from "../../model/resource.js";
import type { Schedule } from "../../model/schedule.js";
import { NO_COST, NO_MW, ROUNDING } from "../../model/tolerances.js";
import type { Column, Fleet, WeightedColumn } from "./fleets.js";
import type { Column as LinearColumn } from "../../../solver/highs/linear.js";

/** A fleet's best schedule at a master's duals, and what a unit gains by it: its reduced cost, negated. */
export interface PricedColumn extends Column {
  readonly gain: number;
  /** Whether that gain is more than rounding. */
  readonly isBetter: boolean;
}

/**
 * The market in which each fleet takes a weighted mean of schedules (Dantzig and Wolfe). The caller adds those
 * columns to `program`. Any solution costs at least the hull value.
 *
 * Each of `flexible` stands in the program itself, under its commitment but free in its dispatch.
 */
export class Master {
  readonly program: ConicProgram;
  readonly rows: PriceRows;
  private readonly formulation: Formulation;
  private readonly entryOf: ReturnType<typeof entryForms>;
  /** The weights of a fleet's columns add up to its size. */
  private readonly fleetRows: Map<Fleet, Row>;
  /** The positions of the resources that are in no fleet. */
  private readonly plain: readonly number[];

  constructor(
    readonly problem: Problem,
    readonly fleets: readonly Fleet[],
    private readonly flexible: readonly WeightedColumn[] = [],
  ) {
    const inFleets = new Set(fleets.flatMap(({ members }) => members));
    this.plain = [...problem.resources.keys()].filter((k) => !inFleets.has(k));
    const plain = this.plain.map((k) => problem.resources[k]);
    const scaled = flexible.map(({ fleet: { resource }, weight }) => resource.scaled?.(weight) ?? resource);
    const commitments = flexible.map(({ fleet, schedule }) =>
      binariesOf(fleet.resource, schedule).map(Boolean),
    );
    this.formulation = formulate(
      { ...problem, resources: [...plain, ...scaled] },
      { fixings: [...plain.map(({ fixings }) => fixings), ...commitments] },
    );
    const { model, rows } = this.formulation;
    const left = (fleet: Fleet): number =>
      fleet.members.length - sumOf(flexible, (column) => (column.fleet === fleet ? column.weight : 0));
    this.fleetRows = new Map(fleets.map((fleet) => [fleet, model.addZero(constant(-left(fleet)))]));
    this.rows = rows;
    this.entryOf = entryForms(problem, rows);
    this.program = model.compile();
  }

  linearColumn({ fleet, schedule }: Column, lower: number = 0): LinearColumn {
    const rows = [this.fleetRows.get(fleet) ?? -1];
    const values = [1];
    for (let t = 0; t < this.problem.timeline.periods; t++) {
      // A store's charge and discharge enter one row, which a column may name only once.
      const suppliedMw = new Map<Row, number>();
      for (const supply of fleet.resource.supplies) {
        const mw = supply.weight * schedule[supply.quantity][t];
        const form = this.entryOf(this.problem.requirements.positionOf(supply), t);
        form.rows.forEach((row, k) => suppliedMw.set(row, (suppliedMw.get(row) ?? 0) + form.values[k] * mw));
      }
      for (const [row, mw] of suppliedMw) {
        if (Math.abs(mw) < NO_MW) continue;
        rows.push(row);
        values.push(mw);
      }
    }
    return { cost: fleet.resource.costOf(schedule).total, lower, upper: Infinity, rows, values };
  }

  pricesAt(dual: Shift): Prices {
    return pricesAt(this.problem, this.rows, dual);
  }

  /** The pricing step: one column for each fleet. */
  async priceColumns(dual: Shift): Promise<PricedColumn[]> {
    const prices = this.pricesAt(dual);
    const priced: PricedColumn[] = [];
    for (const [fleet, row] of this.fleetRows) {
      const response = await bestResponse(fleet.resource, pricesFor(this.problem, fleet.resource, prices));
      const schedule = response.schedule();
      const gain = response.profit + dual(row);
      // A response that failed has no schedule, and its infinite gain leaves these prices without a bound.
      const cost = Number.isFinite(gain) ? fleet.resource.costOf(schedule).total : NaN;
      const turnover = 1 + Math.abs(response.profit) + Math.abs(cost);
      priced.push({ fleet, schedule, gain, isBetter: gain > NO_COST + ROUNDING * turnover });
    }
    return priced;
  }

  /** The flexible columns with their dispatch at a solution. */
  readFlexible(x: Float64Array): WeightedColumn[] {
    return this.flexible.map((column, k) => {
      const together = scheduleOf(this.formulation.resources[this.plain.length + k], x);
      const { choices } = column.fleet.resource;
      const schedule = mapPosition(together, (value, _, quantity) =>
        choices.includes(quantity) ? value : value / column.weight,
      );
      return { ...column, schedule };
    });
  }

  /**
   * Adds to the pool the limits that a solution breaks. The last solution must also have a row for each limit that it
   * only reaches, since that may have a price. Returns how many were added, or nothing if the run ends first.
   */
  watchLimits(
    x: Float64Array,
    used: readonly WeightedColumn[],
    isLast: boolean,
    run: Run,
  ): Promise<number | undefined> {
    const flowsMw = (): Float64Array[] | undefined =>
      this.formulation.network?.flowsMwAt(x, this.columnSupply(x, used));
    return watchBroken(this.problem, flowsMw, run, isLast ? AT_LIMIT_MW : undefined);
  }

  /** What the fleets supply beyond the flexible columns, which stand in the program itself. */
  private columnSupply(x: Float64Array, used: readonly WeightedColumn[]): number[][] {
    const { requirements } = this.problem;
    const suppliedMw = requirements.table(() => 0);
    const within = this.readFlexible(x).map((column) => ({ ...column, weight: -column.weight }));
    for (const { fleet, schedule, weight } of [...used, ...within]) {
      for (const supply of fleet.resource.supplies) {
        const series = suppliedMw[requirements.positionOf(supply)];
        schedule[supply.quantity].forEach((mw, t) => (series[t] += weight * supply.weight * mw));
      }
    }
    return suppliedMw;
  }

  /** What each resource does on average at a solution, in which the fleets follow `used`. */
  relaxedDispatch(x: Float64Array, used: readonly WeightedColumn[]): Schedule {
    const dispatch = this.formulation.scheduleAt(x, this.columnSupply(x, used));
    const resources = new Array<ResourceSchedule>(this.problem.resources.length);
    this.plain.forEach((position, k) => (resources[position] = dispatch.resources[k]));
    for (const fleet of this.fleets) {
      const own = used.filter((column) => column.fleet === fleet);
      const mean = mapPosition(
        own[0].schedule,
        (_, t, quantity) =>
          sumOf(own, ({ weight, schedule }) => weight * schedule[quantity][t]) / fleet.members.length,
      );
      for (const k of fleet.members) resources[k] = mean;
    }
    return { ...dispatch, resources };
  }
}
