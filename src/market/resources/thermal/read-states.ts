import type { Fields } from "../../../core/fields.js";
import type { UnitInputByPeriod } from "../../model/input.js";
import type { Unit } from "../../model/market.js";

/** What the input settles of a unit's states. An outage comes before all else. */
export function readStates(
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  periods: number,
  isAlwaysOn: boolean,
): Pick<Unit, "forced" | "outage" | "standby"> {
  const mustRun = fields.flags("mustRun", periods, false);
  const available = fields.flags("available", periods, true);
  const outage = fields.flags("outage", periods, false);
  const commitment = readCommitment(input, fields, periods);
  const forced = commitment.map((state, t) => {
    if (!available[t] && (mustRun[t] || state))
      fields.fail("available", `is false in period ${t + 1}, when the unit must run`);
    if (state === false && mustRun[t])
      fields.fail("commitment", `is off in period ${t + 1}, when the unit must run`);
    return available[t] && !outage[t] ? (state ?? (mustRun[t] || isAlwaysOn || null)) : false;
  });
  const standby = commitment.map((state, t) => state === false && available[t] && !outage[t]);
  return { forced, outage: ifAny(outage), standby: ifAny(standby) };
}

export function readCommitment(
  { commitment = null }: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  periods: number,
): (boolean | null)[] {
  const states: unknown[] = Array.isArray(commitment)
    ? Array.from(commitment)
    : new Array(periods).fill(commitment);
  if (states.length !== periods)
    fields.fail("commitment", `has ${states.length} values for ${periods} periods`);
  return states.map((state) =>
    state === null || typeof state === "boolean"
      ? state
      : fields.fail("commitment", "must be true, false or null"),
  );
}

export function ifAny(flags: readonly boolean[]): readonly boolean[] | undefined {
  return flags.includes(true) ? flags : undefined;
}
