// A solver may leave a slightly negative weight r on the squared current ℓ of a pair. In the voltages that is r/|z|²,
// which across a small impedance would take a large shift at every bus.
import type { Grid } from "../../../network/grid.js";
import { impedanceMagnitude } from "../../../network/pairs.js";
import type { Multipliers, TerminalCut } from "../../../verifier/certificate.js";
import type { BuiltRelaxation } from "../../hierarchy/plan.js";
import type { Draft } from "./fit.js";

/** A rating's cut makes up for r at next to no cost. Without one, only the pair's own two buses need the shift. */
export function draftOf(
  grid: Grid,
  { dispatch }: BuiltRelaxation,
  multipliers: Multipliers,
  reducedCosts: Float64Array,
  scale: number,
): Draft {
  const shifts = grid.buses.map(() => 0);
  const added = new Map<number, number>();
  for (const { branch, current } of dispatch?.flows.series ?? []) {
    const lacking = -2 * scale * reducedCosts[current];
    if (!(lacking > 0)) continue;
    const shift = lacking / impedanceMagnitude(branch) ** 2;
    if (lacking * branch.rating ** 2 < shift && grid.buses[branch.to].vmMin > 0)
      added.set(branch.row + 1, lacking);
    else for (const bus of [branch.from, branch.to]) shifts[bus] += shift;
  }
  const ratings = (multipliers.ratings ?? []).map(([terminal, place, p, q, w, current]): TerminalCut => {
    const weight = terminal === "to" ? (added.get(place) ?? 0) : 0;
    if (terminal === "to") added.delete(place);
    return [terminal, place, p, q, w, current + weight];
  });
  for (const [place, weight] of added) ratings.push(["to", place, 0, 0, 0, weight]);
  return { multipliers: { ...multipliers, ratings }, shifts };
}
