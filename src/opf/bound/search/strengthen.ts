import { InputError } from "../../../core/input-error.js";
import { counted } from "../../../core/wording.js";
import type { Grid } from "../../../network/grid.js";
import { type BusPair, findPairs } from "../../../network/pairs.js";
import { MEMORY_LIMIT_BYTES, type SizeEstimate } from "../../../polynomial/size.js";
import { solvePlain } from "../../ac/local.js";
import { findNeighbourhoods, type Neighbourhood } from "../../hierarchy/circuit/neighbourhood.js";
import { sdpSize } from "../../hierarchy/size.js";
import type { Recipe } from "../jobs/tightened.js";
import { Workers } from "../jobs/workers.js";
import { aimedGap } from "./aim.js";
import { type Blame, findBlame } from "./blame.js";
import { firstCliqueLimit, nextCliqueLimit, type SizeUnder } from "./clique-limit.js";
import type { BoundHistory, SolvedStep } from "./history.js";
import { cheapCaps, moreCaps, moreRaised } from "./selection.js";
import { keptBy, Tightening } from "./tightening.js";

const MOVES = ["cap", "enlarge", "raise", "tighten"] as const;
type Move = (typeof MOVES)[number];

interface Made {
  readonly move: Move;
  readonly work: number;
  /** Whether the relaxation is worth solving again. */
  readonly hasChanged: boolean;
}

type Sites = Omit<Recipe, "conditions">;

/** Caps go on, and other moves are not tried, while each round closes this share of the gap. */
const GOOD_GAIN = 0.25;
/** Each cap enlarges the cliques, so near the target a round takes fewer, down to this share. */
const LEAST_ROUND = 0.25;
/** The search ends after this many rounds in a row that each close less than this share. */
const PATIENCE = 6;
const LEAST_GAIN = 0.01;
/** Blocks of level 2 that close less than this share are dropped again, since every later solve would pay for them. */
const IDLE_GAIN = 0.002;
/** What holds the gap open changes, so the yield of a move that waits is taken to grow by this factor a round. */
const WAITING_GAIN = 1.2;
/** A round of tightening does this many times the work of the solve that follows it. */
const TIGHTENING_WORK = 8;
/** It leaves this many times the seconds of the last solve, so that its limits still get used. */
const SOLVE_RESERVE = 2;
/** A point that invents less than this on each pair, in per unit, is all but a dispatch. A cold start may leave it. */
const NEARLY_EXACT = 0.01;
/** The cutoff takes this share of the target, so that reaching it meets the target for certain. */
const CUTOFF_SHARE = 0.99;

export interface SearchOptions {
  /** In percent. */
  readonly targetGap: number;
  readonly threads: number;
  readonly certificate: boolean;
}

/** Strengthens the semidefinite relaxation where its last point was most to blame, until the gap is met. */
export async function strengthen(grid: Grid, history: BoundHistory, options: SearchOptions): Promise<void> {
  const search = new Search(grid, history, options);
  try {
    await search.run();
  } catch (error) {
    // The solver refuses a factor that outgrows the estimate. The bounds so far stand.
    if (!(error instanceof InputError)) throw error;
  } finally {
    search.workers.close();
  }
}

/** Each round makes the move that last closed most of the gap for its work, and solves the relaxation again. */
class Search {
  readonly workers: Workers = new Workers();
  private readonly grid: Grid;
  private readonly history: BoundHistory;
  private readonly options: SearchOptions;
  private readonly neighbourhoods: readonly Neighbourhood[];
  private readonly pairs: readonly BusPair[];
  private readonly tightening: Tightening;
  /** By move, the share of the gap that it closed for each unit of work. One not yet tried goes first. */
  private readonly yields: Map<Move, number> = new Map(MOVES.map((move) => [move, Infinity]));
  private sites: Sites = { capped: [], raised: [] };
  /** The buses at which level 2 was idle. They wait until another move has gained. */
  private readonly lowered: Set<number> = new Set();
  private lastPoint: SolvedStep | undefined;

