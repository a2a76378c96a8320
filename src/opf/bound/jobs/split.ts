// From the duals of a least value to a new limit, with its proof.
import type { Grid } from "../../../network/grid.js";
import type { ConicSolution } from "../../../solver/conic/solution.js";
import type { Row } from "../../../solver/model.js";
import { type Condition, type Split, type TerminalCut, Unproven } from "../../../verifier/certificate.js";
import type { Limits } from "../../../verifier/limits.js";
import type { BuiltRelaxation } from "../../hierarchy/plan.js";
import { type Draft, fitMultipliers } from "../certificate/fit.js";
import { readMultipliers } from "../certificate/multipliers.js";
import { shortened } from "../certificate/shorten.js";

/** In per unit. It pays for the shift of a proof, and keeps opposite limits far enough apart for the solver. */
export const ROOM: number = 2e-4;
/** The first try at a proof gives up this share of the duality gap of its solve, if that is more. */
const FIRST_LOSS = 0.25;

/** One limit of a quantity, by the side on which dispatches are to be set aside. */
export type Target = Omit<Condition, "value">;

/** A relaxation of the dispatches that are within some limits and cost no more than a cutoff. */
export interface CutOffRelaxation {
  readonly grid: Grid;
  readonly built: BuiltRelaxation;
  readonly limits: Limits;
  /** The row is in units of `costScale`. An infinite cutoff has none. */
  readonly cutoff: { readonly cost: number; readonly row: Row | undefined };
}

/** A target's limit is the least value of this sign times its quantity, or the square of a voltage. */
export function signOf({ side }: Target): number {
  return side === "below" ? 1 : -1;
}

export function costScale(cutoff: number): number {
  return Math.max(1, Math.abs(cutoff));
}

/**
 * The split nearest to the solver's estimate that the verifier accepts. The duals prove
 * sign·x ≥ least − pull·(cost − cutoff). Divided by the pull, that bounds the cost where sign·x ≤ least, and the floor
 * of this proof rises by `scale` for each unit by which the split gives way.
 */
export function provenSplit(
  { grid, built, limits, cutoff }: CutOffRelaxation,
  target: Target,
  solution: ConicSolution,
): Split | undefined {
  const { quantity, terminal, place } = target;
  const sign = signOf(target);
  const estimate = sign * solution.dualObjective;
  const asLimit = (value: number): number => (quantity === "vm" ? Math.sqrt(value) : value);
  // A split beyond the old limit would not be the one that binds, and the floor would not move with it.
  const [lower, upper] = limits.range(quantity, terminal, place).map((end) => end?.toNumberBelow());
  const isInside = (value: number): boolean => value > (lower ?? -Infinity) && value < (upper ?? Infinity);
  if (!isInside(asLimit(estimate))) return undefined;

  const pull = cutoff.row === undefined ? 0 : solution.duals[cutoff.row];
  const infeasible = !(pull > 0);
  const scale = infeasible ? 1 : costScale(cutoff.cost) / pull;
  const loss = scale * Math.max(ROOM, FIRST_LOSS * Math.abs(solution.objective - solution.dualObjective));
  const found = readMultipliers(grid, built, solution, { scale, infeasible }) as Draft;
  const short = shortened(grid.network, found.multipliers, loss / 10);
  const [p, q, w] = ["p", "q", "vm"].map((name) => (name === quantity ? -sign * scale : 0));
  const assumption: TerminalCut = [terminal, place, p, q, w, 0];
  const multipliers = { ...short, boxes: [...(short.boxes ?? []), assumption] };
  const undo = limits.assume({ ...target, value: asLimit(estimate) });
  const fitted = fitMultipliers(limits, { ...found, multipliers }, loss);
  undo();
  if (fitted instanceof Unproven) return undefined;
  const retreat = Math.max(0, (infeasible ? 0 : cutoff.cost) - fitted.floor) / scale + ROOM / 10;
  const value = asLimit(estimate - sign * retreat);
  return isInside(value) ? { ...target, value, proof: fitted.multipliers } : undefined;
}
