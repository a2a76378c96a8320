import type { Cone } from "./cones/cone.js";
import type { ConicIterate } from "./iterate.js";

/** In scaled units. A start that is too large costs an iteration or two; one that is too small costs many. */
const SIZE = 10;

/** A perfectly centred start: x = 0, s is h moved inside the cone, and z ∝ s⁻¹, so a loose limit has a small dual. */
export function setStart(point: ConicIterate, cones: readonly Cone[]): void {
  const { space, s, z, form } = point;
  s.set(form.constants);
  s.fill(0, 0, form.equalityCount);
  const lambda = space.reals(s.length);
  for (const cone of cones) {
    cone.moveInside(s, SIZE);
    cone.addUnit(z, 1);
    cone.scale(s, z, lambda);
    cone.correct(lambda, { scaledS: lambda, scaledZ: lambda }, 1, 0, z);
  }
  // Under any scaling of s to λ, s⁻¹ = W⁻¹·(λ \ e).
  point.kappa = SIZE;
  space.combine(z, point.kappa, z, point.kappa, lambda);
  for (const cone of cones) cone.unscaleDual(z, z);
}
