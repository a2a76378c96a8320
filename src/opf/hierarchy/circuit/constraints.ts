// The limits of a dispatch as Hermitian polynomials in the voltages.
import type { Grid, GridBranch } from "../../../network/grid.js";
import type { Constraints } from "../../../polynomial/hierarchy.js";
import type { Interval } from "../../../polynomial/interval.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { angleSwing } from "../../physics/implied-bounds.js";
import { endPower, injectedPower, type VoltageForms } from "./currents.js";
import type { Neighbourhood } from "./neighbourhood.js";

/** What a constraint's polynomial is the room within. An equality is named as its lower limit. */
export type LimitName =
  | { readonly quantity: "vm" | "p" | "q"; readonly side: "min" | "max"; readonly bus: number }
  | { readonly quantity: "rating"; readonly branch: GridBranch; readonly bus: number }
  | { readonly quantity: "angle"; readonly side: "min" | "max"; readonly branch: GridBranch };

export interface NamedConstraints extends Constraints {
  readonly names: ReadonlyMap<Polynomial, LimitName>;
}

export function voltageLimits(grid: Grid, bus: number, voltage: VoltageForms): NamedConstraints {
  const { vmMin, vmMax } = grid.buses[bus];
  return busLimits("vm", bus, voltage(bus).squaredModulus(), [
    vmMin > 0 ? vmMin * vmMin : -Infinity,
    vmMax * vmMax,
  ]);
}

/** The limits on a bus's voltage and on the power that it feeds in. All are of degree 2. */
export function busConstraints(grid: Grid, around: Neighbourhood, voltage: VoltageForms): NamedConstraints {
  const power = injectedPower(grid, around, voltage);
  return joinConstraints([
    voltageLimits(grid, around.bus, voltage),
    busLimits("p", around.bus, power.realPart(), around.p),
    busLimits("q", around.bus, power.imaginaryPart(), around.q),
  ]);
}

function busLimits(
  quantity: "vm" | "p" | "q",
  bus: number,
  value: Polynomial,
  range: Interval,
): NamedConstraints {
  const { equalities, inequalities } = within(value, range);
  const names = [...equalities, ...inequalities].map((room, k): [Polynomial, LimitName] => {
    return [room, { quantity, side: k === 0 && range[0] > -Infinity ? "min" : "max", bus }];
  });
  return { equalities, inequalities, names: new Map(names) };
}

/** The wedge that a branch's angle limits leave to V_from·conj(V_to), if it is convex. */
export function angleInequalities(branch: GridBranch, voltage: VoltageForms): Polynomial[] {
  if (!hasWedge(branch)) return [];
  const product = voltage(branch.from).times(voltage(branch.to).conjugate());
  return [branch.angleMin + Math.PI / 2, branch.angleMax - Math.PI / 2].map((angle) =>
    product.scaled(Math.cos(angle), -Math.sin(angle)).realPart(),
  );
}

/** Those sides of the wedge that the branch's rating does not imply. */
export function angleLimits(
  grid: Grid,
  branch: GridBranch,
  voltage: VoltageForms,
): Partial<NamedConstraints> {
  const swing = angleSwing(grid, branch);
  const canBind = [branch.shift - swing < branch.angleMin, branch.shift + swing > branch.angleMax];
  const names = angleInequalities(branch, voltage)
    .map((room, k): [Polynomial, LimitName] => [
      room,
      { quantity: "angle", side: k === 0 ? "min" : "max", branch },
    ])
    .filter((_, k) => canBind[k]);
  return { inequalities: names.map(([room]) => room), names: new Map(names) };
}

export function hasWedge({ angleMin, angleMax }: GridBranch): boolean {
  return angleMax - angleMin <= Math.PI;
}

export function isRated({ rating }: GridBranch): boolean {
  return rating > 0 && rating < Infinity;
}

/** 1 − |S|²/rating² at one end of a branch, of degree 4. Nothing for a branch without a rating. */
export function ratingLimit(
  branch: GridBranch,
  bus: number,
  voltage: VoltageForms,
): Partial<NamedConstraints> {
  if (!isRated(branch)) return {};
  const share = endPower(branch, bus, voltage).scaled(1 / branch.rating);
  const room = Polynomial.ONE.minus(share.squaredModulus()).realPart();
  return { inequalities: [room], names: new Map([[room, { quantity: "rating", branch, bus }]]) };
}

export function within(value: Polynomial, [lower, upper]: Interval): Constraints {
  if (lower === upper) return { inequalities: [], equalities: [value.minus(lower)] };
  const inequalities: Polynomial[] = [];
  if (lower > -Infinity) inequalities.push(value.minus(lower));
  if (upper < Infinity) inequalities.push(value.scaled(-1).plus(upper));
  return { inequalities, equalities: [] };
}

export function joinConstraints(parts: readonly Partial<NamedConstraints>[]): NamedConstraints {
  return {
    names: new Map(parts.flatMap(({ names = [] }) => [...names])),
    inequalities: parts.flatMap(({ inequalities = [] }) => inequalities),
    equalities: parts.flatMap(({ equalities = [] }) => equalities),
  };
}
