import type { Problem } from "../../model/problem.js";
import { mapPosition, type Resource, type ResourceSchedule } from "../../model/resource.js";

/** Identical resources, which share their schedules. */
export interface Fleet {
  readonly resource: Resource;
  /** Positions among the market's resources. */
  readonly members: readonly number[];
}

/** A schedule that a fleet may take. */
export interface Column {
  readonly fleet: Fleet;
  readonly schedule: ResourceSchedule;
}

/** A column, and how many of the fleet's units follow it. The weight need not be whole. */
export interface WeightedColumn extends Column {
  readonly weight: number;
}

/** Whether Newton's method can take a fleet's quadratic costs. */
export function isScalable({ resource }: Fleet): boolean {
  return resource.isQuadratic && resource.scaled !== undefined;
}

/** A linear resource with nothing to choose is its own convex hull, and belongs to no fleet. */
export function findFleets({ resources }: Problem): Fleet[] {
  const alike = new Map<string, number[]>();
  resources.forEach((resource, k) => {
    if (!resource.isQuadratic && !resource.fixings.includes(null)) return;
    const key = resource.identity();
    const members = alike.get(key);
    if (members) members.push(k);
    else alike.set(key, [k]);
  });
  // A search that ends with its bracket open then ends at the same prices, whatever the order of the input.
  const sorted = [...alike].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.map(([, members]) => ({ resource: resources[members[0]], members }));
}

export function sameCommitment(first: Column, second: Column): boolean {
  const isSame = (choice: string): boolean =>
    first.schedule[choice].every((on, t) => on === second.schedule[choice][t]);
  return first.fleet === second.fleet && first.fleet.resource.choices.every(isSame);
}

/** One column for each commitment of each fleet, with the mean dispatch under it. */
export function mergeByCommitment(used: readonly WeightedColumn[]): WeightedColumn[] {
  const merged: WeightedColumn[] = [];
  for (const column of used) {
    const twin = merged.findIndex((other) => sameCommitment(other, column));
    if (twin < 0) {
      merged.push(column);
      continue;
    }
    const { schedule } = merged[twin];
    const weight = merged[twin].weight + column.weight;
    const mean = mapPosition(
      schedule,
      (value, t, quantity) => value + ((column.schedule[quantity][t] - value) * column.weight) / weight,
    );
    merged[twin] = { ...column, weight, schedule: mean };
  }
  return merged;
}
