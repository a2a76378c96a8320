import { InputError } from "./input-error.js";
import type { Seconds } from "./result.js";

/** A snapshot of a long call. Only `stage` and `seconds` are always there. */
export interface Progress {
  /** What is being done, in a few words for a person. */
  stage: string;
  /** Since the call began. */
  seconds: number;
  iteration?: number;
  /** The cost of the best answer so far. */
  cost?: number;
  /** The best lower bound so far. */
  bound?: number;
  gapPercent?: number;
}

/** Options of every long call. An abort ends the call as the time limit does: with the best answer so far. */
export interface RunOptions {
  /** In seconds. */
  timeLimit?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const YIELD_EVERY_MS = 50;

/** The clock, stop signal and progress channel of one call, handed down to every solver in it. */
export class Run {
  private readonly started: number = performance.now();
  private readonly deadline: number;
  private readonly options: RunOptions;
  private buildMs: number = 0;
  /** Shared with nested runs, so that many short solves still yield. */
  private turn: { since: number } = { since: this.started };

  constructor(options: RunOptions = {}) {
    const { timeLimit = Infinity } = options;
    if (typeof timeLimit !== "number" || !(timeLimit >= 0)) {
      throw new InputError("must be a number of seconds, zero or more", { field: "timeLimit" });
    }
    this.options = options;
    this.deadline = this.started + 1000 * timeLimit;
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  get elapsedSeconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get remainingSeconds(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** Why the call must end now, if it must. */
  get stopReason(): "time limit" | "abort" | undefined {
    if (this.signal?.aborted) return "abort";
    return performance.now() >= this.deadline ? "time limit" : undefined;
  }

  /** Await this between steps: it lets the caller's event loop run now and then, so that an abort arrives. */
  async shouldStop(): Promise<boolean> {
    if (performance.now() - this.turn.since > YIELD_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.turn.since = performance.now();
    }
    return this.stopReason !== undefined;
  }

  report(progress: Omit<Progress, "seconds">): void {
    this.options.onProgress?.({ ...progress, seconds: this.elapsedSeconds });
  }

  /** A silent run for a sub-problem. It ends with this one, or after `timeLimit` seconds. */
  nested(timeLimit: number = Infinity): Run {
    const run = new Run({ signal: this.signal, timeLimit: Math.min(timeLimit, this.remainingSeconds) });
    run.turn = this.turn;
    return run;
  }

  /** A silent run for a step that the answer cannot do without. It has `seconds` more than this one. */
  withGrace(seconds: number): Run {
    const hasEnded = this.stopReason !== undefined;
    const run = new Run(
      hasEnded ? { timeLimit: seconds } : { signal: this.signal, timeLimit: this.remainingSeconds + seconds },
    );
    run.turn = this.turn;
    return run;
  }

  /** Does `work` and counts its time as building. */
  building<T>(work: () => T): T {
    const before = performance.now();
    const built = work();
    this.buildMs += performance.now() - before;
    return built;
  }

  /** The time so far. Whoever read the input adds the time for that. */
  seconds(): Seconds {
    const total = this.elapsedSeconds;
    const build = this.buildMs / 1000;
    return { read: 0, build, solve: total - build, total };
  }
}
