import { gapPercent } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import type { Auction, Offer } from "../../model/bidder.js";
import type { Outcome } from "../../model/outcome.js";
import type { ResourceSchedule } from "../../model/resource.js";
import type { Schedule } from "../../model/schedule.js";
import { DEFAULT_GAP, type SearchOptions } from "../../model/search-options.js";
import { auctionPriceRange, demandOf, dispatchHoldings, forEnergy } from "./dispatch.js";
import { findFamilies } from "./families.js";
import { type Group, groupOffers, holdingsOf, isUnbounded } from "./groups.js";
import { flatCurve, highest, lowest } from "./offer.js";
import { AuctionTree } from "./tree.js";

/** Amounts of work, in nodes times groups: between two looks at the clock, before families count, and before the default gap applies. */
const WORK_STEP = 20_000;
const PLAIN_WORK = 400_000;
const EXACT_WORK = 1_500_000;

/** Clears an auction by its own tree, which it leaves unfinished after `maxWork`. Each unit has a state to take. */
export async function solveAuction(
  auction: Auction,
  options: SearchOptions,
  run: Run,
  maxWork: number,
): Promise<Outcome> {
  const { demandMw, unserved } = demandOf(auction);
  const { bidders: offers } = auction;
  if (isUnbounded(offers)) return { status: "unbounded" };
  const groups = groupOffers(unserved ? [...offers, { on: unserved }] : offers, demandMw, offers.length);
  const gapAfter = (work: number): number =>
    options.gapPercent === undefined ? (work < EXACT_WORK ? 0 : DEFAULT_GAP) : options.gapPercent / 100;
  const tree = await search(groups, demandMw, gapAfter, maxWork, run);
  if (tree.counts === undefined) return { status: tree.isFinished ? "infeasible" : "stopped" };
  const schedule = scheduleOf(auction, groups, tree.counts);
  const duals = forEnergy(auction, auctionPriceRange(auction, schedule).find(Number.isFinite) ?? 0);
  return {
    status: tree.isFinished ? "optimal" : "feasible",
    schedule,
    cost: tree.cost,
    lowerBound: tree.bound,
    duals,
  };
}

/** Branching on families only slows a tree that does well without, so it starts again with them if it does not. */
async function search(
  groups: readonly Group[],
  demandMw: number,
  gapAfter: (work: number) => number,
  maxWork: number,
  run: Run,
): Promise<AuctionTree> {
  const plain = new AuctionTree(groups, demandMw);
  await grow(plain, groups.length, gapAfter, PLAIN_WORK, run);
  if (plain.isFinished || run.stopReason) return plain;
  const tree = plain.restartedWith(findFamilies(groups));
  await grow(tree, groups.length, gapAfter, maxWork, run);
  return tree;
}

async function grow(
  tree: AuctionTree,
  groups: number,
  gapAfter: (work: number) => number,
  maxWork: number,
  run: Run,
): Promise<void> {
  for (let work = 0; work < maxWork && !(await run.shouldStop()); work += Math.max(WORK_STEP, groups)) {
    tree.advance(Math.ceil(WORK_STEP / groups), gapAfter(work));
    if (tree.isFinished) return;
    const { cost, bound } = tree;
    const best = tree.counts && { cost, gapPercent: gapPercent(bound, cost) ?? undefined };
    run.report({ stage: "branch and bound", bound, ...best });
  }
}

function scheduleOf(auction: Auction, groups: readonly Group[], counts: Int32Array): Schedule {
  const { injections } = dispatchHoldings(holdingsOf(groups, counts), demandOf(auction).demandMw);
  const { bidders } = auction;
  const resources = new Array<ResourceSchedule>(bidders.length);
  let unservedMw = 0;
  groups.forEach(({ members, last }, g) => {
    if (last) return void (unservedMw = injections[2 * g]);
    members.forEach((position, k) => {
      const on = k < counts[g];
      resources[position] = bidders[position].scheduleAt(Number(on), injections[2 * g + (on ? 0 : 1)]);
    });
  });
  return { resources, shortfallMw: forEnergy(auction, unservedMw) };
}

/** The least amount by which an auction misses its demand: positive for a shortfall, negative for a surplus. */
export async function auctionImbalance(auction: Auction, run: Run): Promise<number | undefined> {
  const { demandMw, unserved } = demandOf(auction);
  const free = (curve: Offer["on"]): Offer["on"] =>
    curve && [{ ...flatCurve(0, 0)[0], from: lowest(curve), to: highest(curve) }];
  const offers: Offer[] = auction.bidders.map(({ on, off }) => ({ on: free(on), off: free(off) }));
  const slacks = [flatCurve(Infinity, 1), flatCurve(-Infinity, -1)].map((on) => ({ on }));
  const groups = groupOffers([...slacks, ...offers, { on: free(unserved) ?? flatCurve(0, 0) }], demandMw);
  const tree = new AuctionTree(groups, demandMw);
  await grow(tree, groups.length, () => 0, Infinity, run.nested());
  if (tree.counts === undefined || !tree.isFinished) return undefined;
  const { injections } = dispatchHoldings(holdingsOf(groups, tree.counts), demandMw);
  return injections[0] + injections[2];
}
