import { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import type { Formulation } from "../../formulation/formulate.js";
import type { Dispatched } from "../../model/outcome.js";
import { commitmentOf } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import type { Fractions } from "./relax.js";
import { frozenResources, rinsNeighbourhood } from "./rins.js";
import type { Search } from "./state.js";
import { formulateLinear, solveSubMip, startAt, type SubMipResult } from "./sub-mip.js";

/** A part of the market, and the way to change the size of the next of its kind. */
interface Part {
  readonly formulation: Formulation;
  resize(factor: number): void;
}

/** The free binaries of a first window, and those that a first RINS neighbourhood frees beyond its differences. */
const [FIRST_WINDOW, FIRST_CLOSE_CALLS] = [400, 150];
/** A part that HiGHS has solved grows for the next round, and one that was too hard shrinks. */
const [GROWTH, SHRINKAGE] = [1.1, 0.7];
/** The parts are searched for their schedules, so HiGHS spends nothing on parts of them, and little on a proof. */
const SETTINGS = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 1,
};

/**
 * Looks for better schedules in rounds, beside the work on the bound. In a round HiGHS searches two neighbourhoods of the
 * best schedule: where a relaxation differs from it, and a window of periods. What they find counts only when the round
 * is collected, so the result depends neither on the number of threads nor on which of them is faster.
 */
export class LocalSearch {
  private windowSize: number = FIRST_WINDOW;
  private closeCalls: number = FIRST_CLOSE_CALLS;
  private windowStart: number = 0;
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
    const near: Part = {
      formulation: formulateLinear(search, rinsNeighbourhood(search, { prices, fractions }, this.closeCalls)),
      resize: (factor) => (this.closeCalls *= factor),
    };
    const parts = [near, this.nextWindow(best)];
    const signal = AbortSignal.any([this.ending.signal, ...(search.run.signal ? [search.run.signal] : [])]);
    const run = new Run({ signal, timeLimit: search.run.remainingSeconds });
    const options = { run, gap: search.gap / 10, settings: SETTINGS };
    const solve = async ({ formulation, resize }: Part): Promise<SubMipResult> => {
      const result = await solveSubMip(formulation, { ...options, start: startAt(formulation, commitment) });
      resize(result.isSolved ? GROWTH : SHRINKAGE);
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

  /** Frees every binary in some periods. Each window begins halfway through the last. */
  private nextWindow(best: Dispatched): Part {
    const { search } = this;
    const { periods } = search.problem.timeline;
    const freeIn = (t: number): number => sumOf(search.fixings, (own) => Number(own[t] === null));
    const from = this.windowStart;
    let to = from;
    for (let free = 0; to < periods && free < this.windowSize; to++) free += freeIn(to);
    this.windowStart = to === periods ? 0 : Math.ceil((from + to) / 2);
    const isIn = (t: number): boolean => from <= t && t < to;
    const fixings = commitmentOf(search.problem, best.schedule).map((own, k) =>
      own.map((on, j) => (isIn(j % periods) ? search.fixings[k][j] : on)),
    );
    const frozen = frozenResources(search, fixings);
    const formulation = formulateLinear(search, { fixings, frozen, isWholeMarket: false });
    const margin = Math.max(to - from, Math.ceil(periods / 8));
    keepOutputs(search, formulation, best, (t) => t < from - margin || t >= to + margin);
    return { formulation, resize: (factor) => (this.windowSize *= factor) };
  }
}

/** Holds each unit at its output in some periods, which HiGHS's presolve then removes. */
function keepOutputs(
  { problem, guides }: Search,
  { model, resources }: Formulation,
  { schedule }: Dispatched,
  isKept: (period: number) => boolean,
): void {
  problem.resources.forEach(({ supplies }, k) => {
    const quantity = guides[k] && supplies.find(({ kind }) => kind === "energy")?.quantity;
    if (quantity === undefined) return;
    resources[k].quantities[quantity].forEach((mw, t) => {
      if (isKept(t) && mw.variables.length > 0)
        model.addZero(mw.times(1).addConstant(-schedule.resources[k][quantity][t]));
    });
  });
}
