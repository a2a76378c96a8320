import { Fields, type NumberRule } from "../../../core/fields.js";
import type { UnitInputByPeriod } from "../../model/input.js";
import type { Range, Unit } from "../../model/market.js";
import type { Timeline } from "../../model/timeline.js";
import type { ReadingContext } from "../shared/reserve-offers.js";
import { withImpliedOutage } from "./outage.js";
import { asOffers, readOffers, readStartupCosts } from "./read-costs.js";
import { readServices } from "./read-services.js";
import { readStates } from "./read-states.js";

const UNIT_FIELDS = (
  "name count side weight bus minMw maxMw restriction renewable mustRun available marginalCost costCurve " +
  "noLoadCost quadraticCost rampCost startupCost shutdownCost rampUpMw rampDownMw startupMw shutdownMw minUp " +
  "minDown initiallyOn initialPeriods previousMw maxReserveMw minMvar maxMvar virtual commitment outage fastStart " +
  "fuel rampLimitsStarts initialHours reserveOffers regulation"
).split(" ") as (keyof UnitInputByPeriod)[];

const NONNEGATIVE: NumberRule = { least: 0 };
const LIMIT: NumberRule = { least: 0, infinite: true };
const OPEN: NumberRule = { infinite: true };

type Limits = Pick<Unit, "minMw" | "maxMw" | "forced" | "offRange">;

/** One entry of `units`: `count` copies of a unit that is in no reserve zone yet. */
export interface UnitRow {
  readonly unit: Unit;
  readonly count: number;
  readonly mayHoldPlain: boolean;
  readonly holdsPlain: boolean;
  readonly fields: Fields<UnitInputByPeriod>;
}

export function readUnit(input: UnitInputByPeriod, path: string, context: ReadingContext): UnitRow {
  const { timeline } = context;
  const { periods, hours } = timeline;
  const fields: Fields<UnitInputByPeriod> = new Fields(input, path, UNIT_FIELDS);
  const sign = fields.choice("side", ["sell", "buy"], "sell") === "sell" ? 1 : -1;
  const weight = sign * fields.number("weight", 1);
  if (weight === 0) fields.fail("weight", "must not be 0");
  if (sign < 0 && weight > 0) fields.fail("weight", "must be positive for a buyer: the side gives the sign");
  const virtual = fields.flag("virtual", false);
  const isAlwaysOn = fields.flag("renewable", false) || virtual;
  const states = readStates(input, fields, periods, isAlwaysOn);
  const limits = readLimits(input, fields, states.forced);
  const on = fields.flag("initiallyOn", isAlwaysOn);
  const unit: Unit = {
    name: fields.text("name"),
    bus: input.bus === undefined ? null : fields.number("bus", undefined, { whole: true }),
    weight,
    ...states,
    ...limits,
    ...asOffers(readOffers(input, fields, sign, periods)),
    rampCost: fields.number("rampCost", 0, NONNEGATIVE),
    startupCosts: readStartupCosts(input, fields),
    shutdownCost: fields.number("shutdownCost", 0),
    rampUpMw: fields.number("rampUpMw", Infinity, LIMIT),
    rampDownMw: fields.number("rampDownMw", Infinity, LIMIT),
    startupMw: fields.number("startupMw", Infinity, LIMIT),
    shutdownMw: fields.number("shutdownMw", Infinity, LIMIT),
    minUp: Math.max(hours, fields.number("minUp", 0, NONNEGATIVE)),
    minDown: Math.max(hours, fields.number("minDown", 0, NONNEGATIVE)),
    initial: {
      on,
      periods: readInitialPeriods(input, fields, timeline),
      outputMw: fields.number("previousMw", on ? limits.minMw[0] : 0),
    },
    reserveZones: [],
    maxReserveMw: fields.number("maxReserveMw", Infinity, LIMIT),
    minMvar: fields.number("minMvar", 0, OPEN),
    maxMvar: fields.number("maxMvar", 0, OPEN),
    ...(virtual && { virtual }),
    ...(fields.flag("fastStart", false) && { fastStart: true }),
    ...(input.fuel !== undefined && { fuel: fields.text("fuel") }),
    ...(!fields.flag("rampLimitsStarts", true) && { rampLimitsStarts: false }),
  };
  if (unit.minMvar > unit.maxMvar) fields.fail("minMvar", `is above the maximum of ${unit.maxMvar} MVAr`);
  if (unit.offRange && unit.costLines.length > 1)
    fields.fail("costCurve", "cannot stand beside this restriction");
  const count = fields.number("count", 1, { least: 0, whole: true });
  const mayHoldPlain = weight === 1 && !virtual;
  const whole = withImpliedOutage({ ...unit, ...readServices(input, fields, unit, context) }, timeline);
  return { unit: whole, count, mayHoldPlain, holdsPlain: mayHoldPlain && !isAlwaysOn, fields };
}

