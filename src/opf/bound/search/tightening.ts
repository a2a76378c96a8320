import type { Grid } from "../../../network/grid.js";
import type { BusPair } from "../../../network/pairs.js";
import type { Condition } from "../../../verifier/certificate.js";
import type { Relaxed } from "../jobs/relax.js";
import { tighten, type TightenJob } from "../jobs/tighten.js";
import { type Quantity, rangeOf } from "../jobs/tightened.js";
import type { Workers } from "../jobs/workers.js";
import { type Blame, worstFirst } from "./blame.js";
import type { BoundHistory } from "./history.js";

/** A round takes at most this share of the time left, so that its limits still get used. */
const TIME_SHARE = 0.5;
/** A bus's blame is that of all its pairs, of which tighter voltage limits remove about this share. */
const VOLTAGE_SHARE = 0.15;
/** A limit cannot move past the relaxed point, so one within this share of its range from it is left alone. */
const LEAST_ROOM = 0.03;
/** After its turn a quantity's promise is at least this, and it grows by this factor with each round. */
const LEAST_PROMISE = 0.05;
const RECOVERY = 1.3;

/** What a round of tightening solves, and for how long. */
export interface TighteningRound extends Pick<TightenJob, "cutoff" | "buses"> {
  readonly capped: readonly number[];
  readonly cliqueLimit: number | undefined;
  /** It starts no job after so much work. */
  readonly work: number;
  /** The caller's own thread is one of them. */
  readonly threads: number;
  readonly workers: Workers;
  /** Whether to keep the proofs, once the verifier has accepted them. */
  readonly certificate: boolean;
}

interface Candidate {
  readonly target: Quantity;
  /** At the relaxed point. */
  readonly value: number;
  readonly blame: number;
}

/** Tightens the limits of flows and voltages, the most promising first. Its splits go to the history. */
export class Tightening {
  private readonly grid: Grid;
  private readonly pairs: readonly BusPair[];
  private readonly history: BoundHistory;
  /** By quantity, how much of its blame another turn may remove, judged by its last. At first it is 1. */
  private readonly promise: Map<string, number> = new Map();

  constructor(grid: Grid, pairs: readonly BusPair[], history: BoundHistory) {
    this.grid = grid;
    this.pairs = pairs;
    this.history = history;
  }

  /** Returns the work done. */
  async tighten(relaxed: Relaxed, blame: Blame, round: TighteningRound): Promise<number> {
    const { grid, history, promise } = this;
    const { capped, cliqueLimit, buses } = round;
    const cutoff = buses === undefined ? round.cutoff : Infinity;
    for (const [key, value] of promise) promise.set(key, Math.min(1, RECOVERY * value));
    const candidates = this.candidates(relaxed, blame);
    const queue = worstFirst(
      candidates.map(({ target, blame }) => blame * (promise.get(keyOf(target)) ?? 1)),
    );
    const lastStart = history.run.nested(TIME_SHARE * history.run.remainingSeconds);
    let [work, started, isEmpty] = [0, 0, false];

    const takeTurns = async (lane: number): Promise<void> => {
      while (!(await lastStart.shouldStop()) && started < queue.length && work < round.work && !isEmpty) {
        const { target, value } = candidates[queue[started++]];
        const conditions = keptBy(history);
        const [lower, upper] = rangeOf(grid, conditions, target);
        const room = LEAST_ROOM * Math.min(upper - lower, 1);
        const sides = (["below", "above"] as const).filter(
          (side) => (side === "below" ? value - lower : upper - value) > room,
        );
        if (sides.length === 0) continue;
        history.report(`tightening limits, ${history.splits.length} so far`);
        const job = {
          grid,
          recipe: { capped, raised: [], cliqueLimit, conditions },
          target,
          sides,
          cutoff,
          buses,
        };
        const done = await (lane === 0 ? tighten(job, history.run) : round.workers.tighten(job, history.run));
        work += done.work;
        isEmpty ||= done.isEmpty;
        for (const split of done.splits)
          history.splits.push({ split: round.certificate ? split : { ...split, proof: {} }, cutoff });
        const [newLower, newUpper] = rangeOf(grid, keptBy(history), target);
        const shrink = 1 - ((newUpper - newLower) / (upper - lower)) ** 2 || 0;
        promise.set(keyOf(target), Math.max(LEAST_PROMISE, shrink / 2));
      }
    };
    // Every lane ends before an error is passed on, so that none is left running.
    const lanes = await Promise.allSettled(
      Array.from({ length: round.threads }, (_, lane) => takeTurns(lane)),
    );
    for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
    return work;
  }

  /** A pair's blame is shared between P and Q by how much current the limits of each let the point invent. */
  private candidates({ point }: Relaxed, blame: Blame): Candidate[] {
    const { grid, pairs } = this;
    if (!point) return [];
    const conditions = keptBy(this.history);
    const flows = worstFirst(blame.pairs).flatMap((pair) => {
      const branch = pairs[pair].branches[0];
      const parts = (["p", "q"] as const).map((quantity) => {
        const target = { quantity, terminal: "from", place: grid.branches[branch].row + 1 } as const;
        const value = (quantity === "p" ? point.pFrom : point.qFrom)[branch];
        const [lower, upper] = rangeOf(grid, conditions, target);
        return {
          target,
          value,
          slack: Math.min(Number.MAX_SAFE_INTEGER, Math.max(0, (value - lower) * (upper - value))),
        };
      });
      const total = parts[0].slack + parts[1].slack;
      return parts.map(({ target, value, slack }) => ({
        target,
        value,
        blame: (blame.pairs[pair] * slack) / total || 0,
      }));
    });
    const voltages = worstFirst(blame.buses).map((bus): Candidate => {
      const target = { quantity: "vm", terminal: "bus", place: grid.buses[bus].id } as const;
      return { target, value: point.vm[bus], blame: VOLTAGE_SHARE * blame.buses[bus] };
    });
    return [...flows, ...voltages];
  }
}

function keyOf({ quantity, place }: Quantity): string {
  return `${quantity} ${place}`;
}

/** The conditions that the dispatches meet which no split has set aside. */
export function keptBy({ splits }: BoundHistory, count: number = splits.length): Condition[] {
  return splits.slice(0, count).map(({ split: { quantity, terminal, place, side, value } }) => {
    return { quantity, terminal, place, side: side === "below" ? "above" : "below", value };
  });
}
