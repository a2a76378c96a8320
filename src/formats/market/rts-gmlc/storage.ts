import type { StorageInput } from "../../../market/model/input.js";
import type { Row } from "../../text/row.js";
import type { Reserves } from "./reserves.js";

export const STORAGE_COLUMNS: readonly string[] = ["GEN UID", "Storage", "Max Volume GWh"];

export function isBattery(plant: Row): boolean {
  return /^STORAGE$/i.test(plant.text("Unit Type"));
}

/** The row of storage.csv that holds a plant's energy. A battery has a tail reservoir too, which only mirrors it. */
export function reservoirOf(plant: Row, reservoirs: readonly Row[]): Row | undefined {
  return reservoirs.find(
    (row) =>
      row.text("GEN UID") === plant.text("GEN UID") && !/^tail$/i.test(row.optionalText("position") ?? ""),
  );
}

/** It ends the day no emptier than it began, and its two efficiencies are equal. */
export function storeOf(plant: Row, reservoir: Row, reserves: Reserves): StorageInput {
  const percent = plant.optionalNumber("Storage Roundtrip Efficiency") ?? 100;
  if (!(percent > 0 && percent <= 100))
    throw plant.error(
      "Storage Roundtrip Efficiency",
      `must be above 0 and at most 100 percent, not ${percent}`,
    );
  const efficiency = Math.sqrt(percent / 100);
  const initialLevelMwh = 1000 * (reservoir.optionalNumber("Initial Volume GWh") ?? 0);
  return {
    name: plant.text("GEN UID"),
    bus: plant.number("Bus ID"),
    maxChargeMw: plant.optionalNumber("Pump Load MW") ?? plant.number("PMax MW"),
    maxDischargeMw: plant.number("PMax MW"),
    maxLevelMwh: 1000 * reservoir.number("Max Volume GWh"),
    initialLevelMwh,
    minEndLevelMwh: initialLevelMwh,
    chargeEfficiency: efficiency,
    dischargeEfficiency: efficiency,
    dischargeCost: plant.optionalNumber("VOM"),
    reserveOffers: reserves.offersOf(plant),
  };
}
