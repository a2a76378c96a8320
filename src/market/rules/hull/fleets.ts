import type { Row } from "../../../solver/model.js";
import type { PriceRows } from "../../clearing.js";
import type { Unit } from "../../market.js";
import { bestResponse, type Response } from "../../own/best-response.js";
import { identityOf, type Problem } from "../../problem.js";
import type { Prices, UnitSchedule } from "../../schedule.js";
import { decisionsOf, unitCost, unitPrices } from "../../unit.js";

/**
 * Identical units at one node, which share their schedules. Column generation knows a fleet by its size and its
 * three methods, and never looks inside a schedule. Only Newton's method and the relaxed dispatch read `unit`.
 */
export interface Fleet {
  readonly unit: Unit;
  /** Positions among the market's units. */
  readonly members: readonly number[];
  /** One member's most profitable schedule. It must be exact, since the bracket rests on it. */
  bestResponse(prices: Prices): Response;
  cost(schedule: UnitSchedule): number;
  /** What one member adds to each priced row. */
  supply(schedule: UnitSchedule, rows: PriceRows): [row: Row, mw: number][];
}

/** A schedule that a fleet may take. */
export interface Column {
  readonly fleet: Fleet;
  readonly schedule: UnitSchedule;
}

/** A column, and how many of the fleet's units follow it. The weight need not be whole. */
export interface WeightedColumn extends Column {
  readonly weight: number;
}

export function isQuadratic({ rampCost, quadraticCost }: Unit): boolean {
  return rampCost > 0 || quadraticCost > 0;
}

/** A linear unit with no state to choose is its own convex hull, and belongs to no fleet. */
export function findFleets(problem: Problem): Fleet[] {
  const { market } = problem;
  const alike = new Map<string, number[]>();
  market.units.forEach((unit, k) => {
    if (!isQuadratic(unit) && !decisionsOf(unit).includes(null)) return;
    const key = identityOf(problem, k);
    const members = alike.get(key);
    if (members) members.push(k);
    else alike.set(key, [k]);
  });
  // A search that ends with its bracket open then ends at the same prices, whatever the order of the input.
  const sorted = [...alike].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.map(([, members]) => fleetOf(problem, members));
}

function fleetOf(problem: Problem, members: readonly number[]): Fleet {
  const [first] = members;
  const unit = problem.market.units[first];
  return {
    unit,
    members,
    bestResponse: (prices) => bestResponse(unit, unitPrices(problem, prices, first)),
    cost: (schedule) => unitCost(unit, schedule).total,
    supply: ({ outputMw, reserveMw }, { energy, reserve }) =>
      outputMw.flatMap((mw, t): [Row, number][] => [
        [energy[t][problem.unitNodes[first]], unit.weight * mw],
        ...unit.reserveZones.map((zone): [Row, number] => [reserve[t][zone], reserveMw[t]]),
      ]),
  };
}

export function sameCommitment(first: Column, second: Column): boolean {
  return first.fleet === second.fleet && first.schedule.on.every((on, t) => on === second.schedule.on[t]);
}

/** One column for each commitment of each fleet, with the mean dispatch under it. */
export function mergeByCommitment(used: readonly WeightedColumn[]): WeightedColumn[] {
  const merged: WeightedColumn[] = [];
  for (const column of used) {
    const twin = merged.findIndex((other) => sameCommitment(other, column));
    if (twin < 0) {
      merged.push(column);
      continue;
    }
    const { schedule } = merged[twin];
    const weight = merged[twin].weight + column.weight;
    const mean = (key: "outputMw" | "reserveMw"): number[] =>
      schedule[key].map((mw, t) => mw + ((column.schedule[key][t] - mw) * column.weight) / weight);
    merged[twin] = {
      ...column,
      weight,
      schedule: { ...schedule, outputMw: mean("outputMw"), reserveMw: mean("reserveMw") },
    };
  }
  return merged;
}

/** A unit with the limits and costs of `count` such units that all do the same. */
export function scaleUnit(unit: Unit, count: number): Unit {
  return {
    ...unit,
    minMw: unit.minMw.map((mw) => count * mw),
    maxMw: unit.maxMw.map((mw) => count * mw),
    costLines: unit.costLines.map(({ slope, intercept }) => ({ slope, intercept: count * intercept })),
    quadraticCost: unit.quadraticCost / count,
    rampCost: unit.rampCost / count,
    startupCosts: unit.startupCosts.map(({ lag, cost }) => ({ lag, cost: count * cost })),
    shutdownCost: count * unit.shutdownCost,
    rampUpMw: count * unit.rampUpMw,
    rampDownMw: count * unit.rampDownMw,
    startupMw: count * unit.startupMw,
    shutdownMw: count * unit.shutdownMw,
    maxReserveMw: count * unit.maxReserveMw,
    initial: { ...unit.initial, outputMw: count * unit.initial.outputMw },
  };
}
