import type { Workspace } from "../../linalg/workspace.js";
import type { StandardForm } from "./standard-form.js";
import type { Cone } from "./cones/cone.js";
import { NonnegativeCone } from "./cones/nonnegative.js";
import { SecondOrderCones } from "./cones/second-order.js";
import { SemidefiniteCones } from "./cones/semidefinite.js";

/** One `Cone` for each kind of cone in the problem. */
export function createCones(
  { rows, cost, blocks, equalityCount, firstConeRow }: StandardForm,
  space: Workspace,
): Cone[] {
  const cones: Cone[] = [new NonnegativeCone(space, rows, equalityCount, firstConeRow)];
  const secondOrder = blocks.filter(({ kind }) => kind === "second-order");
  const matrices = blocks.filter(({ kind }) => kind !== "second-order");
  if (secondOrder.length > 0) cones.push(new SecondOrderCones(space, rows, secondOrder, cost.length));
  if (matrices.length > 0) cones.push(new SemidefiniteCones(space, rows, matrices, cost.length));
  return cones;
}
