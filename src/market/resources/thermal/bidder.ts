import type { Bidder, OfferCurve, Piece } from "../../model/bidder.js";
import type { ProductionOffer, Range } from "../../model/market.js";
import type { ResourceSchedule } from "../../model/resource.js";
import { TOUCH_MW } from "../../model/tolerances.js";
import { costSegments, startupCost } from "./unit/costs.js";
import { isFreeIn, mayBe, outputRange } from "./unit/limits.js";
import type { PeriodUnit } from "./unit/period-unit.js";

const NO_OUTPUT: Range = { minMw: 0, maxMw: 0 };

/** A unit in an auction, by its injection weight·output (Kuang, equation 4.1). After period 0 it must not tie periods. */
export class UnitBidder implements Bidder {
  readonly on?: OfferCurve;
  readonly off?: OfferCurve;
  readonly hasRows: boolean;
  private readonly weight: number;

  constructor(unit: PeriodUnit, period: number) {
    const { initial, weight, offRange } = unit;
    const offer = unit.offers[period];
    const { minMw, maxMw } = outputRange(unit, period);
    const starting = initial.on ? 0 : startupCost(unit, initial.periods);
    const on = costSegments(offer, minMw, Math.max(minMw, maxMw)).map((segment) =>
      pieceOf(unit, offer, segment, segment.intercept + starting, segment.slope),
    );
    const off = pieceOf(
      unit,
      offer,
      offRange ?? NO_OUTPUT,
      initial.on ? unit.shutdownCost : 0,
      offer.costLines[0].slope,
    );
    this.on =
      mayBe(unit, true, period) && minMw <= maxMw + TOUCH_MW ? (weight > 0 ? on : on.reverse()) : undefined;
    this.off = mayBe(unit, false, period) && !isFreeIn(unit, period) ? [off] : undefined;
    this.hasRows = offRange === undefined && unit.maxMw[period] < Infinity;
    this.weight = weight;
  }

  scheduleAt(on: number, injectionMw: number): ResourceSchedule {
    // Adding 0 turns a buyer's −0 into 0.
    return { on: [on], outputMw: [injectionMw / this.weight + 0], reserveMw: [0] };
  }

  stateIn({ on, outputMw }: ResourceSchedule): ReturnType<Bidder["stateIn"]> {
    return { on: on[0] === 1, injectionMw: this.weight * outputMw[0] };
  }
}

function pieceOf(
  unit: PeriodUnit,
  { quadraticCost }: ProductionOffer,
  { minMw, maxMw }: Range,
  fixed: number,
  slope: number,
): Piece {
  const { weight, rampCost, initial } = unit;
  return {
    from: weight * (weight > 0 ? minMw : maxMw),
    to: weight * (weight > 0 ? maxMw : minMw),
    fixed: fixed + rampCost * initial.outputMw ** 2,
    slope: (slope - 2 * rampCost * initial.outputMw) / weight,
    curvature: (rampCost + quadraticCost) / (weight * weight),
  };
}
