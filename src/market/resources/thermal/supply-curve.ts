import type { Unit } from "../../model/market.js";
import type { Timeline } from "../../model/timeline.js";
import { costSegments } from "./unit/costs.js";
import { mayBe, outputRange } from "./unit/limits.js";
import { inPeriods } from "./unit/period-unit.js";

/** A stretch of an offer. As the price rises from `from` to `to`, the market receives `mw` more. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly mw: number;
}

/** What some units give the market at any price: `baseMw` at the lowest, then the stretches. */
export interface SupplyCurve {
  readonly baseMw: number;
  readonly stretches: readonly Stretch[];
}

/**
 * A unit that is on moves to where weight·price = slope + 2·quadraticCost·P + 2·rampCost·(P − previous P).
 * With `fromZero` its minimum output is offered like the rest. An unlimited unit ends at `mostMw`.
 */
export function supplyCurveOf(
  units: readonly Unit[],
  timeline: Timeline,
  mostMw: number,
  fromZero: boolean = false,
): SupplyCurve {
  let baseMw = 0;
  const stretches = units.flatMap((input) => {
    const unit = inPeriods(input, timeline);
    if (!mayBe(unit, true, 0)) return [];
    const { weight, rampCost, initial } = unit;
    const [offer] = unit.offers;
    const range = outputRange(unit, 0);
    const minMw = fromZero ? Math.min(0, range.minMw) : range.minMw;
    const maxMw = Number.isFinite(range.maxMw) ? range.maxMw : Math.max(minMw, mostMw / Math.abs(weight));
    baseMw += weight * (weight > 0 ? minMw : maxMw);
    return costSegments(offer, minMw, maxMw).map(({ minMw, maxMw, slope }) => {
      const price = (mw: number): number =>
        timeline.perHour(slope + 2 * offer.quadraticCost * mw + 2 * rampCost * (mw - initial.outputMw)) /
        weight;
      const [from, to] = [price(minMw), price(maxMw)].sort((a, b) => a - b);
      return { from, to, mw: Math.abs(weight) * (maxMw - minMw) };
    });
  });
  return { baseMw, stretches: stretches.filter(({ mw }) => mw > 0) };
}
