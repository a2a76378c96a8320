import { sumOf } from "../../../core/sum.js";
import type { RowName } from "../../../solver/model.js";
import type { ProductionOffer, Range } from "../../model/market.js";
import type { CostChange, Link, Move, Outlook } from "../../model/move.js";
import type { Position, ResourceSchedule } from "../../model/resource.js";
import type { RampLimit } from "../../model/result.js";
import { type Accuracy, CLOSE, isClose, isWithin, NO_PRICE } from "../../model/tolerances.js";
import { noLoadCost, productionCost, startupCost } from "./unit/costs.js";
import { outputRange, shutdownLimit, startupLimit, stopCapacity, tiesPeriods } from "./unit/limits.js";
import type { PeriodUnit } from "./unit/period-unit.js";
import { rampShare, type Services } from "./unit/services.js";

type Direction = "up" | "down";

const NO_LIMITS: readonly RowName[] = [];

/** A unit's schedule at the market's prices. It finds the moves that stay within one period. */
export class UnitOutlook implements Outlook {
  readonly moves: Move[] = [];
  readonly hullMoves: Move[] = [];
  readonly rampLimits: { period: number; limit: RampLimit["limit"] }[] = [];
  readonly partlyOn: number[] = [];

  constructor(
    private readonly unit: PeriodUnit,
    private readonly services: Services,
    private readonly schedule: ResourceSchedule,
    private readonly prices: Position<number>,
    private readonly accuracy: Accuracy,
  ) {
    for (let t = 0; t < schedule.on.length; t++) {
      if (this.isOn(t)) this.lookAtLimits(t);
      else if (!this.isOff(t)) this.lookAtShare(t);
      if (this.isOn(t) || unit.offRange) this.lookAtOffer(t);
      if (unit.offRange) this.lookAtGeneralBidder(unit.offRange, t);
    }
  }

  isTiedIn(t: number): boolean {
    const isHeld = (into: number): boolean =>
      into > 0 && Math.min(this.rampRoom("up", into), this.rampRoom("down", into)) <= this.noMw(into);
    return (
      this.services.awards.length > 0 ||
      (this.isOn(t) && (this.hasReservePrice(t) || isHeld(t) || isHeld(t + 1)))
    );
  }

  private lookAtLimits(t: number): void {
    const { unit } = this;
    const mw = this.outputMw(t);
    const top = mw + this.reserveMw(t);
    const note = (limit: RampLimit["limit"]): void => void this.rampLimits.push({ period: t, limit });
    const binds = (value: number, limit: number): boolean => limit < unit.maxMw[t] && isClose(value, limit);
    const lowest = this.outputMw(t - 1) - unit.rampDownMw;
    if (this.isOn(t - 1) && binds(top, this.outputMw(t - 1) + unit.rampUpMw)) note("ramp-up");
    else if (this.isOn(t - 1) && lowest > unit.minMw[t] && isClose(mw, lowest)) note("ramp-down");
    else if (this.isOff(t - 1) && binds(top, startupLimit(unit, t))) note("start-up");
    else if (this.isOff(t + 1) && (binds(mw, shutdownLimit(unit, t)) || binds(top, stopCapacity(unit, t))))
      note("shut-down");
  }

  /** The move of its output in one period alone. */
  private lookAtOffer(t: number): void {
    const [up, down] = [this.offerIfMarginal("up", t), this.offerIfMarginal("down", t)];
    const offer = up ?? down;
    if (offer === undefined) return;
    const sign = up === undefined ? -1 : 1;
    const costs: CostChange[] = [{ kind: "offer", period: t, amount: sign * offer }];
    for (const cost of this.unit.withinOffers?.[t] ?? []) costs.push({ ...cost, amount: sign * cost.amount });
    if (this.unit.rampCost > 0) {
      costs.push({ kind: "ramp-cost", period: t, amount: sign * this.rampSlope(t) });
      costs.push({ kind: "ramp-cost", period: t + 1, amount: -sign * this.rampSlope(t + 1) });
    }
    const changes = [{ quantity: "outputMw", period: t, amount: sign }];
    this.moves.push({ changes, costs, isReversible: up === down, limits: NO_LIMITS });
  }

