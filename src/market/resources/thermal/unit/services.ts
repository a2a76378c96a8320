import type { RegulationBand, ReserveProduct, Series, Unit } from "../../../model/market.js";
import type { Setting } from "../../../model/problem.js";
import { lowerProducts } from "../../../model/reserves.js";
import type { Fixings, ResourceSchedule } from "../../../model/resource.js";
import { type Award, awardCost, awardsOf, freeAwards } from "../../shared/reserve-offers.js";
import { outputRange } from "./limits.js";
import type { PeriodUnit } from "./period-unit.js";

/** A unit's reserve products, as the solvers see them. */
export interface Services {
  readonly awards: readonly Award[];
  /** Present where regulating is a choice. Its cost is for a period. */
  readonly band?: RegulationBand;
  /** By award: itself and the better ones, which share its response time and its offline limit. */
  readonly sharing: readonly (readonly number[])[];
  readonly periodMinutes: number;
}

export const NO_SERVICES: Services = { awards: [], sharing: [], periodMinutes: 60 };

export function servicesOf(unit: Unit, setting: Setting): Services {
  const { market, timeline } = setting;
  const mayStandBy = (t: number): boolean => unit.forced[t] !== false || unit.standby?.[t] === true;
  const awards = awardsOf(unit, setting).map((award) => {
    return { ...award, offlineMw: award.offlineMw.map((mw, t) => (mayStandBy(t) ? mw : 0)) };
  });
  if (awards.length === 0) return NO_SERVICES;
  const serves = (better: Award, { product }: Award): boolean =>
    better.product === product ||
    lowerProducts(market.reserveProducts ?? [], better.product.name).includes(product.name);
  const sharing = awards.map((award) => [...awards.keys()].filter((k) => serves(awards[k], award)));
  const { regulation } = unit;
  const matters = ({ minMw, maxMw, cost }: RegulationBand): boolean =>
    cost.some((each, t) => each !== 0 || minMw[t] > unit.minMw[t] || maxMw[t] < unit.maxMw[t]);
  const isChoice = regulation && awards.some(({ product }) => product.isRegulation) && matters(regulation);
  const band = isChoice
    ? { ...regulation, cost: regulation.cost.map((each) => timeline.perPeriod(each)) }
    : undefined;
  return { awards, band, sharing, periodMinutes: 60 * timeline.hours };
}

/** By period, what the input settles of the choice to regulate. */
export function regulatingFixings(unit: PeriodUnit, { awards, band }: Services, on: Fixings): Fixings {
  return (band?.cost ?? []).map((_, t) => {
    const isWanted = awards.some(({ product, usefulMw }) => product.isRegulation && usefulMw[t] > 0);
    const { minMw, maxMw } = outputRange(unit, t);
    const isInReach = band && Math.max(minMw, band.minMw[t]) <= Math.min(maxMw, band.maxMw[t]);
    return isWanted && isInReach && on[t] !== false ? null : false;
  });
}

export function servicesCost({ awards, band }: Services, schedule: ResourceSchedule, t: number): number {
  return awardCost(awards, schedule, t) + (band ? band.cost[t] * schedule.regulating[t] : 0);
}

export function freeServices(services: Services): Services {
  const { awards, band } = services;
  return { ...services, awards: freeAwards(awards), band: band && { ...band, cost: band.cost.map(() => 0) } };
}

export function scaleServices(services: Services, count: number): Services {
  const scale = (series: Series): Series => series.map((value) => count * value);
  const { awards, band } = services;
  return {
    ...services,
    awards: awards.map((award) => ({
      ...award,
      maxMw: scale(award.maxMw),
      offlineMw: scale(award.offlineMw),
    })),
    band: band && { minMw: scale(band.minMw), maxMw: scale(band.maxMw), cost: scale(band.cost) },
  };
}

/** The most that a unit which is on can hold of a product, by its offer, its range and its ramp in the response time. */
export function onlineLimit(
  unit: PeriodUnit,
  services: Services,
  { product, maxMw }: Award,
  t: number,
): number {
  if (product.state === "offline") return 0;
  return Math.min(maxMw[t], unit.maxMw[t] - unit.minMw[t], responseMw(unit, services, product));
}

/** The MW of the ramp between two periods that a MW of a product takes. */
export function rampShare(
  { periodMinutes }: Services,
  { sharesRamp, responseMinutes }: ReserveProduct,
): number {
  if (sharesRamp === "no") return 0;
  return responseMinutes < Infinity ? periodMinutes / responseMinutes : 1;
}

export function responseMw(unit: PeriodUnit, { periodMinutes }: Services, product: ReserveProduct): number {
  if (product.responseMinutes === Infinity) return Infinity;
  return (
    ((product.direction === "up" ? unit.rampUpMw : unit.rampDownMw) * product.responseMinutes) / periodMinutes
  );
}
