import { Fields } from "../../../core/fields.js";
import type { UnitInputByPeriod } from "../../model/input.js";
import type { ProductionOffer, Series, Unit } from "../../model/market.js";
import type { ReadingContext } from "../shared/reserve-offers.js";
import { asOffers, readOffers, readStartupCosts } from "./read-costs.js";
import { ifAny, readCommitment } from "./read-states.js";
import { mayBe } from "./unit/limits.js";
import { inPeriods } from "./unit/period-unit.js";

const UNIT_FIELDS = [
  ...([
    "available",
    "outage",
    "commitment",
    "minMw",
    "maxMw",
    "marginalCost",
    "costCurve",
    "noLoadCost",
  ] as const),
  ...(["quadraticCost", "rampCost", "startupCost", "previousMw"] as const),
];

/** New values for some fields of a unit. They mean what they do in its input. */
export type UnitChanges = Pick<UnitInputByPeriod, (typeof UNIT_FIELDS)[number]>;

export function updateUnit(
  unit: Unit,
  changes: UnitChanges,
  path: string,
  { timeline }: ReadingContext,
): Unit {
  const fields = new Fields(changes as UnitInputByPeriod, path, UNIT_FIELDS);
  const { periods } = timeline;
  const [minMw, maxMw] = (["minMw", "maxMw"] as const).map((key) =>
    changes[key] === undefined ? unit[key] : fields.series(key, periods),
  );
  const crossed = minMw.findIndex((mw, t) => mw > maxMw[t]);
  if (crossed >= 0) {
    fields.fail(
      "maxMw",
      `${maxMw[crossed]} MW is below the minimum of ${minMw[crossed]} MW in period ${crossed + 1}`,
    );
  }
  const input = { ...changes, name: unit.name };
  const available = fields.flags("available", periods, true);
  const updated: Unit = {
    ...unit,
    minMw,
    maxMw,
    ...statesOf(unit, input, fields, available),
    ...asOffers(offersOf(unit, input, fields, periods)),
    rampCost: fields.number("rampCost", unit.rampCost, { least: 0 }),
    startupCosts: changes.startupCost === undefined ? unit.startupCosts : readStartupCosts(input, fields),
    initial: { ...unit.initial, outputMw: fields.number("previousMw", unit.initial.outputMw) },
  };
  // A unit that drops out at once, against its limits, has tripped before the first period, and pays for no stop.
  const trips = !available[0] && !mayBe(inPeriods(updated, timeline), false, 0);
  return trips ? { ...updated, initial: { on: false, periods: 0, outputMw: 0 } } : updated;
}

/** A new `available` takes the place of all that kept the unit off. An outage comes before a commitment. */
function statesOf(
  unit: Unit,
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  available: readonly boolean[],
): Pick<Unit, "forced" | "outage" | "standby"> {
  if ([input.available, input.outage, input.commitment].every((value) => value === undefined))
    return { forced: unit.forced };
  const isKept = input.available === undefined;
  const commitment = readCommitment(input, fields, available.length);
  const outage = fields
    .flags("outage", available.length, false)
    .map((isOut, t) => isOut || (isKept && unit.outage?.[t] === true));
  const isOut = (t: number): boolean =>
    outage[t] || !available[t] || (isKept && unit.forced[t] === false && !unit.standby?.[t]);
  const forced = unit.forced.map((state, t) =>
    isOut(t) ? false : (commitment[t] ?? (isKept ? state : state || null)),
  );
  const standby = forced.map((state, t) => state === false && !isOut(t));
  return { forced, outage: ifAny(outage), standby: ifAny(standby) };
}

/** A new marginal cost keeps the cost of being on. A new curve holds its own. */
function offersOf(
  unit: Unit,
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  periods: number,
): ProductionOffer[] {
  const sign = Math.sign(unit.weight);
  const given = (key: "marginalCost" | "noLoadCost" | "quadraticCost", least?: number): Series | undefined =>
    input[key] === undefined ? undefined : fields.series(key, periods, undefined, { least });
  const [slopes, intercepts, squares] = [
    given("marginalCost"),
    given("noLoadCost"),
    given("quadraticCost", 0),
  ];
  if (input.costCurve !== undefined && unit.offRange)
    fields.fail("costCurve", "cannot stand beside this unit's restriction");
  const curves = input.costCurve === undefined ? undefined : readOffers(input, fields, sign, periods);
  return unit.minMw.map((_, t) => {
    const { costLines, quadraticCost } = unit.offersByPeriod?.[t] ?? unit;
    const square = { quadraticCost: squares?.[t] ?? quadraticCost };
    if (curves) return { costLines: (curves[t] ?? curves[0]).costLines, ...square };
    if (!slopes && !intercepts) return { costLines, ...square };
    if (costLines.length > 1)
      fields.fail(slopes ? "marginalCost" : "noLoadCost", "cannot change a curve: give costCurve");
    const [{ slope, intercept }] = costLines;
    return {
      costLines: [{ slope: slopes ? sign * slopes[t] : slope, intercept: intercepts?.[t] ?? intercept }],
      ...square,
    };
  });
}