  private offerIfMarginal(direction: Direction, t: number): number | undefined {
    const step = direction === "up" ? this.noMw(t) : -this.noMw(t);
    const offer = offerAt(this.unit.offers[t], this.outputMw(t), step);
    const cost = offer + this.rampSlope(t) - this.rampSlope(t + 1);
    const isEven = isWithin(this.prices.outputMw[t], cost, this.accuracy.price);
    return isEven && this.roomMw(direction, t) > this.noMw(t) ? offer : undefined;
  }

  /** A share of a unit whose periods stand alone can grow or shrink, at the output that the share has. */
  private lookAtShare(t: number): void {
    const { unit, schedule } = this;
    if (hasFixedCosts(unit)) this.partlyOn.push(t);
    const isAlone = schedule.on.length === 1 || !tiesPeriods(unit);
    if (!isAlone || this.services.awards.length > 0 || this.hasReservePrice(t)) return;
    if (!unit.offRange) this.moves.push(...this.switchBetween(0, this.outputMw(t) / schedule.on[t], t));
  }

  /** A general bidder has no rows for its output while off, so no program could find its switch. */
  private lookAtGeneralBidder(offRange: Range, t: number): void {
    const { offers, rampCost, initial } = this.unit;
    const margin = this.prices.outputMw[t] - offers[t].costLines[0].slope + 2 * rampCost * initial.outputMw;
    const bestMw = margin === 0 ? 0 : margin / (2 * (offers[t].quadraticCost + rampCost));
    const [offMw, onMw] = [offRange, outputRange(this.unit, t)].map(({ minMw, maxMw }) =>
      Math.min(maxMw, Math.max(minMw, bestMw)),
    );
    if (this.unit.forced[t] === null) this.hullMoves.push(...this.switchBetween(offMw, onMw, t));
  }

  /** The move from one output while off to another while on, if it breaks even. */
  private switchBetween(offMw: number, onMw: number, t: number): Move[] {
    const { unit } = this;
    const { initial, rampCost, offers } = unit;
    const mw = onMw - offMw;
    const addedCost = productionCost(offers[t], true, onMw) - productionCost(offers[t], false, offMw);
    const costs: CostChange[] = [
      { kind: "offer", period: t, amount: addedCost - noLoadCost(offers[t]) },
      { kind: "no-load", period: t, amount: noLoadCost(offers[t]) },
      initial.on
        ? { kind: "shut-down", period: t, amount: -unit.shutdownCost }
        : { kind: "start-up", period: t, amount: startupCost(unit, initial.periods) },
      { kind: "ramp-cost", period: t, amount: rampCost * mw * (onMw + offMw - 2 * initial.outputMw) },
    ];
    const averageCost = sumOf(costs, ({ amount }) => amount) / mw;
    if (!isWithin(this.prices.outputMw[t], averageCost, this.accuracy.price)) return [];
    const changes = [
      { quantity: "on", period: t, amount: 1 },
      { quantity: "outputMw", period: t, amount: mw },
    ];
    const signed = <Change extends { amount: number }>(change: Change): Change =>
      this.isOn(t) ? { ...change, amount: -change.amount } : change;
    const isReversible = !this.isOn(t) && !this.isOff(t);
    return [{ changes: changes.map(signed), costs: costs.map(signed), isReversible, limits: NO_LIMITS }];
  }

  /** How far its output can go in one period while all else stays. It errs on the low side. */
  private roomMw(direction: Direction, t: number): number {
    const { unit, services, schedule } = this;
    const mw = this.outputMw(t);
    const range = (this.isOff(t) && unit.offRange) || outputRange(unit, t);
    const band = schedule.regulating?.[t] ? services.band : undefined;
    const heldMw = sumOf(services.awards, ({ product, quantity }) =>
      product.direction === direction ? schedule[quantity][t] : 0,
    );
    if (direction === "down") {
      const floorMw = Math.max(unit.minMw[t], band?.minMw[t] ?? -Infinity) + heldMw;
      const leastMw = this.isOff(t) ? range.minMw : Math.max(range.minMw, floorMw);
      return Math.min(mw - leastMw, this.rampRoom("down", t), this.rampRoom("up", t + 1));
    }
    if (this.isOff(t)) return range.maxMw - mw;
    const top = mw + this.reserveMw(t);
    const mayStop = t + 1 < schedule.on.length && !this.isOn(t + 1);
    return Math.min(
      range.maxMw - top,
      Math.min(unit.maxMw[t], band?.maxMw[t] ?? Infinity) - top - heldMw,
      this.isOn(t - 1) ? this.rampRoom("up", t) : startupLimit(unit, t) - top,
      mayStop
        ? Math.min(shutdownLimit(unit, t) - mw, stopCapacity(unit, t) - top)
        : this.rampRoom("down", t + 1),
    );
  }

