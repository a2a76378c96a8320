import { Run } from "../../../core/run.js";
import { commitmentOf } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import type { Fractions } from "./relax.js";
import { rinsNeighbourhood } from "./rins.js";
import type { Search } from "./state.js";
import { NO_HEURISTICS, solveSubMip, startAt, type SubMipResult } from "./sub-mip.js";
import { Window } from "./window.js";

/** The free binaries of the first window of a RINS neighbourhood, and of the whole market. Each takes a second or two. */
const [FIRST_NEAR, FIRST_WHOLE] = [600, 400];
/** This share of a RINS window's size is freed beyond the binaries in which the relaxation differs. */
const CLOSE_CALLS = 0.25;
/** A window that HiGHS has solved grows for the next round, and one that was too hard shrinks. */
const [GROWTH, SHRINKAGE] = [1.1, 0.5];
/** A window is a neighbourhood already, and is searched for its schedules, not for a proof. */
const SETTINGS = { ...NO_HEURISTICS, mip_allow_restart: false, mip_pscost_minreliable: 1 };
/** A limit on nodes does not end HiGHS's root, which with slow ramps can take minutes. Only this depends on the clock. */
const MAX_SECONDS = 30;

/**
 * Looks for better schedules in rounds, beside the work on the bound. In a round HiGHS searches two neighbourhoods of the
 * best schedule, each in a window of periods: where a relaxation differs from it, and everywhere. What they find counts only when the round
 * is collected, so the result depends neither on the number of threads nor on which of them is faster.
 */
export class LocalSearch {
  private readonly near: Window = new Window(FIRST_NEAR);
  private readonly whole: Window = new Window(FIRST_WHOLE);
  /** Ends the round under way. */
  private finish?: () => Promise<SubMipResult[]>;
  private readonly ending: AbortController = new AbortController();

  constructor(
    private readonly search: Search,
    private readonly threads: number,
  ) {}

  /** Starts a round on the threads that the caller leaves free. With none, the round waits for `collect`. */
  launch(prices: Prices, fractions: Fractions, freeThreads: number = this.threads - 1): void {
    const { search } = this;
    const { best, problem } = search;
    if (!best || search.isOver) return;
    const commitment = commitmentOf(problem, best.schedule);
    const rins = rinsNeighbourhood(search, { prices, fractions }, CLOSE_CALLS * this.near.size);
    const parts = [
      { window: this.near, formulation: this.near.next(search, best, rins.fixings) },
      { window: this.whole, formulation: this.whole.next(search, best, search.fixings) },
    ];
    const signal = AbortSignal.any([this.ending.signal, ...(search.run.signal ? [search.run.signal] : [])]);
    const solve = async ({ formulation, window }: (typeof parts)[number]): Promise<SubMipResult> => {
      const result = await solveSubMip(formulation, {
        run: new Run({ signal, timeLimit: Math.min(MAX_SECONDS, search.run.remainingSeconds) }),
        gap: search.gap / 10,
        start: startAt(formulation, commitment),
        settings: SETTINGS,
      });
      window.size *= result.isSolved ? GROWTH : SHRINKAGE;
      return result;
    };
    const inTurn = async (): Promise<SubMipResult[]> => [await solve(parts[0]), await solve(parts[1])];
    if (freeThreads === 0) return void (this.finish = inTurn);
    const results = freeThreads > 1 ? Promise.all(parts.map(solve)) : inTurn();
    // A failure is thrown by `collect`.
    results.catch(() => undefined);
    this.finish = () => results;
  }

  /** Waits for the round under way, and dispatches what it found. */
  async collect(): Promise<void> {
    const { search, finish } = this;
    this.finish = undefined;
    if (search.isClosed) return this.end();
    const results = (await finish?.()) ?? [];
    const run = search.withGrace();
    for (const { commitment } of results) if (commitment) await search.consider(commitment, run);
  }

  /** A whole round, on all threads. */
  async round(prices: Prices, fractions: Fractions): Promise<void> {
    await this.collect();
    this.launch(prices, fractions, this.threads);
    await this.collect();
  }

  /** Stops the threads. */
  end(): void {
    this.ending.abort();
  }
}
