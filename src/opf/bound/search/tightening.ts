import type { Run } from "../../../core/run.js";
import type { Grid } from "../../../network/grid.js";
import type { BusPair } from "../../../network/pairs.js";
import type { Condition, Split } from "../../../verifier/certificate.js";
import type { Relaxed } from "../jobs/relax.js";
import type { Target } from "../jobs/split.js";
import { tighten, type TightenJob } from "../jobs/tighten.js";
import { keyOf, Ranges } from "../jobs/tightened.js";
import type { Workers } from "../jobs/workers.js";
import { type Blame, worstFirst } from "./blame.js";
import { findCandidates } from "./candidates.js";
import type { BoundHistory, SolvedStep } from "./history.js";

/** So many limits share one relaxation. The next job's is tighter by what they have gained. */
const LIMITS_A_JOB = 10;
/** After its turn a limit's promise is twice the share of the range that it cut off, within these two. */
const LEAST_PROMISE = 0.05;
const MOST_PROMISE = 0.5;
/** It then grows by this factor with each round. */
const RECOVERY = 1.3;

/** What a round of tightening solves, and for how long. */
export interface TighteningRound extends Pick<TightenJob, "cutoff"> {
  readonly capped: readonly number[];
  readonly cliqueLimit: number | undefined;
  /** It starts no job after so much work. */
  readonly work: number;
  /** Its jobs end with this, and keep what they have found. */
  readonly run: Run;
  /** The caller's own thread is one of them. */
  readonly threads: number;
  readonly workers: Workers;
  /** Whether to keep the proofs, once the verifier has accepted them. */
  readonly certificate: boolean;
}

/** Tightens the limits of flows, injections and voltages, the most promising first. Its splits go to the history. */
export class Tightening {
  private readonly grid: Grid;
  private readonly pairs: readonly BusPair[];
  private readonly history: BoundHistory;
  /** By limit, how much of its blame another turn may remove, judged by its last. At first it is 1. */
  private readonly promise: Map<string, number> = new Map();

  constructor(grid: Grid, pairs: readonly BusPair[], history: BoundHistory) {
    this.grid = grid;
    this.pairs = pairs;
    this.history = history;
  }

  /** Returns the work done. */
  async tighten(relaxed: Relaxed, blame: Blame, round: TighteningRound): Promise<number> {
    const { grid, history, promise } = this;
    const { capped, cliqueLimit, cutoff, run, threads } = round;
    for (const [key, value] of promise) promise.set(key, Math.min(1, RECOVERY * value));
    const ranges = new Ranges(grid, keptBy(history));
    const candidates = findCandidates(grid, this.pairs, relaxed, blame, ranges);
    const queue = worstFirst(
      candidates.map(({ target, blame }) => blame * (promise.get(sideKey(target)) ?? 1)),
    ).map((k) => candidates[k].target);
    const jobSize = Math.min(LIMITS_A_JOB, Math.ceil(queue.length / threads));
    let [work, isEmpty] = [0, false];

    const takeTurns = async (lane: number): Promise<void> => {
      while (!(await run.shouldStop()) && queue.length > 0 && work < round.work && !isEmpty) {
        history.report(`tightening limits, ${history.splits.length} so far`);
        const targets = queue.splice(0, jobSize);
        const recipe = { capped, raised: [], cliqueLimit, conditions: keptBy(history) };
        const job = { grid, recipe, targets, cutoff };
        const done = await (lane === 0 ? tighten(job, run) : round.workers.tighten(job, run));
        work += done.work;
        isEmpty ||= done.isEmpty;
        for (const target of targets) promise.set(sideKey(target), LEAST_PROMISE);
        for (const split of done.splits) this.keep(split, ranges, round);
      }
    };
    // Every lane ends before an error is passed on, so that none is left running.
    const lanes = await Promise.allSettled(Array.from({ length: threads }, (_, lane) => takeTurns(lane)));
    for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
    return work;
  }

  private keep(split: Split, ranges: Ranges, { certificate, cutoff }: TighteningRound): void {
    const [lower, upper] = ranges.of(split);
    // Another thread may have moved the opposite limit past this one.
    if (!(split.value > lower && split.value < upper)) return;
    this.history.splits.push({ split: certificate ? split : { ...split, proof: {} }, cutoff });
    ranges.assume(opposite(split));
    const cut = split.side === "below" ? split.value - lower : upper - split.value;
    const share = cut < Infinity ? cut / (upper - lower) : 1;
    this.promise.set(sideKey(split), Math.max(LEAST_PROMISE, Math.min(MOST_PROMISE, 2 * share)));
  }
}

function sideKey(target: Target): string {
  return `${keyOf(target)} ${target.side}`;
}

function opposite({ quantity, terminal, place, side, value }: Condition): Condition {
  return { quantity, terminal, place, side: side === "below" ? "above" : "below", value };
}

/** The conditions that the dispatches meet which no split has set aside. */
export function keptBy({ splits }: Pick<SolvedStep, "splits">): Condition[] {
  return splits.map(({ split }) => opposite(split));
}
