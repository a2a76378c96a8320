import { sumOf } from "../../../core/sum.js";
import type { Model } from "../../../solver/model.js";
import type { Bidder } from "../../model/bidder.js";
import type { Findings } from "../../model/findings.js";
import type { Range, Unit } from "../../model/market.js";
import type { Link, Move, Outlook } from "../../model/move.js";
import { busNameAt, type Setting } from "../../model/problem.js";
import {
  type Audit,
  type CommitmentPriceStart,
  type DispatchableForm,
  type Fixings,
  type Interval,
  noScheduleFor,
  type Position,
  type Resource,
  type ResourceCost,
  type ResourceSchedule,
  type ResourceTerms,
  type Response,
  type SearchGuide,
  type Supply,
} from "../../model/resource.js";
import type { Account, ResourceLists, UnitResult } from "../../model/result.js";
import { type Accuracy, NO_PRICE, TOUCH_MW } from "../../model/tolerances.js";
import { auditUnit } from "../../verify/unit.js";
import { outputLimitSupplies } from "../shared/output-limits.js";
import { awardSupplies, listAwards, listZones } from "../shared/reserve-offers.js";
import { ResourceRows } from "../shared/rows.js";
import { UnitBidder } from "./bidder.js";
import { startPayments } from "./commitment-prices.js";
import { asDispatchable } from "./dispatchable.js";
import { dearestOffer, linkOfUnit, UnitOutlook } from "./explain.js";
import { UnitGuide } from "./guide.js";
import { addUnit } from "./rows/unit-terms.js";
import { selfSchedule } from "./self-schedule/self-schedule.js";
import { costSegments, unitCost } from "./unit/costs.js";
import { fixingsOf, isFreeToRun, lacksState, mayBe, outputRange, tiesPeriods } from "./unit/limits.js";
import { costless, hasSquares, inPeriods, type PeriodUnit, scaleUnit } from "./unit/period-unit.js";
import {
  freeServices,
  regulatingFixings,
  scaleServices,
  type Services,
  servicesCost,
  servicesOf,
} from "./unit/services.js";

const [ON, ON_AND_REGULATING] = [["on"], ["on", "regulating"]];
const NO_OUTPUT: Range = { minMw: 0, maxMw: 0 };

/** A `Unit`: a thermal plant, and as its special cases a renewable plant, a buyer and a virtual trader. */
export class ThermalResource implements Resource {
  readonly name: string;
  readonly supplies: readonly Supply[];
  readonly choices: readonly string[];
  readonly isQuadratic: boolean;
  readonly isVirtual: boolean;
  readonly isFastStart: boolean;
  private readonly input: Unit;
  private readonly setting: Setting;
  private readonly unit: PeriodUnit;
  private readonly services: Services;
  private settled?: Fixings;

  constructor(
    input: Unit,
    setting: Setting,
    unit: PeriodUnit = inPeriods(input, setting.timeline),
    services: Services = servicesOf(input, setting),
  ) {
    const node = setting.nodeOf(input.bus);
    const supplies: Supply[] = [{ kind: "energy", place: node, quantity: "outputMw", weight: unit.weight }];
    for (const place of input.reserveZones) {
      if (setting.market.reserves[place].product === undefined)
        supplies.push({ kind: "reserve", place, quantity: "reserveMw", weight: 1, isFree: true });
    }
    if (setting.model === "soc")
      supplies.push({ kind: "reactive", place: node, quantity: "outputMvar", weight: 1 });
    if (services.awards.length > 0) supplies.push(...awardSupplies(services.awards));
    supplies.push(...outputLimitSupplies(setting.market, unit.name));
    this.name = unit.name;
    this.supplies = supplies;
    this.choices = services.band ? ON_AND_REGULATING : ON;
    this.isQuadratic = hasSquares(unit);
    this.isVirtual = input.virtual === true;
    this.isFastStart = input.fastStart === true && !isFreeToRun(unit);
    this.input = input;
    this.setting = setting;
    this.unit = unit;
    this.services = services;
  }

