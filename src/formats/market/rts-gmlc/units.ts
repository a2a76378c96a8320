import type { UnitInput } from "../../../market/model/input.js";
import type { StartupCost } from "../../../market/model/market.js";
import { PLAIN_RESERVE } from "../../../market/model/reserves.js";
import type { CostPoint } from "../../../network/network.js";
import type { Row } from "../../text/row.js";
import type { Reserves } from "./reserves.js";
import type { DaySeries } from "./series.js";

const STATES = ["Hot", "Warm", "Cold"];

export const GENERATOR_COLUMNS: readonly string[] = [
  ...["GEN UID", "Bus ID", "Unit Type", "Category", "MW Inj", "PMax MW", "PMin MW", "QMax MVAR", "QMin MVAR"],
  ...[
    "Min Down Time Hr",
    "Min Up Time Hr",
    "Ramp Rate MW/Min",
    "Fuel Price $/MMBTU",
    "Output_pct_0",
    "HR_avg_0",
  ],
  ...STATES.flatMap((state) => [`Start Time ${state} Hr`, `Start Heat ${state} MBTU`]),
  ...["Non Fuel Start Cost $", "VOM"],
];

export function unitOf(row: Row, series: DaySeries, reserves: Reserves): UnitInput {
  const name = row.text("GEN UID");
  const rampRate = row.number("Ramp Rate MW/Min");
  const { [PLAIN_RESERVE]: spinning, ...reserveOffers } = reserves.offersOf(row);
  const common = {
    name,
    bus: row.number("Bus ID"),
    fuel: row.optionalText("Fuel"),
    minMvar: row.number("QMin MVAR"),
    maxMvar: row.number("QMax MVAR"),
    maxReserveMw: spinning?.maxMw,
    reserveOffers,
  };
  const inflowMw = series.find("Generator", name, "Natural_Inflow");
  const maxMw =
    series.find("Generator", name, "PMax MW") ?? inflowMw?.map((mw) => Math.min(mw, row.number("PMax MW")));
  if (maxMw !== undefined || isConcentratingSolar(row)) {
    const minMw = series.find("Generator", name, "PMin MW") ?? 0;
    return { ...common, renewable: true, minMw, maxMw: maxMw ?? 0, marginalCost: row.optionalNumber("VOM") };
  }
  if (row.number("PMax MW") === 0) return { ...common, maxMw: 0, mustRun: true, initiallyOn: true };
  const minDown = Math.ceil(row.number("Min Down Time Hr"));
  return {
    ...common,
    minMw: row.number("PMin MW"),
    maxMw: row.number("PMax MW"),
    costCurve: costCurve(row),
    startupCost: startupCosts(row, Math.max(1, minDown)),
    shutdownCost: row.optionalNumber("Non Fuel Shutdown Cost $"),
    rampUpMw: 60 * rampRate,
    rampDownMw: 60 * rampRate,
    // The tables state neither. The data set's own converters, and PGLib-UC, take the minimum.
    startupMw: row.number("PMin MW"),
    shutdownMw: row.number("PMin MW"),
    minUp: Math.ceil(row.number("Min Up Time Hr")),
    minDown,
    initiallyOn: row.number("MW Inj") > 0,
  };
}

export function isConcentratingSolar(row: Row): boolean {
  return /^CSP$/i.test(row.text("Unit Type"));
}

/** Heat rates are in BTU/kWh: the average up to the first point, and incremental from there. */
function costCurve(row: Row): CostPoint[] {
  const points: CostPoint[] = [];
  let [fuel, previousMw] = [0, 0];
  for (let k = 0, share; (share = row.optionalNumber(`Output_pct_${k}`)) !== undefined; k++) {
    const mw = share * row.number("PMax MW");
    fuel += ((mw - previousMw) * row.number(k === 0 ? "HR_avg_0" : `HR_incr_${k}`)) / 1000;
    points.push({
      mw,
      cost: fuel * row.number("Fuel Price $/MMBTU") + mw * (row.optionalNumber("VOM") ?? 0),
    });
    previousMw = mw;
  }
  return points;
}

/** A state that is over before the unit may start again gives way to the next. */
function startupCosts(row: Row, minDown: number): StartupCost[] {
  const steps: StartupCost[] = [];
  for (const state of STATES) {
    const lag =
      state === "Hot" ? minDown : Math.max(minDown, Math.ceil(row.number(`Start Time ${state} Hr`)));
    const fuelCost = row.number(`Start Heat ${state} MBTU`) * row.number("Fuel Price $/MMBTU");
    const cost = fuelCost + row.number("Non Fuel Start Cost $");
    // A colder start that costs less is a placeholder in the data.
    if (cost < (steps.at(-1)?.cost ?? -Infinity)) continue;
    while (steps.length > 0 && steps[steps.length - 1].lag >= lag) steps.pop();
    steps.push({ lag, cost });
  }
  return steps;
}
