import type { ProductionOffer, Unit } from "../../../model/market.js";
import type { CostChange } from "../../../model/move.js";
import type { Timeline } from "../../../model/timeline.js";

/** A unit as the solvers see it: costs and ramps for one period, and times in whole periods. See `Unit` for the rest. */
export interface PeriodUnit extends Omit<
  Unit,
  | keyof ProductionOffer
  | "offersByPeriod"
  | "rampLimitsStarts"
  | "bus"
  | "reserveZones"
  | "reserveOffers"
  | "regulation"
> {
  /** By period. */
  readonly offers: readonly ProductionOffer[];
  /** By period, where its offer includes other costs: for a MW, the amounts that take them out and name them. They sum to 0. */
  readonly withinOffers?: readonly (readonly CostChange[])[];
  /** How far above its minimum it can be in the period of a start, and in the last before a stop. */
  readonly startRampMw: number;
  readonly stopRampMw: number;
  /** Whether the ramp from the initial state is a row like the others, and no limit of the first period's output. */
  readonly hasFirstRamp?: boolean;
}

export function inPeriods(unit: Unit, timeline: Timeline): PeriodUnit {
  const isHourly = timeline.hours === 1;
  const scaled = (offer: ProductionOffer): ProductionOffer =>
    isHourly ? offer : scaleOffer(offer, timeline.hours, timeline.hours, timeline.hours);
  const own = scaled({ costLines: unit.costLines, quadraticCost: unit.quadraticCost });
  const rampUpMw = timeline.perPeriod(unit.rampUpMw);
  const rampDownMw = timeline.perPeriod(unit.rampDownMw);
  const rampLimitsStarts = unit.rampLimitsStarts ?? true;
  return {
    name: unit.name,
    weight: unit.weight,
    minMw: unit.minMw,
    maxMw: unit.maxMw,
    forced: unit.forced,
    outage: unit.outage,
    offRange: unit.offRange,
    offers: unit.offersByPeriod?.map(scaled) ?? timeline.series(() => own),
    // r·(MW an hour)² for each hour, so that a steady ramp costs the same however the hour is cut.
    rampCost: timeline.perHour(unit.rampCost),
    startupCosts: unit.startupCosts.map(({ lag, cost }) => ({ lag: timeline.periodsIn(lag), cost })),
    shutdownCost: unit.shutdownCost,
    rampUpMw,
    rampDownMw,
    startRampMw: rampLimitsStarts ? rampUpMw : Infinity,
    stopRampMw: rampLimitsStarts ? rampDownMw : Infinity,
    startupMw: unit.startupMw,
    shutdownMw: unit.shutdownMw,
    minUp: Math.max(1, timeline.periodsIn(unit.minUp)),
    minDown: Math.max(1, timeline.periodsIn(unit.minDown)),
    initial: unit.initial,
    maxReserveMw: unit.maxReserveMw,
    minMvar: unit.minMvar,
    maxMvar: unit.maxMvar,
  };
}

function scaleOffer(
  offer: ProductionOffer,
  fixed: number,
  linear: number,
  quadratic: number,
): ProductionOffer {
  return {
    costLines: offer.costLines.map(({ slope, intercept }) => ({
      slope: linear * slope,
      intercept: fixed * intercept,
    })),
    quadraticCost: quadratic * offer.quadraticCost,
  };
}

/** A unit with the limits and costs of `count` such units that all do the same. */
export function scaleUnit(unit: PeriodUnit, count: number): PeriodUnit {
  return {
    ...unit,
    minMw: unit.minMw.map((mw) => count * mw),
    maxMw: unit.maxMw.map((mw) => count * mw),
    offers: unit.offers.map((offer) => scaleOffer(offer, count, 1, 1 / count)),
    rampCost: unit.rampCost / count,
    startupCosts: unit.startupCosts.map(({ lag, cost }) => ({ lag, cost: count * cost })),
    shutdownCost: count * unit.shutdownCost,
    rampUpMw: count * unit.rampUpMw,
    rampDownMw: count * unit.rampDownMw,
    startRampMw: count * unit.startRampMw,
    stopRampMw: count * unit.stopRampMw,
    startupMw: count * unit.startupMw,
    shutdownMw: count * unit.shutdownMw,
    maxReserveMw: count * unit.maxReserveMw,
    initial: { ...unit.initial, outputMw: count * unit.initial.outputMw },
  };
}

const FREE: ProductionOffer = { costLines: [{ slope: 0, intercept: 0 }], quadraticCost: 0 };

/** The same limits, at no cost. */
export function costless(unit: PeriodUnit): PeriodUnit {
  const offers = unit.offers.map(() => FREE);
  return { ...unit, offers, rampCost: 0, shutdownCost: 0, startupCosts: [{ lag: 1, cost: 0 }] };
}

export function hasSquares({ rampCost, offers }: PeriodUnit): boolean {
  return rampCost > 0 || offers.some(({ quadraticCost }) => quadraticCost > 0);
}

export function withoutSquares(unit: PeriodUnit): PeriodUnit {
  const offers = unit.offers.map(({ costLines }) => ({ costLines, quadraticCost: 0 }));
  return { ...unit, offers, rampCost: 0 };
}
