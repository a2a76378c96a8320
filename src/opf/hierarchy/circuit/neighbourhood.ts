import type { Grid, GridBranch } from "../../../network/grid.js";
import { type ChordalExtension, chordalExtension } from "../../../polynomial/chordal.js";
import type { Interval } from "../../../polynomial/interval.js";
import { Model } from "../../../solver/model.js";
import { addDcLines, addGenerators } from "../../dispatch/supply.js";
import { loadInjections } from "../../physics/physics.js";
import { socPhysics } from "../../physics/soc.js";

/** A bus with what its constraints mention. */
export interface Neighbourhood {
  readonly bus: number;
  /** The bus and those that a branch joins to it, in rising order. */
  readonly buses: readonly number[];
  readonly branches: readonly GridBranch[];
  /** Limits on what the bus feeds into the network. */
  readonly p: Interval;
  readonly q: Interval;
  /** It feeds in no power at a voltage that cannot be zero, and so no current. */
  readonly passive: boolean;
}

export function findNeighbourhoods(grid: Grid): Neighbourhood[] {
  const model = new Model();
  const injections = loadInjections(grid, socPhysics);
  addGenerators(model, grid, injections);
  addDcLines(model, grid, injections);
  const touching = grid.buses.map((): GridBranch[] => []);
  for (const branch of grid.branches) for (const end of [branch.from, branch.to]) touching[end].push(branch);
  return touching.map((branches, bus) => {
    const buses = [...new Set([bus, ...branches.flatMap(({ from, to }) => [from, to])])].sort(
      (a, b) => a - b,
    );
    const [p, q] = [model.range(injections.p[bus]), model.range(injections.q[bus])];
    const passive = grid.buses[bus].vmMin > 0 && [...p, ...q].every((limit) => limit === 0);
    return { bus, buses, branches, p, q, passive };
  });
}

/** A chordal extension of the branch graph in which each of the neighbourhoods lies in one clique. */
export function coveringCliques(
  grid: Grid,
  neighbourhoods: readonly Neighbourhood[],
  limit?: number,
): ChordalExtension {
  const ends = grid.branches.map(({ from, to }) => [from, to]);
  return chordalExtension(grid.buses.length, [...ends, ...neighbourhoods.map(({ buses }) => buses)], limit);
}
