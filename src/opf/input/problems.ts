import { counted, finding, listed, megawatts } from "../../core/wording.js";
import { sumOf } from "../../core/sum.js";
import type { Grid } from "../../network/grid.js";
import { findIslands } from "../../network/islands.js";
import type { CostCurve } from "../../network/network.js";
import { isConic, isConvexPiecewise } from "../dispatch/cost.js";

/** In per unit. Totals that differ by less are equal but for the rounding of their sums. */
const SUM_ROUNDING = 1e-9;

/** What looks wrong in a grid, a sentence for each kind. */
export function findProblems(grid: Grid): string[] {
  return [...topologyProblems(grid), ...supplyProblems(grid), ...crossedLimits(grid), ...costProblems(grid)];
}

export function busList({ buses }: Grid, positions: readonly number[]): string {
  const ids = positions.map((bus) => buses[bus].id);
  return `${ids.length === 1 ? "bus" : "buses"} ${listed(ids, 5)}`;
}

function topologyProblems(grid: Grid): string[] {
  const { network, buses, islands } = grid;
  const references = islands.map((island) =>
    island.buses.filter((bus) => network.buses[buses[bus].row].type === "reference"),
  );
  const apart = islands.toSorted((a, b) => b.buses.length - a.buses.length).slice(1);
  const unanchored = islands.filter((_, k) => references[k].length === 0);
  const dropped = network.buses.filter(({ type, loadMw }) => type === "isolated" && loadMw !== 0);
  return [
    ...finding(
      `The network falls into ${islands.length} islands. Apart from the largest are`,
      apart,
      (island) => `(${busList(grid, island.buses)})`,
    ),
    ...finding(
      "There is no reference bus in the island of",
      unanchored,
      ({ reference }) => `bus ${buses[reference].id}`,
    ),
    ...finding(
      "One island has several reference buses:",
      references.filter((found) => found.length > 1),
      (found) => `(${busList(grid, found)})`,
    ),
    ...finding(
      "Load at isolated buses is not served:",
      dropped,
      ({ id, loadMw }) => `${megawatts(loadMw)} at bus ${id}`,
    ),
  ];
}

/** Power can pass between islands that DC lines join, so these are balanced together. */
function supplyProblems(grid: Grid): string[] {
  const { network, baseMva, buses, generators } = grid;
  const { islands, islandOf } = findIslands(network, buses, [...grid.branches, ...grid.dcLines], generators);
  const areas = islands.map((island) => ({
    ...island,
    load: sumOf(island.buses, (bus) => buses[bus].pLoad),
    least: 0,
    most: 0,
  }));
  for (const { bus, pMin, pMax } of generators) {
    areas[islandOf[bus]].least += pMin;
    areas[islandOf[bus]].most += pMax;
  }
  const compared = (area: (typeof areas)[number], limit: number): string => {
    const where = areas.length > 1 ? ` in the island of ${busList(grid, area.buses)}` : "";
    return `${megawatts(baseMva * area.load)} against ${megawatts(baseMva * limit)}${where}`;
  };
  return [
    ...finding(
      "Demand is above capacity:",
      areas.filter(({ load, most }) => load > most + SUM_ROUNDING),
      (area) => compared(area, area.most),
    ),
    ...finding(
      "Demand is below the generators' minimum output:",
      areas.filter(({ load, least }) => load < least - SUM_ROUNDING),
      (area) => compared(area, area.least),
    ),
  ];
}

function generatorLabel({ network }: Grid, row: number): string {
  return `generator ${row + 1} at bus ${network.generators[row].bus}`;
}

/** A sentence for each kind of limit whose minimum is above its maximum. */
export function crossedLimits(grid: Grid): string[] {
  const crossed = <T extends { row: number }>(
    quantity: string,
    elements: readonly T[],
    isCrossed: (element: T) => boolean,
    label: (row: number) => string,
  ): string[] =>
    finding(`The minimum ${quantity} is above the maximum for`, elements.filter(isCrossed), ({ row }) =>
      label(row),
    );
  const { buses, branches } = grid.network;
  const generator = (row: number): string => generatorLabel(grid, row);
  const branch = (row: number): string =>
    `branch ${row + 1} from bus ${branches[row].from} to ${branches[row].to}`;
  return [
    ...crossed("output", grid.generators, ({ pMin, pMax }) => pMin > pMax, generator),
    ...crossed("reactive output", grid.generators, ({ qMin, qMax }) => qMin > qMax, generator),
    ...crossed(
      "voltage",
      grid.buses,
      ({ vmMin, vmMax }) => vmMin > vmMax,
      (row) => `bus ${buses[row].id}`,
    ),
    ...crossed("angle difference", grid.branches, ({ angleMin, angleMax }) => angleMin > angleMax, branch),
    ...crossed(
      "transfer",
      grid.dcLines,
      (line) => line.pMin > line.pMax || line.qFromMin > line.qFromMax || line.qToMin > line.qToMax,
      (row) => `DC line ${row + 1}`,
    ),
  ];
}

function costProblems(grid: Grid): string[] {
  const { generators } = grid;
  if (generators.length > 0 && generators.every(({ cost }) => !cost)) {
    const { costError } = grid.network;
    if (costError)
      return [`The costs cannot be used: ${costError.field ?? "their table"} ${costError.reason}.`];
    return [
      `There are no costs for its ${counted(generators.length, "generator")}: a power flow can be solved, and the rest needs --costs.`,
    ];
  }
  const withCurve = (lead: string, isFaulty: (curve: CostCurve) => boolean): string[] => {
    const faulty = generators.filter(({ cost, reactiveCost }) =>
      [cost, reactiveCost].some((curve) => curve && isFaulty(curve)),
    );
    return finding(lead, faulty, ({ row }) => generatorLabel(grid, row));
  };
  return [
    ...finding(
      "There is no cost for",
      generators.filter(({ cost }) => !cost),
      ({ row }) => generatorLabel(grid, row),
    ),
    ...withCurve(
      "The piecewise cost is not convex for",
      (curve) => curve.kind === "piecewise" && !isConvexPiecewise(curve.points),
    ),
    ...withCurve(
      "Only the AC model of opf takes a cost that is not convex or is of a degree above 2, as is that of",
      (curve) => !isConic(curve),
    ),
  ];
}
