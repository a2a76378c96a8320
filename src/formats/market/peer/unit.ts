import type { UnitInputByPeriod } from "../../../market/model/input.js";
import type { Value } from "./value.js";

/**
 * The state before the first period. `status` holds the hours for which the unit has been on, or minus those off.
 * What is left of its minimum time is rounded up to whole periods, once.
 */
export function initialState(
  status: Value,
  output: Value,
  { minUp, minDown }: { readonly minUp: number; readonly minDown: number },
): Pick<UnitInputByPeriod, "initiallyOn" | "initialHours" | "previousMw"> {
  const { timeline } = status.file;
  const signed = status.number();
  if (signed === 0) status.fail("must not be 0: give the hours on, or minus the hours off");
  const [initiallyOn, hours] = [signed > 0, Math.abs(signed)];
  const least = initiallyOn ? minUp : minDown;
  const served = Math.max(1, timeline.periodsIn(least)) - timeline.periodsIn(least - hours);
  const periods = hours < least ? served : Math.max(served, Math.round(hours / timeline.hours));
  const previousMw = output.number(initiallyOn ? undefined : 0);
  if (!initiallyOn && Math.abs(previousMw) > OFF_MW) output.fail("must be 0 for a unit that is off");
  return { initiallyOn, initialHours: periods * timeline.hours, previousMw: initiallyOn ? previousMw : 0 };
}

/** What a solver's rounding may leave to a unit that is off. UnitCommitment.jl allows as much. */
const OFF_MW = 1e-3;
