import { finiteOrNull } from "../core/result.js";
import { sumOf } from "../core/sum.js";
import { counted } from "../core/wording.js";
import { type Grid, toGrid } from "../network/grid.js";
import type { Network } from "../network/network.js";
import { placeholderWarnings } from "../network/placeholders.js";
import { findProblems } from "./input/problems.js";
import { findControls } from "./power-flow/controls.js";

/** What a network holds. Counts and loads cover every row, in service or not. */
export interface NetworkInfo {
  kind: "network";
  name: string;
  baseMva: number;
  buses: number;
  generators: number;
  branches: number;
  dcLines: number;
  inService: { buses: number; generators: number; branches: number; dcLines: number };
  islands: number;
  loadMw: number;
  loadMvar: number;
  /** Of the generators in service; `null` where one has no limit. */
  capacityMw: number | null;
  /** What looks wrong, a sentence for each kind. */
  problems: string[];
  warnings: string[];
}

export function inspectNetwork(network: Network): NetworkInfo {
  const grid = toGrid(network);
  const counts = ({ buses, generators, branches, dcLines }: Grid | Network): NetworkInfo["inService"] => ({
    buses: buses.length,
    generators: generators.length,
    branches: branches.length,
    dcLines: dcLines.length,
  });
  return {
    kind: "network",
    name: network.name,
    baseMva: network.baseMva,
    ...counts(network),
    inService: counts(grid),
    islands: grid.islands.length,
    loadMw: sumOf(network.buses, ({ loadMw }) => loadMw),
    loadMvar: sumOf(network.buses, ({ loadMvar }) => loadMvar),
    capacityMw: finiteOrNull(
      sumOf(grid.generators, ({ row }) => Math.max(0, network.generators[row].pMaxMw)),
    ),
    problems: findProblems(grid),
    warnings: [
      ...network.warnings,
      ...placeholderWarnings(network.generators),
      ...unratedWarnings(grid),
      ...findControls(grid).conflicts,
    ],
  };
}

function unratedWarnings({ branches }: Grid): string[] {
  const count = branches.filter(({ rating }) => rating === Infinity).length;
  if (count === 0) return [];
  return [
    `There is no rating, and so no limit on the flow, for ${counted(count, "branch", "branches")} of the ${branches.length} in service.`,
  ];
}
