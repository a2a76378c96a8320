import type { Translation } from "../peer/translation.js";
import type { Value } from "../peer/value.js";

/** Labels, results, solver hints and AC data. Egret's unit commitment does not depend on them either. */
export const IDLE_KEYS: readonly string[] = [
  "description id area zone owner unit_type failure_rate must_run quickstart_capable lazy reference_bus_angle",
  "matpower_bustype vm va vg mbase pg qg pf pt qf qt pl ql power_factor ramp_q ramp_10 ramp_30 future_status",
  "angle_diff_min angle_diff_max rating_short_term transmission_flow_violation_cost q_load_mismatch_cost",
  "initial_q_output initial_charge_rate initial_discharge_rate total_cost lmp commitment commitment_cost",
  "production_cost headroom rg p_balance_violation pf_violation reserve_shortfall reserve_price p_load_shed",
  "monitored_branches p_charge p_discharge state_of_charge operational_cost reg_provider",
].flatMap((keys) => keys.split(" "));

export function seriesIn(value: Value): Value | undefined {
  const isObject = typeof value.raw === "object" && !Array.isArray(value.raw);
  return isObject && value.get("data_type").raw === "time_series" ? value.get("values") : undefined;
}

function allOf({ root }: Translation, kind: string): Value {
  return root.get("elements").record().get(kind);
}

function isInService(element: Value): boolean {
  return element.get("in_service").flag(true);
}

/** Those of a kind that are in service. */
export function elementsOf(file: Translation, kind: string): Value[] {
  return allOf(file, kind).records().filter(isInService);
}

/** By name, whether each element of a kind is in service. */
export function serviceOf(file: Translation, kind: string): Map<string, boolean> {
  return new Map(
    allOf(file, kind)
      .members()
      .map((element) => [element.name, isInService(element)]),
  );
}
