import { Fields } from "../../../core/fields.js";
import type { UnitInput } from "../../model/input.js";
import type { Unit } from "../../model/market.js";
import { readCostLines, readStartupCosts } from "./read-costs.js";
import { mayBe } from "./unit/limits.js";

const UNIT_FIELDS = [
  ...(["available", "minMw", "maxMw", "marginalCost", "costCurve", "noLoadCost"] as const),
  ...(["quadraticCost", "rampCost", "startupCost"] as const),
];

/** New values for some fields of a unit. They mean what they do in `UnitInput`. */
export type UnitChanges = Pick<UnitInput, (typeof UNIT_FIELDS)[number]>;

export function updateUnit(unit: Unit, changes: UnitChanges, path: string): Unit {
  const fields = new Fields(changes as UnitInput, path, UNIT_FIELDS);
  const periods = unit.minMw.length;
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
  const available = fields.flags("available", periods, true);
  const restored = (state: boolean | null): boolean | null =>
    changes.available === undefined ? state : state || null;
  const input = { ...changes, name: unit.name };
  const updated: Unit = {
    ...unit,
    minMw,
    maxMw,
    forced: unit.forced.map((state, t) => available[t] && restored(state)),
    costLines: costLinesOf(unit, input, fields),
    quadraticCost: fields.number("quadraticCost", unit.quadraticCost, { least: 0 }),
    rampCost: fields.number("rampCost", unit.rampCost, { least: 0 }),
    startupCosts: changes.startupCost === undefined ? unit.startupCosts : readStartupCosts(input, fields),
  };
  // An outage does not wait for a minimum time or a ramp.
  const trips = !available[0] && !mayBe(updated, false, 0);
  return trips ? { ...updated, initial: { on: false, periods: 0, outputMw: 0 } } : updated;
}

/** A new marginal cost keeps the cost of being on. A new curve holds its own. */
function costLinesOf(unit: Unit, input: UnitInput, fields: Fields<UnitInput>): Unit["costLines"] {
  const sign = Math.sign(unit.weight);
  if (input.costCurve !== undefined) {
    if (unit.offRange) fields.fail("costCurve", "cannot stand beside this unit's restriction");
    return readCostLines(input, fields, sign);
  }
  if (input.marginalCost === undefined && input.noLoadCost === undefined) return unit.costLines;
  if (unit.costLines.length > 1) {
    fields.fail(
      input.marginalCost === undefined ? "noLoadCost" : "marginalCost",
      "cannot change a curve: give costCurve",
    );
  }
  const [{ slope, intercept }] = unit.costLines;
  return [
    {
      slope: sign * fields.number("marginalCost", sign * slope),
      intercept: fields.number("noLoadCost", intercept),
    },
  ];
}
