import type { StorageInput } from "../../../market/model/input.js";
import { tidy } from "../../columns/measures.js";
import type { NamedTable } from "../../columns/named-table.js";
import { Vocabulary } from "../../columns/vocabulary.js";
import type { Row } from "../../text/row.js";
import { busFinder, busesOf, noSuchBus } from "../source/zones.js";
import { agreed, byPeriod, columnOf } from "./by-period.js";
import { BUS_TERM, NAME_SYNONYMS, TIME_TERMS } from "./offer-columns.js";
import { type SideReader, everyRow, groupRows, openSideTable, withTable } from "./side-table.js";

const [POWER, ENERGY, SHARE, PRICE] = [["power"], ["energy"], ["share"], ["price"]] as const;

export const STORAGE_COLUMNS: Vocabulary = new Vocabulary({
  ...TIME_TERMS,
  name: { synonyms: `${NAME_SYNONYMS} storage store battery storage_unit` },
  bus: BUS_TERM,
  max_mw: {
    quantities: POWER,
    isNamedByUnit: true,
    synonyms: "max power p_nom p_max rated_power power_capacity",
  },
  max_charge_mw: { quantities: POWER, synonyms: "max_charge charge charge_power charge_rate" },
  max_discharge_mw: { quantities: POWER, synonyms: "max_discharge discharge discharge_power discharge_rate" },
  min_charge_mw: { quantities: POWER, synonyms: "min_charge" },
  min_discharge_mw: { quantities: POWER, synonyms: "min_discharge" },
  max_level_mwh: {
    quantities: ENERGY,
    isNamedByUnit: true,
    synonyms: "max_level energy energy_capacity max_energy e_max e_nom capacity_mwh storage_capacity",
  },
  hours: { quantities: ["time"], synonyms: "duration max_hours" },
  min_level_mwh: { quantities: ENERGY, synonyms: "min_level min_energy e_min" },
  initial_level_mwh: { quantities: ENERGY, synonyms: "initial_level initial_energy state_of_charge_initial" },
  min_end_level_mwh: { quantities: ENERGY, synonyms: "min_end_level" },
  max_end_level_mwh: { quantities: ENERGY, synonyms: "max_end_level" },
  charge_efficiency: { quantities: SHARE, synonyms: "efficiency_store charging_efficiency" },
  discharge_efficiency: { quantities: SHARE, synonyms: "efficiency_dispatch discharging_efficiency" },
  round_trip_efficiency: { quantities: SHARE, synonyms: "efficiency rte" },
  standing_loss: { quantities: ["share", "shareRamp"], synonyms: "self_discharge" },
  charge_cost: { quantities: PRICE },
  discharge_cost: { quantities: PRICE, synonyms: "marginal_cost" },
  simultaneous: {},
});

const CONSTANTS = ["initialLevelMwh", "minEndLevelMwh", "maxEndLevelMwh"];
const SERIES = ["minChargeMw", "minDischargeMw", "minLevelMwh", "chargeCost", "dischargeCost"];

/** Adds a table of stores: a store a row, or a row for each store and period. */
export const addStorage: SideReader = (source, table, options) => {
  const named = openSideTable(table, STORAGE_COLUMNS, options);
  const power = named.has("max_charge_mw") && named.has("max_discharge_mw") ? [] : ["max_mw"];
  named.require("name", ...power, ...(named.has("hours") ? [] : ["max_level_mwh"]));
  const groups = groupRows(named, source.input, (row) => row.text("name")).map(everyRow);
  const buses = busesOf(source);
  const find = busFinder(buses);
  const busOf = (row: Row): number | undefined => {
    const text = row.optionalText("bus");
    if (text === undefined) return undefined;
    const bus = find(text, row.place("bus"));
    if (bus === undefined && source.input.network) throw noSuchBus(text, buses, row.place("bus"));
    return bus;
  };
  const own = source.input.storage ?? [];
  const storage = [
    ...own,
    ...groups.map((rows) => ({ ...storeOf(named, rows), bus: agreed(rows, "bus", busOf) })),
  ];
  return withTable(source, named, { storage }, ([part, index, field, period]) => {
    const rows = part === "storage" ? groups[Number(index) - own.length] : undefined;
    return (rows?.[Number(period)] ?? rows?.[0])?.place(
      field === undefined ? undefined : columnOf(String(field)),
    );
  });
};

function storeOf(named: NamedTable, rows: readonly Row[]): StorageInput {
  const optional = (row: Row, column: string): number | undefined => named.optionalNumber(row, column);
  const series = (read: (row: Row) => number): number | readonly number[] => byPeriod(rows.map(read)) ?? 0;
  const power = (row: Row, column: string): number =>
    optional(row, column) ?? named.number(row, named.has("max_mw") ? "max_mw" : column);
  const level = (row: Row): number =>
    named.has("hours") && optional(row, "max_level_mwh") === undefined
      ? tidy(named.number(row, "hours") * power(row, "max_discharge_mw"))
      : named.number(row, "max_level_mwh");
  const efficiency = (row: Row, column: string): number => {
    const [own, both] = [optional(row, column), optional(row, "round_trip_efficiency")];
    if (both === undefined) return own ?? 1;
    if (own === undefined && both > 0 && both <= 1) return Math.sqrt(both);
    const reason =
      own === undefined ? `must be above 0 and at most 1, not ${both}` : `cannot stand beside ${column}`;
    throw row.error("round_trip_efficiency", reason);
  };
  const constant = (column: string): number | undefined =>
    agreed(rows, column, (row) => optional(row, column));
  return {
    name: rows[0].text("name"),
    maxChargeMw: series((row) => power(row, "max_charge_mw")),
    maxDischargeMw: series((row) => power(row, "max_discharge_mw")),
    maxLevelMwh: series(level),
    chargeEfficiency: series((row) => efficiency(row, "charge_efficiency")),
    dischargeEfficiency: series((row) => efficiency(row, "discharge_efficiency")),
    retention: series((row) => 1 - (optional(row, "standing_loss") ?? 0)),
    simultaneous: byPeriod(rows.map((row) => row.optionalFlag("simultaneous") ?? false)),
    ...Object.fromEntries(
      SERIES.map((field) => [field, series((row) => optional(row, columnOf(field)) ?? 0)]),
    ),
    ...Object.fromEntries(CONSTANTS.map((field) => [field, constant(columnOf(field))])),
  };
}
