import { finding, quote } from "../../../core/wording.js";
import type { ByPeriod, MarketInputByPeriod, UnitInputByPeriod } from "../../model/input.js";
import type { Unit } from "../../model/market.js";
import { Timeline } from "../../model/timeline.js";
import { CLOSE } from "../../model/tolerances.js";
import { isByPeriod, NonconvexCost } from "./read-costs.js";
import { readUnit } from "./read-unit.js";
import { lacksState, mayBe, outputRange, shutdownLimit } from "./unit/limits.js";
import type { PeriodUnit } from "./unit/period-unit.js";

/** The least and the most that the market can receive from a unit in a period, by its limits and its first state. */
export function supplyRange(unit: PeriodUnit, period: number): [number, number] {
  const ranges = [
    ...(mayBe(unit, true, period)
      ? [outputRange(unit, period)].filter(({ minMw, maxMw }) => minMw <= maxMw + CLOSE)
      : []),
    ...(mayBe(unit, false, period) ? [unit.offRange ?? { minMw: 0, maxMw: 0 }] : []),
  ];
  const ends = ranges.flatMap(({ minMw, maxMw }) => [unit.weight * minMw, unit.weight * maxMw]);
  return ends.length === 0 ? [0, 0] : [Math.min(...ends), Math.max(...ends)];
}

/** What is surely a mistake, and would change a result without a word. */
export function unitWarnings(units: readonly (Unit | PeriodUnit)[]): string[] {
  const cannotStart = (unit: Unit | PeriodUnit): boolean =>
    (!unit.initial.on || unit.forced.includes(null)) && unit.minMw.every((mw) => unit.startupMw < mw - CLOSE);
  const lead = "A unit can never start if its start-up limit is below its minimum output:";
  return finding(lead, units.filter(cannotStart), ({ name }) => quote(name));
}

export function unitProblems(units: readonly PeriodUnit[]): string[] {
  const never = (unit: PeriodUnit, isPossible: (t: number) => boolean): boolean =>
    !unit.forced.some((_, t) => isPossible(t));
  const withUnits = (lead: string, isFaulty: (unit: PeriodUnit) => boolean): string[] =>
    finding(lead, units.filter(isFaulty), ({ name }) => quote(name));
  const isHeldOff = (unit: PeriodUnit): boolean =>
    !unit.initial.on && never(unit, (t) => mayBe(unit, true, t));
  const cannotStop = (unit: PeriodUnit): boolean =>
    unit.forced.includes(null) && never(unit, (t) => shutdownLimit(unit, t) >= unit.minMw[t] - CLOSE);
  return [
    ...unitWarnings(units),
    ...withUnits(
      "A unit can never start if it is unavailable, or its minimum down time outlasts the horizon:",
      isHeldOff,
    ),
    ...withUnits("A unit can never stop if its shut-down limit is below its minimum output:", cannotStop),
    ...withUnits("The first state, limits and minimum times leave no schedule for", lacksState),
  ];
}

/**
 * `createMarket` stops at the first minimum above a maximum, or cost that is not convex. This takes all such faults
 * out of an input, and says what they were, so that the rest can be looked at.
 */
export function setFaultsAside(input: MarketInputByPeriod): {
  input: MarketInputByPeriod;
  problems: string[];
} {
  if (!Array.isArray(input.units)) return { input, problems: [] };
  const at = (series: ByPeriod | undefined, t: number): number =>
    Number(Array.isArray(series) ? series[t] : series);
  const isCrossed = (unit: UnitInputByPeriod): boolean => {
    const length = Math.max(
      ...[unit?.minMw, unit?.maxMw].map((series) => (Array.isArray(series) ? series.length : 1)),
    );
    return Array.from({ length }).some((_, t) => at(unit?.minMw, t) > at(unit?.maxMw, t));
  };
  const crossed = new Set<UnitInputByPeriod>(input.units.filter(isCrossed));
  const dented = new Set<UnitInputByPeriod>(input.units.filter(hasNonconvexCost));
  const units = input.units.map((unit: UnitInputByPeriod) => {
    const limited = crossed.has(unit) ? { ...unit, minMw: unit.maxMw } : unit;
    return dented.has(unit) ? { ...limited, quadraticCost: undefined, costCurve: undefined } : limited;
  });
  const name = (unit: UnitInputByPeriod): string => quote(String(unit.name));
  const problems = [
    ...finding("The minimum output is above the maximum for", [...crossed], name),
    ...finding("The cost is not convex for", [...dented], name),
  ];
  return { input: { ...input, units }, problems };
}

function hasNonconvexCost(unit: UnitInputByPeriod): boolean {
  if ([unit?.quadraticCost].flat().some((cost) => Number(cost) < 0)) return true;
  try {
    const curves = isByPeriod(unit?.costCurve) ? unit.costCurve : [unit?.costCurve];
    const context = { timeline: new Timeline(1), products: [] };
    for (const costCurve of curves)
      readUnit({ name: "unit", maxMw: 0, side: unit?.side, costCurve }, "", context);
    return false;
  } catch (error) {
    return error instanceof NonconvexCost;
  }
}
