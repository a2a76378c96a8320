// The limits of a dispatch as Hermitian polynomials in the voltages.
import type { Grid, GridBranch, GridBus } from "../../../network/grid.js";
import type { Constraints } from "../../../polynomial/hierarchy.js";
import type { Interval } from "../../../polynomial/interval.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { endPower, injectedPower, type VoltageForms } from "./currents.js";
import type { Neighbourhood } from "./neighbourhood.js";

export function voltageLimits({ vmMin, vmMax }: GridBus, voltage: Polynomial): Constraints {
  return within(voltage.squaredModulus(), [vmMin > 0 ? vmMin * vmMin : -Infinity, vmMax * vmMax]);
}

/** The limits on a bus's voltage and on the power that it feeds in. All are of degree 2. */
export function busConstraints(grid: Grid, around: Neighbourhood, voltage: VoltageForms): Constraints {
  const power = injectedPower(grid, around, voltage);
  return joinConstraints([
    voltageLimits(grid.buses[around.bus], voltage(around.bus)),
    within(power.realPart(), around.p),
    within(power.imaginaryPart(), around.q),
  ]);
}

/** The wedge that a branch's angle limits leave to V_from·conj(V_to), if it is convex. */
export function angleInequalities(branch: GridBranch, voltage: VoltageForms): Polynomial[] {
  if (!hasWedge(branch)) return [];
  const product = voltage(branch.from).times(voltage(branch.to).conjugate());
  return [branch.angleMin + Math.PI / 2, branch.angleMax - Math.PI / 2].map((angle) =>
    product.scaled(Math.cos(angle), -Math.sin(angle)).realPart(),
  );
}

export function hasWedge({ angleMin, angleMax }: GridBranch): boolean {
  return angleMax - angleMin <= Math.PI;
}

export function isRated({ rating }: GridBranch): boolean {
  return rating > 0 && rating < Infinity;
}

/** 1 − |S|²/rating² at one end of a branch, of degree 4. */
export function ratingInequality(branch: GridBranch, bus: number, voltage: VoltageForms): Polynomial {
  const share = endPower(branch, bus, voltage).scaled(1 / branch.rating);
  return Polynomial.ONE.minus(share.squaredModulus()).realPart();
}

/**
 * A current at a bus whose power is at most S has |I|² ≤ S²/w, with w = |V|². As 1/w is convex it lies below its
 * chord between the voltage limits l and u, so 1/l² + 1/u² − w/(l·u)² − |I/S|² ≥ 0. It is of degree 2, and it caps
 * the currents, and so the losses, that a relaxation can invent: equation (13) of docs/hierarchies.md.
 */
export function currentLimit(
  { vmMin, vmMax }: GridBus,
  voltage: Polynomial,
  current: Polynomial,
  power: number,
): Polynomial[] {
  if (!(vmMin > 0 && power > 0 && power < Infinity)) return [];
  const chord = voltage
    .squaredModulus()
    .scaled(-1 / (vmMin * vmMax) ** 2)
    .plus(1 / vmMin ** 2 + 1 / vmMax ** 2);
  return [chord.scaled(power).minus(current.squaredModulus().scaled(1 / power))];
}

export function within(value: Polynomial, [lower, upper]: Interval): Constraints {
  if (lower === upper) return { inequalities: [], equalities: [value.minus(lower)] };
  const inequalities: Polynomial[] = [];
  if (lower > -Infinity) inequalities.push(value.minus(lower));
  if (upper < Infinity) inequalities.push(value.scaled(-1).plus(upper));
  return { inequalities, equalities: [] };
}

export function joinConstraints(parts: readonly Partial<Constraints>[]): Constraints {
  return {
    inequalities: parts.flatMap(({ inequalities = [] }) => inequalities),
    equalities: parts.flatMap(({ equalities = [] }) => equalities),
  };
}
