import type { LossPoint } from "../../network/dc/losses.js";
import type { Auction } from "./bidder.js";
import type { Market } from "./market.js";
import type { MarketNetwork } from "./network.js";
import type { Prices, Requirements } from "./requirement.js";
import type { Cascade } from "./reserves.js";
import { binariesOf, type Position, type Resource, type Supply } from "./resource.js";
import type { Commitment, Schedule } from "./schedule.js";
import type { Timeline } from "./timeline.js";

export type NetworkModel = "copper" | "dc" | "soc";

/** A market with the choices that decide what is solved. A node is a place with one balance and one price. */
export interface Setting {
  readonly market: Market;
  readonly model: NetworkModel;
  readonly timeline: Timeline;
  readonly cascade: Cascade;
  /** What a MWh of unserved demand costs. Infinity where all demand must be met. */
  readonly priceCap: number;
  /** The id of each bus in service, in the file's order. Under `copper`, one `null`. */
  readonly nodes: readonly (number | null)[];
  /** By node, where its bus has a name. */
  readonly nodeNames: readonly (string | undefined)[];
  nodeOf(bus: number | null): number;
}

/** Resources that meet requirements over a timeline. */
export interface Problem extends Setting {
  readonly resources: readonly Resource[];
  readonly requirements: Requirements;
  /** The market's own, and what looks wrong in its resources. */
  readonly warnings: readonly string[];
  /** By period, where every period is one. */
  readonly auctions?: readonly Auction[];
  /** Makes the problem elastic: every requirement may be missed, for about this much a MW. */
  readonly penalty?: number;
  /** Absent under `copper`. */
  readonly network?: MarketNetwork;
  /** By period, where losses are linearized. Without these, a program with losses only bounds the cost. */
  readonly lossPoints?: readonly LossPoint[];
  /** Whether DC lines and overloads cost nothing. */
  readonly isNetworkFree?: boolean;
  /** The same market under another network model. */
  withModel(model: NetworkModel): Problem;
}

/** The field that a result's entry has where its bus has a name. */
export function busNameAt({ nodeNames }: Setting, node: number): { busName: string } | undefined {
  const busName = nodeNames[node];
  return busName === undefined ? undefined : { busName };
}

/** What a resource is paid for each quantity: the prices of all that it counts towards, or of some `supplies`. */
export function pricesFor(
  { requirements }: Problem,
  { supplies }: Pick<Resource, "supplies">,
  prices: Prices,
): Position<number> {
  const own: Record<string, readonly number[]> = {};
  for (const supply of supplies) {
    const { quantity, weight } = supply;
    const [paid, before] = [prices[requirements.positionOf(supply)], own[quantity]];
    own[quantity] =
      before || weight !== 1 ? paid.map((price, t) => (before?.[t] ?? 0) + weight * price) : paid;
  }
  return own;
}

/** What the resources' schedules give each requirement, or what some of their supplies do. */
export function totalSupply(
  { resources, requirements }: Problem,
  schedule: Schedule,
  counts: (supply: Supply) => boolean = () => true,
): number[][] {
  const totals = requirements.table(() => 0);
  resources.forEach(({ supplies }, k) => {
    for (const supply of supplies.filter(counts)) {
      const total = totals[requirements.positionOf(supply)];
      schedule.resources[k][supply.quantity].forEach((mw, t) => (total[t] += supply.weight * mw));
    }
  });
  return totals;
}

export function commitmentOf({ resources }: Problem, schedule: Schedule): Commitment {
  return resources.map((resource, k) => binariesOf(resource, schedule.resources[k]).map((on) => on > 0.5));
}