function readInitialPeriods(
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  timeline: Timeline,
): number {
  if (input.initialHours === undefined)
    return fields.number("initialPeriods", Infinity, { ...LIMIT, whole: true });
  if (input.initialPeriods !== undefined) fields.fail("initialHours", "cannot stand beside initialPeriods");
  return timeline.wholePeriodsIn(fields.number("initialHours", undefined, LIMIT));
}

function readLimits(
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  forced: Unit["forced"],
): Limits {
  if (input.restriction !== undefined) return readRestriction(input, fields, forced);
  const periods = forced.length;
  const minMw = fields.series("minMw", periods, 0);
  const maxMw = fields.series("maxMw", periods, undefined, OPEN);
  const crossed = minMw.findIndex((mw, t) => mw > maxMw[t]);
  if (crossed >= 0) {
    const when = periods > 1 ? ` in period ${crossed + 1}` : "";
    fields.fail(
      "minMw",
      `the minimum of ${minMw[crossed]} MW is above the maximum of ${maxMw[crossed]} MW${when}`,
    );
  }
  return { minMw, maxMw, forced };
}

/** The outputs x ≥ 0 with g·x ≥ floor, if there are any. */
function outputsWith(g: number, floor: number): Range | undefined {
  if (g > 0) return { minMw: Math.max(0, floor / g), maxMw: Infinity };
  return floor > 0 ? undefined : { minMw: 0, maxMw: g < 0 ? Math.abs(floor / g) : Infinity };
}

function readRestriction(
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  forced: Unit["forced"],
): Limits {
  if (input.minMw !== undefined || input.maxMw !== undefined) {
    fields.fail("restriction", "cannot stand beside minMw or maxMw");
  }
  const entry = new Fields(input.restriction ?? { g: 0, h: 0, b: 0 }, fields.pathOf("restriction"), [
    "g",
    "h",
    "b",
  ]);
  const [g, h, b] = [entry.number("g"), entry.number("h"), entry.number("b")];
  const whenOn = outputsWith(g, b - h);
  const whenOff = outputsWith(g, b);
  const only = whenOn && whenOff ? null : whenOn !== undefined;
  if (!(whenOn ?? whenOff) || (only !== null && forced.includes(!only))) {
    fields.fail("restriction", "is met by no output of 0 or more in a state that the unit may take");
  }
  return {
    minMw: forced.map(() => whenOn?.minMw ?? 0),
    maxMw: forced.map(() => whenOn?.maxMw ?? 0),
    forced: forced.map((state) => state ?? only),
    ...(whenOff !== undefined && whenOff.maxMw > 0 ? { offRange: whenOff } : {}),
  };
}

/** Refuses a unit that only an auction can clear. */
export function requireRows({ unit, fields }: UnitRow): void {
  const onlyInAuction = "only in a market of one period, with no network, reserve or storage";
  if (unit.offRange) fields.fail("restriction", `may leave output to a unit that is off ${onlyInAuction}`);
  if (unit.maxMw.includes(Infinity) && unit.forced.includes(null)) {
    fields.fail("maxMw", `may be unlimited only for a unit that must run, or else ${onlyInAuction}`);
  }
}
