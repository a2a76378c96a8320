import type { Auction, Bidder } from "../model/bidder.js";
import type { Market } from "../model/market.js";
import type { MarketNetwork } from "../model/network.js";
import type { NetworkModel, Problem, Setting } from "../model/problem.js";
import { Requirements } from "../model/requirement.js";
import { Cascade } from "../model/reserves.js";
import type { Resource } from "../model/resource.js";
import { Timeline } from "../model/timeline.js";
import { REQUIREMENT_FAMILIES } from "../requirements/families.js";
import { RESOURCE_KINDS, type ResourceKind } from "../resources/kinds.js";
import { createMarketNetwork } from "./network.js";
import type { MarketSettings } from "./options.js";

/** The problem that these settings ask for. `last` is the network of an earlier one, where that has not changed. */
export function problemOf(
  market: Market,
  { model, priceCap, security }: MarketSettings,
  last?: MarketNetwork,
): Problem {
  const network =
    market.network && security && (last ?? createMarketNetwork(market, market.network, security));
  return createProblem(market, model, priceCap, RESOURCE_KINDS, network);
}

/** A market as the solvers see it. */
export function createProblem(
  market: Market,
  asked: NetworkModel,
  priceCap: number = market.priceCap ?? Infinity,
  kinds: readonly ResourceKind[] = RESOURCE_KINDS,
  prepared?: MarketNetwork,
): Problem {
  const network = asked === "copper" ? undefined : market.network;
  const model = network ? asked : "copper";
  const buses = network?.buses.filter(({ type }) => type !== "isolated");
  const nodes = buses?.map(({ id }) => id) ?? [null];
  const nodeNames = buses?.map(({ name }) => name) ?? [];
  const positions = network && new Map<number | null, number>(nodes.map((id, node) => [id, node]));
  const nodeOf = (bus: number | null): number => (positions ? (positions.get(bus) ?? -1) : 0);
  const timeline = new Timeline(market.periods, market.periodMinutes);
  const cascade = new Cascade(market);
  const setting: Setting = { market, model, timeline, cascade, priceCap, nodes, nodeNames, nodeOf };
  const resources = kinds.flatMap((kind) => kind.resourcesOf(setting));
  const requirements = new Requirements(
    REQUIREMENT_FAMILIES.flatMap((family) => family.list(setting, resources)),
  );
  const auctions = mayBeAuctions(market, model) ? auctionsOf(resources, requirements, timeline) : undefined;
  const marketNetwork = network && (prepared ?? createMarketNetwork(market, network));
  const outages = model === "dc" ? marketNetwork?.outages : undefined;
  const warnings = [
    ...market.warnings,
    ...(outages?.warnings ?? []),
    ...kinds.flatMap((kind) => kind.warningsOf?.(market) ?? []),
  ];
  const withModel = (other: NetworkModel): Problem => createProblem(market, other, priceCap, kinds, prepared);
  // A spread before other fields would take a twentieth of the time of a small auction.
  return Object.assign(setting, {
    resources,
    requirements,
    auctions,
    warnings,
    network: marketNetwork,
    withModel,
  });
}

/** One node, no reserve and no limit on outputs. */
export function mayBeAuctions({ reserves, outputLimits = [] }: Market, model: NetworkModel): boolean {
  return (
    model === "copper" &&
    outputLimits.length === 0 &&
    reserves.every((zone) => zone.requirementMw.every((mw) => mw === 0))
  );
}

function auctionsOf(
  resources: readonly Resource[],
  requirements: Requirements,
  timeline: Timeline,
): Auction[] | undefined {
  const byResource: Bidder[][] = [];
  for (const resource of resources) {
    const own = resource.bidders?.();
    if (own === undefined) return undefined;
    byResource.push(own);
  }
  return timeline.series((t) => ({
    requirements: requirements.forPeriod(t),
    bidders: byResource.map((own) => own[t]),
  }));
}
