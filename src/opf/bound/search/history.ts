import { finiteOrNull, gapPercent, hasAnswer } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import type { SizeEstimate } from "../../../polynomial/size.js";
import type { Split } from "../../../verifier/certificate.js";
import type { Unsolved } from "../../ac/search.js";
import type { Verdict } from "../../convex/diagnosis.js";
import { choiceName, type RelaxationChoice } from "../../hierarchy/plan.js";
import { FEASIBILITY_TOLERANCE } from "../../solution/check.js";
import { type DispatchSolution, isSolved } from "../../solution/solution.js";
import { relax, type Relaxed, type RelaxJob } from "../jobs/relax.js";

export interface SolvedStep extends Relaxed {
  readonly label: string;
  readonly choice: RelaxationChoice;
  readonly seconds: number;
  /** The splits that it assumes. */
  readonly splits: readonly SetAside[];
}

/** Dispatches that tightening has set aside, with a proof that they cost at least `cutoff`. */
export interface SetAside {
  readonly split: Split;
  readonly cutoff: number;
}

/** The least that a dispatch can cost which one of the splits has set aside. */
export function costSetAside(splits: readonly SetAside[]): number {
  return splits.reduce((least, { cutoff }) => Math.min(least, cutoff), Infinity);
}

/** What a dispatch may save by missing each balance within the tolerance of its check, at that bus's prices. */
function costTolerance({ cost, prices }: DispatchSolution): number {
  const worth = prices ? sumOf([...prices.p, ...prices.q], (price) => Math.abs(price) || 0) : 0;
  return FEASIBILITY_TOLERANCE * (1 + Math.abs(cost) + worth);
}

/** The relaxations solved so far, and the best bounds on both sides. */
export class BoundHistory {
  readonly run: Run;
  readonly steps: SolvedStep[] = [];
  /** Those that the next relaxation assumes. Each may rest on all before it. */
  readonly splits: SetAside[] = [];
  /** The cheapest dispatch that has passed the check of the AC equations. */
  dispatch: DispatchSolution | undefined;
  /** Why there is none. */
  verdict: Verdict | undefined;

  constructor(run: Run) {
    this.run = run;
  }

  /** The step of the highest bound. A certified one beats any that is not. */
  get best(): SolvedStep {
    return this.steps.reduce((best, step) =>
      (step.certified === best.certified ? step.bound > best.bound : step.certified) ? step : best,
    );
  }

  get last(): SolvedStep {
    return this.steps[this.steps.length - 1];
  }

  get upper(): number {
    return this.dispatch?.cost ?? Infinity;
  }

  /** A step whose bound is clearly above the cost of the checked dispatch. Then no step can be trusted. */
  get refuted(): SolvedStep | undefined {
    const most = this.upper + (this.dispatch ? costTolerance(this.dispatch) : 0);
    return this.steps.find(({ bound }) => bound > most);
  }

  /** Infinity where no dispatch exists, and −Infinity where nothing is proven. */
  get lower(): number {
    if (this.refuted) return -Infinity;
    return this.verdict?.diagnosis.proven ? Infinity : this.boundOf(this.best);
  }

  /** In percent; Infinity until both bounds are there. */
  get gap(): number {
    const { lower } = this;
    return Number.isFinite(lower) ? (gapPercent(lower, this.upper) ?? Infinity) : Infinity;
  }

  /** An exact relaxation may pass the upper bound within `costTolerance`. A refuted bound is shown as it is. */
  boundOf({ bound }: SolvedStep): number {
    return this.refuted ? bound : Math.min(bound, this.upper);
  }

  /** Takes back the first split whose cutoff the bound has reached, and all after it. They allow no higher bound. */
  dropSpentSplits(): void {
    const { lower } = this;
    const first = this.splits.findIndex(({ cutoff }) => cutoff <= lower);
    if (first >= 0) this.splits.length = first;
  }

  /** Whether no further relaxation can or may be solved. */
  async isClosed(): Promise<boolean> {
    return this.lower === Infinity || this.refuted !== undefined || this.run.shouldStop();
  }

  offer(outcome: DispatchSolution | Unsolved): void {
    if (!isSolved(outcome)) this.verdict ??= outcome.verdict;
    else if (outcome.cost < this.upper) [this.dispatch, this.verdict] = [outcome, undefined];
  }

  /** Progress shows the proven bounds, never the iterates of a solver. */
  report(stage: string, iteration?: number): void {
    const figures = this.steps.length > 0 ? [this.lower, this.upper, this.gap] : [];
    const [bound, cost, gap] = figures.map((value) => finiteOrNull(value) ?? undefined);
    this.run.report({ stage, iteration, bound, cost, gapPercent: gap });
  }

  async solve(
    job: RelaxJob,
    estimate: SizeEstimate | undefined,
    label: string = choiceName(job.choice),
  ): Promise<SolvedStep> {
    const { run } = this;
    const started = run.elapsedSeconds;
    const onIteration = (iteration: number): void => this.report(label, iteration);
    const relaxed = (await relax(job, run, onIteration)) ?? notBuilt(estimate);
    const splits = this.splits.slice(0, job.recipe?.conditions.length ?? 0);
    const cutoff = costSetAside(splits);
    // A bound beyond the cutoff is all that was asked, even from a relaxation that has no point left to find.
    const isBeyond = relaxed.bound > cutoff;
    const errors = hasAnswer(relaxed.status) ? relaxed.errors : undefined;
    this.steps.push({
      ...relaxed,
      ...(isBeyond && { status: "optimal", bound: cutoff, errors }),
      label,
      choice: job.choice,
      splits,
      seconds: run.elapsedSeconds - started,
    });
    this.report(label);
    return this.last;
  }
}

function notBuilt(estimate: SizeEstimate | undefined): Relaxed {
  const { variables = 0, constraints = 0, cones = 0 } = estimate ?? {};
  const size = {
    variables: Math.round(variables),
    constraints: Math.round(constraints),
    cones: Math.round(cones),
  };
  return { status: "stopped", bound: -Infinity, certified: false, iterations: 0, size, work: 0 };
}