  constructor(grid: Grid, history: BoundHistory, options: SearchOptions) {
    this.grid = grid;
    this.history = history;
    this.options = options;
    this.neighbourhoods = findNeighbourhoods(grid);
    this.pairs = findPairs(grid);
    this.tightening = new Tightening(grid, this.pairs, history);
  }

  async run(): Promise<void> {
    const { history, yields } = this;
    if (await this.isDone()) return;
    this.sites = { ...this.sites, cliqueLimit: firstCliqueLimit(this.sizeUnder) };
    if (!this.sizeOf(this.sites).fits) return;
    await this.solve();
    if (await this.isDone()) return;
    if (this.widen({ capped: cheapCaps(this.grid, this.neighbourhoods, this.blame()), raised: [] }))
      await this.solve();
    let isCapping = true;
    for (let idle = 0; idle < PATIENCE && !(await this.isDone());) {
      history.dropSpentSplits();
      const [before, sites] = [history.lower, this.sites];
      const order: Move[] = [...yields].sort(([, a], [, b]) => (a === b ? 0 : b - a)).map(([move]) => move);
      const made = await this.firstPossible(isCapping ? ["cap", ...order] : order);
      if (!made || (await history.isClosed())) return;
      const work = made.hasChanged ? (await this.solve()).work : 0;
      const gain = shareClosed(before, history);
      for (const [move, value] of yields) yields.set(move, WAITING_GAIN * value);
      yields.set(made.move, Math.max(gain, LEAST_GAIN / 10) / (made.work + work));
      isCapping &&= made.move === "cap" && gain >= GOOD_GAIN;
      idle = gain >= LEAST_GAIN ? 0 : idle + 1;
      if (made.move === "raise" && gain < IDLE_GAIN) this.lowerAgain(sites);
      else if (idle === 0) this.lowered.clear();
    }
  }

  private async isDone(): Promise<boolean> {
    return this.history.gap <= this.options.targetGap || this.history.isClosed();
  }

  /** Dispatches that cost this much need no better bound for such a gap. */
  private cutoffFor(gap: number): number {
    const { upper } = this.history;
    return upper < Infinity ? upper - (CUTOFF_SHARE * gap * Math.abs(upper)) / 100 : Infinity;
  }

  private blame(): Blame {
    return findBlame(
      this.grid,
      this.pairs,
      this.lastPoint ?? this.history.last,
      this.history.dispatch?.prices,
    );
  }

  /** Makes the first of the moves that has something left to try. */
  private async firstPossible(moves: readonly Move[]): Promise<Made | undefined> {
    const blame = this.blame();
    for (const move of moves) {
      if (move === "tighten") {
        const known = this.history.splits.length;
        const work = await this.tighten(blame);
        if (work > 0) return { move, work, hasChanged: this.history.splits.length > known };
      } else if (move === "enlarge" ? this.enlarge() : this.widen(this.widerSites(move, blame))) {
        return { move, work: 0, hasChanged: true };
      }
    }
    return undefined;
  }

  private widerSites(move: "cap" | "raise", blame: Blame): Sites {
    const { capped, raised } = this.sites;
    if (move === "cap") {
      const needed = 1 - this.options.targetGap / this.history.gap;
      const share = Math.min(1, Math.max(LEAST_ROUND, needed / GOOD_GAIN));
      return { capped: moreCaps(this.grid, this.neighbourhoods, capped, blame, share), raised };
    }
    const eligible = capped.filter((bus) => !this.lowered.has(bus));
    return { capped, raised: moreRaised(this.neighbourhoods, eligible, raised, blame) };
  }

  private enlarge(): boolean {
    const { last, run } = this.history;
    const { cliqueLimit } = this.sites;
    const next = nextCliqueLimit(cliqueLimit, this.sizeUnder, last.seconds, run.remainingSeconds);
    this.sites = { ...this.sites, cliqueLimit: next };
    return next !== cliqueLimit;
  }

