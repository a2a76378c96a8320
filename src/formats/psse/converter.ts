import { RADIANS_PER_DEGREE } from "../../network/grid.js";
import type { RawRecord } from "./record.js";

/** What a converter takes from its bus besides the DC power. */
export interface ConverterDemand {
  readonly lossMw: number;
  readonly mvar: number;
}

/** The DC side of a converter: its voltage in kV and its current in kA. */
export interface DcState {
  readonly kv: number;
  readonly kiloamps: number;
}

/** The no-load DC voltage of a six-pulse bridge, for each kV between the AC lines. */
const BRIDGE_RATIO = (3 * Math.SQRT2) / Math.PI;

/**
 * The demand of a line-commutated converter, from the equations of a six-pulse bridge. With the no-load voltage V₀,
 * the firing or extinction angle a and the overlap μ:
 *
 *   V = V₀·cos a − (3/π)·X·I ∓ 2·R·I for each bridge (minus in a rectifier),
 *   cos(a + μ) = cos a − 2·(3/π)·X·I / V₀,
 *   tan φ = (2μ + sin 2a − sin 2(a + μ)) / (cos 2a − cos 2(a + μ)).
 *
 * The file's tap and bus voltage `vm` give V₀ and so the angle. Where that is outside its limits, the tap changer is
 * taken to bring it to the nearer one. There is no answer for a record that gives no angles.
 */
export function converterDemand(
  record: RawRecord,
  side: "rectifier" | "inverter",
  { kv, kiloamps }: DcState,
  vm: number,
): ConverterDemand | undefined {
  const [least, most] = ["ANMN", "ANMX"].map((field) => record.number(field, 0) * RADIANS_PER_DEGREE);
  const bridges = record.number("NB", 0);
  if (kiloamps === 0) return { lossMw: 0, mvar: 0 };
  if (most <= 0 || bridges <= 0 || kv <= 0) return undefined;
  const resistiveDrop = 2 * bridges * record.number("RC", 0) * kiloamps;
  const commutationDrop = (3 / Math.PI) * bridges * record.number("XC", 0) * kiloamps;
  const lossless = side === "rectifier" ? kv + resistiveDrop : kv - resistiveDrop;
  const acKv = (vm * record.number("EBAS", 0) * record.number("TR", 1)) / (record.number("TAP", 1) || 1);
  const cosine = Math.min(1, (lossless + commutationDrop) / (BRIDGE_RATIO * bridges * acKv));
  const angle = Math.max(least, Math.min(most, Math.acos(cosine)));
  const end = Math.acos(Math.cos(angle) * (1 - (2 * commutationDrop) / (lossless + commutationDrop)));
  const tangent =
    commutationDrop === 0
      ? Math.tan(angle)
      : (2 * (end - angle) + Math.sin(2 * angle) - Math.sin(2 * end)) /
        (Math.cos(2 * angle) - Math.cos(2 * end));
  const demand = { lossMw: resistiveDrop * kiloamps, mvar: lossless * kiloamps * tangent };
  return Number.isFinite(demand.mvar) && demand.mvar >= 0 ? demand : undefined;
}
