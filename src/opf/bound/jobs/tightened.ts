import type { Grid } from "../../../network/grid.js";
import type { Interval } from "../../../polynomial/interval.js";
import type { Condition } from "../../../verifier/certificate.js";
import { Circuit } from "../../../verifier/circuit.js";
import { Limits } from "../../../verifier/limits.js";
import { findNeighbourhoods } from "../../hierarchy/circuit/neighbourhood.js";
import type { PowerBox } from "../../hierarchy/hermitian/current-cuts.js";
import type { Strengthening } from "../../hierarchy/hermitian/sdp.js";

/** A strengthened semidefinite relaxation as plain data, which can go to another thread. */
export interface Recipe {
  /** Positions of buses, as in `Strengthening`. */
  readonly capped: readonly number[];
  readonly raised: readonly number[];
  readonly cliqueLimit?: number | undefined;
  /** The tightened limits: what holds for the dispatches that no split has set aside. */
  readonly conditions: readonly Condition[];
}

/** A quantity that can be tightened: a bus's voltage, or the power into the from end of a pair's first branch. */
export type Quantity = Omit<Condition, "side" | "value">;

/** The grid with its voltage limits tightened, and the rest of the recipe in the form that `buildSdp` takes. */
export function applyRecipe(
  original: Grid,
  { capped, raised, cliqueLimit, conditions }: Recipe,
): { grid: Grid; strengthening: Strengthening } {
  const { network, baseMva, busIndex } = original;
  const buses = [...original.buses];
  const flowBoxes = new Map<number, PowerBox>();
  for (const condition of conditions) {
    const { quantity, place } = condition;
    const bus = busIndex.get(place);
    if (quantity !== "vm") {
      const rating = network.branches[place - 1].ratingMva / baseMva;
      const box = flowBoxes.get(place - 1) ?? { p: [-rating, rating], q: [-rating, rating] };
      flowBoxes.set(place - 1, { ...box, [quantity]: meeting(box[quantity], condition) });
    } else if (bus !== undefined) {
      const [vmMin, vmMax] = meeting([buses[bus].vmMin, buses[bus].vmMax], condition);
      buses[bus] = { ...buses[bus], vmMin, vmMax };
    }
  }
  const grid = { ...original, buses };
  const around = findNeighbourhoods(grid);
  return {
    grid,
    strengthening: {
      capped: capped.map((bus) => around[bus]),
      raised: raised.map((bus) => around[bus]),
      cliqueLimit,
      flowBoxes,
    },
  };
}

/** The limits of a quantity under some conditions. */
export function rangeOf(
  grid: Grid,
  conditions: readonly Condition[],
  { quantity, place }: Quantity,
): Interval {
  const own = conditions.filter((condition) => condition.quantity === quantity && condition.place === place);
  if (quantity === "vm") {
    const { vmMin, vmMax } = grid.buses[grid.busIndex.get(place) as number];
    return own.reduce(meeting, [vmMin, vmMax]);
  }
  const rating = grid.network.branches[place - 1].ratingMva / grid.baseMva;
  return own.reduce(meeting, [-rating, rating]);
}

function meeting([lower, upper]: Interval, { side, value }: Condition): Interval {
  return side === "above" ? [Math.max(lower, value), upper] : [lower, Math.min(upper, value)];
}

export function isTied({ generators }: Grid): boolean {
  return generators.some(({ qPerP }) => qPerP !== undefined);
}

/** The verifier's own view of the same limits. */
export function verifierLimits(grid: Grid, conditions: readonly Condition[]): Limits {
  const limits = new Limits(new Circuit(grid.network, isTied(grid)));
  for (const condition of conditions) limits.assume(condition);
  return limits;
}
