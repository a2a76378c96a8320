import { type ByRequirement, joinPeriods } from "./requirement.js";
import type { ResourceSchedule } from "./resource.js";

/** By resource, its binaries in the order of its fixings. */
export type Commitment = readonly (readonly boolean[])[];

/** The power that enters a branch or a DC line at each end. */
export interface Flow {
  readonly fromMw: number;
  readonly toMw: number;
  readonly fromMvar: number;
  readonly toMvar: number;
}

/** The network in one period. Flows follow the rows of the network, and are 0 on those out of service. */
export interface NetworkState {
  readonly branches: readonly Flow[];
  readonly dcLines: readonly Flow[];
  /** By node, per unit. All 1 under `dc`. */
  readonly vm: readonly number[];
  /** By node. Under `soc` they follow a spanning tree, and fit the other branches only if the relaxation is exact. */
  readonly vaDeg: readonly number[];
}

/** What happens in a market. In a relaxed dispatch the resources' choices are shares. */
export interface Schedule {
  readonly resources: readonly ResourceSchedule[];
  /** What goes unmet of each requirement, at a price: unserved demand, for one. */
  readonly shortfallMw: ByRequirement<number>;
  /** By period. Absent under `copper`. */
  readonly network?: readonly NetworkState[];
}

/** One period of a schedule that has no network. */
export function scheduleIn(schedule: Schedule, period: number): Schedule {
  const { resources, shortfallMw } = schedule;
  if (shortfallMw[0].length === 1) return schedule;
  const slice = (position: ResourceSchedule): ResourceSchedule => {
    const own: Record<string, number[]> = {};
    for (const quantity in position) own[quantity] = [position[quantity][period]];
    return own;
  };
  return { resources: resources.map(slice), shortfallMw: shortfallMw.map((series) => [series[period]]) };
}

/** The schedules of single periods without a network, as one. */
export function joinSchedules(periods: readonly Schedule[]): Schedule {
  if (periods.length === 1) return periods[0];
  const resources = periods[0].resources.map((first, k) =>
    Object.fromEntries(
      Object.keys(first).map((quantity) => [quantity, periods.map((own) => own.resources[k][quantity][0])]),
    ),
  );
  return { resources, shortfallMw: joinPeriods(periods.map(({ shortfallMw }) => shortfallMw)) };
}