  /** What is left of the ramp into a period. An award that shares it counts at the greater of its two amounts. */
  private rampRoom(direction: Direction, t: number): number {
    const { unit, services, schedule } = this;
    const rampMw = direction === "up" ? unit.rampUpMw : unit.rampDownMw;
    if (rampMw === Infinity || !this.isOn(t) || !this.isOn(t - 1)) return Infinity;
    const sharedMw = sumOf(services.awards, ({ product, quantity }) => {
      const mw = Math.max(schedule[quantity][t], schedule[quantity][t - 1] ?? 0);
      return product.direction === direction ? rampShare(services, product) * mw : 0;
    });
    const rise = this.outputMw(t) - this.outputMw(t - 1);
    return rampMw - sharedMw - (direction === "up" ? rise + this.reserveMw(t) : -rise);
  }

  /** What one more MW of rise into a period adds to the ramp cost. */
  private rampSlope(t: number): number {
    if (t === this.schedule.on.length) return 0;
    return 2 * this.unit.rampCost * (this.outputMw(t) - this.outputMw(t - 1));
  }

  private outputMw(t: number): number {
    return t < 0 ? this.unit.initial.outputMw : this.schedule.outputMw[t];
  }

  /** Reserve that has no price can be given up, so it holds nothing back. */
  private reserveMw(t: number): number {
    return this.hasReservePrice(t) ? this.schedule.reserveMw[t] : 0;
  }

  private hasReservePrice(t: number): boolean {
    return (this.prices.reserveMw?.[t] ?? 0) > NO_PRICE;
  }

  private noMw(t: number): number {
    return this.accuracy.mw * (1 + Math.abs(this.outputMw(t)));
  }

  /** After the horizon it is neither on nor off. */
  private isOn(t: number): boolean {
    return t < 0 ? this.unit.initial.on : this.schedule.on[t] >= 1 - CLOSE;
  }

  private isOff(t: number): boolean {
    return t < 0 ? !this.unit.initial.on : this.schedule.on[t] <= CLOSE;
  }
}

/** Whether being on costs anything, beyond what its output does. */
function hasFixedCosts({ offers, shutdownCost, startupCosts }: PeriodUnit): boolean {
  const isCostly = shutdownCost !== 0 || startupCosts.some(({ cost }) => cost !== 0);
  return isCostly || offers.some((offer) => noLoadCost(offer) !== 0);
}

export function dearestOffer(unit: PeriodUnit, t: number): number {
  const mw = Number.isFinite(unit.maxMw[t]) ? unit.maxMw[t] : unit.minMw[t];
  const offer = offerAt(unit.offers[t], mw, -CLOSE * (1 + Math.abs(mw)));
  return unit.weight > 0 && unit.maxMw[t] > 0 ? offer / unit.weight : -Infinity;
}

/** The marginal cost at an output, on the cost line that holds a small step from it. */
function offerAt({ costLines, quadraticCost }: ProductionOffer, mw: number, stepMw: number): number {
  const at = mw + stepMw;
  let line = costLines[0];
  for (const next of costLines)
    if (next.intercept + next.slope * at > line.intercept + line.slope * at) line = next;
  return line.slope + 2 * quadraticCost * mw;
}

/** By the kind of a row, the ramp limit that it states. */
export const RAMP_ROWS: ReadonlyMap<string, "ramp-up" | "ramp-down"> = new Map([
  ["ramp-up", "ramp-up"],
  ["ramp-down", "ramp-down"],
  ["shared ramp-up", "ramp-up"],
  ["shared ramp-down", "ramp-down"],
]);

/** Under one commitment only a ramp limit or a ramp cost ties a unit's periods together. */
export function linkOfUnit({ changes, limits }: Move, from: number, to: number): Link {
  if (changes.some(({ quantity }) => quantity === "on"))
    return { kind: "other-period", label: "the rest of the run of", cause: "The rest of its run" };
  const into = to > from ? to : to + 1;
  const row = limits.find(({ kind, period }) => period === into && RAMP_ROWS.has(kind));
  const rampLimit = row && RAMP_ROWS.get(row.kind);
  return {
    kind: "ramp-limit",
    label: "the ramp limit of",
    cause: `Its ${rampLimit ?? "ramp"} limit`,
    rampLimit,
  };
}
