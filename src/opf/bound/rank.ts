import type { Grid } from "../../network/grid.js";
import { findPairs } from "../../network/pairs.js";
import type { PairError } from "./jobs/errors.js";
import type { RankOneDistance } from "./result.js";

/** In per unit. A bus with less invented loss than this, a hundred times the tolerance of a dispatch, is not listed. */
const LEAST_LISTED_LOSS = 1e-4;

export function largestDistance(errors: readonly PairError[]): number {
  return errors.reduce((most, { distance }) => Math.max(most, distance), 0);
}

export function rankOneDistance(grid: Grid, errors: readonly PairError[]): RankOneDistance {
  const buses = grid.buses.map(({ id }) => ({ id, distance: 0, inventedMva: 0 }));
  findPairs(grid).forEach(({ from, to }, pair) => {
    for (const bus of [buses[from], buses[to]]) {
      bus.distance = Math.max(bus.distance, errors[pair].distance);
      bus.inventedMva += (grid.baseMva * errors[pair].invented) / 2;
    }
  });
  return {
    distance: largestDistance(errors),
    inventedMva: buses.reduce((sum, { inventedMva }) => sum + inventedMva, 0),
    buses: buses
      .filter(({ inventedMva }) => inventedMva > LEAST_LISTED_LOSS * grid.baseMva)
      .sort((a, b) => b.inventedMva - a.inventedMva),
  };
}
