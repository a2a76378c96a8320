import type { StorageInput } from "../../../market/model/input.js";
import { brief } from "../../../market/model/brief.js";
import type { Buses } from "../peer/network.js";
import { combine, type Series } from "../peer/series.js";
import type { Keys } from "../peer/translation.js";
import type { Value } from "../peer/value.js";

const KEYS = {
  maxChargeMw: "max_charge_rate",
  maxDischargeMw: "max_discharge_rate",
  minChargeMw: "min_charge_rate",
  minDischargeMw: "min_discharge_rate",
  maxLevelMwh: "energy_capacity",
  minLevelMwh: "minimum_state_of_charge",
  initialLevelMwh: "initial_state_of_charge",
  minEndLevelMwh: "end_state_of_charge",
  chargeEfficiency: "charge_efficiency",
  retention: "retention_rate_60min",
  chargeCost: "charge_cost",
  dischargeCost: "discharge_cost",
} as const satisfies Keys;

const HALF_FULL = 0.5;

export function storeOf(record: Value, buses: Buses): StorageInput {
  const { file } = record;
  const series = (field: keyof typeof KEYS, fallback?: number): Series =>
    record.get(KEYS[field]).series(fallback);
  const [capacity, retention] = [series("maxLevelMwh"), series("retention", 1)];
  const [maxCharge, maxDischarge] = [series("maxChargeMw"), series("maxDischargeMw")];
  const initial = record.get(KEYS.initialLevelMwh).number(HALF_FULL);
  warnOfRamps(record, "input", maxCharge);
  warnOfRamps(record, "output", maxDischarge);
  const efficiency = dischargeEfficiencyOf(record);
  const store: StorageInput = {
    name: file.resourceName(record, "storage"),
    bus: buses.idOf(record.get("bus")),
    maxChargeMw: brief(maxCharge),
    maxDischargeMw: brief(maxDischarge),
    minChargeMw: brief(series("minChargeMw", 0)),
    minDischargeMw: brief(series("minDischargeMw", 0)),
    maxLevelMwh: brief(capacity),
    minLevelMwh: brief(combine([capacity, series("minLevelMwh", 0)], (mwh, share) => share * mwh)),
    initialLevelMwh: initial * capacity[0],
    minEndLevelMwh: record.get(KEYS.minEndLevelMwh).number(initial) * capacity[capacity.length - 1],
    chargeEfficiency: brief(series("chargeEfficiency", 1)),
    dischargeEfficiency: brief(efficiency.series(1)),
    // Egret takes no loss in the first period.
    retention: brief(file.timeline.series((t) => (t === 0 ? 1 : (retention[t] ?? retention[0])))),
    chargeCost: brief(series("chargeCost", 0)),
    dischargeCost: brief(series("dischargeCost", 0)),
  };
  return file.from(record, { ...KEYS, dischargeEfficiency: efficiency.name }, store);
}

/** Egret reads only the misspelt key. */
function dischargeEfficiencyOf(record: Value): Value {
  const [misspelt, spelt] = [record.get("discharge_efficienty"), record.get("discharge_efficiency")];
  if (!spelt.isGiven) return misspelt;
  if (combine([misspelt.series(1), spelt.series()], (a, b) => a !== b).includes(true)) {
    record.warn(
      misspelt.isGiven
        ? "As in Egret, discharge_efficienty overrides the discharge_efficiency of"
        : "Egret ignores discharge_efficiency (it reads discharge_efficienty), but gridcone applies that of",
    );
  }
  return misspelt.isGiven ? misspelt : spelt;
}

function warnOfRamps(record: Value, flow: string, rateMw: Series): void {
  for (const direction of ["up", "down"]) {
    const rampMw = record.file.timeline.perPeriod(
      record.get(`ramp_${direction}_${flow}_60min`).number(Infinity),
    );
    if (rateMw.some((mw) => mw > rampMw))
      record.warn("The ramp limits of storage are not modelled, and could bind for");
  }
}
