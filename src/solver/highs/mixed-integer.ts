import type { Run } from "../../core/run.js";
import type { ConicProgram } from "../program.js";
import { type Job, type News, runJob } from "./job.js";
import { type HighsOptions, loadHighs, toModelData } from "./runtime.js";
import { runOnThread } from "./thread.js";

export interface MixedIntegerOptions {
  readonly run: Run;
  /** The relative gap at which the search is `optimal`. */
  readonly gap: number;
  /** A cost that is good enough to end the search. */
  readonly target?: number;
  readonly start?: Job["start"];
  /** Further options, by HiGHS's names. */
  readonly settings?: HighsOptions;
  /** A program that takes less time than a thread needs to start is solved on the caller's. */
  readonly isSmall?: boolean;
  readonly onChange?: (state: MixedIntegerState) => void;
}

export interface MixedIntegerState {
  /** The best solution so far. */
  solution?: News["solution"];
  /** Infinity if there is no solution at all. */
  bound: number;
  ending?: News["ending"];
}

/** Branch and cut by HiGHS, for a program with linear rows, a linear cost and at least one integer. */
export async function solveMixedInteger(
  program: ConicProgram,
  options: MixedIntegerOptions,
): Promise<MixedIntegerState> {
  const { run, gap, target, start, onChange } = options;
  const job: Job = {
    data: toModelData(program, true),
    start,
    timeLimit: run.remainingSeconds,
    options: {
      mip_rel_gap: gap,
      mip_abs_gap: 1e-9,
      ...(Number.isFinite(target) && { objective_target: target }),
      ...options.settings,
    },
  };
  const state: MixedIntegerState = { bound: -Infinity };
  const tell = ({ bound = -Infinity, solution, ending }: News): void => {
    if (solution && !(solution.objective > (state.solution?.objective ?? Infinity)))
      state.solution = solution;
    if (ending === "infeasible") state.bound = Infinity;
    else if (Number.isFinite(bound)) state.bound = ending ? bound : Math.max(state.bound, bound);
    state.ending = ending;
    onChange?.(state);
  };
  if (run.stopReason !== undefined) return { ...state, ending: "stopped" };
  if (options.isSmall || !(await runOnThread(job, run, tell))) await runHere(job, run, tell);
  return state;
}

async function runHere(job: Job, run: Run, tell: (news: News) => void): Promise<void> {
  // An error of the listener is kept out of HiGHS, where it could pass for a crash.
  const errors: unknown[] = [];
  const tellSafely = (news: News): void => {
    try {
      if (errors.length === 0) tell(news);
    } catch (error) {
      errors.push(error);
    }
  };
  const isStopped = (): boolean => errors.length > 0 || run.stopReason !== undefined;
  const hasEnded = (await loadHighs()).attempt((highs) => {
    runJob(highs, { ...job, timeLimit: run.remainingSeconds }, tellSafely, isStopped);
    return true;
  });
  if (errors.length > 0) throw errors[0];
  if (!hasEnded) tell({ ending: "crashed" });
}
