import type { ByRequirement } from "./requirement.js";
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
