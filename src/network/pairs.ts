import type { Grid, GridBranch } from "./grid.js";

/** Two buses that one or more branches join. */
export interface BusPair {
  readonly from: number;
  readonly to: number;
  /** Positions in the grid. The first has the least impedance, and runs from `from` to `to`. */
  readonly branches: readonly number[];
  /** The tightest limits, over the branches, on the angle of `from` less that of `to`. */
  readonly angleMin: number;
  readonly angleMax: number;
}

export function impedanceMagnitude({
  resistance,
  reactance,
}: Pick<GridBranch, "resistance" | "reactance">): number {
  return Math.sqrt(resistance * resistance + reactance * reactance);
}

export function findPairs({ buses, branches }: Grid): BusPair[] {
  const groups = new Map<number, number[]>();
  branches.forEach((branch, k) => {
    const key = Math.min(branch.from, branch.to) * buses.length + Math.max(branch.from, branch.to);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [k]);
    else if (impedanceMagnitude(branch) < impedanceMagnitude(branches[group[0]])) group.unshift(k);
    else group.push(k);
  });
  return Array.from(groups.values(), (group) => {
    const { from, to } = branches[group[0]];
    let angleMin = -Infinity;
    let angleMax = Infinity;
    for (const k of group) {
      const branch = branches[k];
      angleMin = Math.max(angleMin, branch.from === from ? branch.angleMin : -branch.angleMax);
      angleMax = Math.min(angleMax, branch.from === from ? branch.angleMax : -branch.angleMin);
    }
    return { from, to, branches: group, angleMin, angleMax };
  });
}
