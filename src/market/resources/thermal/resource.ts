import type { Model } from "../../../solver/model.js";
import type { Bidder } from "../../model/bidder.js";
import type { Findings } from "../../model/findings.js";
import type { Range, Unit } from "../../model/market.js";
import type { Setting } from "../../model/problem.js";
import {
  type Audit,
  type CommitmentPriceStart,
  type Fixings,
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
import type { Account, Explanation, ResourceLists } from "../../model/result.js";
import { NO_PRICE, TOUCH_MW } from "../../model/tolerances.js";
import { auditUnit } from "../../verify/unit.js";
import { ResourceRows } from "../shared/rows.js";
import { UnitBidder } from "./bidder.js";
import { startPayments } from "./commitment-prices.js";
import { dearestOffer, explainUnit } from "./explain.js";
import { UnitGuide } from "./guide.js";
import { addUnit } from "./rows/unit-terms.js";
import { selfSchedule } from "./self-schedule/self-schedule.js";
import { costless, costSegments, unitCost } from "./unit/costs.js";
import { fixingsOf, lacksState, mayBe, outputRange, tiesPeriods } from "./unit/limits.js";
import { scaleUnit } from "./unit/scale.js";

const CHOICES = ["on"];
const NO_OUTPUT: Range = { minMw: 0, maxMw: 0 };

/** A `Unit`: a thermal plant, and as its special cases a renewable plant and a buyer. */
export class ThermalResource implements Resource {
  readonly name: string;
  readonly supplies: readonly Supply[];
  readonly choices: readonly string[] = CHOICES;
  readonly isQuadratic: boolean;
  private readonly unit: Unit;
  private readonly setting: Setting;
  private settled?: Fixings;

  constructor(unit: Unit, setting: Setting) {
    const node = setting.nodeOf(unit.bus);
    const supplies: Supply[] = [{ kind: "energy", place: node, quantity: "outputMw", weight: unit.weight }];
    for (const place of unit.reserveZones)
      supplies.push({ kind: "reserve", place, quantity: "reserveMw", weight: 1, isFree: true });
    if (setting.model === "soc")
      supplies.push({ kind: "reactive", place: node, quantity: "outputMvar", weight: 1 });
    this.name = unit.name;
    this.supplies = supplies;
    this.isQuadratic = unit.rampCost > 0 || unit.quadraticCost > 0;
    this.unit = unit;
    this.setting = setting;
  }

  get fixings(): Fixings {
    return (this.settled ??= fixingsOf(this.unit));
  }

  addTo(model: Model, fixings: Fixings, place: number): ResourceTerms {
    return addUnit(new ResourceRows(model, place), this.unit, fixings, this.setting);
  }

  costOf(schedule: ResourceSchedule): ResourceCost {
    return unitCost(this.unit, schedule);
  }

  audit(schedule: ResourceSchedule, findings: Findings): Audit {
    return auditUnit(this.unit, schedule, findings);
  }

  report(
    { on, outputMw, reserveMw, outputMvar }: ResourceSchedule,
    account: Account,
    lists: ResourceLists,
  ): void {
    const { name, bus } = this.unit;
    const entry = { name, bus, on: [...on], outputMw: [...outputMw], reserveMw: [...reserveMw] };
    lists.units.push(Object.assign(entry, account, outputMvar && { outputMvar: [...outputMvar] }));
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
    return this.unit.costLines.map(({ slope }) => slope);
  }

  identity(): string {
    return JSON.stringify({ ...this.unit, name: "", bus: this.supplies[0].place });
  }

  withoutCosts(): Resource {
    return new ThermalResource(costless(this.unit), this.setting);
  }

  bestResponse(prices: Position<number>): Response {
    return selfSchedule(this.unit, prices);
  }

  bidders(): Bidder[] | undefined {
    const { timeline } = this.setting;
    if (timeline.periods > 1 && tiesPeriods(this.unit)) return undefined;
    return timeline.series((t) => new UnitBidder(this.unit, t));
  }

  searchGuide(): SearchGuide {
    return new UnitGuide(this.unit);
  }

  scaled(count: number): Resource {
    return new ThermalResource(scaleUnit(this.unit, count), this.setting);
  }

  startCommitmentPrices(schedule: ResourceSchedule, prices: Position<number>): CommitmentPriceStart {
    const { payments, tangent } = startPayments(this.unit, schedule, prices);
    if (tangent === undefined) return { payments };
    const resource = new ThermalResource(tangent.unit, this.setting);
    return { payments, tangent: { resource, margins: tangent.margins } };
  }

  stepAt({ on, outputMw }: ResourceSchedule, t: number, price: number): Range | undefined {
    if (this.isQuadratic || !on[t]) return undefined;
    const { weight } = this.unit;
    const range = outputRange(this.unit, t);
    const step = costSegments(this.unit, range.minMw, range.maxMw).find(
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

  explain(
    schedule: ResourceSchedule,
    prices: Position<number>,
    into: Explanation[],
    isRelaxed: boolean,
  ): void {
    explainUnit(this.unit, schedule, prices, into, isRelaxed);
  }

  dearestOffer(period: number): number {
    return dearestOffer(this.unit, period);
  }
}
