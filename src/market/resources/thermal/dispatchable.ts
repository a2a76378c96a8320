import type { ProductionOffer } from "../../model/market.js";
import type { CostChange } from "../../model/move.js";
import type { Fixings, ResourceSchedule } from "../../model/resource.js";
import { CLOSE } from "../../model/tolerances.js";
import { costSegments, productionCost, startupCost } from "./unit/costs.js";
import type { PeriodUnit } from "./unit/period-unit.js";
import type { Services } from "./unit/services.js";

/**
 * A unit without its minimum output, and with its fixed costs added to every step of its offer. It is on wherever it
 * may be, or with `onlineOnly` where it is scheduled to be. Its schedule stays one that it can follow.
 */
export function asDispatchable(
  unit: PeriodUnit,
  { awards }: Services,
  schedule: ResourceSchedule,
  fixings: Fixings,
  onlineOnly: boolean,
): { unit: PeriodUnit; on: boolean[] } {
  const holdsOffline = (t: number): boolean => awards.some(({ quantity }) => schedule[quantity][t] > CLOSE);
  const on = schedule.on.map(
    (isOn, t) => isOn === 1 || (!onlineOnly && fixings[t] === null && !holdsOffline(t)),
  );
  const starts = startShares(unit, schedule.on);
  const keepsRamps = followsRamps(
    unit,
    schedule,
    awards.some(({ product }) => product.sharesRamp !== "no"),
  );
  const ramps = keepsRamps
    ? {}
    : { rampUpMw: Infinity, rampDownMw: Infinity, startRampMw: Infinity, stopRampMw: Infinity };
  const spread = unit.offers.map((_, t) => withFixedCosts(unit, t, starts[t]));
  const changed: PeriodUnit = {
    ...unit,
    ...ramps,
    minMw: unit.minMw.map((mw) => Math.min(0, mw)),
    offers: spread.map(({ offer }) => offer),
    withinOffers: spread.map(({ within }) => within),
    startupCosts: [{ lag: 1, cost: 0 }],
    shutdownCost: 0,
    minUp: 1,
    minDown: 1,
  };
  return { unit: changed, on };
}

/** By period, its share of a start: spread over the run that it began, or for a period off over the shortest run. */
function startShares(unit: PeriodUnit, on: readonly number[]): number[] {
  const shares: number[] = [];
  let periodsOff = unit.initial.on ? 0 : unit.initial.periods;
  for (let t = 0; t < on.length; t = shares.length) {
    const stop = on.indexOf(0, t);
    const length = on[t] ? (stop < 0 ? on.length : stop) - t : 1;
    const goesOn = t === 0 ? unit.initial.on : on[t - 1] === 1;
    const cost = goesOn ? 0 : startupCost(unit, periodsOff);
    for (let k = 0; k < length; k++)
      shares.push(cost / (on[t] ? length : Math.min(unit.minUp, on.length - t)));
    periodsOff = on[t] ? 0 : periodsOff + 1;
  }
  return shares;
}

/** A start jumps to the minimum output, which a unit that is always on could not do within its ramps. */
function followsRamps(
  unit: PeriodUnit,
  { on, outputMw, reserveMw }: ResourceSchedule,
  sharesRamp: boolean,
): boolean {
  return on.every((isOn, t) => {
    const wasOn = t === 0 ? Number(unit.initial.on) : on[t - 1];
    if (isOn === wasOn) return true;
    const riseMw = outputMw[t] - (t === 0 ? wasOn * unit.initial.outputMw : outputMw[t - 1]);
    const isFirstStart = t === 0 && unit.minMw[0] === 0 && isOn === 1;
    return (
      isFirstStart ||
      (!sharesRamp && riseMw + reserveMw[t] <= unit.rampUpMw + CLOSE && -riseMw <= unit.rampDownMw + CLOSE)
    );
  });
}

/** The no-load cost is what the first step, taken back to 0 MW, leaves. If that is negative, the average cost at the minimum is the first step. */
function withFixedCosts(
  unit: PeriodUnit,
  period: number,
  start: number,
): { offer: ProductionOffer; within: CostChange[] } {
  const [offer, minMw, maxMw] = [unit.offers[period], unit.minMw[period], unit.maxMw[period]];
  if (!(maxMw > 0)) return { offer, within: [] };
  const segments = costSegments(offer, minMw, maxMw);
  const noLoad = minMw > 0 ? segments[0].intercept : productionCost(offer, true, 0);
  const adder = (start + Math.max(0, noLoad)) / maxMw;
  const toMinimum =
    minMw > 0 && noLoad < 0 ? [{ slope: segments[0].slope + noLoad / minMw, intercept: 0 }] : [];
  const lines = [
    ...toMinimum,
    ...segments.map(({ slope, intercept }) => ({ slope, intercept: intercept - Math.max(0, noLoad) })),
  ];
  const costLines = lines.map(({ slope, intercept }) => ({ slope: slope + adder, intercept }));
  const within: CostChange[] = [
    { kind: "offer", period, amount: -adder },
    { kind: "start-up", period, amount: start / maxMw },
    { kind: "no-load", period, amount: Math.max(0, noLoad) / maxMw },
  ];
  return { offer: { costLines, quadraticCost: offer.quadraticCost }, within };
}
