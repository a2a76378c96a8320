import { sumOf } from "../../../core/sum.js";
import type { Shift } from "../../../solver/dual-face.js";
import { constant } from "../../../solver/expression.js";
import type { Column as LinearColumn } from "../../../solver/highs/linear.js";
import type { Row } from "../../../solver/model.js";
import type { ConicProgram } from "../../../solver/program.js";
import type { PriceRows } from "../../clearing.js";
import { formulate, type Formulation } from "../../formulation/formulate.js";
import type { Problem } from "../../problem.js";
import { decisionsOf } from "../../unit.js";
import { readBlend } from "../blend.js";
import { pricesAt } from "../choose.js";
import type { Blend, BlendedUnit } from "../rule.js";
import { type Fleet, type Column, scaleUnit, type WeightedColumn } from "./fleets.js";

/** A supply below this is rounding. */
const NO_MW = 1e-11;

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
  /** The weights of a fleet's columns add up to its size. */
  private readonly fleetRows: Map<Fleet, Row>;
  /** The positions of the units that are in no fleet. */
  private readonly plain: readonly number[];

  constructor(
    readonly problem: Problem,
    readonly fleets: readonly Fleet[],
    private readonly flexible: readonly WeightedColumn[] = [],
  ) {
    const { market, unitNodes } = problem;
    const inFleets = new Set(fleets.flatMap(({ members }) => members));
    this.plain = [...market.units.keys()].filter((k) => !inFleets.has(k));
    const plainUnits = this.plain.map((k) => market.units[k]);
    const units = [...plainUnits, ...flexible.map(({ fleet, weight }) => scaleUnit(fleet.unit, weight))];
    const positions = [...this.plain, ...flexible.map(({ fleet }) => fleet.members[0])];
    this.formulation = formulate(
      { ...problem, market: { ...market, units }, unitNodes: positions.map((k) => unitNodes[k]) },
      { decisions: [...plainUnits.map(decisionsOf), ...flexible.map(({ schedule }) => schedule.on)] },
    );
    const { model, rows } = this.formulation;
    const left = (fleet: Fleet): number =>
      fleet.members.length - sumOf(flexible, (column) => (column.fleet === fleet ? column.weight : 0));
    this.fleetRows = new Map(fleets.map((fleet) => [fleet, model.addZero(constant(-left(fleet)))]));
    this.rows = rows;
    this.program = model.compile();
  }

  linearColumn({ fleet, schedule }: Column, lower: number = 0): LinearColumn {
    const supply = fleet.supply(schedule, this.rows).filter(([row, mw]) => row >= 0 && Math.abs(mw) >= NO_MW);
    const rows = [this.fleetRows.get(fleet) ?? -1, ...supply.map(([row]) => row)];
    const values = [1, ...supply.map(([, mw]) => mw)];
    return { cost: fleet.cost(schedule), lower, upper: Infinity, rows, values };
  }

  /** The pricing step: one column for each fleet. */
  priceColumns(dual: Shift): PricedColumn[] {
    const prices = pricesAt(this.rows, dual);
    return Array.from(this.fleetRows, ([fleet, row]) => {
      const { profit, schedule } = fleet.bestResponse(prices);
      const gain = profit + dual(row);
      const turnover = 1 + Math.abs(profit) + Math.abs(fleet.cost(schedule));
      return { fleet, schedule, gain, isBetter: gain > 1e-8 + 1e-12 * turnover };
    });
  }

  /** The flexible columns with their dispatch at a solution. */
  readFlexible(x: Float64Array): WeightedColumn[] {
    return this.flexible.map((column, k) => {
      const terms = this.formulation.units[this.plain.length + k];
      const each = (key: "outputMw" | "reserveMw"): number[] =>
        terms[key].map((mw) => mw.valueAt(x) / column.weight);
      return {
        ...column,
        schedule: { on: column.schedule.on, outputMw: each("outputMw"), reserveMw: each("reserveMw") },
      };
    });
  }

  /** What each unit does on average at a solution, in which the fleets follow `used`. */
  blend(x: Float64Array, used: readonly WeightedColumn[]): Blend {
    const blend = readBlend(this.formulation, x);
    const units = new Array<BlendedUnit>(this.problem.market.units.length);
    this.plain.forEach((position, k) => (units[position] = blend.units[k]));
    for (const fleet of this.fleets) {
      const own = used.filter((column) => column.fleet === fleet);
      const mean = (key: keyof BlendedUnit): number[] =>
        fleet.unit.minMw.map(
          (_, t) =>
            sumOf(own, ({ weight, schedule }) => weight * Number(schedule[key][t])) / fleet.members.length,
        );
      const unit = { on: mean("on"), outputMw: mean("outputMw"), reserveMw: mean("reserveMw") };
      for (const k of fleet.members) units[k] = unit;
    }
    return { ...blend, units };
  }
}
