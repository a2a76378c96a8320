import { balanceTolerance } from "./dispatch.js";
import { type Family, familyTotal } from "./families.js";
import type { Group } from "./groups.js";
import { costAt, highest, lowest, supplyAt } from "./offer.js";

/** What the units would do at one price, each free to choose its state. */
export interface SupplyResponse {
  readonly price: number;
  /** q(price), a lower bound on the cost. */
  readonly bound: number;
  /** Demand less supply: the slope of q. */
  readonly missingMw: number;
}

/** Two prices with the best one between them. They are the same where supply meets demand. */
export interface PriceBracket {
  readonly low: SupplyResponse;
  readonly high: SupplyResponse;
}

const MAX_STEPS = 200;

/**
 * The bound q(p) = p·D − Σ max (p·y − cost(y)) of a node, where each unit takes the better of its states and
 * group g has from fewest[g] to most[g] units on. Its maximum is that of the perspective cone relaxation.
 * The limits on each family's total follow those of the groups in `fewest` and `most`.
 */
export class AuctionRelaxation {
  readonly fewest: Int32Array;
  readonly most: Int32Array;
  /** By group, at the price last given to `respond`: what a unit earns more, and injects more, by being on. */
  readonly gain: Float64Array;
  readonly stepMw: Float64Array;
  /** By group, how many are on at that price. A unit that gains nothing stays off. */
  readonly chosen: Int32Array;
  private readonly groups: readonly Group[];
  /** Each in the order of falling gain, as last sorted. */
  private readonly families: readonly number[][];
  /** By group, what being on costs more. */
  private readonly stepCost: Float64Array;
  private readonly demandMw: number;
  private readonly tolerance: number;

  constructor(groups: readonly Group[], demandMw: number, families: readonly Family[] = []) {
    this.families = families.map((family) => [...family]);
    this.groups = groups;
    this.demandMw = demandMw;
    this.tolerance = balanceTolerance(demandMw);
    const withTotals = (counts: number[]): Int32Array =>
      new Int32Array([...counts, ...families.map((family) => familyTotal(family, counts))]);
    this.fewest = withTotals(groups.map(({ fewest }) => fewest));
    this.most = withTotals(groups.map(({ most }) => most));
    this.chosen = new Int32Array(groups.length);
    this.stepCost = new Float64Array(groups.length);
    this.gain = new Float64Array(groups.length);
    this.stepMw = new Float64Array(groups.length);
  }

  respond(price: number): SupplyResponse {
    let cost = 0;
    let missingMw = this.demandMw;
    for (let g = 0; g < this.groups.length; g++) {
      const { on, off, members } = this.groups[g];
      const yOn = supplyAt(on, price, false);
      const yOff = supplyAt(off, price, false);
      const costOn = costAt(on, yOn);
      const costOff = costAt(off, yOff);
      this.stepMw[g] = yOn - yOff;
      this.stepCost[g] = costOn - costOff;
      this.gain[g] = price * (yOn - yOff) - (costOn - costOff);
      this.chosen[g] = this.gain[g] > 0 ? this.most[g] : this.fewest[g];
      cost += members.length * costOff;
      missingMw -= members.length * yOff;
    }
    this.families.forEach((family, k) => this.keepTotal(family, this.groups.length + k));
    for (let g = 0; g < this.groups.length; g++) {
      cost += this.chosen[g] * this.stepCost[g];
      missingMw -= this.chosen[g] * this.stepMw[g];
    }
    if (Math.abs(missingMw) <= this.tolerance) missingMw = 0;
    return { price, bound: cost + price * missingMw, missingMw };
  }

  /** Maximizes q from a first guess, or until it reaches `cutoff`. Returns nothing if demand cannot be met. */
  maximize(guess: number, cutoff: number): PriceBracket | undefined {
    if (!this.canMeetDemand() || !this.canKeepTotals()) return undefined;
    let low = this.respond(guess);
    let high = low;
    for (let step = 0.01 * (Math.abs(guess) || 1); low.missingMw < 0 || high.missingMw > 0; step *= 8) {
      if (Math.max(low.bound, high.bound) >= cutoff) return { low, high };
      if (step > 1e100) return undefined;
      if (high.missingMw > 0) [low, high] = [high, this.respond(high.price + step)];
      else [low, high] = [this.respond(low.price - step), low];
    }
    for (let step = 0; step < MAX_STEPS && low.missingMw > 0 && high.missingMw < 0; step++) {
      // The tangents at both ends meet above the maximum.
      const width = high.price - low.price;
      const offset = (high.bound - low.bound - high.missingMw * width) / (low.missingMw - high.missingMw);
      const best = Math.max(low.bound, high.bound);
      const price = low.price + offset;
      const room = low.bound + low.missingMw * offset - best;
      if (best >= cutoff || room <= 1e-13 * Math.abs(best) || !(price > low.price && price < high.price))
        break;
      // They meet halfway where q is a parabola, and then its slope is a line, whose zero is the answer.
      const isParabola = step % 3 < 2 && Math.abs(offset - width / 2) < 0.1 * width;
      const zero = low.price + (width * low.missingMw) / (low.missingMw - high.missingMw);
      const middle = this.respond(isParabola ? zero : price);
      if (middle.missingMw > 0) low = middle;
      else high = middle;
    }
    return low.missingMw === 0
      ? { low, high: low }
      : high.missingMw === 0
        ? { low: high, high }
        : { low, high };
  }

  /** Brings a family's total within its limits at the least loss, and counts its gains from the marginal unit's. */
  private keepTotal(family: number[], limit: number): void {
    const { chosen, gain, fewest, most } = this;
    const total = familyTotal(family, chosen);
    let change = Math.min(most[limit], Math.max(fewest[limit], total)) - total;
    if (change === 0) return;
    // The best price is often where two gains are equal, and the same price must always give the same answer.
    family.sort((a, b) => gain[b] - gain[a] || a - b);
    let marginal = 0;
    for (let k = 0; k < family.length && change !== 0; k++) {
      const g = family[change > 0 ? k : family.length - 1 - k];
      const count = Math.min(most[g], Math.max(fewest[g], chosen[g] + change));
      change -= count - chosen[g];
      chosen[g] = count;
      marginal = gain[g];
    }
    for (const g of family) gain[g] -= marginal;
  }

  private canKeepTotals(): boolean {
    const { fewest, most, groups } = this;
    return this.families.every(
      (family, k) =>
        familyTotal(family, fewest) <= most[groups.length + k] &&
        familyTotal(family, most) >= fewest[groups.length + k],
    );
  }

  private canMeetDemand(): boolean {
    let [least, greatest] = [0, 0];
    this.groups.forEach(({ on, off, members }, g) => {
      const down = lowest(on) < lowest(off) ? this.most[g] : this.fewest[g];
      const up = highest(on) > highest(off) ? this.most[g] : this.fewest[g];
      least += down * lowest(on) + (members.length - down) * lowest(off);
      greatest += up * highest(on) + (members.length - up) * highest(off);
    });
    return least <= this.demandMw + this.tolerance && greatest >= this.demandMw - this.tolerance;
  }
}
