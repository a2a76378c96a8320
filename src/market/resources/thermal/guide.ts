import type { Fixings, Position, ResourceSchedule, SearchGuide } from "../../model/resource.js";
import { selfSchedule } from "./self-schedule/self-schedule.js";
import { costSegments, productionCost, startupCost } from "./unit/costs.js";
import { outputRange } from "./unit/limits.js";
import { costless, type PeriodUnit } from "./unit/period-unit.js";

/** A start is spread over a run of this many periods. */
const TYPICAL_RUN = 8;
/** An offer within this share of the typical price counts as at the margin. */
const AT_MARGIN = 1e-3;

export class UnitGuide implements SearchGuide {
  readonly sizeMw: number;
  readonly leastMw: number;
  private readonly unit: PeriodUnit;
  private readonly fixings: Fixings;

  constructor(unit: PeriodUnit, fixings: Fixings) {
    this.fixings = fixings;
    this.unit = unit;
    this.sizeMw = unit.maxMw[0];
    this.leastMw = unit.minMw[0];
  }

  averageCost(): number {
    const { unit } = this;
    const mw = unit.maxMw.reduce((most, limit) => Math.max(most, limit));
    const starting = unit.initial.on ? 0 : startupCost(unit, unit.initial.periods) / TYPICAL_RUN;
    return (productionCost(unit.offers[0], true, mw) + starting) / (unit.weight * mw) || 0;
  }

  reachMw(t: number): number {
    const { unit } = this;
    const reachMw = outputRange(unit, 0).maxMw + (t > 0 ? t * unit.rampUpMw : 0);
    return Math.max(0, unit.weight * Math.min(unit.maxMw[t], reachMw));
  }

  periodsOn(prices: Position<number>, payment: number): readonly number[] {
    return selfSchedule(this.unit, { ...prices, on: this.unit.minMw.map(() => payment) }).schedule().on;
  }

  bestCommitment(wishes: readonly number[]): boolean[] {
    const on = selfSchedule(costless(this.unit), { on: wishes }).schedule().on.map(Boolean);
    // Any further binaries are the choices to regulate.
    const regulating = this.fixings
      .slice(on.length)
      .map((fixing, t) => fixing ?? (on[t] && wishes[on.length + t] > 0));
    return [...on, ...regulating];
  }

  hasRange(t: number): boolean {
    return this.unit.minMw[t] < this.unit.maxMw[t];
  }

  distanceFromMargin(
    { on, outputMw }: ResourceSchedule,
    prices: Position<number>,
    typicalPrice: number,
  ): number {
    const { unit } = this;
    let least = Infinity;
    on.forEach((isOn, t) => {
      if (!isOn || !this.hasRange(t)) return;
      const margin = prices.outputMw[t] - 2 * unit.offers[t].quadraticCost * outputMw[t];
      for (const { slope, minMw, maxMw } of costSegments(unit.offers[t], unit.minMw[t], unit.maxMw[t]))
        least = Math.min(least, (AT_MARGIN * typicalPrice + Math.abs(margin - slope)) / (maxMw - minMw));
    });
    return least;
  }
}
