// Which buses get a cap, and which get level 2.
import type { Grid } from "../../../network/grid.js";
import { coveringCliques, type Neighbourhood } from "../../hierarchy/circuit/neighbourhood.js";
import { type Blame, worstFirst } from "./blame.js";

/** A cap on a bus of so few neighbours hardly enlarges a clique. */
const FEW_NEIGHBOURS = 3;
/** So many of those are capped at once, the worst first. On a larger network the rest would double each solve. */
const CHEAP_CAPS = 600;
/** A round caps this many other buses, or this share of those that the network has. */
const CAPS_A_ROUND = 12;
const SHARE_A_ROUND = 0.1;
const MOST_CAPS_A_ROUND = 30;
const RAISES_A_ROUND = 16;
/** Level 2 costs the 12th power of the size of a basis, so the larger wait until the smaller are all in. */
const BASIS_SIZES = [5, 6, 7];

/** The buses of few neighbours, and those whose cap is free. */
export function cheapCaps(grid: Grid, all: readonly Neighbourhood[], blame: Blame): number[] {
  const nearby = ({ buses }: Neighbourhood): number => Math.max(...buses.map((bus) => blame.buses[bus]));
  const few = all
    .filter(({ buses }) => buses.length <= FEW_NEIGHBOURS + 1)
    .sort((a, b) => nearby(b) - nearby(a));
  return withFreeCaps(
    grid,
    all,
    few.slice(0, CHEAP_CAPS).map(({ bus }) => bus),
  );
}

/** Also the worst of the buses that have no cap yet: a whole round of them, or some share of one. */
export function moreCaps(
  grid: Grid,
  all: readonly Neighbourhood[],
  capped: readonly number[],
  blame: Blame,
  share: number,
): number[] {
  const known = new Set(capped);
  const count = share * Math.min(MOST_CAPS_A_ROUND, Math.max(CAPS_A_ROUND, SHARE_A_ROUND * all.length));
  const added = worstFirst(blame.buses).filter((bus) => !known.has(bus));
  return withFreeCaps(grid, all, [...capped, ...added.slice(0, count)]);
}

/** Also the worst of some buses that have a cap. */
export function moreRaised(
  all: readonly Neighbourhood[],
  capped: readonly number[],
  raised: readonly number[],
  blame: Blame,
): number[] {
  const waiting = new Set(capped);
  for (const bus of raised) waiting.delete(bus);
  const worst = worstFirst(blame.buses).filter((bus) => waiting.has(bus));
  for (const most of BASIS_SIZES) {
    const added = worst.filter((bus) => all[bus].buses.length - Number(all[bus].passive) <= most);
    if (added.length > 0) return [...raised, ...added.slice(0, RAISES_A_ROUND)];
  }
  return [...raised];
}

/** A cap costs nothing but its rows where the bus's neighbourhood lies in one clique already. */
function withFreeCaps(grid: Grid, all: readonly Neighbourhood[], capped: readonly number[]): number[] {
  const found = new Set(capped);
  for (const { vertices } of coveringCliques(
    grid,
    capped.map((bus) => all[bus]),
  ).cliques) {
    const members = new Set(vertices);
    for (const bus of vertices) if (all[bus].buses.every((other) => members.has(other))) found.add(bus);
  }
  return [...found];
}
