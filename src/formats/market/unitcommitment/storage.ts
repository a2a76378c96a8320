import type { ByPeriod, StorageInput } from "../../../market/model/input.js";
import { brief } from "../../../market/model/brief.js";
import type { Buses } from "../peer/network.js";
import type { Keys } from "../peer/translation.js";
import type { Value } from "../peer/value.js";
import { hourly } from "./rates.js";

const KEYS = {
  maxChargeMw: "Maximum charge rate (MW)",
  maxDischargeMw: "Maximum discharge rate (MW)",
  minChargeMw: "Minimum charge rate (MW)",
  minDischargeMw: "Minimum discharge rate (MW)",
  maxLevelMwh: "Maximum level (MWh)",
  minLevelMwh: "Minimum level (MWh)",
  initialLevelMwh: "Initial level (MWh)",
  minEndLevelMwh: "Last period minimum level (MWh)",
  maxEndLevelMwh: "Last period maximum level (MWh)",
  chargeEfficiency: "Charge efficiency",
  dischargeEfficiency: "Discharge efficiency",
  retention: "Loss factor",
  chargeCost: "Charge cost ($/MW)",
  dischargeCost: "Discharge cost ($/MW)",
  simultaneous: "Allow simultaneous charging and discharging",
} as const satisfies Keys;

export function storeOf(record: Value, buses: Buses): StorageInput {
  const { file } = record;
  const value = (field: keyof typeof KEYS): Value => record.get(KEYS[field]);
  const series = (field: keyof typeof KEYS, fallback?: number): ByPeriod =>
    brief(value(field).series(fallback));
  const retention = value("retention").byPeriod((factor) => {
    const loss = factor.number(0, 0);
    return loss < 1 ? (1 - loss) ** file.timeline.perHour(1) : factor.fail(`must be below 1, not ${loss}`);
  });
  return file.from(record, KEYS, {
    name: file.resourceName(record, "storage"),
    bus: buses.idOf(record.get("Bus")),
    maxChargeMw: series("maxChargeMw"),
    maxDischargeMw: series("maxDischargeMw"),
    minChargeMw: series("minChargeMw", 0),
    minDischargeMw: series("minDischargeMw", 0),
    maxLevelMwh: series("maxLevelMwh"),
    minLevelMwh: series("minLevelMwh", 0),
    initialLevelMwh: value("initialLevelMwh").number(0),
    minEndLevelMwh: value("minEndLevelMwh").number(0),
    maxEndLevelMwh: value("maxEndLevelMwh").number(Infinity),
    chargeEfficiency: series("chargeEfficiency", 1),
    dischargeEfficiency: series("dischargeEfficiency", 1),
    retention: brief(retention),
    chargeCost: brief(hourly(value("chargeCost"), 0)),
    dischargeCost: brief(hourly(value("dischargeCost"), 0)),
    simultaneous: brief(value("simultaneous").byPeriod((flag) => flag.flag(true))),
  });
}
