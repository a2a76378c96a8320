import { type Grid, type GridGenerator, toGrid } from "../../../network/grid.js";
import { linksByBus } from "../../../network/islands.js";

const FREE_SOURCE = {
  row: -1,
  pMin: -Infinity,
  pMax: Infinity,
  qMin: -Infinity,
  qMax: Infinity,
  cost: { kind: "polynomial", coefficients: [] },
  reactiveCost: undefined,
} as const;

/**
 * About `size` buses nearest to a seed, and their neighbours, which may take or give any power. Every dispatch of
 * the grid is one of this part. `positions` maps the inner buses from the grid to the part.
 */
export function subnetwork(
  grid: Grid,
  seed: number,
  size: number,
): { part: Grid; positions: Map<number, number> } {
  const { starts, indices } = linksByBus(grid.buses.length, grid.branches);
  const reached = new Set([seed]);
  const inner = new Set<number>();
  for (const bus of reached) {
    if (inner.size === size) break;
    inner.add(bus);
    for (const k of indices.subarray(starts[bus], starts[bus + 1]))
      reached.add(grid.branches[k].from).add(grid.branches[k].to);
  }
  for (const { from, to } of grid.dcLines) for (const end of [from, to]) inner.delete(end);

  const ids = new Set([...reached].map((bus) => grid.buses[bus].id));
  const part = toGrid(
    grid.network,
    new Set(grid.network.buses.map(({ id }) => id).filter((id) => !ids.has(id))),
  );
  const positionOf = (bus: number): number => part.busIndex.get(grid.buses[bus].id) as number;
  const generators: GridGenerator[] = [
    ...grid.generators.filter(({ bus }) => inner.has(bus)),
    ...[...reached].filter((bus) => !inner.has(bus)).map((bus) => ({ ...FREE_SOURCE, bus })),
  ].map((generator) => ({ ...generator, bus: positionOf(generator.bus) }));
  return {
    part: { ...part, generators, dcLines: [] },
    positions: new Map([...inner].map((bus) => [bus, positionOf(bus)])),
  };
}
