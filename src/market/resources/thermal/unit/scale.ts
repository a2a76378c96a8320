import type { Unit } from "../../../model/market.js";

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
