import type { CostPoint } from "../../../network/network.js";
import { brief, briefUnless, unless } from "../../model/brief.js";
import type { UnitInputByPeriod } from "../../model/input.js";
import type { CostLine, Market, Unit } from "../../model/market.js";
import { reserveOffersOf } from "../shared/reserve-offers.js";

export function unitInput(unit: Unit, market: Market): UnitInputByPeriod {
  const { initial, startupCosts, regulation } = unit;
  const sign = Math.sign(unit.weight);
  const periodHours = (market.periodMinutes ?? 60) / 60;
  return {
    name: unit.name,
    side: sign < 0 ? "buy" : undefined,
    weight: unless(1, sign * unit.weight),
    bus: unit.bus ?? undefined,
    virtual: unit.virtual,
    fuel: unit.fuel,
    fastStart: unit.fastStart,
    ...limitsOf(unit),
    ...statesOf(unit),
    ...offersOf(unit, sign),
    rampCost: unless(0, unit.rampCost),
    startupCost:
      startupCosts.length === 1 && startupCosts[0].lag === 1 ? unless(0, startupCosts[0].cost) : startupCosts,
    shutdownCost: unless(0, unit.shutdownCost),
    rampUpMw: unless(Infinity, unit.rampUpMw),
    rampDownMw: unless(Infinity, unit.rampDownMw),
    startupMw: unless(Infinity, unit.startupMw),
    shutdownMw: unless(Infinity, unit.shutdownMw),
    rampLimitsStarts: unit.rampLimitsStarts,
    minUp: unless(periodHours, unit.minUp),
    minDown: unless(periodHours, unit.minDown),
    initiallyOn: unless(unit.virtual ?? false, initial.on),
    initialPeriods: unless(Infinity, initial.periods),
    previousMw: initial.on ? initial.outputMw : unless(0, initial.outputMw),
    maxReserveMw: unless(Infinity, unit.maxReserveMw),
    reserveOffers: reserveOffersOf(unit, market),
    regulation: regulation && {
      minMw: briefUnless(-Infinity, regulation.minMw),
      maxMw: briefUnless(Infinity, regulation.maxMw),
      cost: briefUnless(0, regulation.cost),
    },
    minMvar: unless(0, unit.minMvar),
    maxMvar: unless(0, unit.maxMvar),
  };
}

function statesOf({ forced, outage, standby, virtual }: Unit): Partial<UnitInputByPeriod> {
  const mustRun = forced.map((state) => state === true && !virtual);
  const available = forced.map((state, t) => Boolean(state !== false || outage?.[t] || standby?.[t]));
  return {
    mustRun: briefUnless(false, mustRun),
    available: briefUnless(true, available),
    commitment: standby && brief(standby.map((isOff) => (isOff ? false : null))),
    outage: outage && brief(outage),
  };
}

/** Output while off can only be said by a restriction g·output + h·on ≥ b. */
function limitsOf({ minMw, maxMw, offRange }: Unit): Partial<UnitInputByPeriod> {
  if (!offRange) return { minMw: briefUnless(0, minMw), maxMw: brief(maxMw) };
  if (offRange.maxMw < Infinity)
    return { restriction: { g: -1, h: maxMw[0] - offRange.maxMw, b: -offRange.maxMw } };
  if (maxMw[0] < Infinity) return { restriction: { g: 0, h: -1, b: 0 } };
  return { restriction: { g: 1, h: offRange.minMw - minMw[0], b: offRange.minMw } };
}

function offersOf(unit: Unit, sign: number): Partial<UnitInputByPeriod> {
  const offers = unit.offersByPeriod ?? [unit];
  const quadraticCost = briefUnless(
    0,
    offers.map((offer) => offer.quadraticCost),
  );
  if (offers.every(({ costLines }) => costLines.length === 1)) {
    const slopes = offers.map(({ costLines }) => sign * costLines[0].slope);
    const intercepts = offers.map(({ costLines }) => costLines[0].intercept);
    return { marginalCost: brief(slopes), noLoadCost: briefUnless(0, intercepts), quadraticCost };
  }
  const curves = offers.map(({ costLines }, t) => curveOf(costLines, unit.minMw[t], unit.maxMw[t], sign));
  return { costCurve: brief(curves), quadraticCost };
}

/** The corners where the cost lines meet, and a point beyond each end: the unit's limit, where that is beyond. */
function curveOf(costLines: readonly CostLine[], minMw: number, maxMw: number, sign: number): CostPoint[] {
  const corners = costLines
    .slice(1)
    .map(({ slope, intercept }, k) => (costLines[k].intercept - intercept) / (slope - costLines[k].slope));
  const [lowest, highest] = [(corners[0] ?? minMw) - 1, (corners.at(-1) ?? minMw) + 1];
  const outputs = [
    Math.min(minMw, lowest),
    ...corners,
    maxMw < Infinity ? Math.max(maxMw, highest) : highest,
  ];
  return outputs.map((mw, k) => {
    const { slope, intercept } = costLines[Math.max(0, k - 1)];
    return { mw, cost: sign * (intercept + slope * mw) };
  });
}