  private lowerAgain(before: Sites): void {
    for (const bus of this.sites.raised.slice(before.raised.length)) this.lowered.add(bus);
    this.sites = before;
  }

  private widen(sites: Sites): boolean {
    const wider = { ...this.sites, ...sites };
    const count = ({ capped, raised }: Sites): number => capped.length + raised.length;
    if (count(wider) === count(this.sites) || !this.sizeOf(wider).fits) return false;
    this.sites = wider;
    return true;
  }

  /** Returns the work of each thread. Level 2 would cost too much for each limit. */
  private async tighten(blame: Blame): Promise<number> {
    const { lastPoint, sites } = this;
    const { last, run, gap } = this.history;
    if (!lastPoint) return 0;
    const fitting = Math.floor(MEMORY_LIMIT_BYTES / this.sizeOf({ ...sites, raised: [] }).bytes);
    const threads = Math.max(1, Math.min(this.options.threads, fitting));
    const { elapsedSeconds, remainingSeconds } = run;
    const pace = { elapsedSeconds, remainingSeconds, roundSeconds: (TIGHTENING_WORK + 1) * last.seconds };
    const work = await this.tightening.tighten(lastPoint, blame, {
      capped: sites.capped,
      cliqueLimit: sites.cliqueLimit,
      cutoff: this.cutoffFor(aimedGap(this.options.targetGap, gap, pace)),
      work: threads * TIGHTENING_WORK * last.work,
      run: run.nested(Math.max(0, remainingSeconds - SOLVE_RESERVE * last.seconds)),
      threads,
      workers: this.workers,
      certificate: this.options.certificate,
    });
    return work / threads;
  }

  /** A tight relaxation's point may also lead to a cheaper dispatch than the first local optimum. */
  private async solve(): Promise<SolvedStep> {
    const { grid, history, sites } = this;
    const { targetGap, certificate } = this.options;
    const recipe = { ...sites, conditions: keptBy(history) };
    const choice = { method: "sdp", level: sites.raised.length > 0 ? 2 : 1, dense: false } as const;
    const job = {
      grid,
      choice,
      recipe,
      tolerance: toleranceFor(targetGap),
      goal: this.cutoffFor(targetGap),
      certificate,
    };
    const step = await history.solve(job, this.sizeOf(sites), describe(recipe));
    if (step.point) this.lastPoint = step;
    const isNearlyExact = step.errors?.every(({ invented }) => invented < NEARLY_EXACT);
    for (const warm of isNearlyExact ? [true, false] : [false]) {
      if (step.point && !(await this.isDone()))
        history.offer(await solvePlain(grid, history.run, { start: step.point, warm }));
    }
    return step;
  }

  private readonly sizeUnder: SizeUnder = (cliqueLimit) => this.sizeOf({ ...this.sites, cliqueLimit });

  private sizeOf({ capped, raised, cliqueLimit }: Sites): SizeEstimate {
    const around = (bus: number): Neighbourhood => this.neighbourhoods[bus];
    return sdpSize(this.grid, { capped: capped.map(around), raised: raised.map(around), cliqueLimit });
  }
}

/** The last digits can take half of the iterations, and only a very small target needs them. */
function toleranceFor(targetGap: number): number {
  return targetGap < 0.01 ? 1e-8 : 1e-7;
}

/** Without an upper bound, the rise is measured against 1% of the bound. */
function shareClosed(before: number, { lower, upper }: BoundHistory): number {
  return (lower - before) / (upper < Infinity ? upper - before : 0.01 * Math.abs(lower)) || 0;
}

function describe({ capped, raised, cliqueLimit, conditions }: Recipe): string {
  const parts = ["sdp", `${capped.length > 0 ? counted(capped.length, "bus", "buses") : "branches"} capped`];
  if (cliqueLimit !== undefined) parts.push(`cliques of at most ${cliqueLimit}`);
  if (raised.length > 0) parts.push(`${raised.length} at level 2`);
  if (conditions.length > 0) parts.push(`${counted(conditions.length, "limit")} tightened`);
  return parts.join(", ");
}
