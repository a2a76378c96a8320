import { dispatchHoldings } from "./dispatch.js";
import { dominates } from "./dominance.js";
import { type Family, familyTotal } from "./families.js";
import { type Group, holdingsOf } from "./groups.js";
import { AuctionRelaxation, type PriceBracket, type SupplyResponse } from "./relaxation.js";

/** A subproblem: its parent's limits, which end at `depth` in the trail, and new ones for one group or family. */
interface Subproblem {
  readonly depth: number;
  readonly group: number;
  readonly fewest: number;
  readonly most: number;
  readonly parent: Pick<SupplyResponse, "price" | "bound">;
}

/** The relative gap that counts as none. */
const EXACT = 1e-11;

/** Depth-first branch and bound on the number of units that are on in each group, and in each family. */
export class AuctionTree {
  /** The best commitment so far, by group. */
  counts: Int32Array | undefined;
  cost: number = Infinity;
  private readonly groups: readonly Group[];
  private readonly families: readonly Family[];
  private readonly demandMw: number;
  private readonly relaxation: AuctionRelaxation;
  private readonly open: Subproblem[];
  /** The limits that were replaced on the way down, as triples of group, fewest and most. */
  private readonly trail: number[] = [];
  /** The least bound among the subproblems that were dropped. */
  private dropped: number = Infinity;
  /** A bound on the whole auction: the root's, or an earlier tree's. No cost may lie below it. */
  private proven: number = -Infinity;

  constructor(groups: readonly Group[], demandMw: number, families: readonly Family[] = []) {
    this.families = families;
    this.groups = groups;
    this.demandMw = demandMw;
    this.relaxation = new AuctionRelaxation(groups, demandMw, families);
    const { fewest, most } = groups[0];
    this.open = [{ depth: 0, group: 0, fewest, most, parent: { price: 0, bound: -Infinity } }];
  }

  /** A new tree that branches on families too, with this one's best commitment and bound. */
  restartedWith(families: readonly Family[]): AuctionTree {
    const tree = new AuctionTree(this.groups, this.demandMw, families);
    [tree.counts, tree.cost, tree.proven] = [this.counts, this.cost, this.bound];
    return tree;
  }

  get isFinished(): boolean {
    return this.open.length === 0;
  }

  get bound(): number {
    const own = this.open.reduce((least, { parent }) => Math.min(least, parent.bound), this.dropped);
    // The subproblems that were solved to their end have the best cost for their bound.
    return Math.max(own >= this.cost - 2 * EXACT * Math.abs(this.cost) ? this.cost : own, this.proven);
  }

  /** Solves up to `nodes` subproblems. It drops those that cannot save more than the relative `gap`. */
  advance(nodes: number, gap: number): void {
    for (let solved = 0; solved < nodes; solved++) {
      const node = this.open.pop();
      if (node === undefined) return;
      const cutoff = this.counts ? this.cost - Math.max(gap, EXACT) * Math.abs(this.cost) : Infinity;
      if (node.parent.bound >= cutoff) this.drop(node.parent.bound);
      else this.solve(node, cutoff);
    }
  }

  private drop(bound: number): void {
    this.dropped = Math.min(this.dropped, bound);
  }

  private solve(node: Subproblem, cutoff: number): void {
    const { relaxation, trail } = this;
    for (let k = trail.length - 3; k >= node.depth; k -= 3) {
      relaxation.fewest[trail[k]] = trail[k + 1];
      relaxation.most[trail[k]] = trail[k + 2];
    }
    trail.length = node.depth;
    this.limit(node.group, node.fewest, node.most);
    if (node.group < this.groups.length && !this.followDominance(node.group)) return;
    const bracket = relaxation.maximize(node.parent.price, cutoff);
    if (bracket === undefined) return;
    const best = bracket.low.bound > bracket.high.bound ? bracket.low : bracket.high;
    if (node.parent.bound === -Infinity) this.proven = Math.max(this.proven, best.bound);
    if (best.bound >= cutoff) return this.drop(best.bound);
    const { counts, group, count } = this.fill(bracket);
    if (group < 0) return this.consider(counts);
    this.fixByGain(best, cutoff, group);
    const { fewest, most } = relaxation;
    const split = Math.min(most[group] - 1, Math.max(fewest[group], Math.floor(count)));
    const down = { depth: trail.length, group, fewest: fewest[group], most: split, parent: best };
    const up = { ...down, fewest: split + 1, most: most[group] };
    this.open.push(...(count - split > 0.5 ? [down, up] : [up, down]));
  }