  get fixings(): Fixings {
    if (this.settled) return this.settled;
    const { unit, services } = this;
    const on = fixingsOf(
      unit,
      services.awards.some(({ offlineMw }) => offlineMw.some((mw) => mw > 0)),
    );
    return (this.settled = [...on, ...regulatingFixings(unit, services, on)]);
  }

  addTo(model: Model, fixings: Fixings, place: number): ResourceTerms {
    const { timeline, cascade } = this.setting;
    const zones = this.supplies.filter(({ quantity }) => quantity === "reserveMw");
    const reserve = timeline.series((t) => zones.some((zone) => cascade.usefulMw(zone.place, t) > 0));
    const needs = { reserve, reactive: this.setting.model === "soc" };
    return addUnit(new ResourceRows(model, place), this.unit, this.services, fixings, needs);
  }

  costOf(schedule: ResourceSchedule): ResourceCost {
    const cost = unitCost(this.unit, schedule);
    if (this.services.awards.length === 0) return cost;
    const offered = sumOf([...schedule.on.keys()], (t) => servicesCost(this.services, schedule, t));
    return { ...cost, production: cost.production + offered, total: cost.total + offered };
  }

  audit(schedule: ResourceSchedule, findings: Findings): Audit {
    return auditUnit(this.setting.market, this.input, schedule, findings);
  }

  report(
    schedule: ResourceSchedule,
    account: Account,
    payments: Position<number>,
    lists: ResourceLists,
  ): void {
    const { on, outputMw, reserveMw, outputMvar, regulating } = schedule;
    const { name, bus } = this.input;
    const paid = (t: number): number =>
      (payments.on?.[t] ?? 0) + (regulating?.[t] ? (payments.regulating?.[t] ?? 0) : 0);
    const commitmentPrice = on.map((_, t) => paid(t));
    const series = {
      name,
      bus,
      on: on.slice(),
      outputMw: outputMw.slice(),
      reserveMw: reserveMw.slice(),
      commitmentPrice,
    };
    const entry: UnitResult = Object.assign(series, account, busNameAt(this.setting, this.supplies[0].place));
    const reserveZones = listZones(this.setting.market, this.input);
    if (reserveZones) entry.reserveZones = reserveZones;
    if (this.unit.weight !== 1) entry.weight = this.unit.weight;
    if (outputMvar) entry.outputMvar = [...outputMvar];
    if (regulating) entry.regulating = [...regulating];
    if (this.services.awards.length > 0) entry.reserveAwards = listAwards(this.services.awards, schedule);
    lists.units.push(entry);
  }

  injectionRange(t: number): Range {
    const { unit } = this;
    const ranges = [
      ...(mayBe(unit, false, t) ? [unit.offRange ?? NO_OUTPUT] : []),
      ...(mayBe(unit, true, t) ? [{ minMw: unit.minMw[t], maxMw: unit.maxMw[t] }] : []),
    ];
    const ends = ranges.flatMap(({ minMw, maxMw }) => [unit.weight * minMw, unit.weight * maxMw]);
    return { minMw: Math.min(...ends), maxMw: Math.max(...ends) };
  }

  offerPrices(): number[] {
    return [...new Set(this.unit.offers)].flatMap(({ costLines }) => costLines.map(({ slope }) => slope));
  }

  identity(): string {
    return JSON.stringify({ ...this.input, name: "", bus: this.supplies });
  }

  withoutCosts(): Resource {
    return this.with(costless(this.unit), freeServices(this.services));
  }

  /** The dynamic program knows no reserve products. */
  bestResponse(prices: Position<number>): Response | undefined {
    return this.services.awards.length === 0 ? selfSchedule(this.unit, prices) : undefined;
  }

  bidders(): Bidder[] | undefined {
    const { timeline } = this.setting;
    if (timeline.periods > 1 && tiesPeriods(this.unit)) return undefined;
    return timeline.series((t) => new UnitBidder(this.unit, t));
  }

