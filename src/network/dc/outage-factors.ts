import { InputError } from "../../core/input-error.js";
import type { Run } from "../../core/run.js";
import { BRIDGE, findBlocks } from "../blocks.js";
import { lineName } from "../names.js";
import type { DcFlows } from "./flows.js";

/** What a branch carries after the loss of another. */
export interface Overload {
  readonly outage: number;
  readonly factor: number;
  readonly flow: number;
}

/** Some of a branch's outage factors, by falling size. */
interface LargeFactors {
  /** None of at least this size is missing. */
  readonly least: number;
  /** Positions in the list of outages. */
  readonly outages: Int32Array;
  readonly factors: Float64Array;
}

/** So many factors are kept, in 600 MB. Further ones are computed each time that they are needed. */
const MAX_KEPT = 50_000_000;
/** Factors are kept down to this share of the size now needed, so that slightly other flows need no new solve. */
const SPARE = 0.5;
/** A loop whose reactance is so many times a branch's own has none that the arithmetic could tell from infinity. */
const MAX_REACTANCE_RATIO = 1e13;

/**
 * After the loss of branch k, branch l carries f(l) + factor(l, k)·f(k). A phase shift in k that stops its flow acts
 * on the rest as its loss does; so with g(l, k) the flow in l from a unit shift in k, the factor is −g(l, k)/g(k, k).
 * That holds for branches without reactance too, and since g is symmetric, one solve gives all the factors of l.
 */
export class OutageFactors {
  private readonly blocks: Int32Array;
  /** By outage, −1/g(k, k). */
  private readonly scales: number[] = [];
  private readonly kept: (LargeFactors | undefined)[] = [];
  private readonly row: Float64Array;
  private keptCount: number = 0;

  /** `outages` are positions of branches, none of them a bridge. */
  constructor(
    private readonly flows: DcFlows,
    readonly outages: readonly number[],
  ) {
    this.row = new Float64Array(outages.length);
    this.blocks = findBlocks(flows.grid.buses.length, flows.grid.branches);
  }

  /** Takes one solve for each outage, and must come first. Returns false if the run ends before. */
  async prepare(run: Run): Promise<boolean> {
    const { branches, network } = this.flows.grid;
    for (const lost of this.outages.slice(this.scales.length)) {
      if (await run.shouldStop()) return false;
      const scale = -1 / this.flows.circulation(lost).flows[lost];
      if (!(Math.abs(scale) < MAX_REACTANCE_RATIO * (Math.abs(branches[lost].reactance) || 1))) {
        const name = lineName(network, "branches", branches[lost].row);
        throw new InputError(
          `after the loss of ${name}, the reactances that remain cancel and determine no flows`,
        );
      }
      this.scales.push(scale);
    }
    return true;
  }

  /**
   * By outage. A factor is exactly 0 where no loop holds both branches, and −1 for the lost branch itself. The next
   * call overwrites them.
   */
  of(branch: number): Float64Array {
    const { outages, blocks, scales } = this;
    const factors = this.row.fill(0);
    if (blocks[branch] === BRIDGE) return factors;
    const circulation = this.flows.circulation(branch).flows;
    for (let o = 0; o < outages.length; o++) {
      const lost = outages[o];
      if (blocks[lost] === blocks[branch]) factors[o] = lost === branch ? -1 : scales[o] * circulation[lost];
    }
    return factors;
  }

  /**
   * Visits each branch with the outages after which it carries more than its threshold. No factor
   * is dropped: one is passed over only if the largest lost flow times it cannot fill the branch's room. Returns
   * false if the run ends before.
   */
  async screen(
    flows: Float64Array,
    thresholds: Float64Array,
    visit: (branch: number, overloads: Overload[]) => void,
    run: Run,
  ): Promise<boolean> {
    if (!(await this.prepare(run))) return false;
    const lostFlows = Float64Array.from(this.outages, (k) => flows[k]);
    const largest = lostFlows.reduce((most, flow) => Math.max(most, Math.abs(flow)), Number.MIN_VALUE);
    for (let branch = 0; branch < flows.length; branch++) {
      const threshold = thresholds[branch];
      if (threshold === Infinity) continue;
      const needed = Math.max(0, threshold - Math.abs(flows[branch])) / largest;
      let large = this.kept[branch];
      if (!large || large.least > needed) {
        if (await run.shouldStop()) return false;
        large = this.largeFactors(branch, SPARE * needed);
      }
      const { outages, factors } = large;
      const overloads: Overload[] = [];
      for (let p = 0; p < factors.length && Math.abs(factors[p]) >= needed; p++) {
        const flow = flows[branch] + factors[p] * lostFlows[outages[p]];
        if (Math.abs(flow) > threshold)
          overloads.push({ outage: this.outages[outages[p]], factor: factors[p], flow });
      }
      if (overloads.length > 0) visit(branch, overloads);
    }
    return true;
  }

  private largeFactors(branch: number, least: number): LargeFactors {
    const all = this.of(branch);
    const large: number[] = [];
    for (let o = 0; o < all.length; o++)
      if (Math.abs(all[o]) >= least && this.outages[o] !== branch) large.push(o);
    large.sort((a, b) => Math.abs(all[b]) - Math.abs(all[a]));
    const found = {
      least,
      outages: new Int32Array(large),
      factors: new Float64Array(large.map((o) => all[o])),
    };
    const growth = large.length - (this.kept[branch]?.factors.length ?? 0);
    if (this.keptCount + growth <= MAX_KEPT) {
      this.kept[branch] = found;
      this.keptCount += growth;
    }
    return found;
  }
}
