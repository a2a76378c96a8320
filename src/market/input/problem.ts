import type { Auction, Bidder } from "../model/bidder.js";
import type { Market } from "../model/market.js";
import type { NetworkModel, Problem, Setting } from "../model/problem.js";
import { Requirements } from "../model/requirement.js";
import { Cascade } from "../model/reserves.js";
import type { Resource } from "../model/resource.js";
import { Timeline } from "../model/timeline.js";
import { REQUIREMENT_FAMILIES } from "../requirements/families.js";
import { RESOURCE_KINDS, type ResourceKind } from "../resources/kinds.js";

/** A market as the solvers see it. */
export function createProblem(
  market: Market,
  asked: NetworkModel,
  priceCap: number = market.priceCap ?? Infinity,
  kinds: readonly ResourceKind[] = RESOURCE_KINDS,
): Problem {
  const network = asked === "copper" ? undefined : market.network;
  const model = network ? asked : "copper";
  const nodes = network
    ? network.buses.filter(({ type }) => type !== "isolated").map(({ id }) => id)
    : [null];
  const positions = network && new Map<number | null, number>(nodes.map((id, node) => [id, node]));
  const nodeOf = (bus: number | null): number => (positions ? (positions.get(bus) ?? -1) : 0);
  const timeline = new Timeline(market.periods, market.periodMinutes);
  const cascade = new Cascade(market);
  const setting: Setting = { market, model, timeline, cascade, priceCap, nodes, nodeOf };
  const resources = kinds.flatMap((kind) => kind.resourcesOf(setting));
  const requirements = new Requirements(
    REQUIREMENT_FAMILIES.flatMap((family) => family.list(setting, resources)),
  );
  const auctions = mayBeAuctions(market, model) ? auctionsOf(resources, requirements, timeline) : undefined;
  const warnings = [...market.warnings, ...kinds.flatMap((kind) => kind.warningsOf?.(market) ?? [])];
  const withModel = (other: NetworkModel): Problem => createProblem(market, other, priceCap, kinds);
  return {
    market,
    model,
    timeline,
    cascade,
    priceCap,
    nodes,
    nodeOf,
    resources,
    requirements,
    auctions,
    warnings,
    withModel,
  };
}

/** One node and no reserve. */
export function mayBeAuctions({ reserves }: Market, model: NetworkModel): boolean {
  return model === "copper" && reserves.every((zone) => zone.requirementMw.every((mw) => mw === 0));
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
