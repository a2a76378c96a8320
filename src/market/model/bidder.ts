import type { Requirements } from "./requirement.js";
import type { ResourceSchedule } from "./resource.js";

/** Between two injections y, the cost is fixed + slope·y + curvature·y². */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly fixed: number;
  readonly slope: number;
  readonly curvature: number;
}

/** A convex cost of the injection y, as adjoining pieces of rising y. */
export type OfferCurve = readonly Piece[];

/** All that a resource can do in a market of one period. A state that it cannot take has no curve. */
export interface Offer {
  readonly on?: OfferCurve;
  readonly off?: OfferCurve;
}

/** A resource in an auction: one period, one node and no reserve, the market of Kuang's chapter 4. */
export interface Bidder extends Offer {
  /** Whether a program can state the offer too. */
  readonly hasRows: boolean;
  scheduleAt(on: number, injectionMw: number): ResourceSchedule;
  stateIn(schedule: ResourceSchedule): { readonly on: boolean; readonly injectionMw: number };
}

/** One period of a market that has one node, no reserve and nothing that ties its periods. It needs no program. */
export interface Auction {
  /** Of that period alone, as are the schedules and prices of an auction. */
  readonly requirements: Requirements;
  /** By resource. */
  readonly bidders: readonly Bidder[];
}