  private limit(group: number, fewest: number, most: number): void {
    const { relaxation } = this;
    this.trail.push(group, relaxation.fewest[group], relaxation.most[group]);
    relaxation.fewest[group] = fewest;
    relaxation.most[group] = most;
  }

  /** Opens the groups that are better than one in use, or closes those worse than one not in full use, if it can. */
  private followDominance(group: number): boolean {
    const { groups } = this;
    const { fewest, most } = this.relaxation;
    const [isUsed, isLeft] = [fewest[group] > 0, most[group] < groups[group].most];
    for (let g = 0; g < groups.length; g++) {
      const all = groups[g].most;
      if (isUsed && fewest[g] < all && dominates(groups, g, group)) this.limit(g, all, most[g]);
      if (isLeft && most[g] > 0 && dominates(groups, group, g)) this.limit(g, fewest[g], 0);
      if (fewest[g] > most[g]) return false;
    }
    return true;
  }

  /**
   * Goes from the commitment at the low price to that at the high one until demand is met, and returns the group
   * at which this happens with its fractional count, or a family whose total changes on the way. The group is −1
   * where both commitments are the same.
   */
  private fill({ low, high }: PriceBracket): { counts: Int32Array; group: number; count: number } {
    const { relaxation } = this;
    relaxation.respond(low.price);
    const counts = relaxation.chosen.slice();
    relaxation.respond(high.price);
    for (const [k, family] of this.families.entries()) {
      const [from, to] = [familyTotal(family, counts), familyTotal(family, relaxation.chosen)];
      if (from === to) continue;
      const count = from + ((to - from) * low.missingMw) / (low.missingMw - high.missingMw);
      return { counts, group: counts.length + k, count };
    }
    let { missingMw } = low;
    let [group, count] = [-1, 0];
    for (let g = 0; g < counts.length && (group < 0 || missingMw > 0); g++) {
      const change = relaxation.chosen[g] - counts[g];
      if (change === 0) continue;
      const addedMw = Math.abs(change * relaxation.stepMw[g]);
      [group, count] = [g, counts[g] + change * (addedMw > missingMw ? missingMw / addedMw : 1)];
      missingMw -= addedMw;
    }
    return { counts, group, count };
  }

  /** Each unit that leaves its better state raises the bound by its gain, so only so many can. */
  private fixByGain({ price, bound }: SupplyResponse, cutoff: number, branched: number): void {
    if (cutoff === Infinity) return;
    const { fewest, most, gain } = this.relaxation;
    this.relaxation.respond(price);
    for (let g = 0; g < gain.length; g++) {
      const leavers = Math.floor((cutoff - bound) / Math.abs(gain[g]));
      if (g === branched || leavers >= most[g] - fewest[g]) continue;
      this.drop(bound + (leavers + 1) * Math.abs(gain[g]));
      if (gain[g] > 0) this.limit(g, most[g] - leavers, most[g]);
      else this.limit(g, fewest[g], fewest[g] + leavers);
    }
  }

  private consider(counts: Int32Array): void {
    const { cost } = dispatchHoldings(holdingsOf(this.groups, counts), this.demandMw);
    if (cost < this.cost) [this.cost, this.counts] = [cost, counts];
  }
}