  searchGuide(): SearchGuide {
    return new UnitGuide(this.unit, this.fixings);
  }

  scaled(count: number): Resource {
    return this.with(scaleUnit(this.unit, count), scaleServices(this.services, count));
  }

  startCommitmentPrices(schedule: ResourceSchedule, prices: Position<number>): CommitmentPriceStart {
    const { payments, tangent } = startPayments(this.unit, this.services, schedule, prices);
    if (tangent === undefined) return { payments };
    return {
      payments,
      tangent: { resource: this.with(tangent.unit, this.services), margins: tangent.margins },
    };
  }

  dispatchable(schedule: ResourceSchedule, onlineOnly: boolean): DispatchableForm | undefined {
    const { periods } = this.setting.timeline;
    if (!this.fixings.slice(0, periods).includes(null)) return undefined;
    const { unit, on } = asDispatchable(this.unit, this.services, schedule, this.fixings, onlineOnly);
    const regulating = (schedule.regulating ?? []).map(Boolean);
    return { resource: this.with(unit, this.services), fixings: [...on, ...regulating] };
  }

  startedIntervals({ on }: ResourceSchedule): Interval[] {
    const intervals: Interval[] = [];
    on.forEach((isOn, from) => {
      if (!isOn || (from === 0 ? this.unit.initial.on : on[from - 1])) return;
      const stop = on.indexOf(0, from);
      const to = stop < 0 ? on.length : stop;
      if (!this.unit.forced.slice(from, to).includes(true)) intervals.push({ from, to });
    });
    return intervals;
  }

  stepAt({ on, outputMw }: ResourceSchedule, t: number, price: number): Range | undefined {
    if (this.isQuadratic || !on[t]) return undefined;
    const { weight } = this.unit;
    const range = outputRange(this.unit, t);
    const step = costSegments(this.unit.offers[t], range.minMw, range.maxMw).find(
      ({ slope }) => Math.abs(slope - weight * price) <= NO_PRICE * (1 + Math.abs(slope)),
    );
    if (!step || !(step.maxMw - step.minMw > TOUCH_MW && step.maxMw < Infinity)) return undefined;
    if (outputMw[t] < step.minMw - TOUCH_MW || outputMw[t] > step.maxMw + TOUCH_MW) return undefined;
    const [minMw, maxMw] = [weight * step.minMw, weight * step.maxMw].sort((a, b) => a - b);
    return { minMw, maxMw };
  }

  fault(): string | undefined {
    return lacksState(this.unit) ? noScheduleFor(this.name) : undefined;
  }

  limitsIn(t: number): string[] {
    const { rampUpMw, rampDownMw, startupMw, shutdownMw, maxMw } = this.unit;
    const ramps = Math.min(rampUpMw, rampDownMw, startupMw, shutdownMw) < maxMw[t] ? ["ramp limits"] : [];
    return ["minimum outputs", ...ramps, ...(maxMw.length > 1 ? ["minimum times"] : [])];
  }

  outlook(schedule: ResourceSchedule, prices: Position<number>, accuracy: Accuracy): Outlook {
    return new UnitOutlook(this.unit, this.services, schedule, prices, accuracy);
  }

  linkOf(move: Move, from: number, to: number): Link {
    return linkOfUnit(move, from, to);
  }

  /** A minimum up time lets the rows bound the output all along the ramp after a start and before a stop. */
  withRampRows(): Resource | undefined {
    if (Math.min(this.unit.rampUpMw, this.unit.rampDownMw) === Infinity) return undefined;
    return this.with({ ...this.unit, minUp: 1, hasFirstRamp: true }, this.services);
  }

  dearestOffer(period: number): number {
    return this.setting.timeline.perHour(dearestOffer(this.unit, period));
  }

  private with(unit: PeriodUnit, services: Services): Resource {
    return new ThermalResource(this.input, this.setting, unit, services);
  }
}
