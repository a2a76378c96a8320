// Small invented markets in the formats of Egret and UnitCommitment.jl, with half-hour periods.
import { parseMarket } from "../../src/formats/market/parse-market.js";

export const series = (...values: unknown[]) => ({ data_type: "time_series", values });

const line = { from_bus: "West", to_bus: "East", reactance: 0.1, rating_long_term: 80 };

export const EGRET = {
  system: {
    time_keys: ["00:00", "00:30"],
    time_period_length_minutes: 30,
    reference_bus: "East",
    load_mismatch_cost: 1000,
    regulation_up_requirement: 2,
  },
  elements: {
    bus: { West: { base_kv: 230 }, East: {} },
    load: { town: { bus: "East", p_load: series(60, 70) } },
    generator: {
      steam: {
        ...{ generator_type: "thermal", bus: "West", area: "A", p_min: 20, p_max: 100 },
        p_cost: {
          data_type: "cost_curve",
          values: [
            [20, 400],
            [100, 2000],
          ],
        },
        ...{ ramp_up_60min: 120, ramp_down_60min: 120, min_up_time: 1, min_down_time: 1 },
        ...{
          initial_status: 5,
          initial_p_output: 60,
          startup_cost: [
            [1, 50],
            [3, 90],
          ],
        },
        ...{ agc_capable: true, p_min_agc: 30, p_max_agc: 90, ramp_agc: 1 },
      },
      wind: { generator_type: "renewable", bus: "East", p_max: series(5, 10) },
    },
    storage: { cell: { bus: "East", energy_capacity: 10, max_charge_rate: 4, max_discharge_rate: 4 } },
    branch: { one: line, two: { ...line, rating_emergency: 95 } },
    interface: { both: { lines: ["one", "two"], line_orientation: [1, 1], maximum_limit: 150 } },
    contingency: { storm: { branch_contingency: "one" } },
    area: { A: { spinning_reserve_requirement: 3 } },
  },
};

const wire = { "Source bus": "b1", "Target bus": "b2", "Susceptance (S)": 10, "Normal flow limit (MW)": 80 };

export const UNIT_COMMITMENT = {
  Parameters: { Version: "0.4", "Time horizon (h)": 1, "Time step (min)": 30 },
  Buses: { b1: { "Load (MW)": 0 }, b2: { "Load (MW)": [60, 70] } },
  Generators: {
    steam: {
      ...{ Bus: "b1", Type: "Thermal", "Initial status (h)": 5, "Initial power (MW)": 60 },
      ...{ "Production cost curve (MW)": [20, [100, 90]], "Production cost curve ($)": [400, [2000, 1800]] },
      ...{ "Startup delays (h)": [1, 3], "Startup costs ($)": [50, 90] },
      ...{ "Ramp up limit (MW)": 60, "Reserve eligibility": ["r1"] },
    },
    wind: { Bus: "b2", Type: "Profiled", "Maximum power (MW)": [5, 10], "Cost ($/MW)": 1 },
  },
  "Storage units": {
    cell: {
      ...{ Bus: "b2", "Maximum level (MWh)": 10, "Loss factor": 0.1 },
      ...{ "Maximum charge rate (MW)": 4, "Maximum discharge rate (MW)": 4 },
    },
  },
  "Price-sensitive loads": { mill: { Bus: "b2", "Demand (MW)": 5, "Revenue ($/MW)": 30 } },
  "Transmission lines": { l1: wire, l2: { ...wire, "Emergency flow limit (MW)": 95 } },
  Contingencies: { storm: { "Affected lines": ["l1"] } },
  Reserves: { r1: { Type: "Spinning", "Amount (MW)": 3, "Shortfall penalty ($/MW)": 100 } },
};

function merged(base: unknown, change: unknown): unknown {
  const isRecord = (value: unknown): value is Record<string, unknown> =>
    typeof value === "object" && value !== null && !Array.isArray(value) && !("data_type" in value);
  if (!isRecord(base) || !isRecord(change)) return change;
  const changed = Object.keys(change).map((key) => [key, merged(base[key], change[key])]);
  return { ...base, ...Object.fromEntries(changed) };
}

/** The text of a file with some fields replaced, at any depth. */
export function textWith(base: object, change: object = {}) {
  return JSON.stringify(merged(base, change), null, 1);
}

export function marketWith(base: object, change?: object) {
  return parseMarket(textWith(base, change), { file: "peer.json" });
}
