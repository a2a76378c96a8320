import { InputError } from "../../core/input-error.js";
import { sumOf } from "../../core/sum.js";
import { counted } from "../../core/wording.js";
import { toGrid, type Grid, type GridGenerator } from "../../network/grid.js";
import type { Island } from "../../network/islands.js";
import type { Network } from "../../network/network.js";
import { placeholderWarnings } from "../../network/placeholders.js";
import { generatorName } from "../dispatch/supply.js";
import { busList, crossedLimits } from "./problems.js";

export interface GridOptions {
  /** Keep each price-sensitive load at one power factor, as MATPOWER does. Default false, as in PGLib-OPF. */
  tieLoadQ?: boolean;
}

export interface PreparedGrid {
  readonly grid: Grid;
  /** The network's own, and what preparing it has found. */
  readonly warnings: string[];
}

/** The islands that no generator and no DC line feeds. */
export function unsuppliedIslands({ islands, islandOf, generators, dcLines }: Grid): Island[] {
  const fed = new Set(generators.map(({ bus }) => islandOf[bus]));
  for (const { from, to } of dcLines) fed.add(islandOf[from]).add(islandOf[to]);
  return islands.filter((_, k) => !fed.has(k));
}

/** The grid without the islands that have neither supply nor load. */
export function liveGrid(network: Network): PreparedGrid {
  const grid = toGrid(network);
  if (grid.buses.length === 0) throw new InputError("the network has no bus in service");
  const hasLoad = (bus: number): boolean => grid.buses[bus].pLoad !== 0 || grid.buses[bus].qLoad !== 0;
  const dead = unsuppliedIslands(grid).flatMap(({ buses }) => (buses.some(hasLoad) ? [] : buses));
  if (dead.length === grid.buses.length)
    throw new InputError("the network has no generator or load in service");
  if (dead.length === 0) return { grid, warnings: [...network.warnings] };
  return {
    grid: toGrid(network, new Set(dead.map((bus) => grid.buses[bus].id))),
    warnings: [
      ...network.warnings,
      `Left out, for having no load and no path to a generator: ${busList(grid, dead)}.`,
    ],
  };
}

/** The grid of an optimal power flow. Refuses limits that contradict themselves. */
export function opfGrid(network: Network, { tieLoadQ = false }: GridOptions = {}): PreparedGrid {
  const { grid, warnings } = liveGrid(network);
  const [crossed] = crossedLimits(grid);
  if (crossed !== undefined) throw new InputError(crossed);
  warnings.push(...placeholderWarnings(network.generators));
  const references = sumOf(grid.buses, ({ row }) => Number(network.buses[row].type === "reference"));
  const used = sumOf(grid.islands, ({ reference }) =>
    Number(network.buses[grid.buses[reference].row].type === "reference"),
  );
  if (references > used)
    warnings.push("An island has several reference buses: only the first holds its angle.");
  if (tieLoadQ)
    return {
      grid: { ...grid, generators: grid.generators.map((generator) => tied(grid, generator)) },
      warnings,
    };
  const loads = grid.generators.filter((load) => isLoad(load) && (load.qMin === 0) !== (load.qMax === 0));
  if (loads.length > 0) {
    warnings.push(
      `The reactive power of ${counted(loads.length, "price-sensitive load")} is free within its limits, as in PGLib-OPF. --tie-load-q holds the power factor, as MATPOWER does.`,
    );
  }
  return { grid, warnings };
}

function isLoad({ pMin, pMax }: GridGenerator): boolean {
  return pMin < 0 && pMax === 0;
}

/** The reactive limit that is not zero is the load's reactive power at its full size. */
function tied(grid: Grid, generator: GridGenerator): GridGenerator {
  const { pMin, qMin, qMax } = generator;
  if (!isLoad(generator) || (qMin === 0 && qMax === 0)) return generator;
  if ((qMin !== 0 && qMax !== 0) || !Number.isFinite(pMin + qMin + qMax)) {
    throw new InputError(
      `${generatorName(grid, generator)} is a price-sensitive load without a power factor: its limits must be finite, and one reactive limit 0`,
    );
  }
  return { ...generator, qPerP: (qMin + qMax) / pMin };
}
