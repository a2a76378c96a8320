import type { Grid } from "../../../network/grid.js";
import type { Interval } from "../../../polynomial/interval.js";
import type { Condition, Terminal } from "../../../verifier/certificate.js";
import { Circuit } from "../../../verifier/circuit.js";
import { Limits } from "../../../verifier/limits.js";
import { findNeighbourhoods, type Neighbourhood } from "../../hierarchy/circuit/neighbourhood.js";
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

/** What can be tightened: a bus's voltage, the power that it feeds in, or that into a pair's first branch. */
export type Quantity = Omit<Condition, "side" | "value">;

/** In per unit. It stands in for a range that is wider, or has no end. */
export const WIDEST_RANGE: number = 50;

/** The limits of each quantity of a grid under some conditions. */
export class Ranges {
  private readonly grid: Grid;
  private readonly around: readonly Neighbourhood[];
  private readonly tightened: Map<string, Interval> = new Map();

  constructor(grid: Grid, conditions: readonly Condition[]) {
    this.grid = grid;
    this.around = findNeighbourhoods(grid);
    for (const condition of conditions) this.assume(condition);
  }

  assume(condition: Condition): void {
    this.tightened.set(keyOf(condition), meeting(this.of(condition), condition));
  }

  of(target: Quantity): Interval {
    return this.tightened.get(keyOf(target)) ?? this.ofCase(target);
  }

  isTightened(target: Quantity): boolean {
    return this.tightened.has(keyOf(target));
  }

  boxAt(terminal: Terminal, place: number): PowerBox {
    return { p: this.of({ quantity: "p", terminal, place }), q: this.of({ quantity: "q", terminal, place }) };
  }

  private ofCase({ quantity, terminal, place }: Quantity): Interval {
    const { network, baseMva, buses, busIndex } = this.grid;
    if (terminal !== "bus") {
      const rating = network.branches[place - 1].ratingMva / baseMva;
      return [-rating, rating];
    }
    const bus = busIndex.get(place) as number;
    return quantity === "vm" ? [buses[bus].vmMin, buses[bus].vmMax] : this.around[bus][quantity];
  }
}

export function keyOf({ quantity, terminal, place }: Quantity): string {
  return `${quantity} ${terminal} ${place}`;
}

/** The grid with its voltage limits tightened, and the rest of the recipe in the form that `buildSdp` takes. */
export function applyRecipe(
  original: Grid,
  { capped, raised, cliqueLimit, conditions }: Recipe,
): { grid: Grid; ranges: Ranges; strengthening: Strengthening } {
  const ranges = new Ranges(original, conditions);
  const buses = original.buses.map((bus) => {
    const [vmMin, vmMax] = ranges.of({ quantity: "vm", terminal: "bus", place: bus.id });
    return { ...bus, vmMin, vmMax };
  });
  const grid = { ...original, buses };
  const around = findNeighbourhoods(grid);
  const boxed = (bus: number): Neighbourhood => ({ ...around[bus], ...ranges.boxAt("bus", buses[bus].id) });
  const flows = conditions.filter(({ terminal }) => terminal !== "bus");
  return {
    grid,
    ranges,
    strengthening: {
      capped: capped.map(boxed),
      raised: raised.map(boxed),
      cliqueLimit,
      flowBoxes: new Map(flows.map(({ place }) => [place - 1, ranges.boxAt("from", place)])),
    },
  };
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
